"""Reads a cell under one of the trade's headers, without yet deciding whether it counts."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from drayage._files.cells import Cell, formula_error, is_blank, text_of
from drayage._files.vocabulary import Term

# Exports fill a cell with these until its value is known.
_NOT_YET = ("tbd", "tba", "tbc", "?", "--", "unknown", "pending")
_BARE_NUMBER = re.compile(r"[-+\d.,'\u2019\s]+(?:[eE][-+]?\d+)?")


class Offer(NamedTuple):
    """A filled cell that may give a key its value."""

    header: str
    """The name of its column, which no other column has."""
    cell: Cell
    """The cell as it was typed."""
    value: Any
    """What was read from it. None if it has a fault."""
    fault: str | None = None
    """Why it could not be read."""
    is_own: bool = False
    """Whether its column has our own name."""


def offerer(header: str, term: Term, unit: str, decimal: str | None) -> Callable[[Cell], Offer | None]:
    """The reader for one column. It gives None for a cell that says nothing."""

    def offer(cell: Cell) -> Offer | None:
        if is_blank(cell) or text_of(cell).lower() in _NOT_YET:
            return None
        try:
            if cause := formula_error(cell):
                raise ValueError(cause)
            if not unit or not _BARE_NUMBER.fullmatch(text_of(cell)):
                return Offer(header, cell, term.read(cell, decimal))
            # Written with six decimals, a workbook's 19.125 does not look like thousands.
            digits = cell if isinstance(cell, str) else f"{cell:f}"
            return Offer(header, cell, term.read(f"{digits} {unit}", decimal))
        except ValueError as error:
            return Offer(header, cell, None, str(error))

    return offer
