"""Names and words as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")
_EXCEL_TEXT = re.compile(r"""="(.*)"|'([\d.,+-]+)""")  # ways of keeping Excel from reading 007 as 7
_YES = "yes y true t 1 ok ✓ ✔ ○ 〇 ◯ ใช่ มี จริง はい あり 有 有り 該当"
_NO = "no n false f 0 none ✗ ✕ × ไม่ ไม่ใช่ ไม่มี เท็จ いいえ なし 無 無し 非該当"
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_NO_VALUE = re.compile(r"[-‐–—―−ー]*|#?n[/.]a\.?|na|no_data|欠測|ไม่มีข้อมูล")


def clean(text: str) -> str:
    """Text without padding, invisible characters or Excel's guards."""
    text = _INVISIBLE.sub("", text).strip()
    if guarded := _EXCEL_TEXT.fullmatch(text):
        return (guarded[1] or guarded[2] or "").replace('""', '"')
    return text if text.isascii() else unicodedata.normalize("NFC", text)


@lru_cache(maxsize=16384)
def fold(text: str) -> str:
    """The form in which names are compared: letter case, width and spacing make no difference."""
    return re.sub(r"[\s_]+", "_", unicodedata.normalize("NFKC", clean(text)).casefold())


def fold_key(text: str) -> str:
    """As `fold`, for keys, headers and choices, where a hyphen may stand for a space too."""
    return fold(text).replace("-", "_")


def is_no_value(text: str) -> bool:
    return _NO_VALUE.fullmatch(fold(text)) is not None


def parse_yes_no(text: str) -> bool:
    if (answer := _ANSWERS.get(fold(text))) is None:
        raise ValueError("is neither yes nor no")
    return answer


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known name that `word` is most probably a slip for."""
    folded, names = fold_key(word[:200]), {fold_key(name): name for name in known}
    swapped = [name for name in names if sorted(name) == sorted(folded)]
    close = swapped or difflib.get_close_matches(folded, names, 1, likeness)
    return names[close[0]] if close else None


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest right name, or else lists them."""
    names = list(known)
    if close := nearest(word, names):
        return f"Did you mean {quote(close)}?"
    return f"Use one of: {some(names, 16)}." if names else "There is none to choose from."


def some(items: Iterable[object], most: int = 5) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f", … (+{len(texts) - most})" if len(texts) > most else "")


def quote(text: object) -> str:
    """A user's text, fit for one line of a message."""
    line = " ".join(_INVISIBLE.sub("", str(text)[:200]).split())
    return f'"{line[:60]}…"' if len(line) > 60 else f'"{line}"'


def natural(text: str) -> list[tuple[int, str]]:
    """A sort key that puts p2 before p10."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", text)]
