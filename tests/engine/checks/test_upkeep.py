"""Calibrations and periodical checks that are missing."""

from support import MEASURED, POWER_HOUSE, project_yaml


def test_calibration_is_missed_only_under_option_c(calc):
    outcome = calc(POWER_HOUSE | {"project.yaml": project_yaml(MEASURED, "plan: {EC_PJ: {option: Option b}}")})
    assert outcome.finding("calibration-missing").facts["parameter"] == "EG_PJ"


def test_periodical_checks_count_only_where_a_list_is_kept(calc):
    checks = {"periodical_checks.csv": "id,date\nC1,2024-02-01\nC1,2024-08-01\nC2,2024-02-01\nC2,2023-08-01\n"}
    assert "check-missing" not in calc().codes
    assert calc(checks).finding("check-missing").facts == {"id": "C2", "due": "2", "recorded": "1"}
