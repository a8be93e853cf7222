"""A period's readings and steps as plain tables, for people to work with."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.engine.combined import WholeResult
from jcm_report.history.calculated import steps_json
from jcm_report.inputs.readings.series import Series, Source
from jcm_report.parsing.dates import moment
from jcm_report.parsing.tables.columns import Ints

if TYPE_CHECKING:
    import pandas as pd

METER_COLUMNS = ("id", "parameter", "meter")
SOURCE_COLUMNS = ("amount_unit", "unit", "kind", "multiplier", "file", "sheet", "column")
READING_COLUMNS = (*METER_COLUMNS, "start", "end", "value", "amount", *SOURCE_COLUMNS, "line")
STEP_COLUMNS = ("id", "number", "kind", "symbol", "row", "value", "exact", "unit", "formula", "filled", "uses")
_UNIX_ZERO = moment(date(1970, 1, 1))
_KINDS = {"amount": "amount", "power": "power", "register": "register rise"}


class MeterReadings(NamedTuple):
    series: Series
    unit: str  # that the methodology calculates it in

    def labels(self) -> list[str]:
        return [self.series.row.id, self.series.parameter, self.series.meter]

    def source_labels(self, source: Source) -> list[str]:
        kind = "correction" if source.estimated else _KINDS[source.kind]
        return [self.unit, source.unit, kind, f"{source.multiplier:f}", source.file, source.sheet or "", source.column]


def meters_of(result: WholeResult) -> Iterator[MeterReadings]:
    """One that several methodologies share, such as a factory's generator, stands once."""
    seen = set()
    for component in result.components:
        period = component.period
        for point, meters in period.readings.points.items():
            for series in meters:
                if series.label not in seen:
                    seen.add(series.label)
                    yield MeterReadings(series, period.project.equipment.unit(point.row, point.parameter))


def as_datetimes(moments: Ints) -> NDArray[np.datetime64]:
    return (moments.astype(np.int64) - _UNIX_ZERO).astype("datetime64[s]")


def _meter_frame(meter: MeterReadings) -> pd.DataFrame:
    import pandas as pd

    series = meter.series
    columns: dict[str, object] = dict(zip(METER_COLUMNS, meter.labels(), strict=True))
    columns["start"] = as_datetimes(series.start)
    columns["end"] = as_datetimes(series.end)
    columns["value"] = series.value.astype(np.float64) / 10.0**series.scale
    columns["amount"] = series.amounts()
    by_source = np.array([meter.source_labels(source) for source in series.sources], dtype=object)
    for at, name in enumerate(SOURCE_COLUMNS):
        columns[name] = by_source[series.source, at]
    columns["line"] = series.line.astype(np.int64)
    return pd.DataFrame(columns).astype({"multiplier": float})


def readings_frame(result: WholeResult | None) -> pd.DataFrame:
    import pandas as pd

    frames = [_meter_frame(meter) for meter in meters_of(result)] if result else []
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=list(READING_COLUMNS))


def steps_frame(result: WholeResult | None) -> pd.DataFrame:
    """`value` is a float, where the step is a number. `exact` is the text that results.json has."""
    import pandas as pd

    steps = steps_json(result)["steps"] if result else []
    names = dict.fromkeys([*STEP_COLUMNS, *(name for step in steps for name in step)])
    frame = pd.DataFrame(steps, columns=list(names))
    return frame.assign(exact=frame["value"], value=pd.to_numeric(frame["value"], errors="coerce").astype(float))
