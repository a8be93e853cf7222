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
from fractions import Fraction
from functools import lru_cache

from jcm_report.parsing.text import quote

# Each kind, as powers of base kinds, with its units: "names: size".
_KINDS = {
    "J": "j: 1; kj: 1e3; mj: 1e6; gj: 1e9; tj: 1e12; wh: 3600; kwh kwhr: 36e5; mwh 千kwh: 36e8; gwh: 36e11; "
    "kcal: 4186.8; mcal: 4186800; gcal: 41868e5; btu: 1055.05585262; mmbtu: 1055055852.62",
    "J s-1": "w wp: 1; kw kwp: 1e3; mw mwp: 1e6; gw: 1e9; hp: 745.69987158227022",
    "s": "s sec second seconds: 1; min minute minutes: 60; h hr hour hours: 3600; d day days: 86400",
    "m": "mm: 0.001; cm: 0.01; m metre metres meter meters เมตร: 1; km: 1e3; in inch inches: 0.0254; "
    "ft: 0.3048; yd yard yards หลา: 0.9144",
    "m3": "l litre litres liter liters ลิตร: 0.001; kl cbm: 1",
    "m3 s-1": "cms: 1; cmm: 1/60; cmh: 1/3600; cfm: 0.0004719474432",
    "m s-1": "fpm: 0.00508",
    "kg": "g: 0.001; kg กก: 1; t ton tons tonne tonnes ตัน: 1e3; kt gg: 1e6; lb: 0.45359237",
    "J m-3": "pa: 1; hpa mbar: 100; kpa: 1e3; mpa: 1e6; bar: 1e5; atm: 101325; mmaq mmwg: 9.80665; "
    "psi: 44482216152605/6451600000",
    "J m-1": "kgf: 9.80665",
    "normal": "nm3: 1; nl: 0.001",
    "standard": "sm3: 1; scf: 0.028316846592; mmscf: 28316.846592",
    "CO2": "gco2: 1e-6; kgco2: 0.001; tco2: 1; ktco2: 1e3",
    "K": "k kelvin: 1",
    "": "1 picks pick times 本 เส้น: 1; % percent: 0.01",
}
_TEMPERATURES = {"c": (Fraction(1), Fraction("273.15")), "f": (Fraction(5, 9), Fraction("459.67") * 5 / 9)}
_TEMPERATURE = re.compile(r"(?:°|deg(?:rees?)?\.? ?|o)?(c|f)(?:elsius|ahrenheit)?")
_PRESSURE = re.compile(r"(m?bar|[km]?pa|psi|kgf?/cm\^?2) ?[-_(]? ?(g|a|gauge|abs|absolute)(?: pressure)?\.?\)?")
_FACTOR = re.compile(r"([^\d^]+|1)(?:\^?(-?[1-4]))?")
_MANGLED = re.compile("[?\ufffd]")

Kind = frozenset[tuple[str, int]]


def _atoms() -> dict[str, tuple[Fraction, dict[str, int]]]:
    atoms: dict[str, tuple[Fraction, dict[str, int]]] = {}
    for kind, units in _KINDS.items():
        powers = {base: int(power or 1) for base, power in re.findall(r"(CO2|[A-Za-z]+)(-?\d)?", kind)}
        for names, size in (unit.split(": ") for unit in units.split("; ")):
            atoms |= dict.fromkeys(names.split(), (Fraction(size), powers))
    return atoms


_ATOMS = _atoms()


@dataclass(frozen=True)
class Conversion:
    """wanted = given × factor + offset"""

    factor: Fraction
    offset: Fraction = Fraction(0)

    @property
    def changes(self) -> bool:
        return self.factor != 1 or self.offset != 0


def _normal(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).replace("Â", "").strip()
    if re.search(r"\bm(Wh?|Pa|J)\b", text):  # milli for certain, and a billion times off if read as mega
        return "milli"
    text = re.sub(r"\s+per\s+", "/", text.lower().replace("**", "^").replace("−", "-"))
    text = re.sub(r"[- ]?co2(?:-? ?eq?)?", "co2", text.replace("tonco2", "tco2"))
    text = re.sub(r"\b([ns])m\^3", r"\1m3", text).replace("m3(n)", "nm3").replace("m3n", "nm3")
    return re.sub(r"\bkg/cm\^?2", "kgf/cm2", text).removesuffix("/p")


def _measure(text: str) -> tuple[Fraction, Fraction, Kind]:
    """A unit's size, its zero point and its kind."""
    if degrees := _TEMPERATURE.fullmatch(text):
        return *_TEMPERATURES[degrees[1]], frozenset({("K", 1)})
    size, powers = Fraction(1), Counter[str]()
    for sign, name in _factors(text):
        power = sign
        if name not in _ATOMS and (found := _FACTOR.fullmatch(name)):
            name, power = found[1], sign * int(found[2] or 1)
        atom_size, atom_kind = _ATOMS.get(name, (Fraction(1), {f"'{name}": 1}))
        size *= atom_size**power
        powers.update({base: count * power for base, count in atom_kind.items()})
    return size, Fraction(0), frozenset(item for item in powers.items() if item[1])


def _factors(text: str) -> list[tuple[int, str]]:
    """Each name, with 1 if it multiplies or -1 if it divides. All that follows a slash divides."""
    factors, signs = [], [[1, 1]]  # for each open bracket: its own sign, and the sign in force
    for token in re.findall(r"[()/]|(?:[^\s()/*·・⋅∙•×.-]|-(?=\d))+", text):
        if token == "(":
            signs.append([signs[-1][1]] * 2)
        elif token == ")":
            signs = signs[:-1] or signs
        elif token == "/":
            signs[-1][1] = -signs[-1][0]
        else:
            factors.append((signs[-1][1], token))
    return factors


def _convert(given: str, wanted: str) -> Conversion | None:
    (size, zero, kind), (wanted_size, wanted_zero, wanted_kind) = _measure(given), _measure(wanted)
    return Conversion(size / wanted_size, (zero - wanted_zero) / wanted_size) if kind == wanted_kind else None


@lru_cache(maxsize=1024)
def find_conversion(given: str, wanted: str) -> Conversion | None:
    """None if the two are not of one kind. A `?` left by a code page counts where it can mean just one thing."""
    text, target = _normal(given[:100]), _normal(wanted)
    if pressure := _PRESSURE.fullmatch(text):
        text = pressure[1]
    if text == "?" and target == "k":  # what is left of ℃, but of ℉ too
        return None
    pieces = _MANGLED.split(text)
    if len(pieces) > 4:
        return None
    spellings = (
        "".join(piece + sign for piece, sign in zip(pieces, (*signs, ""), strict=True))
        for signs in itertools.product(("3", "2", "*", "°"), repeat=len(pieces) - 1)
    )
    closed_up = [text.replace(" ", "")]  # "k W"
    found = {_convert(_normal(spelling), target) for spelling in (*spellings, *closed_up)} - {None}
    return found.pop() if len(found) == 1 else None


def is_unit(text: str) -> bool:
    """Whether this is made of units that are known here, and is no number."""
    name = _normal(_MANGLED.sub("3", text[:100]))
    known = _PRESSURE.fullmatch(name) or all(not base.startswith("'") for base, _ in _measure(name)[2])
    return bool(known) and re.search("[^0-9 ./*()-]", name) is not None


def conversion(given: str, wanted: str, pressure: str | None = None) -> Conversion:
    """`pressure` is "gauge" or "absolute" where it matters which."""
    if (found := find_conversion(given, wanted)) is None:
        if wanted == NO_UNIT:
            raise ValueError(f"has the unit {quote(given)}, but is a plain number. Leave the unit out")
        raise ValueError(f"has the unit {quote(given)}, which cannot be turned into {wanted}. State it in {wanted}")
    marked = _PRESSURE.fullmatch(_normal(given[:100]))
    if pressure and marked and marked[2][0] != pressure[0]:
        raise ValueError(f"is marked {quote(given)}, but must be {pressure} pressure. State it as such")
    return found


NO_UNIT = "-"
_USUAL = "°C °F K bar kPa MPa Pa kWh MWh Wh GWh km W kW MW mm cm m L kg t m³/h m³/min m³/s Nm³/min Nm³/h NL/m 1/in "
_USUAL += "gCO2/kWh tCO2/kWh kgCO2/GJ kgCO2/TJ MJ/t kcal/kg kW·h/m³ cm/s"


def usual_units(wanted: str) -> dict[str, Conversion]:
    """Other units of this kind that people often mean."""
    found = {unit: find_conversion(unit, wanted) for unit in _USUAL.split()}
    return {unit: way for unit, way in found.items() if way and way.changes}


def times_hour(power: str) -> str:
    """The unit of the amount that flows in an hour at this rate."""
    return f"{power}h" if _normal(power) in ("w", "kw", "mw", "gw") else f"({power})·h"
