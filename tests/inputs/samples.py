"""Invented readings files that the tests of inputs share."""

import io

import xlsxwriter

from support import CLEANROOM, COMPRESSORS, PERIOD, READINGS

PLAIN = COMPRESSORS[READINGS]
ROWS = [line.split(",") for line in PLAIN.splitlines()]
OTHER = "periods/p1/readings/more.csv"
CORRECTIONS = "periods/p1/corrections.csv"
ONE_DAY = "start: 2024-03-15\nend: 2024-03-15\n"
QUARTERS = [(f"15 {hour:02}:00", 10) for hour in (0, 6, 12, 18)]
REGISTER = [("15 00:00", 100), ("15 08:00", 130), ("15 16:00", 150), ("16 00:00", 190)]


def export(rows, settings="stamp: start", *, more=None, column="{id: U1, parameter: EC_PJ, unit: kWh}", header="kWh"):
    """One day of one unit, from (time, value) pairs."""
    text = f"time,{header}\n" + "".join(f"2024-03-{time},{value}\n" for time, value in rows)
    period = f"{ONE_DAY}readings:\n  - {{file: '*.csv', {settings}, columns: {{{header}: {column}}}}}\n"
    return CLEANROOM | {READINGS: text, PERIOD: period} | (more or {})


def kwh(outcome):
    return outcome["units.U1.EC_PJ"] * 1000


class Percent(float):
    """A number that a workbook shows as a percentage."""


def workbook(**sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        as_percent = book.add_format({"num_format": "0.0%"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(at, column, cell, as_percent if isinstance(cell, Percent) else None)
    return output.getvalue()
