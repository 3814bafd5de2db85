"""Reads where the containers of a network day are taken and handed in, from the rows of their orders."""

import functools
from collections.abc import Sequence
from typing import Any

from drayage._files.cells import is_blank, text_of
from drayage._files.labels import Labels
from drayage._files.name_lists import SEPARATORS, listed_names
from drayage._files.order_columns import END_KEYS, ENDS
from drayage._files.order_types import contents_of
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._model.end import End
from drayage._model.faults import suggestion
from drayage._model.kind_of_day import faults_of_the_kind_of_day

_SEPARATORS = (*SEPARATORS, r"\sor\s")
# Only this many names get a suggestion, because each suggestion is compared with every site.
_MOST_SUGGESTIONS = 20


def gather_ends(
    sheet: TradeSheet, orders: Sequence[Entry], sites: Sequence[str], depots: Sequence[str], advice: str
) -> None:
    """Replaces each order's columns of an origin or a destination by the one value that a request takes."""
    labels, unknown = Labels(sites), set()
    built: dict[tuple[Any, ...], End | None] = {}

    @functools.cache
    def sites_in(text: str) -> Sequence[str] | ValueError:
        if is_blank(text) and text not in sites:
            return []
        names = listed_names(text, _SEPARATORS, lambda name: labels.index(name) is not None)
        indices = [labels.index(name) for name in names]
        if None not in indices:
            return [sites[index] for index in dict.fromkeys(indices) if index is not None]
        unknown.add(name := names[indices.index(None)])
        hint = suggestion(name, sites) if len(unknown) <= _MOST_SUGGESTIONS else ""
        return ValueError(f"unknown site {name!r}{hint or f'; {advice}'}")

    def end_at(row: int, end: str, site: str, terms: dict[str, Any]) -> End | str:
        # Many orders share an end, and validating it takes most of the time.
        if not built.get(key := (site, *terms.items())):
            built[key] = sheet.build(End, row, {"site": site, **terms}, f"{end}_")
        return built[key] or site

    for order in orders:
        for end in ENDS:
            found = sites_in(text_of(order.values.pop(end, "")))
            terms = {key: order.values.pop(f"{end}_{key}") for key in END_KEYS if f"{end}_{key}" in order.values}
            stated = next((key for key, value in terms.items() if value or key == "latest"), None)
            if stated and not found and contents_of(order)[end] == {"empty"}:
                found = depots
            if isinstance(found, ValueError):
                sheet.complain(order.row, end, str(found))
            elif found:
                ends = [end_at(order.row, end, site, terms) for site in found]
                order.values[end] = ends if len(ends) > 1 else ends[0]
            elif stated:
                column = sheet.header(order.row, f"{end}_{stated}")
                sheet.complain(order.row, end, f"is empty, so {column} is for no place; name the site or sites")
        if any(end not in order.values and held - {"empty"} for end, held in contents_of(order).items()):
            _check_against_type(sheet, order.row, order.values)


def _check_against_type(sheet: TradeSheet, row: int, request: dict[str, Any]) -> None:
    """The model knows which ends a type needs. It is asked row by row, so that a fault gets its row."""
    for place, cause in faults_of_the_kind_of_day({"requests": [request], "fleet": []}):
        sheet.complain(row, place.rpartition(".")[2], cause)
