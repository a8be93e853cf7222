"""What was understood of a file, in lines for its user to check against what they know."""

import numpy as np

from jcm_report.authoring.add.draft import aligned
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.readings.stamped.description import LONGEST_MONTH, MONTH, SHORTEST_MONTH, show_interval
from jcm_report.inputs.readings.stamped.spacing import rounded_steps
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.dates import DAY, day_of, moment, next_month, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import some
from jcm_report.render.terminal.text import with_noun

_GAPS_NAMED = 3
_KINDS = {"amount": "amounts", "power": "mean power", "register": "the rises of a register"}


def _interval(own: Series) -> str:
    lengths = rounded_steps(own.end - own.start)
    shortest = int(lengths.min())
    longest = int(lengths.max())
    if shortest >= SHORTEST_MONTH and longest <= LONGEST_MONTH:
        return show_interval(MONTH)
    if shortest == longest:
        return show_interval(shortest)
    return f"from {show_interval(shortest)} to {show_interval(longest)}"


def _reading(own: Series, at: int) -> str:
    span = show_span(int(own.start[at]), int(own.end[at]))
    return f"{span}: {brief(own.number(at), digits=12)} {own.source_of(at).unit} (line {own.line[at]})"


def _monthly_totals(own: Series, period: TimeSpan) -> dict[str, float]:
    """Within the period. A reading that runs across two months is shared by time."""
    amounts = own.amounts()
    totals = {}
    month = day_of(max(int(own.start[0]), period.start)).replace(day=1)
    while moment(month) < min(int(own.end.max()), period.end):
        start = max(moment(month), period.start)
        end = min(moment(next_month(month)), period.end)
        seconds = np.clip(np.minimum(own.end, end) - np.maximum(own.start, start), 0, None)
        totals[f"{month:%Y-%m}"] = float((amounts * seconds / (own.end - own.start)).sum())
        month = next_month(month)
    return totals


def _gaps(meter: Series, period: TimeSpan) -> str:
    """Of the meter in the period, with all its files."""
    starts = np.clip(np.append(period.start, meter.end), period.start, period.end)
    ends = np.clip(np.append(meter.start, period.end), period.start, period.end)
    gaps = np.flatnonzero(starts < ends).tolist()
    return some([show_span(int(starts[at]), int(ends[at])) for at in gaps], _GAPS_NAMED) or "none"


def _sign_of_wrong_stamp(own: Series, period: TimeSpan) -> list[str]:
    """Readings that miss both ends of the period by their own interval, in the same direction."""
    interval = int(own.end[0] - own.start[0])
    shift = int(own.start[0]) - period.start
    is_shifted = abs(shift) == interval and int(own.end[-1]) - period.end == shift
    if not is_shifted or interval >= DAY or own.source_of(0).kind == "register":
        return []
    direction, stamp = ("late", "end") if shift > 0 else ("early", "start")
    return [
        f"  These readings fit the period, but one interval {direction}.",
        f"  If a time marks the {stamp} of its interval, write `stamp: {stamp}` in period.yaml.",
    ]


def summary_of(meter: Series, file: str, *, period: TimeSpan, unit: str) -> list[str]:
    """`unit` is the methodology's."""
    is_own = np.array([source.file == file for source in meter.sources])[meter.source]
    if not is_own.any():
        return [f"{meter.label}: nothing that its other files do not hold"]
    own = meter.take(is_own)
    source = own.source_of(0)
    multiplied = f", multiplied by {brief(source.multiplier)}" if source.multiplier != 1 else ""
    totals = _monthly_totals(own, period)
    figures = [f"{total:,.3f}" for total in [*totals.values(), sum(totals.values())]]
    width = max(map(len, figures))
    rows = [
        [month, f"{figure:>{width}} {unit}"] for month, figure in zip([*totals, "In the period"], figures, strict=True)
    ]
    lines = [
        f"{meter.label}: {with_noun(len(own), 'reading')}, as {_KINDS[source.kind]} in {source.unit}{multiplied}",
        f"  First          {_reading(own, 0)}",
        f"  Last           {_reading(own, len(own) - 1)}",
        f"  Interval       {_interval(own)}",
        *(f"  {line}" for line in aligned(rows)),
        f"  Gaps           {_gaps(meter, period)}",
        *_sign_of_wrong_stamp(own, period),
    ]
    if source.kind == "register" and period.start < int(own.start[0]) == int(meter.start[0]):
        lines.append("  A register counts from its first reading. If an earlier export holds one, add that one too.")
    if not totals:
        lines.append(f"  None of it lies in the period, {show_span(*period)}. If it should, correct period.yaml.")
        lines.append("  If it is another period's export, delete this copy of it, and its description.")
    return lines
