import numpy as np
import pytest

from jcm_report.parsing.tables import words


@pytest.mark.parametrize("slot_bits", [2, 15])
def test_distinct_cells_are_numbered_as_they_first_stand(slot_bits, monkeypatch):
    """With four slots, nearly every cell finds its own taken."""
    monkeypatch.setattr(words, "_SLOT_BITS", slot_bits)
    cells = [b"meter-%d" % number * (number % 4) for number in np.random.default_rng(0).integers(300, size=2000)]
    lengths = np.array([len(cell) for cell in cells])

    found = words.distinct(words.cut_out(b"".join(cells) + bytes(40), np.cumsum(lengths) - lengths, lengths))

    assert found.cells.tolist() == list(dict.fromkeys(cells))
    assert found.cells[found.codes].tolist() == cells
