"""Cells as words: whole numbers of eight bytes each, which numpy and pandas compare much faster than text."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from jcm_report.parsing.tables.columns import Bytes, CodedBytes, Ints

WORD_BYTES = 8
_KEEP_FIRST_BYTES = np.array([256**count - 1 for count in range(WORD_BYTES + 1)], dtype="<u8")  # masks, by count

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


def distinct(words: Words) -> CodedBytes:
    """Numbers the cells by their first word, then refines the numbering with each further word."""
    codes, found = pd.factorize(words[0])
    if len(words) == 1:
        return CodedBytes(as_bytes([np.asarray(found)]), _narrow(codes, len(found)))
    for word in words[1:]:
        word_codes, distinct_words = pd.factorize(word)
        pair_codes = codes * len(distinct_words) + word_codes
        codes, found = pd.factorize(pair_codes.view(np.uint64))
    row_with_code = np.zeros(len(found), dtype=np.intp)
    row_with_code[codes] = np.arange(len(codes))
    return CodedBytes(as_bytes([word[row_with_code] for word in words]), _narrow(codes, len(found)))


def _narrow(codes: Ints, cells: int) -> Ints:
    return codes.astype(np.min_scalar_type(cells))
