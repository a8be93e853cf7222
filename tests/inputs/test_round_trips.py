"""A known series, written in a random dialect, is read back as it was."""

import csv
import io
from datetime import datetime, timedelta
from decimal import Decimal
from unittest import mock

import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from jcm_report.parsing.tables import delimited
from support import CLEANROOM, PERIOD, READINGS

THAI_MONTHS = "ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค."
MONTHS = {
    "ascii": [lambda m: f"2024-{m:02}", lambda m: f"{m}/2024", lambda m: f"{datetime(2024, m, 1):%b-%y}"],
    "dates": [lambda m: f"01/{m:02}/2024", lambda m: f"{m}/1/2024", lambda m: f"01.{m:02}.2567"],
    "cp874": [lambda m: f"{THAI_MONTHS.split()[m - 1]} 2567"],
    "cp932": [lambda m: f"2024年{m}月", lambda m: f"令和6年{m}月"],
}
TITLES = {"cp874": "บันทึกการใช้ไฟฟ้า", "cp932": "電力使用量"}
STAMPS = [
    lambda t: f"{t:%Y-%m-%dT%H:%M:%S}+07:00",
    lambda t: f"{t:%d/%m/}{t.year + 543} {t:%H.%M}",
    lambda t: f"{t.month}/{t.day}/{t.year} {t:%I:%M %p}",
    lambda t: f"{t:%Y/%m/%d %H:%M}" if t.hour else f"{t - timedelta(1):%Y/%m/%d} 24:00",
]


def written_number(value, mark, grouped):
    text = f"{value:,}" if grouped else f"{value}"
    return text.translate(str.maketrans(".,", ",.")) if mark == "," else text


@st.composite
def text_files(draw, rows, script="ascii"):
    separator, mark, grouped = draw(st.sampled_from(",;\t")), draw(st.sampled_from(".,")), draw(st.booleans())
    order = draw(st.permutations(range(len(rows[0]))))
    padding, trailing = draw(st.sampled_from(["", " "])), [""] * draw(st.integers(0, 2))
    output, ending = io.StringIO(), draw(st.sampled_from(["\n", "\r\n", "\r"]))
    output.write(f"sep={separator}{ending}" * draw(st.booleans()))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(output, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([[TITLES.get(script, "Power log"), "2024"], []] * draw(st.integers(0, 2)))
    for row in rows:
        cells = [written_number(cell, mark, grouped) if isinstance(cell, Decimal) else cell for cell in row]
        writer.writerow([f"{padding}{cells[at]}{padding}" for at in order] + trailing)
    writer.writerows([[""] * len(order)] * draw(st.integers(0, 2)))
    encodings = ["utf-8", "utf-8-sig", "utf-16", *([script] if script in TITLES else ["cp1252"])]
    return output.getvalue().encode(draw(st.sampled_from(encodings)))


def xlsx(rows):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows, 2):
            sheet.write_row(at, 1, row)
    return output.getvalue()


def xls(rows):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet, dated = book.add_sheet("Data"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell, *([dated] if isinstance(cell, datetime) else []))
    book.save(output)
    return output.getvalue()


def html(rows):
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>\n" for row in rows)
    return f"<html><body><table><tr><th colspan=3>Log</th></tr>\n{body}</table></body></html>".encode()


def amounts(count):
    return st.lists(st.integers(1, 9_999_999).map(lambda n: Decimal(n).scaleb(-2)), min_size=count, max_size=count)


def read_back(calc, data, period, large):
    with mock.patch.object(delimited, "LARGE", 0 if large else delimited.LARGE):
        outcome = calc({READINGS: data, PERIOD: period}, CLEANROOM)
    assert outcome.errors == []
    assert not outcome.codes & {"gap", "outside-period", "total-differs"}
    return outcome["units.U1.EC_PJ"] * 1000


@settings(max_examples=120)
@given(st.data(), amounts(12), st.sampled_from(list(MONTHS)), st.booleans(), st.booleans(), st.booleans())
def test_plain_file(calc, data, values, script, wide, total, large):
    month, case = (data.draw(st.sampled_from(MONTHS[script])), data.draw(st.sampled_from([str, str.upper, str.lower])))
    ids = [] if wide else [case("U1")]
    rows = [[case(each) for each in (["month", "U1 [kWh]"] if wide else ["month", "id", "EC_PJ (kWh)"])]]
    rows += [[month(at), *ids, value] for at, value in enumerate(values, 1)]
    rows += [["Total", *("" for _ in ids), sum(values)]] * total
    file = data.draw(text_files(rows, script) | st.sampled_from([xlsx, xls, html]).map(lambda kind: kind(rows)))
    assert read_back(calc, file, CLEANROOM[PERIOD], large) == sum(values)


@settings(max_examples=120)
@given(st.data(), amounts(12), st.sampled_from(["amount", "register", "power"]), st.booleans(), st.booleans())
def test_export(calc, data, values, kind, at_end, large):
    times = [datetime(2020, 2, 28) + timedelta(hours=6 * at) for at in range(13)]
    points = list(zip(times[at_end:], values, strict=False))
    if kind == "register":
        points = [(time, (950_000 + sum(values[:at], Decimal("0.00"))) % 10**6) for at, time in enumerate(times)]
    points = points[::-1] if data.draw(st.booleans()) else points
    stamp = data.draw(st.sampled_from(STAMPS))
    rows = [["When", "Value", "Volts"], *([stamp(time), value, "380"] for time, value in points)]
    cells = [rows[0], *([time, value, 380] for time, value in points)]
    file = data.draw(text_files(rows) | st.sampled_from([xlsx, xls]).map(lambda container: container(cells)))
    column = f"{{Value: {{id: U1, parameter: EC_PJ, unit: {'kW' if kind == 'power' else 'kWh'}}}}}"
    entry = f"file: '*', time: When, kind: {kind}, stamp: {'end' if at_end else 'start'}, rollover: 1000000"
    period = f"start: 2020-02-28\nend: 2020-03-01\nreadings: [{{{entry}, columns: {column}}}]"
    assert read_back(calc, file, period, large) == sum(values) * (6 if kind == "power" else 1)
