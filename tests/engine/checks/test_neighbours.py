"""A period against the one before it."""

from support import PERIOD


def test_neighbouring_periods(calc):
    def beside(end):
        return calc({"periods/p0/period.yaml": f"start: 2023-01-01\nend: {end}\n"})

    assert "between-periods" not in beside("2023-12-31").codes
    assert "2023-12-01 – 2023-12-31" in beside("2023-11-30").finding("between-periods").message
    assert beside("2024-01-01").refused(PERIOD, 1, "p0")
