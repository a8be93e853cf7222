"""No time may count twice: equal readings count once, and readings that differ are an error."""

import numpy as np

from jcm_report.findings import Findings
from jcm_report.inputs.readings.reach import is_beyond, is_beyond_register, note_faults_beyond
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.dates import show_moment, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import quote

DIGITS_SHOWN = 15  # of a reading in a message
_OVERLAPS_REPORTED = 20  # for one meter
_OVERLAPS_OF_ONE_CAUSE = 200  # more come of a wrong id or column, and not of single lines
_FLOAT_NOISE = 1e-14  # relative: what converting a unit may do to equal readings


def _describe(series: Series, at: int) -> str:
    start = int(series.start[at])
    end = int(series.end[at])
    when = f"at {show_moment(start)}" if start == end else f"for {show_span(start, end)}"
    return f"{brief(series.number(at), DIGITS_SHOWN)} {series.source_of(at).unit} {when}"


def _report_overlap(series: Series, at: int, *, other: Series, other_at: int, findings: Findings) -> None:
    here = series.place(at)
    there = other.place(other_at)
    columns = series.source_of(at).column, other.source_of(other_at).column
    if there == here and columns[0] != columns[1]:
        cause = f"{series.label} is read from two columns, {quote(columns[1])} and {quote(columns[0])}"
        cure = "Correct `columns` in the file's description. If they are two meters, name each with `meter`."
        findings.error("overlap", here, f"{cause}, so its time would count twice. {cure}")
        return
    where = f"line {there.line}" if there.file == here.file else f"{there.file}:{there.line}"
    cause = f"{series.label} is {_describe(series, at)}, but {where} gives {_describe(other, other_at)}"
    cure = "Remove one, or leave it out in corrections.csv. If they are two meters, name each with `meter`."
    findings.error("overlap", here, f"{cause}, so that time would count twice. {cure}")


def _without_duplicates(series: Series, findings: Findings) -> Series:
    same_time = (series.start[1:] == series.start[:-1]) & (series.end[1:] == series.end[:-1])
    if not same_time.any():
        return series
    amounts = series.amounts()
    is_duplicate = np.zeros(len(series), dtype=bool)
    is_duplicate[1:] = same_time & np.isclose(amounts[1:], amounts[:-1], rtol=_FLOAT_NOISE, atol=0)
    if not is_duplicate.any():
        return series
    first = int(np.argmax(is_duplicate))
    findings.tell(
        "duplicate",
        series.place(first),
        first=_describe(series, first),
        id=series.row.id,
        parameter=series.parameter,
        count=f"{int(is_duplicate.sum()):,}",
    )
    return series.take(~is_duplicate)


def _without_overlaps(series: Series, period: TimeSpan, findings: Findings) -> Series:
    """Those that cannot touch the period are left out. Any other is an error."""
    if ((series.start[1:] >= series.end[:-1]) & (series.start[1:] > series.start[:-1])).all():
        return series
    latest_end_before = np.maximum.accumulate(series.end)[:-1]
    starts_too_soon = series.start[1:] < latest_end_before
    starts_together = series.start[1:] == series.start[:-1]
    clashing = np.flatnonzero(starts_too_soon | starts_together) + 1
    if not len(clashing):
        return series
    if (series.start == series.end).all():
        is_harmless = is_beyond_register(series.start, read_at=series.start, period=period)[clashing]
    else:
        # A reading within the period may reach beyond it, and there clash with one that shows it to be wrong.
        within = series.take(~is_beyond(series, period))
        reach = TimeSpan(int(within.start.min(initial=period.start)), int(within.end.max(initial=period.end)))
        is_harmless = is_beyond(series, reach)[clashing]
    harmful = clashing[~is_harmless]
    reported = 1 if len(harmful) > _OVERLAPS_OF_ONE_CAUSE else _OVERLAPS_REPORTED
    for at in harmful[:reported].tolist():
        earlier_ends = series.end[:at]
        ends_last = at - 1 - int(np.argmax(earlier_ends[::-1]))  # of several, the nearest
        _report_overlap(series, at, other=series, other_at=ends_last, findings=findings)
    note_faults_beyond(series, clashing[is_harmless], findings)
    return series.take(np.delete(np.arange(len(series)), clashing[is_harmless]))


def counted_once(series: Series, period: TimeSpan, findings: Findings) -> Series:
    """A series in order of time, without its duplicates. Any other overlap is reported."""
    return _without_overlaps(_without_duplicates(series, findings), period, findings)


def check_unnamed_meter(meters: list[Series], findings: Findings) -> None:
    """Readings with no meter beside those of a named one are most likely their total."""
    unnamed_meters = [series for series in meters if not series.meter]
    named_meters = [series for series in meters if series.meter]
    for unnamed in unnamed_meters:
        for named in named_meters:
            # For each unnamed reading, the first named one that ends after it starts.
            following = np.searchsorted(named.end, unnamed.start, side="right")
            following_start = named.start[np.minimum(following, len(named) - 1)]
            clashes = (following < len(named)) & (following_start < unnamed.end)
            if clashes.any():
                at = int(np.argmax(clashes))
                _report_overlap(unnamed, at, other=named, other_at=int(following[at]), findings=findings)
