"""A known series, written in a random mix of layouts, is added. Its total is right, or `add` asks."""

from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from itertools import accumulate, pairwise

from hypothesis import event, given, note, settings
from hypothesis import strategies as st

import jcm_report
from inputs.dialects import html, saved_as, text_files, xls, xlsx
from support import CLEANROOM, PERIOD, READINGS, Outcome, errors_of, write

BANGKOK = timezone(timedelta(hours=7))
HOURS_APART = 6
IN_A_DAY = 24 // HOURS_APART
EDGES = [datetime(2024, 2, 28) + timedelta(hours=HOURS_APART * at) for at in range(3 * IN_A_DAY + 1)]
SPANS = list(pairwise(EDGES))
PROJECT = CLEANROOM | {
    "project.yaml": CLEANROOM["project.yaml"] + "timezone: Asia/Bangkok\n",
    PERIOD: "start: 2024-02-28\nend: 2024-03-01\n",
    READINGS: None,
}
AMOUNT = st.integers(1, 99_999).map(lambda hundredths: Decimal(hundredths).scaleb(-2) * HOURS_APART)

STAMPS = [  # the headings, and the cells for one moment
    (["Time"], lambda time: [f"{time:%Y-%m-%d %H:%M}"]),
    (["Time"], lambda time: [f"{time:%d/%m/}{time.year + 543} {time:%H.%M}"]),
    (["Date", "Time"], lambda time: [f"{time.month}/{time.day}/{time.year}", f"{time:%I:%M %p}"]),
    (["Time"], lambda time: [f"{time.replace(tzinfo=BANGKOK).astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"]),
    (["ts"], lambda time: [str(int(time.replace(tzinfo=BANGKOK).timestamp()) * 1000)]),
]
RANGES = [  # the headings, and the cells for a start and an end
    (["Date", "Band"], lambda start, end: [f"{start:%Y/%m/%d}", f"{start:%H:%M}-{end:%H:%M}"]),
    (["When"], lambda start, end: [f"{start:%d.%m.%Y %H:%M} to {end:%d.%m.%Y %H:%M}"]),
    (["Opened", "Closed"], lambda start, end: [f"{start:%Y-%m-%d %H:%M}", f"{end:%Y-%m-%d %H:%M}"]),
    (["Date", "Slot"], lambda start, end: [f"{start:%d %b %Y}", str(start.hour // HOURS_APART + 1)]),
]


def figure_columns(form, amounts):
    """By heading, the cells of the columns that hold the readings."""
    totals = list(accumulate(amounts, initial=Decimal("50000.25")))
    in_turns = [[amount if at % 2 == turn else "" for at, amount in enumerate(amounts)] for turn in (0, 1)]
    return {
        "amounts": {"Energy": amounts},
        "power": {"Demand": [amount / HOURS_APART for amount in amounts]},
        "register": {"Energy": totals},
        "tariffs": {"Peak": in_turns[0], "Off Peak": in_turns[1]},
        "previous and current": {"Before": totals[:-1], "After": totals[1:]},
        "units in cells": {
            "Energy": [f"{amount * 1000:.0f} Wh" if at % 2 else f"{amount} kWh" for at, amount in enumerate(amounts)]
        },
    }[form]


@st.composite
def exports(draw, amounts):
    """The rows of a file, and its writer's answers by the flag that gives each."""
    form = draw(st.sampled_from(["amounts", "power", "register", "tariffs", "previous and current", "units in cells"]))
    stamp = draw(st.sampled_from(["start", "end"]))
    figures = figure_columns(form, amounts)
    unit = "kW" if form == "power" else "kWh"
    if form != "register" and draw(st.booleans()):
        time_headers, write_span = draw(st.sampled_from(RANGES))
        times = [write_span(start, end) for start, end in SPANS]
    else:
        time_headers, write_stamp = draw(st.sampled_from(STAMPS))
        moments = {"start": EDGES[:-1], "end": EDGES[1:]}[stamp]
        times = [write_stamp(moment) for moment in (EDGES if form == "register" else moments)]
    ending = draw(st.sampled_from(["", f" ({unit})", f"_{unit}"]))
    headers = [*time_headers, *(name + ending for name in figures)]
    rows = [[*time, *cells] for time, *cells in zip(times, *figures.values(), strict=True)]
    columns = headers[len(time_headers) :]

    extra = draw(st.sampled_from(["none", "volts", "other rows", "across", "no heading"]))
    if extra == "volts":
        headers = [*headers, "Volts"]
        rows = [[*row, str(380 + at % 3)] for at, row in enumerate(rows)]
    elif extra == "other rows":
        headers = [*headers, "Sensor"]
        others = [[*row[: len(time_headers)], *[Decimal(1)] * len(figures), "spare"] for row in rows]
        rows = [each for row, other in zip(rows, others, strict=True) for each in ([*row, "main"], other)]
    elif extra == "across" and form in ("amounts", "power"):
        headers = ["Day", *(f"{start:%H:%M}~{end:%H:%M}" for start, end in SPANS[:IN_A_DAY])]
        (cells,) = figures.values()
        rows = [[f"{EDGES[at]:%Y-%m-%d}", *cells[at : at + IN_A_DAY]] for at in range(0, len(cells), IN_A_DAY)]
    if draw(st.booleans()):
        rows.reverse()
    if extra == "no heading" and len(figures) == 1 and "Slot" not in headers:
        headers = None
    answers = {"--unit": [unit], "--where": ["=main"], "--column": columns, "stamp": [stamp], "interval": ["6 h"]}
    answers["kind"] = ["register" if form == "register" else "amount"]
    return [headers, *rows] if headers else rows, answers


def answering(answers):
    def answer(question):
        flag = question.choices[0].flag if question.choices else question.flag
        event(f"asked for {flag.split('=')[0]}")
        return next((values for name, values in answers.items() if name in flag), [])

    return answer


@settings(max_examples=50)
@given(
    data=st.data(),
    amounts=st.lists(AMOUNT, min_size=len(SPANS), max_size=len(SPANS), unique=True),
    is_asked=st.booleans(),
)
def test_total_is_right_or_it_asks(tmp_path_factory, data, amounts, is_asked):
    rows, answers = data.draw(exports(amounts))
    file = data.draw(text_files(rows, shuffled=False) | saved_as(rows, [xlsx, xls, html]))
    note(rows)
    folder = write(tmp_path_factory.mktemp("round-trip"), {"export.csv": file})
    period = write(folder / "plant", PROJECT) / "periods/p1"

    added = jcm_report.add(period, folder / "export.csv", ask=answering(answers) if is_asked else None)

    if not added.files:
        assert not is_asked, added.findings
        assert [error.code for error in errors_of(added.findings)] == ["answer-needed"]
        return
    outcome = Outcome(period)
    assert outcome["units.U1.EC_PJ"] * 1000 == sum(amounts)
    assert "gap" not in outcome.codes
