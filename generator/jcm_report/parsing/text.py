"""Names and words as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

# Control characters, zero-width spaces, direction marks and byte-order marks.
_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")
# Ways of keeping Excel from reading 007 as 7: ="007" and '007.
_EXCEL_TEXT = re.compile(r"""="(?P<formula>.*)"|'(?P<digits>[\d.,+-]+)""")
_SPACING = re.compile(r"[\s_]+")
_DIGIT_RUN = re.compile(r"(\d+)")

_LONGEST_READ = 200  # characters of a user's text that are compared or quoted
_LONGEST_QUOTE = 60  # characters that a message shows
_MOST_SUGGESTED = 16  # names that a suggestion lists

_YES = {
    "English, and signs": ("yes", "y", "true", "t", "1", "ok", "✓", "✔", "○", "〇", "◯"),
    "Thai": ("ใช่", "มี", "จริง"),
    "Japanese": ("はい", "あり", "有", "有り", "該当"),
}
_NO = {
    "English, and signs": ("no", "n", "false", "f", "0", "none", "✗", "✕", "×"),
    "Thai": ("ไม่", "ไม่ใช่", "ไม่มี", "เท็จ"),
    "Japanese": ("いいえ", "なし", "無", "無し", "非該当"),
}
_ANSWERS = dict.fromkeys(chain.from_iterable(_YES.values()), True)
_ANSWERS |= dict.fromkeys(chain.from_iterable(_NO.values()), False)
# Nothing, dashes, "#N/A", "n.a.", and "no data" in each language.
_NO_VALUE = re.compile(r"[-‐–—―−ー]*|#?n[/.]a\.?|na|no_data|欠測|ไม่มีข้อมูล")


def clean(text: str) -> str:
    """Text without padding, invisible characters or Excel's guards."""
    text = _INVISIBLE.sub("", text).strip()
    if guarded := _EXCEL_TEXT.fullmatch(text):
        inside = guarded["formula"] or guarded["digits"] or ""
        return inside.replace('""', '"')
    return text if text.isascii() else unicodedata.normalize("NFC", text)


@lru_cache(maxsize=16384)
def fold(text: str) -> str:
    """The form in which names are compared: letter case, width and spacing make no difference."""
    one_width = unicodedata.normalize("NFKC", clean(text))
    return _SPACING.sub("_", one_width.casefold())


def fold_key(text: str) -> str:
    """As `fold`, for keys, headers and choices, where a hyphen may stand for a space too."""
    return fold(text).replace("-", "_")


def is_no_value(text: str) -> bool:
    return _NO_VALUE.fullmatch(fold(text)) is not None


def parse_yes_no(text: str) -> bool:
    answer = _ANSWERS.get(fold(text))
    if answer is None:
        raise ValueError("is neither yes nor no")
    return answer


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known name that `word` is most probably a slip for."""
    folded = fold_key(word[:_LONGEST_READ])
    names = {fold_key(name): name for name in known}
    same_letters = [name for name in names if sorted(name) == sorted(folded)]
    close = same_letters or difflib.get_close_matches(folded, names, n=1, cutoff=likeness)
    return names[close[0]] if close else None


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest right name, or else lists them."""
    names = list(known)
    if close := nearest(word, names):
        return f"Did you mean {quote(close)}?"
    if not names:
        return "There is none to choose from."
    return f"Use one of: {some(names, most=_MOST_SUGGESTED)}."


def some(items: Iterable[object], most: int = 5) -> str:
    """The first items, and a count of the rest."""
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:most])
    if len(texts) > most:
        return f"{shown}, … (+{len(texts) - most})"
    return shown


def quote(text: object) -> str:
    """A user's text, fit for one line of a message."""
    visible = _INVISIBLE.sub("", str(text)[:_LONGEST_READ])
    line = " ".join(visible.split())
    if len(line) > _LONGEST_QUOTE:
        return f'"{line[:_LONGEST_QUOTE]}…"'
    return f'"{line}"'


def natural(text: str) -> list[tuple[int, str]]:
    """A sort key that puts p2 before p10: runs of digits compare by their length first."""
    key = []
    for part in _DIGIT_RUN.split(text):
        digit_count = len(part) if part.isdigit() else 0
        key.append((digit_count, part))
    return key
