"""Finds a table in an Excel workbook. This module needs the extra `xlsx`."""

from collections.abc import Iterator
from functools import cached_property

from openpyxl.utils import range_boundaries

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.table import ROWS_SEARCHED, Layout, Row, Table, filled_rows, table_of
from drayage._files.xlsx_cells import Worksheet, XlsxFile, put
from drayage._limits import MAX_CELLS, enforce
from drayage._model.faults import suggestion


class Workbook(bytes):
    """The bytes of a workbook, which are parsed once however many tables are taken from it."""

    def tops(self) -> dict[str, list[Row]]:
        return {sheet.name: rows[:ROWS_SEARCHED] for sheet, rows in self._sheets.items() if sheet.is_visible}

    def table(self, layout: Layout, sheet: str | None) -> Table:
        """The table on the named sheet, or else on the only visible sheet that has one with this layout."""
        name = self._likely_sheet(layout) if sheet is None else sheet
        return table_of([] if name is None else self._named_sheet(name), layout)

    @cached_property
    def _sheets(self) -> dict[Worksheet, list[Row]]:
        try:
            book = XlsxFile(self)
            return {sheet: _rows(book, sheet) for sheet in book.sheets}
        except (InputError, MemoryError):
            raise
        except Exception as error:
            # openpyxl answers damage with whatever exception it runs into.
            raise InputError("is damaged, or is not an .xlsx workbook; save it again as .xlsx or .csv") from error

    def _named_sheet(self, name: str) -> list[Row]:
        by_name = {sheet.name: rows for sheet, rows in self._sheets.items()}
        alike = [other for other in by_name if other.strip().casefold() == name.strip().casefold()]
        if name not in by_name and len(alike) != 1:
            hint = suggestion(name, by_name) or f"; it has {', '.join(map(repr, by_name))}"
            raise InputError(f"has no sheet {name!r}{hint}")
        return by_name[name if name in by_name else alike[0]]

    def _likely_sheet(self, layout: Layout) -> str | None:
        scores = {name: layout.best_score(top) for name, top in self.tops().items()}
        best = max(scores.values(), default=0)
        likely = [name for name, score in scores.items() if score > best / 2]
        if len(likely) > 1:
            names = ", ".join(map(repr, likely))
            cause = "keep one of them, or choose that of the orders with the option sheet"
            raise InputError(f"has such a table on several sheets ({names}); {cause}")
        return likely[0] if likely else None


def _rows(book: XlsxFile, sheet: Worksheet) -> list[Row]:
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
