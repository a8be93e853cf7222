"""A participant's answers to warnings."""

from support import ER, PERIOD, YEAR


def test_answer_reaches_its_own_warning_and_changes_no_figure(calc):
    outcome = calc(
        {PERIOD: f"{YEAR}answers:\n- {{code: calibration-missing, id: c1, answer: Lost}}\n- {{code: gap, answer: x}}"}
    )
    answers = {each.facts["id"]: each.answer for each in outcome.findings if each.code == "calibration-missing"}
    assert answers == {"C1": "Lost", "C2": None}
    assert outcome["ER"] == ER
    assert outcome.finding("answer-unmatched").line == 5
