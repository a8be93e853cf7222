"""The images of a Markdown file, which are built into its page. Where they are too much for one, they are reduced."""

import base64
import io
import warnings
from collections import Counter
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from jcm_report.findings import Findings, Place
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.text import some

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
_MOST_PIXELS_AS_STORED = 40_000_000  # of one page's images; printing unpacks each of them
_SIDES = (2000, 1400, 1000, 700, 500, 350, 250)  # pixels along a reduced image's longer side, tried in turn
_JPEG_QUALITY = 85


class _StoredImage(NamedTuple):
    media_type: str
    size: int  # in bytes
    width: int
    height: int

    @property
    def pixels(self) -> int:
        return self.width * self.height


def _examine(data: bytes) -> _StoredImage | None:
    """None unless it is a sound PNG, JPEG, GIF or WebP image within the limit."""
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # an image that unpacks to a huge size only warns
            with Image.open(io.BytesIO(data), formats=_FORMATS) as image:
                if image.width * image.height > limits.IMAGE_PIXELS:
                    return None
                image.load()
                media_type = Image.MIME[image.format or ""]
                return _StoredImage(media_type, size=len(data), width=image.width, height=image.height)
    except MemoryError:
        raise
    except Exception:  # a damaged image can raise anything from within Pillow
        return None


def image_type(data: bytes) -> str | None:
    """The media type of a sound PNG, JPEG, GIF or WebP image; None for anything else."""
    stored = _examine(data)
    return stored.media_type if stored else None


def _upright_on_white(data: bytes, *, side: int) -> "Image":
    """No larger than `side` either way."""
    from PIL import Image, ImageOps

    with warnings.catch_warnings(), Image.open(io.BytesIO(data), formats=_FORMATS) as stored:
        warnings.simplefilter("ignore")  # about a camera's notes, which do not matter here
        stored.draft("RGB", (side, side))
        image: Image.Image = stored
        if image.mode.startswith("I"):  # 16 bits of grey, which a conversion would clip to white
            image = image.point(lambda value: value / 256)
        if image.mode not in ("RGB", "RGBA") or "transparency" in image.info:
            image = image.convert("RGBA")
        image.thumbnail((side, side))
        with suppress(Exception):  # damaged notes can raise anything, and it then stays as it is stored
            image = ImageOps.exif_transpose(image)
        page = Image.new("RGB", image.size, "white")
        page.paste(image, mask=image if image.mode == "RGBA" else None)
    return page


def _reduced(data: bytes, *, most_bytes: int) -> bytes:
    """The largest JPEG that fits, or else the smallest that is still of use."""
    image = _upright_on_white(data, side=_SIDES[0])
    for side in _SIDES:
        image.thumbnail((side, side))
        output = io.BytesIO()
        image.save(output, "JPEG", quality=_JPEG_QUALITY)
        if output.tell() <= most_bytes:
            break
    return output.getvalue()


def _address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


class PageImages:
    """Each image is first counted wherever it is named. Only then is it known how large it may be."""

    def __init__(self, folder: Folder, place: Place, findings: Findings) -> None:
        self._folder = folder
        self._place = place
        self._findings = findings
        self._stored: dict[str, _StoredImage | None] = {}
        self._times_named: Counter[str] = Counter()
        self._pixels = 0

    def _read(self, file: str) -> bytes:
        return self._folder.read(file, limits.IMAGE_BYTES)

    def count(self, file: str) -> bool:
        """Says whether it may be an image."""
        if self._pixels > limits.PAGE_IMAGE_PIXELS:  # no more are opened
            return True
        if file not in self._stored:
            self._stored[file] = None  # also if it cannot be read
            stored = _examine(self._read(file))
            self._stored[file] = stored
            self._pixels += stored.pixels if stored else 0
        self._times_named[file] += 1
        return self._stored[file] is not None

    def addresses(self) -> dict[str, str]:
        """What stands for each file on the page. Empty where they are beyond the limits."""
        if self._pixels > limits.PAGE_IMAGE_PIXELS:
            return self._refuse(f"may have {limits.PAGE_IMAGE_PIXELS // 1_000_000:,} million pixels in all")
        images = {file: stored for file, stored in self._stored.items() if stored}
        bytes_left = limits.PAGE_IMAGE_BYTES
        places_left = sum(self._times_named[file] for file in images)
        fit_as_stored = sum(stored.size * self._times_named[file] for file, stored in images.items()) <= bytes_left
        addresses = {}
        reduced = []
        for file in sorted(images, key=lambda file: images[file].size):  # the small leave room for the large
            stored = images[file]
            portion = bytes_left // places_left
            too_heavy = stored.size > portion and not fit_as_stored
            too_fine = self._pixels > _MOST_PIXELS_AS_STORED and max(stored.width, stored.height) > _SIDES[0]
            data = self._read(file)
            media_type = stored.media_type
            if too_heavy or too_fine:
                data = _reduced(data, most_bytes=portion)
                media_type = "image/jpeg"
                reduced.append(file)
            bytes_left -= len(data) * self._times_named[file]
            places_left -= self._times_named[file]
            if bytes_left < 0:
                most = limits.PAGE_IMAGE_BYTES // limits.MIB
                return self._refuse(f"may come to {most} MiB once they are reduced, counted each time they are named")
            addresses[file] = _address(media_type, data)
        if reduced:
            self._findings.tell("images-reduced", self._place, files=some(sorted(reduced)))
        return addresses

    def _refuse(self, limit: str) -> dict[str, str]:
        cure = "Show fewer, and link to the others."
        self._findings.error("too-much-to-show", self._place, f"The images of one Markdown file {limit}. {cure}")
        return {}
