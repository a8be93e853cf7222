"""Work by blocks gives what numpy gives at once."""

import numpy as np
import pytest

from jcm_report.parsing.arrays import BLOCK_ROWS, rows_where


@pytest.mark.parametrize("rows", [0, 5, BLOCK_ROWS, 2 * BLOCK_ROWS + 1])
def test_rows_where(rows):
    mask = np.random.default_rng(seed=0).random(rows) < 0.7
    assert np.array_equal(rows_where(mask), np.flatnonzero(mask))
