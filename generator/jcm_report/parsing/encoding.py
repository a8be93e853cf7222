"""Bytes to text. Legacy code pages are told apart by whether the result makes sense in their script."""

import codecs
import re
from collections.abc import Callable

from jcm_report.findings import Findings, Place, Refusal

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows writes supersets of the standards that people name.
_WINDOWS = {"shift_jis": "cp932", "tis-620": "cp874", "iso8859-11": "cp874", "iso8859-1": "cp1252"}
_ALIASES = {"windows-874": "cp874", "windows-31j": "cp932"}

_CONSONANT = "[กขคฆ-ฤลว-ฮ]"
_THAI_WORDS = re.compile(f"(?:[เแโใไ]?{_CONSONANT}[ัิ-ู็]?[่-์]?[ำา]?ะ?|[ๆฯ๐-๙฿])+")
_KANA_WORDS = re.compile("(?:(?:[ｶ-ﾄｳ]ﾞ|[ﾊ-ﾎ][ﾞﾟ]|[ｦｱ-ﾝ])[ｧ-ｮ]?ｯ?ｰ?･?){2,}")
_WESTERN = re.compile("[°±²³µ·×÷–—‘’“”…€£§©®™•\xa0º]+|[À-ÖØ-öø-ÿŠšŽžŒœ]{1,2}")
_RUN = re.compile(r"[^\x00-\x7f]+")


def codec(name: str) -> str:
    """Python's name for an encoding that a user has set."""
    try:
        found = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        "a".encode(found).decode(found)
        if "escape" in found or found in ("idna", "punycode", "utf-7"):
            raise LookupError(found)
    except (LookupError, ValueError):
        raise ValueError("is not a known encoding. Use utf-8, utf-16, cp874, cp932 or cp1252") from None
    return _WINDOWS.get(found, found)


def _thai(run: str, before: str, after: str) -> float:
    word = run.strip("“”‘’–—…•\xa0")
    if not _THAI_WORDS.fullmatch(word):
        return 0.8 * sum(map(len, _THAI_WORDS.findall(run))) / len(run) if len(run) > 3 else 0
    if len(word) > 2:
        return 1
    if before.isalpha() or after.isalpha():  # m³ and °C, misread
        return 0.1
    return 1 if after == "." or len(word) == 2 else 0.6


def _japanese(run: str, before: str, after: str) -> float:
    narrow = 0.85 * sum(map(len, _KANA_WORDS.findall(run)))
    # Lead bytes up to 0x98 hold the signs, the kana and the kanji in everyday use.
    leads = [pair[0] for letter in run if len(pair := letter.encode("cp932", "replace")) == 2]
    wide = sum(1 if lead <= 0x98 else 0.2 for lead in leads)
    inside_a_word = len(run) == 1 and before.isalpha() and leads and leads[0] > 0x87
    return 0.3 if inside_a_word else (narrow + wide) / len(run)


def _western(run: str, before: str, after: str) -> float:
    if len(run) > 3 or not _WESTERN.fullmatch(run):
        return 0
    return 0.95 if before.isalpha() or after.isalpha() else 0.7


_SENSE: dict[str, Callable[[str, str, str], float]] = {"cp874": _thai, "cp932": _japanese, "cp1252": _western}


def _sense(sample: bytes, name: str) -> float:
    try:
        text = f" {sample.decode(name)} "
    except UnicodeDecodeError:
        return -1
    runs = list(_RUN.finditer(text))
    score = sum(len(r[0]) * _SENSE[name](r[0], text[r.start() - 1], text[r.end()]) for r in runs)
    return score / max(1, sum(len(run[0]) for run in runs))


def _guess(data: bytes) -> tuple[str, float]:
    """The likeliest encoding of what is not valid UTF-8, and how much sense it makes, from 0 to 1."""
    lines: set[bytes] = set()
    position = 0
    while len(lines) < 200 and (high := re.compile(rb"[\x80-\xff]").search(data, position)):
        line = re.compile(rb"[^\r\n]{0,2000}[^\x00-\x2f]{0,200}").match(data, high.start())
        position = line.end() + 1 if line else len(data)
        lines.add(data[max(high.start() - 1, 0) : position])
        if position > 2_000_000:
            break
    sample = b"\n".join(sorted(lines))
    as_utf8 = "".join(_RUN.findall(sample.decode(errors="replace")))
    if len(as_utf8) > 10 * as_utf8.count("\ufffd"):  # UTF-8 with a damaged spot
        return "utf-8", 1
    return max(((name, _sense(sample, name)) for name in _SENSE), key=lambda pair: pair[1])


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 8 < min(len(data), 2000) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def decode(data: bytes, file: str, setting: str | None, findings: Findings) -> str:
    """A byte-order mark outranks the setting, which outranks a guess. A guess is noted."""
    name = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if setting is None or setting == "utf-16":
        name = name or (_unmarked_utf16(data) if data else None)
    if name is None and setting is None:
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError:
            name, sense = _guess(data)
            findings.tell("encoding-assumed" if sense >= 0.5 else "encoding-doubtful", Place(file), encoding=name)
    name = name or setting or "utf-8"
    try:
        return data.decode(name)
    except UnicodeError as problem:
        line = data.count(b"\n", 0, getattr(problem, "start", 0)) + 1
        cure = "Retype the line and save the file as UTF-8, or for a table set its `encoding`."
        raise Refusal(
            "bad-encoding", Place(file, line), f"This is not {name.removesuffix('-sig')} text. {cure}"
        ) from None
