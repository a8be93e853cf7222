"""Bytes to text. Legacy code pages are guessed by `code_pages`."""

import codecs
import io

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing.code_pages import guess_encoding

_BYTE_ORDER_MARKS = {  # UTF-32 stands first, since its mark opens with that of UTF-16
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Windows writes supersets of the standards that people name.
_WINDOWS = {"shift_jis": "cp932", "tis-620": "cp874", "iso8859-11": "cp874", "iso8859-1": "cp1252"}
_ALIASES = {"windows-874": "cp874", "windows-31j": "cp932"}

_BLOCK = 2**20  # bytes or characters that are decoded at a time
_ENOUGH_SENSE = 0.5  # a guess that scores less is doubtful

# In UTF-16 every ASCII character has a zero byte, always on the same side.
UTF16_SAMPLE = 2000  # bytes
_BYTES_PER_ZERO = 8  # at most
_ZEROS_PER_STRAY = 4  # at least, for each zero on the other side


def codec(name: str) -> str:
    """Python's name for an encoding that a user has set."""
    try:
        found = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        "a".encode(found).decode(found)  # refuses codecs that are not for text, such as zip
        if "escape" in found or found in ("idna", "punycode", "utf-7"):
            raise LookupError(found)
    except (LookupError, ValueError):
        raise ValueError("is not a known encoding. Use utf-8, utf-16, cp874, cp932 or cp1252") from None
    return _WINDOWS.get(found, found)


def _marked(data: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:UTF16_SAMPLE]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    strays, zeros = sorted([even_zeros, odd_zeros])
    if not sample or zeros * _BYTES_PER_ZERO < len(sample) or strays * _ZEROS_PER_STRAY > zeros:
        return None
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"


def _decode_as(data: bytes, name: str, file: str) -> str:
    try:
        return data.decode(name)
    except UnicodeError as problem:
        position = problem.start if isinstance(problem, UnicodeDecodeError) else 0
        line = data.count(b"\n", 0, position) + 1
        cause = f"This is not {name.removesuffix('-sig')} text"
        cure = "Retype the line and save the file as UTF-8, or for a table set its `encoding`."
        raise Refusal("bad-encoding", Place(file, line), f"{cause}. {cure}") from None


def _is_utf8(data: bytes) -> bool:
    pieces = (data[start : start + _BLOCK] for start in range(0, len(data), _BLOCK))
    try:
        for _ in codecs.iterdecode(pieces, "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def encoding_of(data: bytes, file: str, setting: str | None, findings: Findings) -> str:
    """A byte-order mark outranks the setting, which outranks a guess. A guess is noted."""
    name = _marked(data)
    if name is None and setting in (None, "utf-16"):
        name = _unmarked_utf16(data)
    if name or setting or _is_utf8(data):
        return name or setting or "utf-8"
    guess = guess_encoding(data)
    code = "encoding-assumed" if guess.sense >= _ENOUGH_SENSE else "encoding-doubtful"
    findings.tell(code, Place(file), encoding=guess.name)
    return guess.name


def decode(data: bytes, file: str, setting: str | None, findings: Findings) -> str:
    return _decode_as(data, encoding_of(data, file, setting, findings), file)


def _transcoded(text: io.TextIOBase) -> io.BytesIO:
    output = io.BytesIO()
    while block := text.read(_BLOCK):
        output.write((block if output.tell() else block.lstrip("\ufeff")).encode(errors="replace"))
    return output


def utf8_lines(data: bytes, encoding: str, file: str) -> io.BytesIO:
    """In UTF-8, with each line break as a line feed. A large file is never held whole as text."""
    try:
        return _transcoded(io.TextIOWrapper(io.BytesIO(data), encoding=encoding))
    except UnicodeError:  # only the whole shows the line; and it reads UTF-16 that has no mark
        return _transcoded(io.StringIO(_decode_as(data, encoding, file), newline=None))
