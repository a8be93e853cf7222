"""Cells as words: whole numbers of eight bytes each, which numpy compares much faster than text."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.parsing.tables.columns import Bytes, CodedBytes, Ints

WORD_BYTES = 8
_KEEP_FIRST_BYTES = np.array([256**count - 1 for count in range(WORD_BYTES + 1)], dtype="<u8")  # masks, by count

_WORD_BITS = 64
_SLOT_BITS = 15
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # a large odd number, which spreads near values over all slots

Words = list[NDArray[np.uint64]]  # every cell's first word, then every cell's second, and so on


class Runs(NamedTuple):
    """Of rows that repeat the cell above."""

    firsts: Ints
    lengths: Ints


def cut_out(padded: bytes, starts: Ints, lengths: Ints) -> Words:
    """Each cell as words, filled up with zeros. `padded` goes on for a word past the longest cell."""
    word_at_byte = np.ndarray(len(padded) - WORD_BYTES + 1, dtype="<u8", buffer=padded, strides=(1,))
    shortest = int(lengths.min())
    longest = int(lengths.max())
    words = []
    for offset in range(0, max(1, longest), WORD_BYTES):
        word = word_at_byte[offset:][starts]
        if shortest == longest:
            word &= _KEEP_FIRST_BYTES[min(longest - offset, WORD_BYTES)]
        elif shortest < offset + WORD_BYTES:
            word &= _KEEP_FIRST_BYTES.take(lengths - offset, mode="clip")
        words.append(word)
    return words


def as_bytes(words: Words) -> Bytes:
    cell_bytes = WORD_BYTES * len(words)
    return np.stack(words, axis=1).view(f"S{cell_bytes}").ravel()


def runs_in(words: Words) -> Runs:
    opens_run = np.zeros(len(words[0]), dtype=bool)
    opens_run[0] = True
    for word in words:
        opens_run[1:] |= word[1:] != word[:-1]
    firsts = np.flatnonzero(opens_run)
    return Runs(firsts, lengths=np.diff(firsts, append=len(opens_run)))


def _first_alike(values: NDArray[np.uint64]) -> NDArray[np.int64]:
    """For each row, the first that has its value. A hash table finds most, and a sort those whose slot was taken."""
    slots = ((values * _MIXER) >> np.uint64(_WORD_BITS - _SLOT_BITS)).view(np.int64)
    first_in_slot = np.full(2**_SLOT_BITS, len(values))
    np.minimum.at(first_in_slot, slots, np.arange(len(values)))
    firsts = first_in_slot.take(slots)
    displaced = np.flatnonzero(values.take(firsts) != values)
    _, first_of_value, value_of_row = np.unique(values[displaced], return_index=True, return_inverse=True)
    firsts[displaced] = displaced[first_of_value][value_of_row]
    return firsts


def distinct(words: Words) -> CodedBytes:
    """In the order in which they first stand. Cells are told apart by their first word, then by each further one."""
    rows = len(words[0])
    firsts = _first_alike(words[0])
    for word in words[1:]:
        firsts = _first_alike((firsts * rows + _first_alike(word)).view(np.uint64))
    first_rows = np.flatnonzero(firsts == np.arange(rows))
    code_of_row = np.zeros(rows, dtype=np.min_scalar_type(len(first_rows)))
    code_of_row[first_rows] = np.arange(len(first_rows))
    return CodedBytes(as_bytes([word[first_rows] for word in words]), code_of_row.take(firsts))
