"""The fields of results.json that follow from a calculation alone."""

from decimal import Decimal

from jcm_report.engine.combined import CombinedResult, WholeResult
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.notation import in_names, in_numbers
from jcm_report.engine.steps.origins import CorrectionOrigin, ReadingsOrigin
from jcm_report.engine.steps.step import Step
from jcm_report.engine.totals import Figures, Year
from jcm_report.history.json_text import Json
from jcm_report.methodology.expression import Value
from jcm_report.methodology.model import RESULTS, Definition
from jcm_report.parsing.dates import show_span
from jcm_report.parsing.numbers import plain

SEVERAL = " + "  # between the codes, or the versions, of a project's methodologies


def _text(value: Value | None) -> str | None:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value


def _figures(figures: Figures | None) -> Json:
    if figures is None:
        return dict.fromkeys(RESULTS)
    return {"RE": _text(figures.RE.value), "PE": _text(figures.PE.value), "ER": _text(figures.ER.value)}


def _year(year: Year) -> Json:
    return {"year": year.year, **_figures(year), "whole_tonnes": int(year.whole.amount)}


def _details(step: Step) -> Json:
    """The fields that stand only where they apply."""
    readings = step.origin if isinstance(step.origin, ReadingsOrigin) else None
    details = {
        "table": step.row and step.row.table,
        "about": step.about,
        "section": step.section,
        "dates": step.span and show_span(*step.span),
        "change": step.change and str(step.change),
        "file": step.place.file,
        "line": step.place.line,
        "last_line": readings and readings.last_line,
        "readings": readings and readings.count,
        "source": step.source,
        "sheet": readings and readings.sheet,
        "meter": step.placeholders.get("meter"),
        "reason": isinstance(step.origin, CorrectionOrigin) and step.origin.reason,
    }
    return {key: value for key, value in details.items() if value}


def _step(step: Step) -> Json:
    fields: Json = {
        "id": step.id,
        "number": step.number,
        "kind": step.kind.value,
        "symbol": step.name,
        "row": step.row.id if step.row else None,
        "value": _text(step.value),
        "unit": step.unit,
    }
    if step.formula:
        fields["formula"] = in_names(step.formula)
        fields["filled"] = in_numbers(step)
    return fields | _details(step) | {"uses": [used.id for used in step.uses]}


def _definitions(result: WholeResult) -> list[Definition]:
    return [component.period.project.methodology.definition for component in result.components]


def _names_json(result: WholeResult) -> Json:
    return {
        "methodology": SEVERAL.join(definition.code for definition in _definitions(result)),
        "version": SEVERAL.join(definition.version for definition in _definitions(result)),
    }


def identity_json(result: WholeResult) -> Json:
    period = result.period
    return {
        "project": period.project.name,
        "period": period.name,
        **_names_json(result),
        "start": str(period.settings.start),
        "end": str(period.settings.end),
    }


def _whose(component: PeriodResult) -> Json:
    """Marks a criterion or a step, where the project has several methodologies."""
    project = component.period.project
    return {"methodology": project.methodology.definition.code} if len(project.components) > 1 else {}


def _outcome_json(result: WholeResult) -> Json:
    calculation = result.calculation
    criteria = [
        {"number": verdict.number, "status": verdict.status, **_whose(component)}
        for component in result.components
        for verdict in component.calculation.verdicts
    ]
    return {
        **_figures(calculation.totals),
        "claimable": calculation.claimable,
        "provisional": calculation.provisional,
        "years": [_year(year) for year in calculation.years],
        "eligibility": {"status": calculation.status, "criteria": criteria},
    }


def figures_json(result: WholeResult) -> Json:
    each = [_names_json(component) | _outcome_json(component) for component in result.components]
    return _outcome_json(result) | {"methodologies": each}


def steps_json(result: WholeResult) -> Json:
    steps = []
    for component in result.components:
        whose = _whose(component)
        steps += [_step(step) | whose for step in component.calculation.steps]
    if isinstance(result, CombinedResult):
        steps += [_step(step) for step in result.calculation.sums]
    return {"steps": steps}


def calculated_json(result: WholeResult) -> Json:
    return identity_json(result) | figures_json(result) | steps_json(result)
