"""What the heading over a column of figures says: its id, its parameter, its unit."""

import re
import unicodedata

from jcm_report.authoring.add.cells import is_any_unit
from jcm_report.authoring.add.rows import known_id
from jcm_report.inputs.headings import split_at_last_space
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.text import fold_key
from jcm_report.parsing.units import find_conversion, times_hour

_ELECTRICAL_UNIT = re.compile(
    r"(?i:(?<![a-z])(?:[kg](?:w|var?)h?|wh)(?![a-z]))|(?<![A-Za-z])(?:MWh?|MWH|W)(?![A-Za-z])"
)
_UNITS_IN_WORDS = {"กิโลวัตต์ชั่วโมง": "kWh", "กิโลวัตต์-ชั่วโมง": "kWh", "กิโลวัตต์": "kW"}
_SCALE = re.compile(r"(?i)(?<![a-z])[x×*] ?\d|\d\d ?[km]?wh?(?![a-z])|[千万]|พัน|thousand")  # ×10, 1000 kWh
_MULTIPLIER = re.compile(r"(?i)multipl|ตัวคูณ|乗率|倍率")
_RATIO = re.compile(r"(?i)(?<![a-z])(?:ct|pt|vt)(?![a-z])")
_TARIFF = re.compile(
    r"(?i)^(?:(?:on|off|mid|partial|semi)[ _-]?peak|peak|shoulder|holiday|weekend|day|night|(?:rate|tariff|shift|t) ?\w"
    r"|วันหยุด|กลางวัน|กลางคืน|昼間|夜間|ピーク|休日)$"
)


def unit_in(parts: list[str]) -> str:
    """The lowest row of a heading that names one. Blank where there is none, or more than one."""
    for part in reversed(parts):
        bracketed = split_header(part).unit or part.strip("[]()")
        if is_any_unit(bracketed) and (len(bracketed) > 1 or bracketed != part or bracketed in ("W", "V")):
            return bracketed
        units = set(_ELECTRICAL_UNIT.findall(unicodedata.normalize("NFKC", part)))
        if units:
            return units.pop() if len(units) == 1 else ""
        for words, unit in _UNITS_IN_WORDS.items():
            if words in part:
                return unit
    return ""


def _names_in(parts: list[str]) -> list[str]:
    names = []
    for part in parts:
        name, last_word = split_at_last_space(part.replace("_", " "))
        names += [part, split_header(part).name]
        if is_any_unit(last_word):
            names.append(part[: len(name)])
    return names


def id_in(parts: list[str], points: KnownPoints) -> str | None:
    ids = (known_id(points, name) for name in _names_in(parts))
    return next((id for id in ids if id), None)


def parameter_in(parts: list[str], points: KnownPoints) -> str | None:
    names = {fold_key(name) for name in _names_in(parts)}
    return next((parameter for parameter in points.parameters() if fold_key(parameter) in names), None)


def is_scaled(header: str) -> bool:
    return _SCALE.search(header) is not None


def names_multiplier(text: str) -> bool:
    return _MULTIPLIER.search(text) is not None


def names_ratio(header: str) -> bool:
    """Of a current or voltage transformer."""
    return _RATIO.search(header) is not None


def is_tariff(part: str) -> bool:
    return _TARIFF.fullmatch(split_header(part).name) is not None


def is_rate(unit: str, wanted: str) -> bool:
    return find_conversion(unit, wanted) is None and find_conversion(times_hour(unit), wanted) is not None


def measures(unit: str, wanted: str) -> bool:
    """As an amount or as a rate."""
    return bool(unit) and (find_conversion(unit, wanted) is not None or is_rate(unit, wanted))
