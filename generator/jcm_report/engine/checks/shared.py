"""A methodology's checks of one unit's readings, where a shared meter does not tell what each unit used."""

from collections import defaultdict

from jcm_report.findings import Finding, Findings
from jcm_report.inputs.rows import Row, SharedMeter


def keep_what_holds(
    as_allotted: Findings, evenly_divided: Findings, fed_units: dict[SharedMeter, list[Row]]
) -> list[Finding]:
    """The checks are run both ways. What differs rests on how a meter's value is divided, which nobody knows.

    Such a finding stands only where an even division gives it for every unit of a meter, and then once.
    """
    of_allotted = set(as_allotted)
    kept = [finding for finding in evenly_divided if finding in of_allotted]
    fed_ids = {row.id for units in fed_units.values() for unit in units for row in unit.lineage()}
    kept += [finding for finding in as_allotted if "id" in finding.facts and finding.facts["id"] not in fed_ids]
    by_kind: dict[tuple[str, str | None], dict[str | None, Finding]] = defaultdict(dict)
    for finding in evenly_divided:
        by_kind[finding.code, finding.facts.get("parameter")].setdefault(finding.facts.get("id"), finding)
        if finding.severity == "error" and "id" not in finding.facts:
            kept.append(finding)
    for by_id in by_kind.values():
        for units in fed_units.values():
            of_units = [_about(unit, by_id) for unit in units]
            if of_units[0] and all(of_units):
                kept.append(of_units[0])
    return kept


def _about(unit: Row, by_id: dict[str | None, Finding]) -> Finding | None:
    """The finding about this unit, or about what it belongs to."""
    return next((by_id[row.id] for row in unit.lineage() if row.id in by_id), None)
