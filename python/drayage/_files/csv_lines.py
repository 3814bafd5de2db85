"""Counts the cells in each line of a CSV text, quickly enough for millions of lines."""

import numpy as np
from numpy.typing import NDArray

# The text is examined this many characters at a time, which keeps the arrays small. It is also the longest cell that
# Python's CSV reader takes by default.
BLOCK = 1 << 17


def cells_per_line(text: str, delimiter: str) -> NDArray[np.int32] | None:
    """The counts, or None unless every line is a plain row, which all CSV readers split in the same way.

    A plain row is shorter than a block, ends with a line break, and has quotes only around whole cells or doubled
    inside them.
    """
    counts, start = [], 0
    while start < len(text):
        end = text.rfind("\n", start, start + BLOCK) + 1
        if not end or (block := _cells_in_block(text[start:end].encode(errors="replace"), delimiter)) is None:
            return None
        counts.append(block)
        start = end
    return np.concatenate(counts)


def _cells_in_block(block: bytes, delimiter: str) -> NDArray[np.int32] | None:
    data = np.frombuffer(block, np.uint8)
    ends_line = data == ord("\n")
    ends_cell = ends_line | (data == ord(delimiter))
    if b'"' in block:
        is_quote = data == ord('"')
        # An odd number of quotes up to a character means that it is quoted. A doubled quote closes and opens again.
        is_quoted = np.logical_xor.accumulate(is_quote)
        is_text = ~(ends_cell | is_quote)
        opens_late = is_quote & is_quoted & np.roll(is_text, 1)
        closes_early = is_quote & ~is_quoted & np.roll(is_text, -1)
        if (opens_late | closes_early | (ends_line & is_quoted)).any():
            return None
        ends_cell &= ~is_quoted
    last_cells = np.flatnonzero(ends_line[np.flatnonzero(ends_cell)])
    return np.diff(last_cells, prepend=-1).astype(np.int32)
