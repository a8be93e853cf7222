"""Long chains of rules and deep formulas take work in proportion to their text, or are refused."""

import sys

import openpyxl
import pytest

from boilers import BOILERS, FILE, PLANT
from jcm_report.parsing import limits
from support import READINGS, Outcome, monthly, write

ANY_RESULT = BOILERS.replace("{ER: 10}", "{}")


@pytest.fixture(autouse=True)
def usual_recursion_limit():
    before = sys.getrecursionlimit()
    yield
    sys.setrecursionlimit(before)


@pytest.fixture
def calc_own(content):
    def calculate(methodology, files=None):
        write(content, {FILE: methodology})
        return Outcome(write(content / "projects/plant", PLANT | (files or {})) / "periods/p1")

    return calculate


def nested(template, times, innermost="fuel"):
    for _ in range(times):
        innermost = template.replace("@", innermost)
    return innermost


def with_fuel_as(formula, methodology=ANY_RESULT):
    return methodology.replace("fuel * EF", f'"({formula}) * EF"')


def chain(length, template, *, last_first=False):
    """Each rule uses the one before it, for which @ stands."""
    formulas = ["fuel", *(template.replace("@", f"r{number}") for number in range(length))]
    rules = [f'      r{number}: {{about: Rule, unit: GJ, formula: "{text}"}}\n' for number, text in enumerate(formulas)]
    if last_first:
        rules.reverse()
    return with_fuel_as(f"r{length}").replace("    rules:\n", "    rules:\n" + "".join(rules))


@pytest.mark.parametrize("last_first", [False, True])
def test_400_rules_in_a_chain(calc_own, last_first):
    assert calc_own(chain(400, "@ + 1", last_first=last_first))["PE"] == (10_800 + 400) / 10


def test_chain_of_deep_formulas(calc_own):
    assert calc_own(chain(20, nested("abs(@)", 38, "@"), last_first=True))["PE"] == 1080


@pytest.mark.parametrize("last_first", [False, True])
def test_chain_past_the_limit_is_refused_in_either_order(calc_own, monkeypatch, last_first):
    monkeypatch.setattr(limits, "CHAIN_DEPTH", 50)
    (error,) = calc_own(chain(30, "@ + 1", last_first=last_first)).errors
    assert "more than 50 rules and operations" in error.message


def test_rules_that_use_the_last_twice_under_a_shared_meter(calc_own):
    boilers = "boilers: [{id: B1, yield: 80}, {id: B2, yield: 80}]\n"
    meters = "shared_meters: [{id: GAS, parameter: fuel, feeds: [B1, B2]}]\n"
    files = {
        "project.yaml": f"methodology: EX_HEAT\n{boilers}{meters}",
        READINGS: monthly({"B1": "800,", "B2": "400,", "GAS": ",900"}, "month,id,heat [GJ],fuel [GJ]"),
    }
    assert calc_own(chain(40, "(@ + @) / 2"), files)["PE"] == 1080


def test_nested_chains_of_comparisons_are_refused(calc_own):
    (error,) = calc_own(with_fuel_as(nested("(1 if 0 < @ < 2 else 0)", 19))).errors
    assert "more than 20,000 names, numbers and operations" in error.message


def test_nested_choices_with_a_blank_in_each(calc_own):
    with_input = ANY_RESULT.replace("    monitored:", "      blank: {about: Blank, unit: GJ}\n    monitored:")
    assert calc_own(with_fuel_as(nested("(@ if fuel > 0 else blank)", 35), with_input))["PE"] == 1080


def test_powers_of_powers_have_no_unit_to_work_out(calc_own):
    assert calc_own(with_fuel_as(f"fuel * {nested('(@) ** 4', 30, 'fuel / fuel * 1000 / 1000')}"))["PE"] == 1080


def test_nested_lists_of_choices_fit_the_workbook(calc_own, build):
    calc_own(with_fuel_as(f"fuel * {nested('(1 if @ in [1, 2, 3, 4] else 0)', 17)}"))
    terms = openpyxl.load_workbook(build() / "projects/plant/p1/workbook.xlsx")["Terms"]
    assert terms.max_row < 200


def test_too_many_included_files(calc_own, content, monkeypatch):
    monkeypatch.setattr(limits, "INCLUDED_FILES", 2)
    write(content, {f"methodologies/part{number}.yaml": f"include: [part{number + 1}]" for number in range(4)})
    (error,) = calc_own(ANY_RESULT + "include: [part0]\n").errors
    assert "2 files in all" in error.message
