"""Finds a table in an Excel workbook. This module needs the extra `xlsx`."""

from collections.abc import Iterator

from openpyxl.utils import range_boundaries

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.table import Layout, Row, Table, filled_rows, table_of
from drayage._files.workbook import Workbook, Worksheet, put
from drayage._limits import MAX_CELLS, enforce
from drayage._model.faults import suggestion


def xlsx_table(data: bytes, layout: Layout, sheet: str | None) -> Table:
    """The table on the named sheet, or else on the only visible sheet that has one with this layout."""
    try:
        book = Workbook(data)
        chosen = _likely_sheet(book, layout) if sheet is None else _named_sheet(book, sheet)
        rows = _rows(book, chosen) if chosen else []
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # openpyxl answers damage with whatever exception it runs into.
        raise InputError("is damaged, or is not an .xlsx workbook; save it again as .xlsx or .csv") from error
    return table_of(rows, layout)


def _named_sheet(book: Workbook, name: str) -> Worksheet:
    by_name = {sheet.name: sheet for sheet in book.sheets}
    if name not in by_name:
        hint = suggestion(name, by_name) or f"; it has {', '.join(by_name)}"
        raise InputError(f"has no sheet {name!r}{hint}")
    return by_name[name]


def _likely_sheet(book: Workbook, layout: Layout) -> Worksheet | None:
    visible = [sheet for sheet in book.sheets if sheet.is_visible]
    scores = {sheet: layout.best_score(filled_rows(book.rows(sheet), _as_it_is)) for sheet in visible}
    best = max(scores.values(), default=0)
    likely = [sheet for sheet, score in scores.items() if score > best / 2]
    if len(likely) > 1:
        names = ", ".join(repr(sheet.name) for sheet in likely)
        raise InputError(f"has such a table on several sheets ({names}); choose the orders with the option sheet")
    return likely[0] if likely else None


def _rows(book: Workbook, sheet: Worksheet) -> list[Row]:
    merged: list[str] = []
    rows = dict(filled_rows(book.rows(sheet, merged), _as_it_is))
    for row, column, cell in _merged_downwards(rows, merged):
        put(rows[row], column, cell)
    return list(rows.items())


def _as_it_is(cell: Cell) -> Cell:
    return cell


def _merged_downwards(rows: dict[int, list[Cell]], areas: list[str]) -> Iterator[tuple[int, int, Cell]]:
    count = 0
    for area in areas:
        left, top, _, bottom = (bound or 1 for bound in range_boundaries(area))
        count += max(bottom - top, 0)
        enforce("", count, MAX_CELLS, "merged cells")
        for cell in rows.get(top, [])[left - 1 : left]:
            yield from ((row, left - 1, cell) for row in range(top + 1, bottom + 1) if row in rows)
