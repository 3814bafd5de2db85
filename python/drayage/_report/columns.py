"""Fits a table to a terminal. Unlike rich's tables, this keeps phrases whole, and is quick with thousands of rows."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len, chop_cells

Cell = Sequence[str]
"""Phrases, each of which stays on one line if it can."""

_GUTTER = "  "
_NARROWEST = 8


class Column(NamedTuple):
    """An `optional` column is shown only where there is room for it. Of several, the last one goes first."""

    title: str
    right: bool = False
    optional: bool = False


def lay_out(columns: Sequence[Column], rows: Sequence[Sequence[Cell]], width: int) -> list[list[str]]:
    """The lines of the header, then those of each row. A column with nothing in it is left out."""
    table = [[[column.title] for column in columns], *rows]
    shown = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    widths = {index: max(cell_len(" ".join(row[index])) for row in table) for index in shown}
    for index in reversed(shown):
        if columns[index].optional and _excess(widths, width) > 0:
            del widths[index]
    # Columns first shrink only as far as keeps their phrases whole, because a break within a phrase is harder to read.
    _narrow(
        widths, {index: _room_for_most([row[index] for row in rows], columns[index].title) for index in widths}, width
    )
    _narrow(widths, dict.fromkeys(widths, _NARROWEST), width)

    def lines_of(row: Sequence[Cell]) -> list[str]:
        lines = zip_longest(*(_wrap(row[index], room) for index, room in widths.items()), fillvalue="")
        return [
            _GUTTER.join(_pad(text, widths[i], columns[i].right) for i, text in zip(widths, line, strict=True)).rstrip()
            for line in lines
        ]

    return [lines_of(row) for row in table]


def _excess(widths: dict[int, int], width: int) -> int:
    return sum(widths.values()) + len(_GUTTER) * (len(widths) - 1) - width


def _room_for_most(cells: Sequence[Cell], title: str) -> int:
    """Returns a width that fits nine phrases in ten, so that a few long ones do not squeeze the other columns."""
    lengths = sorted(cell_len(phrase) for cell in cells for phrase in cell)
    return max(len(title), lengths[len(lengths) * 9 // 10])


def _narrow(widths: dict[int, int], floors: dict[int, int], width: int) -> None:
    while _excess(widths, width) > 0 and (loose := [index for index in widths if widths[index] > floors[index]]):
        widths[max(loose, key=widths.__getitem__)] -= 1


def _wrap(cell: Cell, room: int) -> list[str]:
    lines: list[str] = []
    for phrase in cell:
        words = [phrase] if cell_len(phrase) <= room else phrase.split(" ")
        for piece in (
            piece for word in words for piece in (chop_cells(word, room) if cell_len(word) > room else [word])
        ):
            if lines and cell_len(lines[-1]) + 1 + cell_len(piece) <= room:
                lines[-1] += " " + piece
            else:
                lines.append(piece)
    return lines


def _pad(text: str, room: int, right: bool) -> str:
    padding = " " * (room - cell_len(text))
    return padding + text if right else text + padding
