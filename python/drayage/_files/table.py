"""Rows under a header, from whichever kind of file."""

import datetime
import itertools
import numbers
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from drayage._errors import Fault, InputError
from drayage._files.cells import Cell, decimal_marks, text_of
from drayage._files.listing import refuse_listed
from drayage._limits import MAX_CELLS, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS, enforce

Row = tuple[int, list[Cell]]
"""The number that a spreadsheet shows beside the row, and the cells."""

ROWS_SEARCHED = 100
_OUTER_SPACE = " \t\n\r\f\xa0\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"


class Layout(NamedTuple):
    """How to recognise the header of one kind of table, and how large that table may be."""

    score: Callable[[Sequence[Cell]], int]
    """Takes a row, and gives the number of its cells that belong in the header."""
    description: str
    """The end of the message "has no header row ..."."""
    most_rows: int = MAX_SHEET_ROWS
    """The limit on rows that are not empty."""
    most_columns: int = MAX_SHEET_COLUMNS
    """The limit on columns."""

    def best_score(self, rows: Iterable[Row]) -> int:
        top = itertools.islice(rows, ROWS_SEARCHED)
        return max((self.score(cells[: self.most_columns]) for _, cells in top), default=0)


class Table(NamedTuple):
    """A header, and the rows below it that are not empty."""

    header_row: int
    """The number that a spreadsheet shows beside the header."""
    header: list[str]
    """The name of each column, as it was typed."""
    rows: list[Row]
    """The rows below the header."""
    delimiter: str | None = None
    """The delimiter of a text, in which a short row may have been cut off. None for a workbook or a data frame."""

    def column(self, index: int) -> list[Cell]:
        """The cell of each row. A row that ends before this column has an empty one."""
        return [cells[index] if index < len(cells) else "" for _, cells in self.rows]

    def decimal_mark(self, cells: Iterable[Cell]) -> str | None:
        """The decimal mark of these cells, or None if it is in doubt.

        A number such as 1,5 proves its mark. Without such a number, the mark is a comma if the delimiter is a semicolon
        and a point otherwise, provided that no cell has the other mark.
        """
        texts = {cell for cell in cells if isinstance(cell, str)}
        if marks := decimal_marks(texts):
            return marks.pop() if len(marks) == 1 else None
        usual, other = (",", ".") if self.delimiter == ";" else (".", ",")
        return None if any(other in text for text in texts) else usual


def table_of(source: Iterable[Row], layout: Layout, delimiter: str | None = None) -> Table:
    """Whatever stands above the header is a title. A header that is repeated, as on a new page, is dropped."""
    allowed = itertools.islice(source, layout.most_rows + 1)
    rows = list(itertools.islice(allowed, ROWS_SEARCHED))
    scores = [layout.best_score([row]) for row in rows]
    if max(scores, default=0) == 0:
        raise InputError(f"has no header row {layout.description}")
    rows += allowed
    enforce("", len(rows), layout.most_rows, "or more rows")
    position = scores.index(max(scores))
    number, header = rows[position]
    width = max(index for index, cell in enumerate(header, 1) if cell != "")
    enforce(f"row {number}", width, layout.most_columns, "columns")
    body = [row for row in rows[position + 1 :] if row[1] != header]
    return Table(number, [text_of(cell) for cell in header[: layout.most_columns]], body, delimiter)


def full_rows(table: Table) -> list[Row]:
    """The rows, each with a cell for every column. A row that is cut off, or has text beyond the header, is refused."""
    width = len(table.header)

    def is_ragged(cells: list[Cell]) -> bool:
        is_cut_off = bool(table.delimiter) and any(table.header[len(cells) :])
        return is_cut_off or any(cell != "" for cell in cells[width:])

    def fault(row: int, count: int) -> Fault:
        hint = "; a decimal comma needs quotes or semicolons" if count > width and table.delimiter == "," else ""
        return Fault(f"row {row}", f"has {count} cell{'s' * (count != 1)}, and the header has {width}{hint}")

    ragged = [(row, len(cells)) for row, cells in table.rows if len(cells) != width and is_ragged(cells)]
    refuse_listed(itertools.starmap(fault, ragged), len(ragged))
    return [row if len(row[1]) >= width else (row[0], row[1] + [""] * (width - len(row[1]))) for row in table.rows]


def filled_rows(rows: Iterable[Sequence[Any]], convert: Callable[[Any], Cell], first: int = 1) -> Iterator[Row]:
    """Numbers the rows, and drops those that are empty."""
    count = 0
    for number, row in enumerate(rows, first):
        # A row counts as at least three cells, because even an empty one takes time and memory.
        count += max(len(row), 3)
        if count > MAX_CELLS:
            enforce("", count, MAX_CELLS, "or more cells")
        if row and (cells := list(map(convert, row))).count("") < len(cells):
            yield number, cells


def cell_of(value: Any) -> Cell:
    """Anything that a workbook or a data frame holds, as a number or as the text that a person would have typed."""
    if isinstance(value, str):
        text = value.strip(_OUTER_SPACE)
        # Exports write ="007" so that a spreadsheet keeps the zeros.
        return text[2:-1] if text.startswith('="') and re.fullmatch('="[^"]*"', text) else text
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, numbers.Integral):
        # A whole number becomes text, so that a long booking number keeps every digit.
        return str(value)
    if isinstance(value, numbers.Real | Decimal):
        return "" if value != value else float(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(value, datetime.time):
        clock = cell_of(datetime.datetime.combine(datetime.date.min, value, None) - datetime.datetime.min)
        return clock if value.utcoffset() is None else value.isoformat("seconds")
    if isinstance(value, datetime.datetime):
        is_zoned = value.utcoffset() is not None
        return (
            datetime.datetime.isoformat(value, " ", "seconds")
            if is_zoned
            else f"{value.date()} {cell_of(value.time())}"
        )
    if is_list(value):
        return "; ".join(text_of(cell_of(item)) for item in value)
    if isinstance(value, dict):
        # Text is put before numbers, so that an alternative reads "DLO 15".
        return " ".join(text_of(cell_of(item)) for item in sorted(value.values(), key=lambda v: not isinstance(v, str)))
    return str(value)


def is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
