"""The closed list of units: each name, in lower case, with its size and its kind."""

from fractions import Fraction
from typing import NamedTuple

Powers = dict[str, int]  # a kind of quantity, as the power of each base kind


class NamedUnit(NamedTuple):
    size: Fraction  # in base units
    powers: Powers


class _UnitFamily(NamedTuple):
    """Units of one kind."""

    powers: Powers
    sizes: dict[str, list[str]]  # each exact size, with the names that it goes by


_FAMILIES = (
    _UnitFamily(  # energy
        powers={"J": 1},
        sizes={
            "1": ["j"],
            "1e3": ["kj"],
            "1e6": ["mj"],
            "1e9": ["gj"],
            "1e12": ["tj"],
            "3600": ["wh"],
            "36e5": ["kwh", "kwhr"],
            "36e8": ["mwh", "千kwh"],
            "36e11": ["gwh"],
            "4186.8": ["kcal"],
            "4186800": ["mcal"],
            "41868e5": ["gcal"],
            "1055.05585262": ["btu"],
            "1055055852.62": ["mmbtu"],
        },
    ),
    _UnitFamily(  # power
        powers={"J": 1, "s": -1},
        sizes={
            "1": ["w", "wp"],
            "1e3": ["kw", "kwp"],
            "1e6": ["mw", "mwp"],
            "1e9": ["gw"],
            "745.69987158227022": ["hp"],
            "105505585262/30000000": ["usrt"],  # a US ton of refrigeration, 12,000 Btu/h
        },
    ),
    _UnitFamily(  # time
        powers={"s": 1},
        sizes={
            "1": ["s", "sec", "second", "seconds"],
            "60": ["min", "minute", "minutes"],
            "3600": ["h", "hr", "hour", "hours"],
            "86400": ["d", "day", "days"],
        },
    ),
    _UnitFamily(  # length
        powers={"m": 1},
        sizes={
            "0.001": ["mm"],
            "0.01": ["cm"],
            "1": ["m", "metre", "metres", "meter", "meters", "เมตร"],
            "1e3": ["km"],
            "0.0254": ["in", "inch", "inches"],
            "0.3048": ["ft"],
            "0.9144": ["yd", "yard", "yards", "หลา"],
        },
    ),
    _UnitFamily(  # volume
        powers={"m": 3},
        sizes={"0.001": ["l", "litre", "litres", "liter", "liters", "ลิตร"], "1": ["kl", "cbm"]},
    ),
    _UnitFamily(  # flow
        powers={"m": 3, "s": -1},
        sizes={"1": ["cms"], "1/60": ["cmm"], "1/3600": ["cmh"], "0.0004719474432": ["cfm"]},
    ),
    _UnitFamily(  # speed
        powers={"m": 1, "s": -1},
        sizes={"0.00508": ["fpm"]},
    ),
    _UnitFamily(  # mass
        powers={"kg": 1},
        sizes={
            "0.001": ["g"],
            "1": ["kg", "กก"],
            "1e3": ["t", "ton", "tons", "tonne", "tonnes", "ตัน"],
            "1e6": ["kt", "gg"],
            "0.45359237": ["lb"],
        },
    ),
    _UnitFamily(  # pressure
        powers={"J": 1, "m": -3},
        sizes={
            "1": ["pa"],
            "100": ["hpa", "mbar"],
            "1e3": ["kpa"],
            "1e6": ["mpa"],
            "1e5": ["bar"],
            "101325": ["atm"],
            "9.80665": ["mmaq", "mmwg"],
            "44482216152605/6451600000": ["psi"],
        },
    ),
    _UnitFamily(  # force
        powers={"J": 1, "m": -1},
        sizes={"9.80665": ["kgf"]},
    ),
    _UnitFamily(  # gas at normal conditions
        powers={"normal": 1},
        sizes={"1": ["nm3"], "0.001": ["nl"]},
    ),
    _UnitFamily(  # gas at standard conditions
        powers={"standard": 1},
        sizes={"1": ["sm3"], "0.028316846592": ["scf"], "28316.846592": ["mmscf"]},
    ),
    _UnitFamily(  # emissions
        powers={"CO2": 1},
        sizes={"1e-6": ["gco2"], "0.001": ["kgco2"], "1": ["tco2"], "1e3": ["ktco2"]},
    ),
    _UnitFamily(  # temperature
        powers={"K": 1},
        sizes={"1": ["k", "kelvin"]},
    ),
    _UnitFamily(  # plain numbers and counts
        powers={},
        sizes={"1": ["1", "picks", "pick", "times", "本", "เส้น"], "0.01": ["%", "percent"]},
    ),
)


def _by_name() -> dict[str, NamedUnit]:
    units: dict[str, NamedUnit] = {}
    for family in _FAMILIES:
        for size, names in family.sizes.items():
            units |= dict.fromkeys(names, NamedUnit(Fraction(size), family.powers))
    return units


UNITS = _by_name()

# Units that people often mean where they have stated another, or none. Advice offers them in this order.
USUAL_UNITS = (
    "°C",
    "°F",
    "K",
    "bar",
    "kPa",
    "MPa",
    "Pa",
    "kWh",
    "MWh",
    "Wh",
    "GWh",
    "km",
    "W",
    "kW",
    "MW",
    "mm",
    "cm",
    "m",
    "L",
    "kg",
    "t",
    "m³/h",
    "m³/min",
    "m³/s",
    "Nm³/min",
    "Nm³/h",
    "NL/m",
    "1/in",
    "gCO2/kWh",
    "tCO2/kWh",
    "kgCO2/GJ",
    "kgCO2/TJ",
    "MJ/t",
    "kcal/kg",
    "kW·h/m³",
    "cm/s",
)
