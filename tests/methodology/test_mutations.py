"""Whatever a methodology file says, the outcome is a report or an error, and never an exception."""

import pytest

import jcm_report
from mutated_methodologies import Mutant
from sealing import seal
from support import errors_of


@pytest.mark.parametrize("seed", range(40))
def test_mutant_is_calculated_or_refused(content, seed):
    calculated = jcm_report.calc(Mutant(seed).write(content))
    assert ("ER" in calculated.results) != bool(errors_of(calculated.findings))


@pytest.mark.parametrize("seed", [3, 11])
def test_mutant_that_is_calculated_is_built_sealed_and_verified(content, build, seed):
    period = Mutant(seed).write(content)
    assert (build() / "projects/plant/p1/workbook.xlsx").is_file()
    assert jcm_report.verify(seal(period).archive).ok
