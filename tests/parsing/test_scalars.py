"""Numbers, dates, units and encodings: known forms, and any text at all."""

import contextlib
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jcm_report.findings import Findings, Refusal
from jcm_report.methodology.expression import FormulaError, parse_formula
from jcm_report.parsing.dates import Stamp, meanings, parse_time, settle_order
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.tables.numeric import read_cell
from jcm_report.parsing.text import parse_yes_no
from jcm_report.parsing.units import conversion, find_conversion, is_unit
from jcm_report.parsing.yaml_file import read_yaml


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", ".", "1234.5"),
        ("1.234,5", ",", "1234.5"),
        ("1 234,5", ",", "1234.5"),
        ("1\u202f234", ".", "1234"),
        ("1'234.5", ".", "1234.5"),
        ("9.95E+05", ".", "995000"),
        ("1,5e3", ",", "1500"),
        ("๘๗.๑๗๙", ".", "87.179"),
        ("１２３．５", ".", "123.5"),
        ("−0.4", ".", "-0.4"),
        ("(12)", ".", "-12"),
        ("0,4857", None, "0.4857"),
        ("0,319", None, "0.319"),
        ("1,200", None, "1200"),
    ],
)
def test_number(text, mark, value):
    assert read_cell(text, mark) == (Decimal(value), "")


@pytest.mark.parametrize("text", ["12,5.0", "NaN", "Infinity", "1,23,456", "1e999", "9" * 50, "1.2.3", "#DIV/0!"])
def test_not_a_number(text):
    assert isinstance(read_cell(text, ".")[0], str)


@pytest.mark.parametrize("text", ["", "-", "----", "N/A", "#N/A", "n/a", "－"])
def test_no_reading(text):
    assert read_cell(text, ".") == (None, "")


@pytest.mark.parametrize(
    ("yes", "no"), [("Yes", "NO"), ("TRUE", "false"), ("ใช่", "ไม่ใช่"), ("はい", "いいえ"), ("○", "×")]
)
def test_yes_and_no(yes, no):
    assert (parse_yes_no(yes), parse_yes_no(no)) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        *("2020-02-29", "2020/2/29", "29.02.2020", "02/29/2020", "20200229", "29 Feb 2020", "February 29th, 2020"),
        *("Sat, 29 Feb 2020", "29/02/2563", "29 ก.พ. 2563", "๒๙ กุมภาพันธ์ พ.ศ. ๒๕๖๓", "2020年2月29日", "43890"),
        *("令和2年2月29日", "R2.2.29", "２０２０／２／２９", "2020年2月29日(土)", "2563-02-29"),
    ],
)
def test_leap_day(text):
    assert set(meanings(text).values()) == {Stamp(date(2020, 2, 29))}


@pytest.mark.parametrize(
    "text", ["2019-05", "05/2019", "May-19", "May 2019", "พ.ค. 2562", "พ.ค.-62", "令和元年5月", "201905"]
)
def test_month(text):
    assert set(meanings(text).values()) == {Stamp(date(2019, 5, 1), None, True)}


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("2024-01-31T13:15:00+07:00", 795),
        ("2024-01-31T13:15:00.000Z", 795),
        ("31/01/2567 13.15", 795),
        ("31.01.2024 13.15", 795),
        ("1/31/2024 1:15:00 PM", 795),
        ("1/31/2024 12:15 AM", 15),
        ("2024年1月31日 午後1時15分", 795),
        ("31 ม.ค. 2567 13.15 น.", 795),
        ("2024-01-31 24:00", 1440),
        ("202401311315", 795),
    ],
)
def test_time(text, minutes):
    assert set(meanings(text).values()) == {Stamp(date(2024, 1, 31), minutes * 60)}


@pytest.mark.parametrize("text", ["2024-02-30", "29/02/2564", "2024-01-01 24:15", "2024-13", "soon", "12"])
def test_no_such_date(text):
    assert meanings(text) == {}


@pytest.mark.parametrize(
    ("texts", "options", "orders"),
    [
        (["03/04/2024", "13/04/2024"], {}, ["dmy"]),
        (["03/04/2024", "05/06/2024"], {"series": True}, ["dmy", "mdy"]),
        (["01/01/2024", "01/02/2024", "01/03/2024"], {"series": True, "months": True}, ["dmy"]),
        (["01/01/2024", "02/01/2024", "03/01/2024"], {"series": True, "months": True}, ["mdy"]),
        (["01/01/2024", "01/02/2024", "01/03/2024"], {"series": True}, ["dmy", "mdy"]),
        ([f"03/0{day}/2024 {hour}:00" for day in (1, 2) for hour in range(24)], {"series": True}, ["mdy"]),
        (["01/12/23", "30/11/25"], {}, ["dmy"]),
        (["23/12/01", "25/11/30"], {}, ["ymd"]),
        (["24/03/15"], {}, ["dmy", "ymd"]),
    ],
)
def test_order_is_settled_by_the_whole_file(texts, options, orders):
    assert settle_order(map(meanings, texts), **options) == orders


@pytest.mark.parametrize(
    ("given_unit", "wanted", "factor"),
    [
        *((text, "m³", 1) for text in ("m3", "m^3", "㎥", "m?", "M3", "m\ufffd")),
        *((text, "kW·min/m³", 1) for text in ("kW*min/m3", "kW?min/m?", "kW・min/㎥", "kW/(m3/min)", "kW.min/m3")),
        ("KWH", "MWh", Fraction(1, 1000)),
        ("GJ", "MWh", Fraction(10, 36)),
        ("kg-CO2/kWh", "tCO2/MWh", 1),
        ("tCO₂e/MWh", "tCO2/MWh", 1),
        ("kgCO2/TJ", "tCO2/GJ", Fraction(1, 10**6)),
        ("bar(g)", "MPa", Fraction(1, 10)),
        ("kgf/cm2", "MPa", Fraction("0.0980665")),
        ("Nm3/min", "Nm³/h", 60),
        ("picks/inch", "1/cm", Fraction(100, 254)),
        ("MJ/L", "GJ/m³", 1),
    ],
)
def test_unit(given_unit, wanted, factor):
    assert conversion(given_unit, wanted).factor == factor


@pytest.mark.parametrize("text", ["°C", "degC", "℃", "?C", "deg C"])
def test_celsius(text):
    assert conversion(text, "K").offset == Fraction("273.15")


@pytest.mark.parametrize(
    ("given_unit", "wanted"), [("kW", "MWh"), ("m3/h", "Nm³/h"), ("mWh", "MWh"), ("?", "K"), ("L", "t")]
)
def test_unit_of_another_kind(given_unit, wanted):
    assert find_conversion(given_unit, wanted) is None


def test_absolute_pressure_is_not_taken_for_gauge():
    with pytest.raises(ValueError, match="gauge"):
        conversion("bar(a)", "MPa", "gauge")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, "cp874") for text in ("ม.ค. 2567,1", "เครื่องอัดอากาศ", "id,oil_free\nC1,ใช่", "รวม,,5", "ไม่")),
        *((text, "cp932") for text in ("2024年1月", "合計", "はい", "ｺﾝﾌﾟﾚｯｻｰ", "T [℃]", "工場A,電力量", "有")),
        *((text, "cp1252") for text in ("SP [kW·min/m³]", "T [°C]", "Société Générale", "V [m³]", "Müller – Werk")),
        ("month\tid\n2024-01\tเครื่อง\n", "utf-16-le"),
    ],
)
def test_encodings_are_told_apart(text, encoding):
    findings = Findings()
    assert decode(text.encode(encoding), "a.csv", None, findings) == text
    assert [each.code for each in findings] == ([] if "utf" in encoding else ["encoding-assumed"])


def test_damaged_utf8_is_not_read_as_a_code_page():
    with pytest.raises(Refusal) as refused:
        decode("a\nเครื่องอัดอากาศเครื่องอัดอากาศ\n".encode() + b"\xff", "a.csv", None, Findings())
    assert refused.value.finding.line == 3


ANY_TEXT = st.text(max_size=40) | st.text("0123456789.,:/-+eE T%()*^?年月๑mkWh<[]'", max_size=24)


@settings(max_examples=1500)
@given(ANY_TEXT)
def test_any_text_gives_a_value_or_a_refusal(text):
    value, _ = read_cell(text, None)
    assert not isinstance(value, Decimal) or value.is_finite()
    assert all(1950 <= stamp.day.year <= 2100 for stamp in meanings(text).values())
    assert 0 <= (parse_time(text) or 0) <= 86_400
    assert (way := find_conversion(text, "MWh")) is None or way.factor > 0
    assert is_unit(text) in (True, False)
    with contextlib.suppress(FormulaError):
        assert parse_formula(text) is not None


@settings(max_examples=500)
@given(st.binary(max_size=40) | st.text("ab:-[]{},&*!|>\"'#?< \n\t", max_size=30).map(str.encode))
def test_any_bytes_give_yaml_or_a_refusal(data):
    with contextlib.suppress(Refusal):
        assert isinstance(read_yaml(data, "a.yaml", Findings()), dict)
