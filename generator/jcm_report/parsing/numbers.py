"""Numbers as people, spreadsheets and loggers write them."""

import re
from decimal import Context, Decimal, DivisionByZero, InvalidOperation, Overflow
from functools import lru_cache

from jcm_report.parsing import limits

# All arithmetic runs in this context, whatever the calling program has set.
ARITHMETIC = Context(prec=34, Emax=99, Emin=-99, traps=[InvalidOperation, DivisionByZero, Overflow])
EXACT = Context(prec=200)
MARKS = (".", ",")

# Not NFKC, which would turn 10³ into 103.
DIGITS = str.maketrans(
    "๐๑๒๓๔๕๖๗๘๙０１２３４５６７８９．，＋－−–▲△Ｅｅ％\xa0\u202f\u2009\u3000’", "01234567890123456789.,+-----Ee%    '"
)
_QUANTITY = re.compile(r"([+-]?(?:[0-9.,]|[ '](?=[0-9]{3}(?![0-9])))+(?:[eE][+-]?[0-9]+)?) *(.*)", re.DOTALL)


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?P<group>[{other} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*|[0-9]*"
    return re.compile(rf"([+-]?)({whole})(?:[{mark}](?P<part>[0-9]*))?(?:[eE](?P<power>[+-]?[0-9]{{1,4}}))?")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


@lru_cache(maxsize=4096)
def split_quantity(text: str) -> tuple[str, str]:
    """`"42 %"` gives `("42", "%")`. Text that opens with no number comes back whole."""
    plain = text.translate(DIGITS).strip()
    if plain.startswith("(") and plain.endswith(")"):  # an accountant's minus
        plain = f"-{plain[1:-1].strip()}"
    found = _QUANTITY.fullmatch(plain) if len(plain) < 200 else None
    return (found[1], found[2]) if found else (plain, "")


def _match(text: str, mark: str) -> re.Match[str] | None:
    found = _GRAMMARS[mark].fullmatch(text) if len(text) < 200 else None
    if found and (found[2] or found["part"]) and not (found["group"] and found["power"]):
        return found
    return None


def possible_marks(number: str) -> list[str]:
    """The decimal marks under which this text is a number: both for 1,234, one for 1,5."""
    return [mark for mark in MARKS if _match(number, mark)]


def parse_number(number: str, mark: str | None = None) -> Decimal:
    """Read the first half of `split_quantity`. With no mark given, the point holds wherever it can."""
    found = _match(number, mark) if mark else _match(number, ".") or _match(number, ",")
    if not found:
        raise ValueError("is not a number")
    whole, part = found[2].replace(found["group"] or "_", ""), found["part"] or ""
    value = Decimal(f"{found[1]}{whole or 0}.{part}e{found['power'] or 0}")
    if len(whole + part) > limits.NUMBER_DIGITS or abs(value.adjusted()) > limits.NUMBER_EXPONENT:
        raise ValueError(f"has more than {limits.NUMBER_DIGITS} digits or lies beyond 1E±{limits.NUMBER_EXPONENT}")
    return value if value else value.copy_abs()


def plain(value: Decimal) -> str:
    """Every digit, with no exponent and no trailing zeros."""
    return f"{value.normalize(EXACT):f}" if value else "0"


def rounded(value: Decimal, digits: int) -> Decimal:
    """To so many significant digits, but never coarser than a whole number."""
    return fixed(value, max(0, digits - 1 - value.adjusted()))


def fixed(value: Decimal, places: int) -> Decimal:
    result = value.quantize(Decimal(1).scaleb(-places), "ROUND_HALF_UP", EXACT)
    return result if result else result.copy_abs()


def brief(value: Decimal, digits: int = 7) -> str:
    """A number for a message."""
    return f"{rounded(value, digits).normalize(EXACT):,f}" if value else "0"
