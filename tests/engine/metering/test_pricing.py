"""What corrections do to the reductions. One MWh of C1 is 0.065 t, and one of C2 is 0.1 t."""

from decimal import Decimal

import pytest

from engine_cases import PLAIN_READINGS, WORSE_UNIT, calibrated, corrected, register
from inputs.samples import export
from jcm_report.engine.metering.monthly import estimated_by_month, measured_by_month
from jcm_report.history.reports import open_project
from support import PERIOD, READINGS, write

STEADY = [500 + 80 * month for month in range(13)]


def result_of(project, files):
    result, findings = open_project(write(project, files)).calculate("p1")
    assert result, list(findings)
    return result


@pytest.mark.parametrize(
    ("files", "tonnes"),
    [
        (corrected("C2,2024-03,,replace,50", "C1,2024-03,2024-04,leave out,"), ["1", "-10.4"]),
        (corrected("C2,2024-03,,replace,50") | {READINGS: PLAIN_READINGS.replace("03,C2,40", "03,C2,Err")}, ["5"]),
        (corrected("C2,2024-03,,replace,30") | WORSE_UNIT, ["1"]),
        (corrected("C2,2024-03,,replace,50") | calibrated("C2,EC_PJ,M,2020-01-01,2020-12-31,2,0"), ["0.98"]),
        (register([*STEADY[:3], 9999, *STEADY[4:]], corrections=["C1,2024-04-01,,replace,740"]), ["0"]),
        (register([*STEADY[:3], 0, *STEADY[4:]], corrections=["C1,2024-04-01,,leave out,"]), ["0"]),
        (register([*STEADY[:3], "Err", *STEADY[4:]], corrections=["C1,2024-04-01,,replace,740"]), ["0"]),
        (register([*STEADY[:12], "Err"], corrections=["C1,2025-01-01,,replace,1460"]), ["5.2"]),
        (register(STEADY, corrections=["C1,2024-01-01,2025-01-01,leave out,"]), ["-62.4"]),
        (register(STEADY, corrections=["C1,2025-01-01,,replace,1480"]), ["1.3"]),
        (register(STEADY, corrections=["C1,2024-03-01,2024-04-01,exclude,"]), ["-10.4"]),
        (register([*STEADY[:12], 5], corrections=["C1,2025-01-01,,new register,80"]), ["5.2"]),
        (register([*STEADY[:12], 1560], corrections=["C1,2025-01-01,,new register,80"]), ["-6.5"]),
    ],
)
def test_each_correction_is_priced(project, files, tonnes):
    prices = result_of(project, files).prices.values()
    assert sorted(round(price, 9) for price in prices) == sorted(map(Decimal, tonnes))


def test_register_that_resets_daily_loses_nothing_to_a_reading_left_out(project):
    rows = [("15 00:00", 0), ("15 12:00", 30), ("16 00:00", 60), ("16 06:00", 15), ("16 12:00", 30), ("17 00:00", 60)]
    files = export(rows, "kind: register, resets: daily") | corrected("U1,2024-03-16 06:00,,leave out,")
    files[PERIOD] = files[PERIOD].replace("end: 2024-03-15", "end: 2024-03-16")
    assert list(result_of(project, files | {"compressors.csv": None}).prices.values()) == [0]


def test_only_a_rise_is_a_warning(calc):
    found = calc(corrected("C2,2024-03,,replace,50", "C2,2024-04,,replace,10")).finding("correction-raises")
    assert (found.facts["tonnes"], found.facts["count"], found.line) == ("1", "1", 2)
    assert "correction-raises" not in calc(corrected("C2,2024-04,,replace,10")).codes


def test_estimated_time_is_not_measured(project):
    result = result_of(project, corrected("C2,2024-02,,replace,50", "C2,2024-03,,leave out,"))
    first, second = result.points
    assert measured_by_month(second, result.period.span)[:4] == [100, 0, 0, 100]
    assert estimated_by_month(second, result.period.span)[:4] == [0, 100, 0, 0]
    assert estimated_by_month(first, result.period.span) is None
