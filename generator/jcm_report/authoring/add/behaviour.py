"""Works out what the figures are, and what time each covers: `kind`, `stamp` and `interval`."""

import numpy as np

from jcm_report.authoring.add.cells import sample_of
from jcm_report.authoring.add.draft import Draft
from jcm_report.authoring.add.figures import Figures
from jcm_report.inputs.readings.stamped.description import LONGEST_MONTH, SHORTEST_MONTH
from jcm_report.inputs.readings.stamped.doubts import is_labelled_by_month
from jcm_report.inputs.readings.stamped.intervals import intervals_of
from jcm_report.inputs.readings.stamped.spacing import in_runs, keeps_intervals, rounded_steps
from jcm_report.parsing.dates import DAY, day_of, meanings, parse_time, show_moment
from jcm_report.parsing.tables.columns import Ints, cell_text
from jcm_report.parsing.text import quote

_RISES_AGAINST_A_PRECEDENT = 5  # fewer may be chance, in a file whose like held amounts before
_FEWEST_STAMPS = 3  # within the period, from which those outside it are no evidence
_ON_THE_GRID = 0.9  # of the steps: if as many are whole intervals, the others are slips
_BILLS_FROM = 5 * DAY
_KINDS = {
    "register": "A running total, like the meter's own dial. What was used is its rise.",
    "amount": "What was used in each row's own time",
}


def _doubt_about(draft: Draft, figures: Figures, at: int) -> str | None:
    """Why a column may be a running total."""
    subject = "The figures" if draft.export.across else f"The figures under {quote(draft.name(at))}"
    rises = figures.rises(at)
    if rises >= (_RISES_AGAINST_A_PRECEDENT if "kind" in draft.answers else 1):
        return f"{subject} keep rising."
    if figures.resets_daily(at):
        return f"{subject} rise through each day, and start again with the next."
    has_lone_times = draft.times.end is None and not draft.times.monthly
    is_vouched_for = "stamp" in draft.keys or "kind" in draft.answers
    if has_lone_times and not is_vouched_for and figures.is_constant(at):
        return f"{subject} are all the same, and so do not show what they are."
    return None


def settle_kind(draft: Draft, figures: Figures, columns: list[int], *, is_rate: bool) -> None:
    if "kind" not in draft.keys:
        _find_kind(draft, figures, columns, is_rate=is_rate)
    if draft.export.kind == "register" and all(figures.resets_daily(at) for at in columns):
        draft.set(resets="daily")


def _find_kind(draft: Draft, figures: Figures, columns: list[int], *, is_rate: bool) -> None:
    if is_rate:
        draft.set(kind="power")
    elif any(column.minus for column in draft.export.columns.values()):
        draft.set(kind="amount")
    elif draft.answers.get("kind") == "register":
        draft.set(kind="register")
    elif doubt := next(filter(None, (_doubt_about(draft, figures, at) for at in columns)), None):
        draft.answers.pop("kind", None)
        draft.settle("kind", f"{doubt} What are they?", _KINDS, about=columns)
    else:
        draft.set(kind="amount")


def _different_stamps(draft: Draft, moments: Ints) -> Ints:
    stamps = np.unique(moments).astype(np.int64)
    period = draft.circumstances.period
    within = stamps[(stamps >= period.start) & (stamps <= period.end)]
    is_sparse = len(stamps) < 2 or np.median(np.diff(stamps)) >= DAY
    return stamps if is_sparse or len(within) < _FEWEST_STAMPS else within


def _is_daily(draft: Draft, figures: Figures) -> bool:
    """Dates alone, of which most follow one another. Each then names its own day."""
    steps = np.concatenate([np.diff(_different_stamps(draft, figures.moments[rows])) for rows in figures.meters])
    return not draft.times.timed and len(steps) > 0 and 2 * int((steps == DAY).sum()) >= len(steps)


def _ends_days_at_24(draft: Draft) -> bool:
    """A file that writes 24:00, and never 00:00, stamps the ends of its intervals."""
    column = draft.table.columns[draft.time_positions[-1]]
    at_midnight = column.take(draft.times.is_read & (draft.times.start % DAY == 0))
    seconds = set()
    for text in sample_of(at_midnight):
        seconds |= {stamp.seconds for stamp in meanings(text).values()} or {parse_time(text)}
    return seconds == {DAY}


def _ask_stamp(draft: Draft, figures: Figures, *, by_month: bool) -> None:
    rows = figures.meters[0]
    row = int(rows[min(1, len(rows) - 1)])
    texts = " ".join(cell_text(draft.table.columns[at].cell(row)) for at in draft.time_positions)
    if draft.export.kind == "register":
        whole = "month" if by_month else "day"
        text = f"When was the register read for the row {quote(texts)}?"
        meanings = {"start": f"At the start of that {whole}", "end": f"At the end of that {whole}"}
    else:
        moment = int(draft.times.start[row])
        when = show_moment(moment) if draft.times.timed else day_of(moment)
        text = f"Does the row of {when} hold what was used before that time, or after it?"
        meanings = {"end": "Before: a time marks the end of its interval", "start": "After: it marks the start"}
    draft.settle("stamp", text, meanings, about=draft.time_positions)


def _settle_stamp(draft: Draft, figures: Figures, *, by_month: bool) -> None:
    if draft.export.kind == "register":
        if by_month or not draft.times.timed:
            _ask_stamp(draft, figures, by_month=by_month)
    elif draft.times.timed and _ends_days_at_24(draft):
        draft.set(stamp="end")
    elif not _is_daily(draft, figures):
        _ask_stamp(draft, figures, by_month=by_month)


def _varies(stamps: Ints, *, stamp: str | None) -> bool:
    steps = rounded_steps(np.diff(stamps))
    if len(steps) < 2 or (steps == steps[0]).all():
        return False
    if np.median(steps) >= _BILLS_FROM:
        is_monthly = (steps >= SHORTEST_MONTH).all() and steps.min() <= LONGEST_MONTH
        days = {day_of(moment).day for moment in stamps.tolist()}
        are_month_ends = {day_of(moment + DAY).day for moment in stamps.tolist()} == {1}
        return not (is_monthly and (len(days) == 1 or (are_month_ends and stamp == "end")))
    if keeps_intervals(steps) and len(np.unique(steps[in_runs(steps)])) > 1:
        return True
    lengths, counts = np.unique(steps, return_counts=True)
    is_usual = 2 * counts.max() >= len(steps)
    return not is_usual or (steps % lengths[counts.argmax()] == 0).mean() < _ON_THE_GRID


def settle_coverage(draft: Draft, figures: Figures) -> None:
    """Once the kind is known."""
    times = draft.times
    is_register = draft.export.kind == "register"
    if times.end is not None and not (is_register and "month" in draft.keys):
        return
    first, *others = draft.time_positions
    by_month = "month" in draft.keys or (not others and is_labelled_by_month(draft.table, first, times))
    if by_month and not is_register:
        draft.set(month=draft.keys["time"], time=None)
        return
    if "stamp" not in draft.keys:
        _settle_stamp(draft, figures, by_month=by_month)
    for rows in figures.meters:
        intervals_of(draft.times, np.sort(rows), draft.export, draft.table)  # to meet what the reader leaves open
    if is_register or "interval" in draft.keys:
        return
    if any(
        _varies(_different_stamps(draft, figures.moments[rows]), stamp=draft.export.stamp) for rows in figures.meters
    ):
        draft.set(interval="varies")
