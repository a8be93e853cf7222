"""Time, meters, and the warnings that a verifier would raise."""

from decimal import Decimal

import pytest

from support import (
    CALIBRATIONS,
    CLEANROOM,
    COMPRESSORS,
    ER,
    MEASURED,
    PERIOD,
    POWER_HOUSE,
    READINGS,
    VERIFICATION,
    YEAR,
    compressors,
    monthly,
    project_yaml,
)

PLAIN = COMPRESSORS[READINGS]
WORSE = {"compressors.csv": compressors(c2="75,2,7.5,0.7,293,no,yes,yes,2")}  # C2 uses 25% more than its reference
VERIFIED = "periods/p1/verification.yaml"


def calibrated(*rows):
    return {"calibrations.csv": CALIBRATIONS + "".join(f"{row}\n" for row in rows)}


def test_bill_across_the_edge_is_shared_by_time(calc):
    bills = "start,end,id,EC_PJ [MWh]\n2023-12-17,2024-01-15,U1,30\n2024-01-16,2025-01-09,U1,360\n"
    outcome = calc({READINGS: bills}, CLEANROOM)
    assert outcome["units.U1.EC_PJ"] == 15 + 351
    assert "prorated" in outcome.codes and "gap" not in outcome.codes


def test_reading_across_its_own_start_counts_in_full(calc):
    outcome = calc({"compressors.csv": compressors(c2="75,2,5,0.7,293,no,yes,yes,2,2024-03-18", more=",from")})
    assert outcome["compressors.C2.EC_PJ"] == 400
    assert outcome.finding("out-of-service").line == 14
    assert not outcome.codes & {"gap", "prorated"}


def test_gap_counts_as_zero_only_where_that_is_conservative(calc):
    gap = {READINGS: PLAIN.replace("2024-05,C2,40\n", "")}
    assert calc(gap)["ER"] == ER - 4
    assert "2024-05-01 – 2024-05-31" in calc(gap).finding("gap").message
    assert calc(gap | WORSE).refused(READINGS, ..., "C2", "raise")


def test_gap_in_generation_is_an_error_even_where_the_grid_is_lower(calc):
    (file, text), factory = *POWER_HOUSE.items(), MEASURED.replace("captive,", "both, EF_grid: 0.5,")
    files = {"project.yaml": project_yaml(factory)}
    assert calc(files | {file: text.replace("05,F1,200,800", "05,F1,200,")}).refused(file, ..., "EG_PJ")
    assert "gap" in calc(files | {file: text.replace("05,F1,200,800", "05,F1,,800")}).codes


def test_worse_unit_is_counted(calc):
    outcome = calc(WORSE)
    assert outcome["ER"] == Decimal("62.4") - 48
    assert outcome.finding("negative-reductions").facts["id"] == "C2"


@pytest.mark.parametrize(
    ("rows", "moved", "codes"),
    [
        (["2023-01-01,2024-06-30,1,0", "2024-07-01,2025-06-30,1,-5"], "0", set()),
        (["2023-01-01,2024-09-30,0.2,0"], "0.24", {"calibration-lapsed"}),
        (["2023-01-01,2024-03-31,1,0", "2024-07-01,2025-06-30,2,0.5"], "2.4", {"calibration-lapsed"}),
        (["2023-01-01,2024-03-31,1,0", "2024-07-01,2025-06-30,2,-3"], "3.6", {"calibration-lapsed"}),
        (["2024-04-16,2025-06-30,1,"], "1.4", {"calibration-lapsed"}),
        (["2023-01-01,2025-12-31,1,0", "2024-04-01,2025-06-30,1,6"], "7.2", {"meter-error"}),
        (["2024-01-01,2024-01-31,9,0", "2024-03-01,2025-06-30,9,6"], "6", {"meter-error", "calibration-lapsed"}),
        (["2023-01-01,2025-12-31,1,0", "2025-02-01,2026-06-30,1,10"], "48", {"meter-error"}),
    ],
)
def test_meter_rules(calc, rows, moved, codes):
    files = calibrated(*(f"C2,EC_PJ,M,{row}" for row in rows))
    outcome = calc(files)
    assert outcome["compressors.C2.EC_PJ"] == 480 - Decimal(moved)
    assert outcome.codes & {"meter-error", "calibration-lapsed"} == codes
    assert calc(files | WORSE)["compressors.C2.EC_PJ"] == 480 + Decimal(moved)


@pytest.mark.parametrize("supply", ["captive,", "both, EF_grid: 0.69,"])
def test_generation_is_raised_and_fuel_lowered(calc, supply):
    files = calibrated("F1,EG_PJ,G,2020-01-01,2020-12-31,5,0", "F1,FC_PJ,F,2020-01-01,2020-12-31,1,0")
    outcome = calc(files | POWER_HOUSE | {"project.yaml": project_yaml(MEASURED.replace("captive,", supply))})
    assert (outcome["factories.F1.EG_PJ"], outcome["factories.F1.FC_PJ"]) == (10_080, 2_376)
    assert outcome["factories.F1.EF_elec"] == Decimal("0.66")


def test_each_meter_has_its_own_calibration(calc):
    files = calibrated("C1,EC_PJ,a,2020-01-01,2020-12-31,1,0", "C1,EC_PJ,b,2024-01-01,2024-12-31,1,0")
    text = monthly({"C1,a": 50, "C1,b": 30, "C2,": 40}, "month,id,meter,EC_PJ [MWh]")
    assert calc(files | {READINGS: text})["compressors.C1.EC_PJ"] == 954


def test_own_tolerance(calc):
    files = calibrated("C2,EC_PJ,M,2023-01-01,2025-12-31,1,0", "C2,EC_PJ,M,2025-01-01,2025-12-31,1,2.5")
    assert calc(files | {"project.yaml": project_yaml(more="meter_tolerance: 2 %")})["compressors.C2.EC_PJ"] == 468


def test_calibration_is_missed_only_under_option_c(calc):
    outcome = calc(POWER_HOUSE | {"project.yaml": project_yaml(MEASURED, "plan: {EC_PJ: {option: Option b}}")})
    assert outcome.finding("calibration-missing").facts["parameter"] == "EG_PJ"


def test_capacity(calc):
    def january(amount):  # 75 kW × 744 h = 55.8 MWh
        return calc({READINGS: PLAIN.replace("2024-01,C2,40", f"2024-01,C2,{amount}")})

    assert "above-capacity" not in january(83.7).codes
    assert january(83.8).finding("above-capacity").severity == "warning"
    assert january(558).errors == []
    assert january(559).refused(READINGS, 14, "kWh")


@pytest.mark.parametrize(("amount", "code", "word"), [(0.04, "unit-suspect", "GWh"), (5, "unusual-month", "2024-05")])
def test_month_far_from_its_series(calc, amount, code, word):
    finding = calc({READINGS: PLAIN.replace("2024-05,C2,40", f"2024-05,C2,{amount}")}).finding(code)
    assert (finding.line, word in finding.message) == (18, True)


def test_thousandfold_month_names_the_unit(calc):
    text = CLEANROOM[READINGS].replace("2024-05,U1,40", "2024-05,U1,40000")
    assert "kWh" in calc({READINGS: text}, CLEANROOM).finding("unit-suspect").message


def test_spike(calc):
    days = "".join(f"2024-{m:02}-{d:02},U1,{30 if (m, d) == (2, 9) else 1}\n" for m in (1, 2, 3) for d in range(1, 29))
    assert calc({READINGS: f"date,id,EC_PJ [MWh]\n{days}"}, CLEANROOM).finding("spike").line == 38


@pytest.mark.parametrize(
    ("estimate", "end", "warned"),
    [(620, "12-31", True), (820, "12-31", False), (620, "06-30", True), (820, "06-30", False)],
)
def test_above_estimate(calc, estimate, end, warned):
    plan = project_yaml(more=f"plan: {{EC_PJ: {{estimate: {{C1: {estimate} MWh, C2: 480000 kWh}}}}}}")
    assert (
        "above-estimate" in calc({"project.yaml": plan, PERIOD: f"start: 2024-01-01\nend: 2024-{end}"}).codes
    ) == warned


def test_neighbouring_periods(calc):
    def beside(end):
        return calc({"periods/p0/period.yaml": f"start: 2023-01-01\nend: {end}\n"})

    assert "between-periods" not in beside("2023-12-31").codes
    assert "2023-12-01 – 2023-12-31" in beside("2023-11-30").finding("between-periods").message
    assert beside("2024-01-01").refused(PERIOD, 1, "p0")


def test_source_and_evidence(calc):
    outcome = calc(
        {"project.yaml": project_yaml("supply: grid, EF_grid: 0.5", "eligibility: {1: {evidence: spec.pdf}}")}
    )
    assert (outcome.finding("source-missing").line, outcome.finding("evidence-missing").line) == (6, 7)


def test_periodical_checks_count_only_where_a_record_is_kept(calc):
    record = {"periodical_checks.csv": "id,date\nC1,2024-02-01\nC1,2024-08-01\nC2,2024-02-01\nC2,2023-08-01\n"}
    assert "check-missing" not in calc().codes
    assert calc(record).finding("check-missing").facts == {"id": "C2", "due": "2", "recorded": "1"}


@pytest.mark.parametrize(("total", "code"), [("1450000 kWh", "invoice-agrees"), ("1400 MWh", "invoice-differs")])
def test_invoice(calc, total, code):
    outcome = calc({PERIOD: f"{YEAR}invoices: [{{parameter: EC_PJ, total: {total}}}]"})
    assert (outcome.finding(code).facts["metered"], outcome["ER"]) == ("1,440", ER)


def test_answer_reaches_its_own_warning_and_changes_no_figure(calc):
    outcome = calc(
        {PERIOD: f"{YEAR}answers:\n- {{code: calibration-missing, id: c1, answer: Lost}}\n- {{code: gap, answer: x}}"}
    )
    answers = {each.facts["id"]: each.answer for each in outcome.findings if each.code == "calibration-missing"}
    assert (answers, outcome["ER"]) == ({"C1": "Lost", "C2": None}, ER)
    assert outcome.finding("answer-unmatched").line == 5


@pytest.mark.parametrize(
    ("text", "code", "state"),
    [
        (VERIFICATION, None, "verified"),
        (VERIFICATION + "issued: {date: 2025-06-01, tonnes: 110}\nallocation: {A: 60, B: 50}", None, "issued"),
        (VERIFICATION.replace("opinion: positive\n", ""), None, "draft"),
        (VERIFICATION.replace("positive", "adverse"), None, "draft"),
        (VERIFICATION.replace("110", "109"), "verified-differs", "verified"),
        (VERIFICATION + "allocation: {A: 60, B: 60}", "allocation-differs", "verified"),
        (VERIFICATION + "issued: {date: 2025-06-01, tonnes: 100}", "issued-differs", "issued"),
        (VERIFICATION + "requests: [{id: '1', type: CAR, request: x, status: open}]", "request-open", "verified"),
        (VERIFICATION + "requests: [{id: '1', type: FAR, request: x, status: open}]", None, "verified"),
        (VERIFICATION.replace("2024", "2567") + "date: 2024-06-01", "dates-out-of-order", "verified"),
        (VERIFICATION + "inputs_digest: 0123456789ab", "changed-since-verification", "draft"),
    ],
)
def test_verification(calc, text, code, state):
    outcome = calc({VERIFIED: text})
    assert (outcome.codes - {"calibration-missing"}, outcome.results["state"]) == ({code} - {None}, state)


def test_digest_covers_the_inputs_and_not_the_verification(calc):
    files = {VERIFIED: f"{VERIFICATION}inputs_digest: {calc().results['inputs_digest']}"}
    assert calc(files).results["state"] == "verified"
    assert "changed-since-verification" in calc(files | {READINGS: PLAIN + "\n"}).codes


def test_open_far_shows_in_the_next_period_until_it_is_closed(calc):
    request = "requests: [{id: FAR-1, type: FAR, request: Calibrate in time, status: open}]"
    files = {
        "periods/p0/period.yaml": YEAR.replace("2024", "2023"),
        "periods/p0/verification.yaml": VERIFICATION + request,
    }
    assert "Calibrate in time" in calc(files).finding("far-open").message
    assert "far-open" not in calc(files | {VERIFIED: VERIFICATION + request.replace("open", "closed")}).codes


@pytest.mark.parametrize("base", [COMPRESSORS | calibrated("C1,EC_PJ,M,2024-03-10,2024-12-31,1,2"), CLEANROOM])
def test_each_step_stands_after_what_it_uses(calc, base):
    seen = set()
    for number, step in enumerate(calc(base=base).results["steps"], 1):
        assert step["number"] == number and step["id"] not in seen
        assert set(step["uses"]) <= seen
        assert "formula" in step or "line" in step or step["kind"] in ("constant", "default", "eligible")
        seen.add(step["id"])


def test_error_reaches_back_to_the_same_meters_calibration(calc):
    rows = ["old,2024-01-01,2024-12-31,1,0", "new,2024-06-21,2025-06-30,1,0", "old,2024-07-01,2025-06-30,1,10"]
    assert calc(calibrated(*(f"C2,EC_PJ,{row}" for row in rows)))["compressors.C2.EC_PJ"] == 456


def test_cleanroom_with_less_airflow_than_its_units(calc):
    assert (
        "airflow-differs" in calc({"cleanrooms.csv": "id,V_cr,class,P_d_PJ,AFR_PJ\nR1,4500,6,600,8\n"}, CLEANROOM).codes
    )
