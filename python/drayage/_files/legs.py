"""The columns and the times of a table of travel times, whether they are fixed or observed."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from drayage._errors import Fault, InputError
from drayage._files.cells import Cell, formula_error, is_blank, number, text_of
from drayage._files.clock_cells import duration
from drayage._files.columns import Column, Columns
from drayage._files.sheet import as_text
from drayage._files.table import Table
from drayage._io.notes import note
from drayage._limits import MAX_NUMBER
from drayage._model.faults import suggestion
from drayage._model.matrix import Floats

LEG_COLUMNS = Columns(
    {
        "origin": Column(as_text, ["from", "source"]),
        "destination": Column(as_text, ["to", "target"]),
        "minutes": Column(duration, ["min"]),
        "seconds": Column(number),
        "km": Column(number, ["kilometres", "kilometers", "distance km"]),
        "departure": Column(as_text),
    }
)


def time_key(table: Table) -> str:
    """The key of the column that has the times. Where a table has both, the minutes count."""
    keys = LEG_COLUMNS.keys(table.header)
    return "seconds" if "seconds" in keys and "minutes" not in keys else "minutes"


def positions_of(table: Table, wanted: Sequence[str]) -> list[int]:
    """The column of each wanted key. The header must have each of them exactly once."""
    keys = LEG_COLUMNS.keys(table.header)
    unknown = [name for name, key in zip(table.header, keys, strict=True) if not key]

    def causes() -> Iterator[str]:
        for key in wanted:
            if key not in keys:
                hint = suggestion(key, unknown).replace("did you mean", "is it")
                yield f"needs a column {key}{', or seconds' if key == 'minutes' else ''}{hint}"
            elif keys.count(key) > 1:
                yield f"two columns give {key}; remove or rename one"

    place = f"row {table.header_row}" if table.header_row > 0 else "header"
    if faults := [Fault(place, cause) for cause in causes()]:
        raise InputError(faults)
    return [keys.index(key) for key in wanted]


def leg_minutes(
    cells: Sequence[Cell], key: str, decimal: str | None, absence: str, words: Collection[str]
) -> tuple[Floats, dict[int, str]]:
    """The minutes or km of each cell in the column `key`, and by index the cause for each cell that is wrong.

    A blank cell gives infinity, and so does one of the `words`. `absence` says what that means, such as "no road".
    """
    read, minutes, causes = LEG_COLUMNS.by_key[key].read, np.full(len(cells), math.inf), {}
    for index, cell in enumerate(cells):
        try:
            value = read(cell, decimal)
            if not 0 <= value <= MAX_NUMBER:
                limits = f"from 0 to {MAX_NUMBER:g} {key}"
                raise ValueError(f"must be {limits}, or a dash for {absence}, not {text_of(cell)!r}")
            minutes[index] = value
        except ValueError as error:
            # Blank cells are looked for last, because nearly every cell of a long table is a number.
            if not is_blank(cell) and text_of(cell).lower() not in words:
                causes[index] = formula_error(cell) or str(error)
    return minutes / 60 if key == "seconds" else minutes, causes


def note_missing_roads(table: str, absent: np.ndarray, sites: Sequence[str]) -> None:
    """Tells the user that the pairs of sites which the `table` leaves out count as no road."""
    if absent.any():
        example = "{} to {}".format(*(sites[index] for index in divmod(int(absent.argmax()), len(sites))))
        note(f"{table} has no time for {absent.sum():,} pairs, such as {example}; they count as no road.", "travel")
