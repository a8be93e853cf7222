"""Encodings are told apart with no setting."""

import pytest

from jcm_report.findings import Findings, Refusal
from jcm_report.parsing.encoding import decode


def assert_guessed(text, encoding):
    findings = Findings()
    assert decode(text.encode(encoding), "a.csv", setting=None, findings=findings) == text
    assert [each.code for each in findings] == ["encoding-assumed"]


@pytest.mark.parametrize("text", ["ม.ค. 2567,1", "เครื่องอัดอากาศ", "id,oil_free\nC1,ใช่", "รวม,,5", "ไม่"])
def test_thai_code_page_is_guessed(text):
    assert_guessed(text, "cp874")


@pytest.mark.parametrize("text", ["2024年1月", "合計", "はい", "ｺﾝﾌﾟﾚｯｻｰ", "T [℃]", "工場A,電力量", "有"])
def test_japanese_code_page_is_guessed(text):
    assert_guessed(text, "cp932")


@pytest.mark.parametrize("text", ["SP [kW·min/m³]", "T [°C]", "Société Générale", "V [m³]", "Müller – Werk"])
def test_western_code_page_is_guessed(text):
    assert_guessed(text, "cp1252")


def test_utf16_needs_no_mark_and_no_note():
    text = "month\tid\n2024-01\tเครื่อง\n"
    findings = Findings()
    assert decode(text.encode("utf-16-le"), "a.csv", setting=None, findings=findings) == text
    assert list(findings) == []


def test_damaged_utf8_is_not_read_as_a_code_page():
    with pytest.raises(Refusal) as refused:
        decode("a\nเครื่องอัดอากาศเครื่องอัดอากาศ\n".encode() + b"\xff", "a.csv", setting=None, findings=Findings())
    assert refused.value.finding.line == 3
