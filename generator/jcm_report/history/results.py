"""results.json, which `calc --json` prints too."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from jcm_report.engine.steps.notation import in_names, in_numbers
from jcm_report.engine.steps.origins import ReadingsOrigin
from jcm_report.engine.steps.step import Step
from jcm_report.engine.totals import Figures
from jcm_report.findings import Finding
from jcm_report.history.report import Report
from jcm_report.methodology.expression import Value
from jcm_report.methodology.model import RESULTS
from jcm_report.parsing.dates import show_span
from jcm_report.parsing.numbers import plain
from jcm_report.product import FORMAT

Json = dict[str, Any]


def _value(value: Value | None) -> str | None:
    return (
        plain(value) if isinstance(value, Decimal) else ("yes" if value else "no") if isinstance(value, bool) else value
    )


def _figures(figures: Figures | None) -> Json:
    return {name: _value(getattr(figures, name).value) if figures else None for name in RESULTS}


def _step(step: Step) -> Json:
    found: Json = {"id": step.id, "number": step.number, "kind": step.kind.value, "symbol": step.name}
    found |= {"row": step.row.id if step.row else None, "value": _value(step.value), "unit": step.unit}
    if step.formula:
        found |= {"formula": in_names(step.formula), "filled": in_numbers(step)}
    readings = step.origin if isinstance(step.origin, ReadingsOrigin) else None
    extra = {
        "table": step.row and step.row.table,
        "about": step.about,
        "section": step.section,
        "dates": step.span and show_span(*step.span),
        "file": step.place.file,
        "line": step.place.line,
        "last_line": readings and readings.last_line,
        "readings": readings and readings.count,
        "source": step.source,
        **{key: step.placeholders.get(key) for key in ("sheet", "meter", "reason")},
    }
    return found | {key: value for key, value in extra.items() if value} | {"uses": [used.id for used in step.uses]}


def results_of(report: Report) -> Json:
    period, calculation = report.result.period, report.result.calculation
    definition = period.project.methodology.definition
    return {
        "format": FORMAT,
        "project": period.project.name,
        "period": period.name,
        "methodology": definition.code,
        "version": definition.version,
        "start": str(period.settings.start),
        "end": str(period.settings.end),
        "state": report.state,
        "revision": report.revision_number,
        "inputs_digest": period.inputs_digest,
        **_figures(calculation.totals),
        "claimable": calculation.claimable,
        "provisional": calculation.status == "unknown",
        "years": [{"year": y.year, **_figures(y), "whole_tonnes": int(y.whole.amount)} for y in calculation.years],
        "eligibility": {
            "status": calculation.status,
            "criteria": [{"number": each.number, "status": each.status} for each in calculation.verdicts],
        },
        "findings": [finding.as_json() for finding in report.findings],
        "steps": [_step(step) for step in calculation.steps],
    }


def findings_only(findings: Iterable[Finding]) -> Json:
    return {"format": FORMAT, "findings": [finding.as_json() for finding in findings]}


def dump(document: Json) -> str:
    """One key to a line, and one item of each list, so that it reads and compares well."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def block(value: Any) -> str:
        listed = isinstance(value, list) and value
        return "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]" if listed else encode(value)

    return "{\n" + ",\n".join(f" {encode(key)}: {block(value)}" for key, value in document.items()) + "\n}\n"
