"""Finds a table in a workbook of any format."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.table import ROWS_SEARCHED, Layout, Row, Table, column_letter, table_of
from drayage._files.wording import some_of
from drayage._files.workbooks.amounts import with_bare_amounts
from drayage._files.workbooks.formats import sheets_of
from drayage._files.workbooks.worksheet import MOST_COLUMNS, Worksheet
from drayage._io.notes import note
from drayage._limits import MAX_CELLS, enforce
from drayage._model.faults import suggestion

_listed = partial(some_of, most=20)


class Workbook:
    """Each sheet is parsed once, and only as far as it is needed."""

    def __init__(self, data: bytes, path: Path, encoding: str | None = None) -> None:
        self._path = path
        self._cells_read = 0
        with _refusing_damage():
            sheets = sheets_of(data, path, encoding)
            self._sheets = {sheet.name: sheet for sheet in sheets}
            if len(self._sheets) < len(sheets):
                raise ValueError("two sheets have one name")
        self._unread = {sheet.name: self._filled_rows(sheet) for sheet in sheets}
        self._read: dict[str, list[Row]] = {sheet.name: [] for sheet in sheets}
        self._hidden_rows: dict[str, set[int]] = {sheet.name: set() for sheet in sheets}
        self._failures: dict[str, InputError] = {}

    def tops(self) -> dict[str, list[Row]]:
        return {name: self._rows(name, ROWS_SEARCHED) for name, sheet in self._sheets.items() if sheet.is_visible}

    def table(self, layout: Layout, sheet: str | None) -> Table:
        """The table on the named sheet, or else on the only visible sheet that has one with this layout."""
        name = self._likely_sheet(layout) if sheet is None else self._named_sheet(sheet)
        if name is None:
            return table_of([], layout)
        # One row more than the limit is enough to be refused.
        rows = self._rows(name, layout.most_rows + 1)
        table = table_of(_with_merges(rows, self._sheets[name]), layout)
        # As in a CSV file that is saved from the sheet, a filled column without a title is still a column.
        width = min(max((len(cells) for _, cells in table.rows), default=0), layout.most_columns)
        table = table._replace(header=table.header + [""] * (width - len(table.header)))
        place = f"{self._path}, sheet {name!r}"
        self._note_hidden(name, table, place)
        return with_bare_amounts(table, place)

    def _named_sheet(self, name: str) -> str:
        if name in self._sheets:
            return name
        alike = [other for other in self._sheets if other.strip().casefold() == name.strip().casefold()]
        if len(alike) != 1:
            hint = suggestion(name, self._sheets) or f"; it has {_listed([*map(repr, self._sheets)] or ['none'])}"
            raise InputError(f"has no sheet {name!r}{hint}")
        return alike[0]

    def _likely_sheet(self, layout: Layout) -> str | None:
        scores = {name: layout.best_score(top) for name, top in self.tops().items()}
        best = max(scores.values(), default=0)
        likely = [name for name, score in scores.items() if score > best / 2]
        if len(likely) > 1:
            advice = "keep only one, or choose the sheet of orders with the option sheet"
            raise InputError(f"has such a table on several sheets ({_listed(map(repr, likely))}); {advice}")
        if likely:
            return likely[0]
        for name in self._sheets:
            if name not in scores and layout.best_score(self._rows(name, ROWS_SEARCHED)):
                raise InputError(f"has such a table only on the hidden sheet {name!r}; unhide it")
        return None

    def _rows(self, name: str, count: int) -> list[Row]:
        """The first filled rows of a sheet."""
        # A sheet that failed once would seem to end at the fault if it were asked for again.
        if name in self._failures:
            raise self._failures[name]
        rows = self._read[name]
        try:
            with _refusing_damage():
                rows += itertools.islice(self._unread[name], max(count - len(rows), 0))
        except InputError as error:
            self._failures[name] = error
            raise
        return rows[:count]

    def _filled_rows(self, sheet: Worksheet) -> Iterator[Row]:
        last = 0
        for number, filled, is_hidden in sheet.lines:
            width = max(filled, default=-1) + 1
            if number <= last or width > MOST_COLUMNS or min(filled, default=0) < 0:
                raise ValueError("a row or a cell is out of place")
            last = number
            # A row counts as at least three cells, because even an empty one takes time.
            self._cells_read += max(width, 3)
            enforce("", self._cells_read, MAX_CELLS, "or more cells")
            if filled:
                cells: list[Cell] = [""] * width
                for column, cell in filled.items():
                    cells[column] = cell
                if is_hidden:
                    self._hidden_rows[sheet.name].add(number)
                yield number, cells

    def _note_hidden(self, name: str, table: Table, place: str) -> None:
        if rows := [number for number, _ in table.rows if number in self._hidden_rows[name]]:
            which = f"row {rows[0]} is" if len(rows) == 1 else f"rows {_listed(_runs(rows))} are"
            note(f"{place}: {which} hidden or filtered out, and read like any other. Delete a row to leave it out.")
        width = len(table.header)
        hidden = {column for columns in set(self._sheets[name].hidden_columns) for column in columns[:width]}
        columns = [
            column_letter(column) + f" ({title!r})" * bool(title)
            for column, title in enumerate(table.header)
            if column in hidden and any(cell != "" for cell in table.column(column))
        ]
        if columns:
            which = f"column {columns[0]} is" if len(columns) == 1 else f"columns {_listed(columns)} are"
            note(f"{place}: {which} hidden, and read like any other.")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # The libraries for zip, XML and .xls answer damage with whatever exception they run into.
        raise InputError("is damaged, or is not a workbook; save it again as .xlsx or .csv") from error


def _with_merges(rows: list[Row], sheet: Worksheet) -> list[Row]:
    """The rows, where a cell that is merged down a column stands in each of its rows."""
    if not sheet.merges or not rows:
        return rows
    by_number = {number: cells.copy() for number, cells in rows}
    count = 0
    for column, top, bottom in sheet.merges:
        if not 0 <= column < len(by_number.get(top, ())):
            continue
        below = range(top + 1, min(bottom, rows[-1][0]) + 1)
        enforce("", count := count + max(below.stop - below.start, 0), MAX_CELLS, "merged cells")
        for cells in filter(None, map(by_number.get, below)):
            if (missing := column + 1 - len(cells)) > 0:
                enforce("", count := count + missing, MAX_CELLS, "merged cells")
                cells += [""] * missing
            cells[column] = by_number[top][column]
    return list(by_number.items())


def _runs(numbers: Sequence[int]) -> list[str]:
    """Numbers that follow each other are joined: 4, 7 to 9."""
    runs = ([n for _, n in run] for _, run in itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [text for run in runs for text in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run))]
