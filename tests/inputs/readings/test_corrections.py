"""corrections.csv."""

import pytest

from inputs.samples import CORRECTIONS, QUARTERS, REGISTER, export, kwh
from support import READINGS


def test_spike_is_replaced_and_both_values_are_steps(calc):
    corrections = "id,time,action,value,reason\nU1,2024-03-15 12:00,replace,11,Spike\n"
    rows = [*QUARTERS[:2], ("15 12:00", 99999), QUARTERS[3]]
    outcome = calc(base=export(rows, more={CORRECTIONS: corrections}))
    assert kwh(outcome) == 41
    steps = {(step["value"], step.get("file"), step.get("reason")) for step in outcome.results["steps"]}
    assert {("99999", READINGS, "Spike"), ("11", CORRECTIONS, None)} <= steps


def test_unreadable_cell_and_line_can_be_left_out(calc):
    corrections = "file,line,action,reason\npower.csv,4-5,leave out,Garbled\n"
    rows = [*QUARTERS[:2], ("15 12:00", "Err7"), ("1x", 3)]
    outcome = calc(base=export(rows, more={CORRECTIONS: corrections}))
    assert kwh(outcome) == 20
    assert "gap" in outcome.codes


@pytest.mark.parametrize(("value", "total", "has_gap"), [("", 70, True), ("18", 88, False)])
def test_replaced_register(calc, value, total, has_gap):
    corrections = f"id,time,action,value,reason\nU1,2024-03-15 16:00,new register,{value},New meter\n"
    rows = [*REGISTER[:2], ("15 16:00", 2), ("16 00:00", 42)]
    outcome = calc(base=export(rows, "kind: register", more={CORRECTIONS: corrections}))
    assert kwh(outcome) == total
    assert ("gap" in outcome.codes) == has_gap


@pytest.mark.parametrize(("action", "total", "code"), [("exclude", 30, "gap"), ("leave out", 90, "register-bridged")])
def test_stretch_of_a_register(calc, action, total, code):
    corrections = f"id,time,until,action,reason\nU1,2024-03-15 08:00,2024-03-15 16:00,{action},Wired wrongly\n"
    outcome = calc(base=export(REGISTER, "kind: register", more={CORRECTIONS: corrections}))
    assert kwh(outcome) == total
    assert code in outcome.codes


@pytest.mark.parametrize(
    ("row", "word"), [("C1,2025-01,leave out,,Why", "no reading"), ("C1,2024-01,leave out,,", "reason")]
)
def test_faulty_correction_is_refused(calc, row, word):
    assert calc({CORRECTIONS: f"id,time,action,value,reason\n{row}\n"}).refused(CORRECTIONS, 2, word)
