"""Numbers as people, spreadsheets and loggers write them."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal, DivisionByZero, InvalidOperation, Overflow
from functools import lru_cache
from typing import NamedTuple

from jcm_report.parsing import limits

# All arithmetic runs in this context, whatever the calling program has set.
ARITHMETIC = Context(prec=34, Emax=99, Emin=-99, traps=[InvalidOperation, DivisionByZero, Overflow])
EXACT = Context(prec=200)
MARKS = (".", ",")  # the decimal marks
_TOO_LONG = 200  # characters, from which a text is not tried as a number

# Thai and full-width digits, and signs and spaces, to ASCII. Not NFKC, which would turn 10³ into 103.
DIGITS = str.maketrans(
    "๐๑๒๓๔๕๖๗๘๙０１２３４５６７８９．，＋－−–▲△Ｅｅ％\xa0\u202f\u2009\u3000’", "01234567890123456789.,+-----Ee%    '"
)
# What may be a number, then the rest: "1 200.5 kWh".
_QUANTITY = re.compile(
    r"(?P<number>[+-]?"
    r"(?:[0-9.,]|[ '](?=[0-9]{3}(?![0-9])))+"  # a space or an apostrophe counts only before three digits
    r"(?:[eE][+-]?[0-9]+)?)"
    r" *(?P<unit>.*)",
    re.DOTALL,
)


def _grammar(*, decimal_mark: str, group_mark: str) -> re.Pattern[str]:
    """Matches -1,234.5, 1 234, .5 and 9.95E+05, or the same with the marks swapped."""
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{group_mark} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    return re.compile(
        r"(?P<sign>[+-]?)"
        rf"(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{decimal_mark}](?P<fraction>[0-9]*))?"
        r"(?:[eE](?P<power>[+-]?[0-9]{1,4}))?"
    )


_GRAMMARS = {
    ".": _grammar(decimal_mark=".", group_mark=","),
    ",": _grammar(decimal_mark=",", group_mark="."),
}


class QuantityText(NamedTuple):
    number: str
    unit: str


@lru_cache(maxsize=4096)
def split_quantity(text: str) -> QuantityText:
    """`"42 %"` gives `("42", "%")`. Text that opens with no number comes back whole."""
    text = text.translate(DIGITS).strip()
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1].strip()}"
    found = _QUANTITY.fullmatch(text) if len(text) < _TOO_LONG else None
    if not found:
        return QuantityText(text, "")
    return QuantityText(found["number"], found["unit"])


def _match(text: str, mark: str) -> re.Match[str] | None:
    found = _GRAMMARS[mark].fullmatch(text) if len(text) < _TOO_LONG else None
    if not found:
        return None
    has_digits = found["whole"] or found["fraction"]
    grouped_with_power = found["group"] and found["power"]  # nobody writes 1,234e5 for 123400000
    return found if has_digits and not grouped_with_power else None


def possible_marks(number: str) -> list[str]:
    """The decimal marks under which this text is a number: both for 1,234, one for 1,5."""
    return [mark for mark in MARKS if _match(number, mark)]


def parse_number(number: str, mark: str | None = None) -> Decimal:
    """Read the number that `split_quantity` gives. With no mark given, the point holds wherever it can."""
    found = _match(number, mark or ".")
    if not found and not mark:
        found = _match(number, ",")
    if not found:
        raise ValueError("is not a number")
    whole = found["whole"]
    if found["group"]:
        whole = whole.replace(found["group"], "")
    fraction = found["fraction"] or ""
    power = found["power"] or 0
    value = Decimal(f"{found['sign']}{whole or 0}.{fraction}e{power}")
    if len(whole + fraction) > limits.NUMBER_DIGITS or abs(value.adjusted()) > limits.NUMBER_EXPONENT:
        cause = f"has more than {limits.NUMBER_DIGITS} digits or lies beyond 1E±{limits.NUMBER_EXPONENT}"
        raise ValueError(f"{cause}. Round it, or correct it")
    return _without_minus_zero(value)


def _without_minus_zero(value: Decimal) -> Decimal:
    return value if value else value.copy_abs()


def plain(value: Decimal) -> str:
    """Every digit, with no exponent and no trailing zeros."""
    return f"{value.normalize(EXACT):f}" if value else "0"


def rounded(value: Decimal, digits: int) -> Decimal:
    """To so many significant digits, but never coarser than a whole number."""
    whole_digits = value.adjusted() + 1
    return fixed(value, places=max(0, digits - whole_digits))


def fixed(value: Decimal, places: int) -> Decimal:
    """To so many decimal places, with halves rounded away from zero."""
    last_place = Decimal(1).scaleb(-places)
    return _without_minus_zero(value.quantize(last_place, rounding=ROUND_HALF_UP, context=EXACT))


def brief(value: Decimal, digits: int = 7) -> str:
    """A number for a message."""
    return f"{rounded(value, digits).normalize(EXACT):,f}" if value else "0"
