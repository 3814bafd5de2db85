"""Finds the sites that a table's labels name."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from drayage._errors import Fault
from drayage._files.cells import Cell, spelling_aside, text_of
from drayage._files.listing import refuse_listed
from drayage._model.faults import suggestion


class Labels:
    """Finds a site by its id, or failing that by another spelling that fits no other site."""

    def __init__(self, sites: Sequence[str]) -> None:
        self.sites = sites
        self._found: dict[Cell, int | None] = {site: index for index, site in enumerate(sites)}
        self._loose: dict[str, int | None] = {}
        for index, site in enumerate(sites):
            self._loose[_folded(site)] = None if _folded(site) in self._loose else index

    def index(self, cell: Cell) -> int | None:
        if cell not in self._found:
            self._found[cell] = self._found.get(text_of(cell), self._loose.get(_folded(text_of(cell))))
        return self._found[cell]

    def indices(self, cells: Sequence[Cell], kind: str) -> NDArray[np.intp]:
        """The site of each label, or -1. A site without a label is refused as having no `kind`, such as "row"."""
        found = {cell: self.index(cell) for cell in set(cells)}
        present = set(found.values())
        if missing := [site for index, site in enumerate(self.sites) if index not in present]:
            others = sorted(text_of(cell) for cell, index in found.items() if index is None)
            faults = (Fault("", f"has no {kind} for the site {site!r}{suggestion(site, others)}") for site in missing)
            refuse_listed(faults, len(missing))
        numbers = {cell: -1 if index is None else index for cell, index in found.items()}
        return np.fromiter(map(numbers.__getitem__, cells), np.intp, len(cells))


def _folded(text: str) -> str:
    # Leading zeros do not count, because a spreadsheet turns 007 into 7.
    return text.lstrip("0") if text.isdecimal() else spelling_aside(text)
