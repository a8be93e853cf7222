"""TH_AM002. Expected values come from the document's equations, written out here in floats."""

import pytest

from support import (
    compressors,
)


@pytest.mark.parametrize(
    ("power", "reference"), [(55, 5.73), (75, 6), (110, 5.67), (132, 5.84), (145, 6.14), (160, 5.65), (200, 5.49)]
)
def test_specific_power(calc, power, reference):
    outcome = calc(
        {"compressors.csv": compressors(f"{power},3,,0.75,308,no,yes,yes,2,{power / 5.4},0.098", more=",FAD,P_s_PJ")}
    )
    exponent = 0.4 / (3 * 1.4)
    corrected = 5.4 * 293 / 308 * ((0.801 / 0.101) ** exponent - 1) / ((0.851 / 0.098) ** exponent - 1)
    assert float(outcome["compressors.C1.RE"]) == pytest.approx(960 * reference / corrected * 0.5)
