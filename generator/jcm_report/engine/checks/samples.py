"""Are these still the readings that `new` wrote? Those bear no mark, so they are known by their values."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.period import Period
from jcm_report.inputs.spans import span_of
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.inputs.values import read_amount
from jcm_report.methodology.model import Example
from jcm_report.parsing.dates import DAY

SHORTEST_MONTH = 28 * DAY  # a shorter reading is no sample, and is small enough to agree by chance
FEWEST_ALIKE = 3
ROUNDING = 0.0011  # a sample has three decimals


def check_sample(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    """A sample spreads an amount of the methodology's first example evenly over that example's days."""
    project = period.project
    example = next(iter(project.methodology.definition.examples.values()), None)
    if project.settings.example or example is None:
        return
    for meter in point.meters:
        readings = meter.readings
        months = np.flatnonzero(readings.lengths >= SHORTEST_MONTH)
        if len(months) < FEWEST_ALIKE:
            continue
        for rate in _amounts_per_second(example, point):
            alike = months[abs(readings.amounts[months] - rate * readings.lengths[months]) < ROUNDING]
            if rate and len(alike) >= FEWEST_ALIKE:
                place = readings.series.place(int(alike[0]))
                findings.tell("sample-readings", place, id=point.row.id, parameter=point.parameter, count=len(alike))


def _amounts_per_second(example: Example, point: MonitoringPoint) -> Iterator[float]:
    """For any of the example's rows, since the user may have renamed them."""
    start, end = span_of(example.start, example.end)
    for text in example.readings.get(point.parameter, {}).values():
        with suppress(Refusal):  # this row is metered in another kind of unit
            cell = FilledCell(point.parameter, text, example.at("readings"))
            yield float(read_amount(cell, point.unit, point.parameter).converted) / (end - start)
