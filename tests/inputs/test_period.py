"""A period's dates."""

import pytest

from support import PERIOD


@pytest.mark.parametrize(
    ("start", "end", "line"),
    [("2024-01-01", "2024-02-30", 2), ("2024-06-01", "2024-01-01", 2), ("01/02/2024", "01/03/2024", 1)],
)
def test_bad_period_dates(calc, start, end, line):
    assert calc({PERIOD: f"start: {start}\nend: {end}\n"}).refused(PERIOD, line)


def test_period_dates_settle_each_other(calc):
    assert calc({PERIOD: "start: 01/02/2567\nend: 31/12/2567\n"}).results["start"] == "2024-02-01"
