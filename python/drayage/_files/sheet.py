"""A table whose columns are keys: each row becomes a dictionary, and each fault gets its row and column."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from drayage._errors import Fault, InputError
from drayage._files.cells import Cell, degrees, formula_error, is_blank, text_of
from drayage._files.columns import Columns, Reader
from drayage._files.table import Table, column_letter
from drayage._model.record import Record

_Record = TypeVar("_Record", bound=Record)


class Entry(NamedTuple):
    """One row of a sheet. Empty cells are left out."""

    row: int
    """The number that a spreadsheet shows beside the row."""
    cells: dict[str, Cell]
    """The cells as they were typed, by key."""
    values: dict[str, Any]
    """What was read from each cell, by key. A cell with a fault has no value."""
    extras: dict[str, str]
    """The text in the columns that have no key, by header."""


def as_text(cell: Cell, decimal: str | None) -> str:
    return text_of(cell)


class Sheet:
    """Collects faults, so that all of them are reported at once by `raise_faults`."""

    def __init__(
        self,
        table: Table,
        columns: Columns,
        required: Sequence[str],
        decimal: str | None,
        keys: Sequence[str | None] | None = None,
    ) -> None:
        """`keys` has the key of each column, if the headers alone do not decide that."""
        self._table, self._columns = table, columns
        self._faults: dict[tuple[int, str], str] = {}
        self.keys = columns.keys(table.header) if keys is None else keys
        if faults := list(self._header_faults(required)):
            raise InputError(faults)
        readers = self._readers()
        self._decimal = decimal or table.decimal_mark(
            # In degrees a mark is always the decimal one. An added 0 keeps 33,755 from looking like thousands.
            f"{cell}0" if read is degrees and isinstance(cell, str) else cell
            for _, cells in table.rows
            for cell, read in zip(cells, readers, strict=False)
            if read is not as_text
        )
        self.entries = [self._entry(*row) for row in table.rows]

    def complain(self, row: int, key: str, cause: str) -> None:
        """Only the first complaint about a cell is kept; later ones follow from it."""
        self._faults.setdefault((row, key), cause)

    def is_faulty(self, row: int, *keys: str) -> bool:
        return any((row, key) in self._faults for key in keys)

    def build(self, model: type[_Record], row: int, values: Mapping[str, Any], prefix: str = "") -> _Record | None:
        """`prefix` turns a key of the model into that of its column."""
        try:
            return model.from_dict(values)
        except InputError as error:
            for place, cause in error.faults:
                self.complain(row, prefix + re.split(r"[.\[]", place)[0], cause)
            return None

    def place(self, row: int, key: str) -> str:
        """The row, and the column by its header. A column that the table lacks goes by its key."""
        if key in self.keys:
            return f"row {row}, column {self._table.header[self.keys.index(key)]}"
        is_column = key in self._columns.by_key or (key and key in self._table.header)
        return f"row {row}, column {key}" if is_column else f"row {row}"

    def raise_faults(self) -> None:
        faults = sorted(self._faults.items(), key=lambda fault: fault[0][0])
        if faults:
            raise InputError(Fault(self.place(row, key), cause) for (row, key), cause in faults)

    def _readers(self) -> list[Reader]:
        return [self._columns.by_key[key].read if key else as_text for key in self.keys]

    def _given_keys(self) -> list[str | None]:
        return list(self.keys)

    def _objection(self, index: int) -> tuple[str, str] | None:
        """The absent key that a column without one resembles, and what to do about it. A plain sheet has none."""
        return None

    def _header_faults(self, required: Sequence[str]) -> Iterator[Fault]:
        place = f"row {self._table.header_row}" if self._table.header_row > 0 else "header"
        first: dict[str, int] = {}
        meant = set()
        for index, (name, key) in enumerate(zip(self._table.header, self.keys, strict=True)):
            if key and first.setdefault(key, index) != index:
                letters = f"{column_letter(first[key])} and {column_letter(index)}"
                yield Fault(place, f"the columns {letters} both give {key}; remove or rename one")
            elif not key and (objection := self._objection(index)):
                meant.add(objection[0])
                yield Fault(f"{place}, column {name}", "unknown column; did you mean {!r}? {}".format(*objection))
        yield from (Fault(place, self._lacking(key)) for key in required if key not in {*self._given_keys(), *meant})

    def _lacking(self, key: str) -> str:
        return f"needs a column {key}"

    def _entry(self, row: int, cells: Sequence[Cell]) -> Entry:
        entry, header = Entry(row, {}, {}, {}), self._table.header
        for index, cell in enumerate(cells):
            if cell == "":
                continue
            if index >= len(header):
                cause = f"{text_of(cell)!r} in column {column_letter(index)} has no header"
                self.complain(row, "", f"{cause}; add one, or put quotes around text that contains the delimiter")
            elif key := self.keys[index]:
                self._read(entry, key, cell)
            else:
                name = header[index] or f"column {column_letter(index)}"
                entry.extras[f"{name} ({column_letter(index)})" if name in entry.extras else name] = text_of(cell)
        return entry

    def _read(self, entry: Entry, key: str, cell: Cell) -> None:
        read = self._columns.by_key[key].read
        if read is not as_text and is_blank(cell):
            return
        entry.cells[key] = cell
        try:
            if cause := formula_error(cell):
                raise ValueError(cause)
            entry.values[key] = read(cell, self._decimal)
        except ValueError as error:
            self.complain(entry.row, key, str(error))
