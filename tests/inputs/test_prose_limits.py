"""A note's images, tables and links are counted as the page would show them."""

import base64
import io
import random
import re

import pytest
from PIL import Image

from jcm_report.findings import Findings
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.prose import read_prose
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from support import write


def saved(image, kind="PNG", **options):
    output = io.BytesIO()
    image.save(output, kind, **options)
    return output.getvalue()


NOISE = saved(Image.frombytes("RGB", (300, 200), random.Random(1).randbytes(180_000)))
ICON = saved(Image.new("RGB", (8, 8), "red"))


@pytest.fixture
def read(tmp_path):
    """Gives the images on the page, and the findings."""

    def read_note(text, images=None):
        write(tmp_path, {"notes.md": text} | (images or {}))
        findings = Findings()
        prose = read_prose("notes.md", Attachments(Folder(tmp_path), "", findings), findings)
        shown = re.findall(r'src="data:image/\w+;base64,([^"]*)"', prose.html if prose else "")
        return [base64.b64decode(each) for each in shown], list(findings)

    return read_note


def test_images_that_fit_are_shown_as_they_are(read):
    images = {"a b&c.png": NOISE, "icon.png": ICON}
    assert read("![x > y](a%20b&c.png) ![](icon.png) ![](icon.png)", images) == ([NOISE, ICON, ICON], [])


def test_image_that_is_named_often_is_reduced(read, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_IMAGE_BYTES", 500_000)
    (icon, *shown), (note,) = read("![](icon.png)" + "![](a.png)" * 10, {"a.png": NOISE, "icon.png": ICON})
    assert icon == ICON
    assert len(shown) == 10
    assert sum(map(len, shown)) <= 500_000
    assert (note.severity, note.facts["files"]) == ("note", "a.png")


@pytest.mark.parametrize(
    ("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 32_768, 128), ("1", 0, 0), ("LA", (50, 255), 50)]
)
def test_many_pixels_are_reduced_and_look_the_same(read, monkeypatch, mode, colour, grey):
    monkeypatch.setattr("jcm_report.inputs.images._MOST_PIXELS_AS_STORED", 1000)
    (shown,), _ = read("![](a.png)", {"a.png": saved(Image.new(mode, (4000, 20), colour))})
    image = Image.open(io.BytesIO(shown))
    assert image.size == (2000, 10)
    assert image.getpixel((5, 5)) == (grey, grey, grey)


def test_reduced_photograph_stands_upright(read, monkeypatch):
    monkeypatch.setattr("jcm_report.inputs.images._MOST_PIXELS_AS_STORED", 1000)
    turned = Image.Exif()
    turned[0x0112] = 6  # the orientation: a quarter turn
    (shown,), _ = read("![](a.jpg)", {"a.jpg": saved(Image.new("RGB", (4000, 40)), "JPEG", exif=turned)})
    assert Image.open(io.BytesIO(shown)).size == (20, 2000)


@pytest.mark.parametrize(
    ("limit", "figure", "text", "words"),
    [
        ("PAGE_IMAGE_BYTES", limits.MIB, "![](a.png)\n\n" * 200, "1 MiB once they are reduced"),
        ("PAGE_IMAGE_PIXELS", 50_000, "![](a.png)", "million pixels in all"),
        ("MARKDOWN_CELLS", 100, "|a" * 20 + "|\n" + "|-" * 20 + "|\n" + "|x|\n" * 10, "100 cells"),
        ("MARKDOWN_LINK_CHARACTERS", 100, "[a], " * 9 + "\n\n[a]: https://example.org/", "100 characters"),
        ("MARKDOWN_SEARCH", 1000, "*a* " * 20, "may add up to 1,000"),
        ("MARKDOWN_DEPTH", 5, ">>>>>> a", "nest 5 deep"),
    ],
    ids=["bytes", "pixels", "cells", "links", "paragraph", "depth"],
)
def test_error_names_the_limit(read, monkeypatch, limit, figure, text, words):
    monkeypatch.setattr(limits, limit, figure)
    shown, (error,) = read(text, {"a.png": NOISE})
    assert shown == []
    assert (error.code, error.file) == ("too-much-to-show", "notes.md")
    assert words in error.message
