"""Gets chosen columns of a table that may have millions of rows, in which the same cells recur.

`file_table` defines how a table is read. For a long CSV text the Rust core is a shortcut: it splits the rows below the
header that `csv_table` found. The shortcut is taken only where it gives the same cells, and it reports no faults.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage import _core
from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.csv_lines import BLOCK, cells_per_line
from drayage._files.csv_table import csv_table
from drayage._files.table import ROWS_SEARCHED, Layout, Table, cell_of, full_rows
from drayage._files.tables import Content, file_table

Choice = Callable[[Table], Sequence[int]]
"""Looks at a table's header, and gives the positions of the columns that are wanted."""


class CodedColumn(NamedTuple):
    """A column that stores a recurring cell once: row `i` has `cells[codes[i]]`. Cells are in order of first use."""

    name: str
    cells: list[Cell]
    codes: NDArray[np.uint32]


class LongTable(NamedTuple):
    """`head` is the table without its rows, and `rows` has the number that a spreadsheet shows beside each row."""

    head: Table
    rows: NDArray[np.uint32]
    columns: list[CodedColumn]


def long_table(content: Content, layout: Layout, choose: Choice) -> LongTable:
    """The columns that `choose` asks for, in that order."""
    if isinstance(content, str) and (table := split_in_core(content, layout, choose)):
        return table
    return coded(file_table(content, layout), choose)


def coded(table: Table, choose: Choice) -> LongTable:
    """The same for a table that has been read row by row."""
    positions, rows, columns = choose(table), full_rows(table), []
    for position in positions:
        code_of: dict[Cell, int] = {}
        codes = np.fromiter((code_of.setdefault(cells[position], len(code_of)) for _, cells in rows), np.uint32)
        columns.append(CodedColumn(table.header[position], list(code_of), codes))
    return LongTable(table._replace(rows=[]), np.array([row for row, _ in rows], np.uint32), columns)


def split_in_core(text: str, layout: Layout, choose: Choice) -> LongTable | None:
    """What `coded(csv_table(text, layout), choose)` gives, or None if the text is short or has anything irregular."""
    if not (head := _head(text, layout)) or not head.delimiter:
        return None
    positions, text = choose(head), text if text.endswith("\n") else text + "\n"
    if (widths := cells_per_line(text, head.delimiter)) is None:
        return None
    try:
        rows, split = _core.split_columns(text, ord(head.delimiter), head.header_row, len(head.header), positions)
    except ValueError:
        # A row has more cells than the header.
        return None
    columns = [
        CodedColumn(head.header[position], list(map(cell_of, texts)), codes)
        for position, (texts, codes) in zip(positions, split, strict=True)
    ]
    is_cut_off = any(head.header[widths[rows - 1].min() :])
    # The core keeps a row of unusual spaces, which counts as empty.
    if is_cut_off or rows_with(columns, [""] * len(columns)).any():
        return None
    return _without_repeated_headers(LongTable(head, rows, columns), text)


def _head(text: str, layout: Layout) -> Table | None:
    """The header and the delimiter, if the first block of the text holds all the rows that are searched for them."""
    if len(text) <= BLOCK:
        return None
    try:
        top = csv_table(text[: text.rfind("\n", 0, BLOCK) + 1], layout)
    except InputError:
        return None
    return top._replace(rows=[]) if len(top.rows) >= ROWS_SEARCHED else None


def rows_with(columns: Sequence[CodedColumn], cells: Sequence[Cell]) -> NDArray[np.bool_]:
    """Which rows have these cells in these columns."""
    found = np.ones(len(columns[0].codes), bool)
    for column, wanted in zip(columns, cells, strict=True):
        if wanted not in column.cells:
            return np.zeros_like(found)
        found &= np.array([cell == wanted for cell in column.cells])[column.codes]
    return found


def _without_repeated_headers(table: LongTable, text: str) -> LongTable | None:
    """None if a row is like the header in the chosen columns, but is no exact copy of its line."""
    is_header = rows_with(table.columns, [column.name for column in table.columns])
    if not is_header.any():
        return table
    lines = text.split("\n", table.rows[is_header][-1])
    if any(lines[row - 1] != lines[table.head.header_row - 1] for row in table.rows[is_header]):
        return None
    columns = []
    for name, cells, codes in table.columns:
        used, kept = np.unique(codes[~is_header], return_inverse=True)
        columns.append(CodedColumn(name, [cells[code] for code in used], kept.astype(np.uint32)))
    return LongTable(table.head, table.rows[~is_header], columns)
