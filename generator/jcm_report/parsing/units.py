"""Units, with exact factors.

A closed list, not a general units library: `MWH` must be megawatt-hours, `Nm3` a normal cubic metre and
`ton` a tonne, and nothing in a header may be evaluated. A name that is not listed is a kind of its own, so a
methodology may count in `pieces`.
"""

import itertools
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from jcm_report.parsing.text import quote
from jcm_report.parsing.unit_names import UNITS, USUAL_UNITS, NamedUnit

_EARLIEST_CALENDAR_YEAR = 1000  # a smaller number of years is a length of time
NO_UNIT = "-"
_LONGEST_UNIT = 100  # characters that are read
_UNLISTED = "'"  # opens the base kind of a name that is not listed, to keep it apart from the listed kinds

# °c, deg. f, oc, celsius
_TEMPERATURE = re.compile(r"(?:°|deg(?:rees?)?\.? ?|o)?(?P<scale>c|f)(?:elsius|ahrenheit)?")
# A pressure marked as gauge or absolute: barg, mpa(g), psi abs.
_MARKED_PRESSURE = re.compile(
    r"(?P<unit>m?bar|[km]?pa|psi|kgf?/cm\^?2)"
    r" ?[-_(]? ?(?P<reference>g|a|gauge|abs|absolute)(?: pressure)?\.?\)?"
)
_NAME_WITH_POWER = re.compile(r"(?P<name>[^\d^]+|1)(?:\^?(?P<power>-?[1-4]))?")  # m3, m^3, s-1
# A bracket, a slash or a name. Spaces, dots and hyphens part names, except the minus of a power: s-1.
_TOKEN = re.compile(r"[()/]|(?:[^\s()/*·・⋅∙•×.-]|-(?=\d))+")
_MILLI = re.compile(r"\bm(Wh?|Pa|J)\b")  # mWh: milli for certain, and a billion times off if read as mega
_PER = re.compile(r"\s+per\s+")
_CO2 = re.compile(r"[- ]?co2(?:-? ?eq?)?")  # the end of kg-co2, t co2e, tco2-eq
_GAS_VOLUME = re.compile(r"\b([ns])m\^3")  # nm^3, sm^3
_KG_PER_CM2 = re.compile(r"\bkg/cm\^?2")  # kg/cm2, which is a pressure
_NO_PART_OF_A_NUMBER = re.compile("[^0-9 ./*()-]")

_MANGLED = re.compile("[?\ufffd]")  # what a code page leaves of a sign that it lacks
_LOST_SIGNS = ("3", "2", "*", "°")  # what that may have been: ³, ², · or °
_MOST_MANGLED = 3  # signs in one unit

Kind = frozenset[tuple[str, int]]  # the items of a `Powers`


@dataclass(frozen=True)
class Conversion:
    """wanted = given × factor + offset"""

    factor: Fraction
    offset: Fraction = Fraction(0)

    @property
    def changes(self) -> bool:
        return self.factor != 1 or self.offset != 0


class _Measure(NamedTuple):
    """A unit in terms of the base units."""

    size: Fraction
    zero: Fraction
    kind: Kind


_TEMPERATURE_KIND = frozenset(UNITS["kelvin"].powers.items())
_TEMPERATURE_SCALES = {
    "c": _Measure(size=Fraction(1), zero=Fraction("273.15"), kind=_TEMPERATURE_KIND),
    "f": _Measure(size=Fraction(5, 9), zero=Fraction("459.67") * 5 / 9, kind=_TEMPERATURE_KIND),
}


class _UnitFactor(NamedTuple):
    name: str
    power: int


@dataclass
class _Bracket:
    """An open bracket. A sign is 1 for what multiplies and -1 for what divides."""

    own_sign: int
    sign_in_force: int


def _normal(text: str) -> str:
    """One spelling for the many in which a unit is written."""
    text = text.replace("º", "°").replace("˚", "°")
    text = unicodedata.normalize("NFKC", text)
    text = text.replace("Â", "").strip()  # UTF-8 that was read as a code page has Â°C
    if _MILLI.search(text):
        return "milli"
    text = text.lower().replace("**", "^").replace("−", "-")
    text = _PER.sub("/", text)
    text = _CO2.sub("co2", text.replace("tonco2", "tco2"))
    text = _GAS_VOLUME.sub(r"\1m3", text)
    text = text.replace("m3(n)", "nm3").replace("m3n", "nm3")
    text = _KG_PER_CM2.sub("kgf/cm2", text)
    return text.removesuffix("/p")  # per period, as the methodologies write it


def _measure(text: str) -> _Measure:
    if degrees := _TEMPERATURE.fullmatch(text):
        return _TEMPERATURE_SCALES[degrees["scale"]]
    size = Fraction(1)
    powers: Counter[str] = Counter()
    for factor in _factors(text):
        unit = UNITS.get(factor.name) or NamedUnit(size=Fraction(1), powers={_UNLISTED + factor.name: 1})
        size *= unit.size**factor.power
        for base, power in unit.powers.items():
            powers[base] += power * factor.power
    kind = frozenset((base, power) for base, power in powers.items() if power)
    return _Measure(size=size, zero=Fraction(0), kind=kind)


def _factors(text: str) -> list[_UnitFactor]:
    """Each name with its power. All that follows a slash divides."""
    factors = []
    brackets = [_Bracket(own_sign=1, sign_in_force=1)]
    for token in _TOKEN.findall(text):
        innermost = brackets[-1]
        if token == "(":
            brackets.append(_Bracket(own_sign=innermost.sign_in_force, sign_in_force=innermost.sign_in_force))
        elif token == ")":
            if len(brackets) > 1:
                brackets.pop()
        elif token == "/":
            innermost.sign_in_force = -innermost.own_sign
        else:
            factors.append(_factor(token, innermost.sign_in_force))
    return factors


def _factor(token: str, sign: int) -> _UnitFactor:
    found = _NAME_WITH_POWER.fullmatch(token)
    if token in UNITS or not found:
        return _UnitFactor(token, power=sign)
    return _UnitFactor(found["name"], power=sign * int(found["power"] or 1))


def _convert(given: str, wanted: str) -> Conversion | None:
    source = _measure(given)
    target = _measure(wanted)
    if source.kind != target.kind:
        return None
    return Conversion(factor=source.size / target.size, offset=(source.zero - target.zero) / target.size)


def _spellings(text: str) -> list[str]:
    """All that a unit may have been before its signs were mangled, or a space slipped in as in "k W"."""
    mangled = len(_MANGLED.findall(text))
    if mangled > _MOST_MANGLED:
        return []
    spellings = [text.replace(" ", "")]
    for signs in itertools.product(_LOST_SIGNS, repeat=mangled):
        restored = text
        for sign in signs:
            restored = _MANGLED.sub(sign, restored, count=1)
        spellings.append(restored)
    return spellings


@lru_cache(maxsize=1024)
def find_conversion(given: str, wanted: str) -> Conversion | None:
    """None if the two are not of one kind. A `?` left by a code page counts where it can mean just one thing."""
    text = _normal(given[:_LONGEST_UNIT])
    target = _normal(wanted)
    if pressure := _MARKED_PRESSURE.fullmatch(text):
        text = pressure["unit"]
    if text == "?" and target == "k":  # what is left of ℃, but of ℉ too
        return None
    found = {_convert(_normal(spelling), target) for spelling in _spellings(text)}
    found.discard(None)
    return found.pop() if len(found) == 1 else None


def is_unit(text: str) -> bool:
    """Whether this is made of units that are known here, and is no number."""
    name = _normal(_MANGLED.sub("3", text[:_LONGEST_UNIT]))
    if not _NO_PART_OF_A_NUMBER.search(name):
        return False
    if _MARKED_PRESSURE.fullmatch(name):
        return True
    return not any(base.startswith(_UNLISTED) for base, _ in _measure(name).kind)


def known_unit(text: str) -> NamedUnit | None:
    """A unit's size and kind, unless it holds a name that is not listed."""
    measure = _measure(_normal(text[:_LONGEST_UNIT]))
    if any(base.startswith(_UNLISTED) for base, _ in measure.kind):
        return None
    return NamedUnit(size=measure.size, powers=dict(measure.kind))


def conversion(given: str, wanted: str, pressure: str | None = None) -> Conversion:
    """`pressure` is "gauge" or "absolute" where it matters which."""
    found = find_conversion(given, wanted)
    if found is None:
        if wanted == NO_UNIT:
            raise ValueError(f"has the unit {quote(given)}, but is a plain number. Leave the unit out")
        raise ValueError(f"has the unit {quote(given)}, which cannot be turned into {wanted}. State it in {wanted}")
    marked = _MARKED_PRESSURE.fullmatch(_normal(given[:_LONGEST_UNIT]))
    if pressure and marked and not marked["reference"].startswith(pressure[0]):  # g or a
        raise ValueError(f"is marked {quote(given)}, but must be {pressure} pressure. State it as such")
    return found


def usual_units(wanted: str) -> dict[str, Conversion]:
    """Other units of this kind that people often mean."""
    found = {unit: find_conversion(unit, wanted) for unit in USUAL_UNITS}
    return {unit: way for unit, way in found.items() if way and way.changes}


def times_hour(power: str) -> str:
    """The unit of the amount that flows in an hour at this rate."""
    if _normal(power) in ("w", "kw", "mw", "gw"):
        return f"{power}h"
    return f"({power})·h"


def is_calendar_year(value: object, unit: str) -> bool:
    """Such a value is written 2013, with neither a comma nor its unit."""
    return unit == "year" and isinstance(value, Decimal) and value >= _EARLIEST_CALENDAR_YEAR
