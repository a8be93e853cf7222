"""Tells legacy code pages apart by whether the result makes sense in their script.

Each run of characters beyond ASCII gets a score for its sense, from 0 (none) to 1 (certain).
"""

import re
from collections.abc import Callable
from typing import NamedTuple

_CONSONANT = "[กขคฆ-ฤลว-ฮ]"
# Syllables (a leading vowel, a consonant, a vowel above or below, a tone mark, a final vowel), signs and digits.
_THAI_WORDS = re.compile(f"(?:[เแโใไ]?{_CONSONANT}[ัิ-ู็]?[่-์]?[ำา]?ะ?|[ๆฯ๐-๙฿])+")
# Two or more syllables of half-width katakana: ｺﾝﾌﾟﾚｯｻｰ
_KANA_WORDS = re.compile("(?:(?:[ｶ-ﾄｳ]ﾞ|[ﾊ-ﾎ][ﾞﾟ]|[ｦｱ-ﾝ])[ｧ-ｮ]?ｯ?ｰ?･?){2,}")
# Signs such as ° and ³, or one or two accented letters.
_WESTERN = re.compile("[°±²³µ·×÷–—‘’“”…€£§©®™•\xa0º]+|[À-ÖØ-öø-ÿŠšŽžŒœ]{1,2}")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_PUNCTUATION = "“”‘’–—…•\xa0"

_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
# The rest of a line. A very long one is cut at a byte that cannot be the second half of a character.
_REST_OF_LINE = re.compile(rb"[^\r\n]{0,2000}[^\x00-\x2f]{0,200}")
_SAMPLE_LINES = 200
_SAMPLE_REACH = 2_000_000  # bytes into the file, after which no more lines are sought
_CHARACTERS_PER_FAULT = 10  # with more than so many to each fault, a file is UTF-8 with a damaged spot
_UNDECODABLE = -1  # a score below all others

_SHORT_RUN = 3  # characters; Western text has no longer run, and Thai text this short must be whole words
_BROKEN_THAI = 0.8  # for each character that is part of a syllable, where the whole is no word
_THAI_BESIDE_LATIN = 0.1  # m³ and °C, misread
_LONE_THAI_LETTER = 0.6

_LAST_SIGN_LEAD = 0x87  # the lead bytes of cp932 up to here hold signs and kana
_LAST_EVERYDAY_LEAD = 0x98  # and up to here, the kanji in everyday use
_HALF_WIDTH_KANA = 0.85
_RARE_KANJI = 0.2
_KANJI_AFTER_LATIN = 0.3  # an accented letter, misread

_WESTERN_BESIDE_LATIN = 0.95
_WESTERN_ALONE = 0.7


class EncodingGuess(NamedTuple):
    name: str
    sense: float


class _ForeignRun(NamedTuple):
    """Characters beyond ASCII, with the character on each side."""

    text: str
    before: str
    after: str

    @property
    def touches_latin(self) -> bool:
        return self.before.isalpha() or self.after.isalpha()

    def characters_in(self, words: re.Pattern[str]) -> int:
        return sum(map(len, words.findall(self.text)))


def _thai(run: _ForeignRun) -> float:
    word = run.text.strip(_PUNCTUATION)
    if not _THAI_WORDS.fullmatch(word):
        if len(run.text) <= _SHORT_RUN:
            return 0
        return _BROKEN_THAI * run.characters_in(_THAI_WORDS) / len(run.text)
    if len(word) > 2:
        return 1
    if run.touches_latin:
        return _THAI_BESIDE_LATIN
    if len(word) == 2 or run.after == ".":  # a short word, or a letter of an abbreviation
        return 1
    return _LONE_THAI_LETTER


def _japanese(run: _ForeignRun) -> float:
    encoded = [letter.encode("cp932", "replace") for letter in run.text]
    lead_bytes = [letter[0] for letter in encoded if len(letter) == 2]
    is_lone_kanji = len(run.text) == 1 and any(lead > _LAST_SIGN_LEAD for lead in lead_bytes)
    if is_lone_kanji and run.before.isalpha():
        return _KANJI_AFTER_LATIN
    half_width = _HALF_WIDTH_KANA * run.characters_in(_KANA_WORDS)
    full_width = sum(1 if lead <= _LAST_EVERYDAY_LEAD else _RARE_KANJI for lead in lead_bytes)
    return (half_width + full_width) / len(run.text)


def _western(run: _ForeignRun) -> float:
    if len(run.text) > _SHORT_RUN or not _WESTERN.fullmatch(run.text):
        return 0
    return _WESTERN_BESIDE_LATIN if run.touches_latin else _WESTERN_ALONE


_SCORERS: dict[str, Callable[[_ForeignRun], float]] = {"cp874": _thai, "cp932": _japanese, "cp1252": _western}


def _sense(sample: bytes, code_page: str) -> float:
    """The mean score of the sample's characters beyond ASCII."""
    try:
        text = f" {sample.decode(code_page)} "
    except UnicodeDecodeError:
        return _UNDECODABLE
    runs = [
        _ForeignRun(found[0], before=text[found.start() - 1], after=text[found.end()])
        for found in _BEYOND_ASCII.finditer(text)
    ]
    score = _SCORERS[code_page]
    total = sum(len(run.text) * score(run) for run in runs)
    characters = sum(len(run.text) for run in runs)
    return total / max(1, characters)


def _sample(data: bytes) -> bytes:
    """Distinct lines that go beyond ASCII, each from just before the place where it does."""
    lines: set[bytes] = set()
    position = 0
    while len(lines) < _SAMPLE_LINES and position <= _SAMPLE_REACH:
        high_byte = _HIGH_BYTE.search(data, position)
        if not high_byte:
            break
        rest = _REST_OF_LINE.match(data, high_byte.start())
        start = max(high_byte.start() - 1, 0)
        position = rest.end() + 1 if rest else len(data)
        lines.add(data[start:position])
    return b"\n".join(sorted(lines))


def guess_encoding(data: bytes) -> EncodingGuess:
    """The likeliest encoding of what is not valid UTF-8."""
    sample = _sample(data)
    as_utf8 = "".join(_BEYOND_ASCII.findall(sample.decode(errors="replace")))
    if len(as_utf8) > _CHARACTERS_PER_FAULT * as_utf8.count("\ufffd"):
        return EncodingGuess("utf-8", sense=1)
    guesses = [EncodingGuess(code_page, _sense(sample, code_page)) for code_page in _SCORERS]
    return max(guesses, key=lambda guess: guess.sense)
