"""Takes the unit of weight off demands and capacities. They have no unit, but their cells may be formatted with one."""

import re

from drayage._files.box_cells import WEIGHT_UNITS, weight_unit
from drayage._files.cells import text_of
from drayage._files.columns import plain
from drayage._files.table import Table
from drayage._io.notes import note

_WEIGHED = re.compile(rf"(\d+(?:\.\d+)?) ({WEIGHT_UNITS})\.?", re.IGNORECASE)


def with_bare_amounts(table: Table, place: str) -> Table:
    """A column with several units keeps them, and is then refused, because its numbers cannot be added up."""
    for column, title in enumerate(table.header):
        if plain(title) not in ("demand", "capacity"):
            continue
        texts = {row: text_of(cells[column]) for row, cells in table.rows if column < len(cells)}
        found = {row: match for row, text in texts.items() if (match := _WEIGHED.fullmatch(text))}
        if len(units := {weight_unit(match[2]) for match in found.values()}) == 1:
            note(f"{place}: column {title!r} is in {units.pop()}. Demands and capacities are compared as bare numbers.")
            rows = [
                (row, [*cells[:column], found[row][1], *cells[column + 1 :]] if row in found else cells)
                for row, cells in table.rows
            ]
            table = table._replace(rows=rows)
    return table
