"""Ways to work on millions of rows that leave no large array behind but the result."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

BLOCK_ROWS = 65_536  # few enough for the work on them to stay in the processor's cache


def blocks(rows: int) -> Iterator[slice]:
    for start in range(0, rows, BLOCK_ROWS):
        yield slice(start, start + BLOCK_ROWS)


def by_blocks(function: Callable[..., Array], *arrays: Array) -> Array:
    """As `function(*arrays)`, for a function that treats each row by itself."""
    rows = len(arrays[0])
    if rows <= BLOCK_ROWS:
        return function(*arrays)
    result = None
    for block in blocks(rows):
        part = function(*(array[block] for array in arrays))
        if result is None:
            result = np.empty(rows, dtype=part.dtype)
        result[block] = part
    assert result is not None
    return result


def rows_where(mask: Array) -> Array:
    """As `np.flatnonzero`, in half its memory."""
    rows = np.empty(np.count_nonzero(mask), dtype=np.int32)
    filled = 0
    for block in blocks(len(mask)):
        found = np.flatnonzero(mask[block]) + block.start
        rows[filled : filled + len(found)] = found
        filled += len(found)
    return rows


def constant(value: object, rows: int, dtype: type[np.generic] | np.dtype[Any]) -> Array:
    """One value in every row. A long one takes no memory, and cannot be written to."""
    if rows <= BLOCK_ROWS:
        return np.full(rows, value, dtype=dtype)
    return np.broadcast_to(np.array(value, dtype=dtype), rows)


def compact(array: Array) -> Array:
    """The same values, as a `constant` if they are all one."""
    if len(array) > BLOCK_ROWS and array.min() == array.max():
        return constant(array[0], len(array), array.dtype)
    return array


def picked(array: Array, rows: Array) -> Array:
    """`array[rows]`. Where the rows follow one another it is a view, so do not write to it."""
    if array.strides == (0,):
        return constant(array[0], len(rows), array.dtype)
    if len(rows) and rows[-1] - rows[0] == len(rows) - 1 and (rows[1:] > rows[:-1]).all():
        return array[rows[0] : rows[-1] + 1]
    return array.take(rows)
