"""Which readings can touch a period. A fault in any other is noted, and stops nothing."""

import numpy as np

from jcm_report.findings import Findings
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.tables.columns import Ints, Mask


def is_beyond(series: Series, period: TimeSpan) -> Mask:
    """For amounts."""
    return (series.end <= period.start) | (series.start >= period.end)


def is_beyond_register(times: Ints, *, read_at: Ints, period: TimeSpan) -> Mask:
    """A register counts from its last reading before the period to its first one after. `read_at` are its times."""
    opening = read_at[read_at <= period.start].max(initial=0)
    closing = read_at[read_at >= period.end].min(initial=np.iinfo(np.int64).max)
    is_beyond: Mask = (times < opening) | (times > closing)
    return is_beyond


def note_faults_beyond(series: Series, faults: Ints, findings: Findings) -> None:
    if len(faults):
        facts = {"id": series.row.id, "parameter": series.parameter, "count": f"{len(faults):,}"}
        findings.tell("fault-outside-period", series.place(int(faults[0])), **facts)
