"""What the reader of each format gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from drayage._files.cells import Cell, formula_error
from drayage._files.table import cell_of

UNCALCULATED = "#UNCALCULATED!"
# No spreadsheet program has more columns, so a cell beyond them is damage.
MOST_COLUMNS = 16_384

Line = tuple[int, dict[int, Cell], bool]
"""A row's number, its cells that are not empty by column from 0, and whether it is hidden."""


class Merge(NamedTuple):
    """Cells that are merged down a column."""

    column: int
    top: int
    bottom: int


@dataclass
class Worksheet:
    """Lines are read only when they are asked for. The two lists are complete once all have been."""

    name: str
    is_visible: bool = True
    lines: Iterable[Line] = ()
    merges: list[Merge] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)


def text_cell(text: str) -> Cell:
    """The text with plain line ends, as it would come from a CSV file."""
    return cell_of(text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text)


def error_cell(text: str) -> Cell:
    """Programs have errors of their own, such as Err:502, which must not pass for text."""
    return text if formula_error(text) else "#VALUE!"
