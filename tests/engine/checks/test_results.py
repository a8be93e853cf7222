"""Results that call for an explanation."""

from decimal import Decimal

import pytest

from engine_cases import WORSE_UNIT
from support import (
    PERIOD,
    project_yaml,
)


def test_worse_unit_is_counted(calc):
    outcome = calc(WORSE_UNIT)
    assert outcome["ER"] == Decimal("62.4") - 48
    assert outcome.finding("negative-reductions").facts["id"] == "C2"


@pytest.mark.parametrize(
    ("estimate", "end", "warned"),
    [(620, "12-31", True), (820, "12-31", False), (620, "06-30", True), (820, "06-30", False)],
)
def test_above_estimate(calc, estimate, end, warned):
    plan = project_yaml(more=f"plan: {{EC_PJ: {{estimate: {{C1: {estimate} MWh, C2: 480000 kWh}}}}}}")
    outcome = calc({"project.yaml": plan, PERIOD: f"start: 2024-01-01\nend: 2024-{end}"})
    assert ("above-estimate" in outcome.codes) == warned
