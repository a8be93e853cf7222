"""The order of steps, and which of them appear."""

import pytest

from engine_cases import calibrated
from support import CLEANROOM, COMPRESSORS, LOOMS, PERIOD, monthly


@pytest.mark.parametrize("base", [COMPRESSORS | calibrated("C1,EC_PJ,M,2024-03-10,2024-12-31,1,2"), CLEANROOM])
def test_each_step_stands_after_what_it_uses(calc, base):
    seen = set()
    for number, step in enumerate(calc(base=base).results["steps"], 1):
        assert step["number"] == number
        assert step["id"] not in seen
        assert set(step["uses"]) <= seen
        assert "formula" in step or "line" in step or step["kind"] in ("constant", "default", "eligible")
        seen.add(step["id"])


def test_what_does_not_vary_appears_once(calc):
    readings = monthly({"L1": 500_000}, "month,id,AP_PJ [m]", 2025, range(1, 7))
    outcome = calc({PERIOD: "start: 2024-07-01\nend: 2025-06-30\n", "periods/p1/readings/next.csv": readings}, LOOMS)
    assert [step["id"] for step in outcome.results["steps"] if step["symbol"] == "SEC"] == [
        "compressors.A1.SEC",
        "factories.F1.SEC",
    ]
    assert [year["whole_tonnes"] for year in outcome.results["years"]] == [86, 86]
