"""An SVG logo draws as it did, and does nothing else."""

import base64
import io
import zipfile
from xml.etree import ElementTree

import pytest
from PIL import Image

import jcm_report
from jcm_report.inputs.svg import NotSvg, clean_svg
from sealing import R1, seal
from support import write

SVG = "{http://www.w3.org/2000/svg}"


def svg(body, before="", attributes=""):
    namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink"'
    return f'{before}<svg {namespaces} {attributes}>{body}<rect width="9" height="9"/></svg>'


def embedded(data, media_type):
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


RUNNING = [
    svg("<script>BAD()</script>"),
    svg("", attributes='onload="BAD()"'),
    svg('<s:script xmlns:s="http://www.w3.org/2000/svg">BAD()</s:script>'),
    svg('<foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml" src="BAD"/></foreignObject>'),
    svg('<a x:href=" java&#9;script:BAD()"><text>A</text></a>'),
    svg('<a><set attributeName="x:href" to="javascript:BAD()"/></a>'),
    svg('<a><animate attributeName="href" values="#a;javascript:BAD()"/></a>'),
    svg('<use href="data:image/svg+xml,BAD"/>'),
    svg("&e;", before='<!DOCTYPE svg [<!ENTITY e "&#60;script>BAD()&#60;/script>">]>'),
    svg("", before='<!DOCTYPE svg [<!ATTLIST svg onload CDATA "BAD()">]>'),
    svg("", before='<?xml-stylesheet type="text/xsl" href="BAD"?>'),
]
LOADING = [
    svg('<a href="https://example.org/BAD"/><image href="//example.org/BAD"/><use x:href="BAD.svg#a"/>'),
    svg('<g xml:base="https://example.org/BAD" fill="url(BAD.svg#a)" style="fill: u\\72l( \'BAD\' )"/>'),
    svg('<style>@im<!-- -->port "BAD"; @\\69mport url(BAD); @media all { a { b: image-set("BAD" 1x) } }</style>'),
    svg("<style>@font-face { src: u<g/>rl(BAD) }</style>"),
    svg("<text>&e;</text>", before='<!DOCTYPE svg [<!ENTITY e SYSTEM "BAD">]>'),
]


@pytest.mark.parametrize("source", RUNNING + LOADING)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_nothing_runs_or_loads(source, encoding):
    cleaned = clean_svg(source.encode(encoding))
    assert b"BAD" not in cleaned.content
    assert ElementTree.fromstring(cleaned.content).find(f"{SVG}rect").attrib == {"width": "9", "height": "9"}
    assert cleaned.held_script == (source in RUNNING)
    assert clean_svg(cleaned.content) == (cleaned.content, False)


def test_embedded_images_stay_and_are_cleaned_too():
    png = io.BytesIO()
    Image.new("RGB", (1, 1)).save(png, "PNG")
    addresses = [embedded(png.getvalue(), "img/png"), embedded(RUNNING[0].encode(), "image/png")]
    source = svg("".join(f'<image href="{address}"/>' for address in addresses))
    raster, vector = ElementTree.fromstring(clean_svg(source.encode()).content).findall(f"{SVG}image")
    assert raster.get("href") == embedded(png.getvalue(), "image/png")
    inner = base64.b64decode(vector.get("href").removeprefix("data:image/svg+xml;base64,"))
    assert (b"<rect" in inner, b"BAD" in inner) == (True, False)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (svg("<g>"), "faulty in line 1"),
        (f"<html>{svg('')}</html>", "another kind"),
        (svg("&b;", before='<!DOCTYPE svg [<!ENTITY a "a"><!ENTITY b "&a;&a;">]>'), "entities nest"),
        (svg("", before='<?xml version="1.0" encoding="unheard-of"?>'), "encoding"),
        (svg("<g>" * 300 + "</g>" * 300), "nest too deeply"),
    ],
)
def test_a_faulty_logo_is_an_error(content, source, cause):
    write(content, {"site.yaml": "title: A\nlogo: logo.svg", "logo.svg": source})
    (error,) = jcm_report.check(content, jobs=1)
    assert (error.file, error.line, cause in error.message) == ("site.yaml", 2, True)


def test_site_and_archive_get_the_cleaned_logo_and_evidence_keeps_its_bytes(project, content, build):
    write(content, {"site.yaml": "logo: logo.svg", "logo.svg": RUNNING[0]})
    write(project, {"evidence/plan.svg": RUNNING[0]})
    seal(project / "periods/p1")
    site = build()
    logo = (site / "assets/logo.svg").read_bytes()
    assert (b"<rect" in logo, b"BAD" in logo) == (True, False)
    assert zipfile.ZipFile(project / R1).read("data/assets/logo.svg") == logo
    assert (site / "projects/plant/files/evidence/plan.svg.download").read_text() == RUNNING[0]
    assert {path.name for path in site.rglob("*.svg")} == {"logo.svg"}


@pytest.mark.parametrize(("source", "is_served_as_sealed"), [(RUNNING[0], False), (svg("<!-- Plain -->"), True)])
def test_a_logo_that_was_sealed_as_it_came(project, content, build, monkeypatch, source, is_served_as_sealed):
    write(content, {"site.yaml": "logo: logo.svg", "logo.svg": source})
    with monkeypatch.context() as patch:
        patch.setattr("jcm_report.inputs.svg.clean_svg", lambda data: clean_svg(data)._replace(content=data))
        seal(project / "periods/p1")
    revision = build() / "projects/plant/p1/r1"
    served = (revision / "assets/logo.svg").read_text()
    assert (served == source, "BAD" in served, "<rect" in served) == (is_served_as_sealed, False, True)
    assert (revision / "p1-r1.zip").read_bytes() == (project / R1).read_bytes()


def test_nested_styles_end_in_no_traceback():
    with pytest.raises(NotSvg):
        clean_svg(svg(f"<style>{'(' * 5000}</style>").encode())


@pytest.mark.parametrize(("declared", "text"), [("Shift_JIS", "工場"), ("TIS-620", "โรงงาน"), ("ISO-8859-1", "é")])
def test_a_declared_encoding_is_read(declared, text):
    source = svg(f"<text>{text}</text>", before=f'<?xml version="1.0" encoding="{declared}"?>')
    assert f"<text>{text}</text>".encode() in clean_svg(source.encode(declared)).content
