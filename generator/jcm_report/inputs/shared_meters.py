"""`shared_meters:` of project.yaml: meters that each feed several units."""

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Row, SharedMeter
from jcm_report.inputs.settings import SharedMeterEntry
from jcm_report.parsing.text import quote, some


def read_shared_meters(entries: list[SharedMeterEntry], equipment: Equipment, findings: Findings) -> None:
    """Each joins the equipment of the methodology whose units it feeds."""
    for entry in entries:
        with findings.catching():
            owner = equipment.owners(entry.feeds[0], entry.parameter or "")[0]
            owner.add_shared_meter(_read_shared_meter(entry, owner))


def _read_shared_meter(entry: SharedMeterEntry, equipment: Equipment) -> SharedMeter:
    if entry.parameter:
        parameter = equipment.parameter(entry.parameter, entry.at("parameter"))
    else:
        parameter = equipment.point(entry.feeds[0], "", entry.at("feeds")).parameter
    if equipment.definition_of(parameter).whole_period:
        cause = f"{parameter} gives a factor of each row, so it cannot count for whichever has the lowest rate"
        raise Refusal("bad-value", entry.at("parameter"), f"{cause}. Give each row its own readings.")
    if any(each.has_point(entry.id, parameter) for each in equipment.family):
        message = f"The id {quote(entry.id)} is already that of a unit or a shared meter. Give this meter its own."
        raise Refusal("repeated", entry.at("id"), message)
    if entry.first_day and entry.until and entry.until < entry.first_day:
        raise Refusal("bad-value", entry.at("until"), f"`until` of {entry.id} lies before its `from`. Correct one.")
    return SharedMeter(
        table=equipment.table_of(parameter),
        id=entry.id,
        name=entry.name or "",
        place=entry.at("id"),
        first_day=entry.first_day,
        last_day=entry.until,
        parameter=parameter,
        feeds=_fed_units(entry, equipment, parameter),
    )


def _fed_units(entry: SharedMeterEntry, equipment: Equipment, parameter: str) -> list[Row]:
    place = entry.at("feeds")
    units: dict[Row, None] = {}
    for id in entry.feeds:
        if equipment.leaves_to_sibling(id, parameter):
            cause = f"{entry.id} feeds {entry.feeds[0]} and {id}, which are under different methodologies"
            raise Refusal("bad-value", place, f"{cause}. Meter the units of each methodology apart.")
        unit = equipment.find(equipment.table_of(parameter), id, place)
        if unit in units:
            raise Refusal("repeated", place, f"{entry.id} feeds {unit.id} twice. Name each unit once.")
        units[unit] = None
    measures = dict.fromkeys(equipment.unit(unit, parameter) for unit in units)
    if len(measures) > 1:
        cause = f"The units that {entry.id} feeds take {parameter} in {some(measures)}"
        raise Refusal("bad-unit", place, f"{cause}. State their values per one unit.")
    return list(units)
