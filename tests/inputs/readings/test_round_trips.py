"""A known series, written in a random dialect, is read back as it was."""

from datetime import datetime, timedelta
from decimal import Decimal
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from inputs.dialects import html, saved_as, text_files, xls, xlsx
from jcm_report.parsing.tables import delimited
from support import CLEANROOM, PERIOD, READINGS

THAI_MONTHS = ["ม.ค.", "ก.พ.", "มี.ค.", "เม.ย.", "พ.ค.", "มิ.ย.", "ก.ค.", "ส.ค.", "ก.ย.", "ต.ค.", "พ.ย.", "ธ.ค."]
BUDDHIST_ERA = 543  # years ahead
MONTH_FORMATS = {
    "ascii": [
        lambda month: f"2024-{month:02}",
        lambda month: f"{month}/2024",
        lambda month: f"{datetime(2024, month, 1):%b-%y}",
    ],
    "dates": [
        lambda month: f"01/{month:02}/2024",
        lambda month: f"{month}/1/2024",
        lambda month: f"01.{month:02}.2567",
    ],
    "cp874": [lambda month: f"{THAI_MONTHS[month - 1]} 2567"],
    "cp932": [lambda month: f"2024年{month}月", lambda month: f"令和6年{month}月"],
}
STAMP_FORMATS = [
    lambda time: f"{time:%Y-%m-%dT%H:%M:%S}+07:00",
    lambda time: f"{time:%d/%m/}{time.year + BUDDHIST_ERA} {time:%H.%M}",
    lambda time: f"{time.month}/{time.day}/{time.year} {time:%I:%M %p}",
    lambda time: f"{time:%Y/%m/%d %H:%M}" if time.hour else f"{time - timedelta(days=1):%Y/%m/%d} 24:00",
]
HOURS_APART = 6
ROLLOVER = 1_000_000

AMOUNT = st.integers(1, 9_999_999).map(lambda hundredths: Decimal(hundredths).scaleb(-2))
TWELVE_AMOUNTS = st.lists(AMOUNT, min_size=12, max_size=12)


def kwh_read_back(calc, file, period, *, as_large_file):
    with mock.patch.object(delimited, "LARGE", 0 if as_large_file else delimited.LARGE):
        outcome = calc({READINGS: file, PERIOD: period}, base=CLEANROOM)
    assert outcome.errors == []
    assert not outcome.codes & {"gap", "outside-period", "total-differs"}
    return outcome["units.U1.EC_PJ"] * 1000


@settings(max_examples=120)
@given(
    data=st.data(),
    amounts=TWELVE_AMOUNTS,
    script=st.sampled_from(list(MONTH_FORMATS)),
    wide=st.booleans(),
    has_total=st.booleans(),
    as_large_file=st.booleans(),
)
def test_plain_file(calc, data, amounts, script, wide, has_total, as_large_file):
    write_month = data.draw(st.sampled_from(MONTH_FORMATS[script]))
    in_case = data.draw(st.sampled_from([str, str.upper, str.lower]))
    headers = ["month", "U1 [kWh]"] if wide else ["month", "id", "EC_PJ (kWh)"]
    id_cells = [] if wide else [in_case("U1")]

    rows = [[in_case(header) for header in headers]]
    for month, amount in enumerate(amounts, start=1):
        rows.append([write_month(month), *id_cells, amount])
    if has_total:
        blanks = [""] * len(id_cells)
        rows.append(["Total", *blanks, sum(amounts)])

    file = data.draw(text_files(rows, script) | saved_as(rows, [xlsx, xls, html]))
    assert kwh_read_back(calc, file, CLEANROOM[PERIOD], as_large_file=as_large_file) == sum(amounts)


def logged(amounts, *, kind, stamp):
    """By time, what a logger writes. Its register opens close to the rollover."""
    edges = [datetime(2020, 2, 28) + timedelta(hours=HOURS_APART * at) for at in range(len(amounts) + 1)]
    if kind == "register":
        opening = Decimal("950000.00")
        return {time: (opening + sum(amounts[:at])) % ROLLOVER for at, time in enumerate(edges)}
    times = edges[1:] if stamp == "end" else edges[:-1]
    return dict(zip(times, amounts, strict=True))


@settings(max_examples=120)
@given(
    data=st.data(),
    amounts=TWELVE_AMOUNTS,
    kind=st.sampled_from(["amount", "register", "power"]),
    stamp=st.sampled_from(["start", "end"]),
    as_large_file=st.booleans(),
)
def test_export(calc, data, amounts, kind, stamp, as_large_file):
    values = logged(amounts, kind=kind, stamp=stamp)
    newest_first = data.draw(st.booleans())
    write_stamp = data.draw(st.sampled_from(STAMP_FORMATS))
    headers = ["When", "Value", "Volts"]
    as_text = [headers]
    as_cells = [headers]
    for time in sorted(values, reverse=newest_first):
        as_text.append([write_stamp(time), values[time], "380"])
        as_cells.append([time, values[time], 380])
    file = data.draw(text_files(as_text) | saved_as(as_cells, [xlsx, xls]))

    unit = "kW" if kind == "power" else "kWh"
    period = f"""start: 2020-02-28
end: 2020-03-01
readings:
  - file: '*'
    time: When
    kind: {kind}
    stamp: {stamp}
    rollover: {ROLLOVER}
    columns: {{Value: {{id: U1, parameter: EC_PJ, unit: {unit}}}}}
"""
    expected = sum(amounts) * HOURS_APART if kind == "power" else sum(amounts)
    assert kwh_read_back(calc, file, period, as_large_file=as_large_file) == expected
