"""Reads where the containers of a network day are taken and handed in, from the rows of their orders."""

import functools
from collections.abc import Sequence
from typing import Any

from drayage._files.cells import is_blank
from drayage._files.labels import Labels
from drayage._files.name_lists import SEPARATORS, listed_names
from drayage._files.order_columns import END_KEYS, ENDS
from drayage._files.sheet import Entry, Sheet
from drayage._model.end import End
from drayage._model.faults import suggestion
from drayage._model.kind_of_day import faults_of_the_kind_of_day

_SEPARATORS = (*SEPARATORS, r"\sor\s")
# Only this many names get a suggestion, because each suggestion is compared with every site.
_MOST_SUGGESTIONS = 20


def gather_ends(sheet: Sheet, orders: Sequence[Entry], sites: Sequence[str]) -> None:
    """Replaces each order's columns of an origin or a destination by the one value that a request takes."""
    labels, unknown = Labels(sites), set()

    @functools.cache
    def sites_in(text: str) -> list[str] | str:
        """The sites that a cell names, or else what is wrong with it."""
        if is_blank(text) and text not in sites:
            return []
        names = listed_names(text, _SEPARATORS, lambda name: labels.index(name) is not None)
        indices = [labels.index(name) for name in names]
        if None not in indices:
            return [sites[index] for index in dict.fromkeys(indices) if index is not None]
        unknown.add(name := names[indices.index(None)])
        hint = suggestion(name, sites) if len(unknown) <= _MOST_SUGGESTIONS else ""
        return f"unknown site {name!r}{hint or '; give it a row of type TERMINAL or DEPOT'}"

    for order in orders:
        for end in ENDS:
            found = sites_in(order.values.pop(end, ""))
            terms = {key: order.values.pop(f"{end}_{key}") for key in END_KEYS if f"{end}_{key}" in order.values}
            if isinstance(found, str):
                sheet.complain(order.row, end, found)
            elif found:
                built = [sheet.build(End, order.row, {"site": site, **terms}, f"{end}_") for site in found]
                ends = [each or site for each, site in zip(built, found, strict=True)]
                order.values[end] = ends if len(ends) > 1 else ends[0]
            elif key := next((key for key, value in terms.items() if value or key == "latest"), None):
                sheet.complain(order.row, end, f"is empty, so {end}_{key} is for no place; name the site or sites")
        _check_against_type(sheet, order.row, order.values)


def _check_against_type(sheet: Sheet, row: int, request: dict[str, Any]) -> None:
    """The model knows which ends a type needs and can use. It is asked row by row, so that a fault gets its row."""
    for place, cause in faults_of_the_kind_of_day({"requests": [request], "fleet": []}):
        sheet.complain(row, place.rpartition(".")[2], cause)
