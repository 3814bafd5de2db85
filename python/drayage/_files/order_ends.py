"""Reads where the containers of a network day are taken and handed in, from the rows of their orders."""

import functools
from collections.abc import Sequence
from typing import Any

from drayage._files.cells import is_blank, spelling_aside, text_of
from drayage._files.labels import Labels
from drayage._files.name_lists import SEPARATORS, listed_names
from drayage._files.order_bounds import ROLES
from drayage._files.order_columns import END_KEYS, ENDS
from drayage._files.order_types import ways_of
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._model.end import End
from drayage._model.faults import suggestion
from drayage._model.kind_of_day import faults_of_the_kind_of_day

_SEPARATORS = (*SEPARATORS, r"\sor\s")
# Only this many names get a suggestion, because each suggestion is compared with every site.
_MOST_SUGGESTIONS = 20
_TERMS = {end: {end, f"{end}_service", *(term for term in ROLES if ROLES[term].part == f"{end}_")} for end in ENDS}
_ABSENCE = {"origin": "is brought no container", "destination": "has no container taken away"}


def assign_ends(sheet: TradeSheet, order: Entry) -> None:
    """Gives the order's site and its ends the cells that are meant for them, which depends on its type."""
    contents = _contents(order)
    if not ways_of(order) or ("type" not in order.values and sheet.is_faulty(order.row, "type")):
        return
    # The terminal is where a loaded container is, and the depot where an empty one is.
    loaded = next((end for end in ENDS if contents[end] - {"empty"}), None)
    empty = next((end for end in ENDS if "empty" in contents[end]), None)
    for key, end in (("terminal", loaded or empty), ("empty_depot", empty)):
        _redirect(sheet, order, key, end)
    _redirect(sheet, order, "terminal_appointment", (loaded or empty) and f"{loaded or empty}_appointment")
    if "import" not in contents["origin"]:
        _redirect(sheet, order, "last_free_day", None)
    for end in ENDS:
        sheet.adopt(order, end)
        if is_blank(order.values.get(end, "?")) and not contents[end]:
            del order.values[end], order.cells[end]
        is_customer = _is_the_customer(sheet, order, end, contents[end])
        if is_customer:
            _move_to_the_stop(sheet, order, end)
        if not contents[end]:
            for key in [key for key in (*order.values, *sheet.offered(order)) if key in _TERMS[end]]:
                sheet.carry(order, sheet.take(order, key), f"an order of this type {_ABSENCE[end]}")


def _contents(order: Entry) -> dict[str, set[str]]:
    """What may be taken at the origin, and handed in at the destination."""
    ways = ways_of(order)
    return {"origin": {way.gives for way in ways if way.gives}, "destination": {way.gets for way in ways if way.gets}}


def _redirect(sheet: TradeSheet, order: Entry, key: str, to: str | None) -> None:
    if offers := sheet.take(order, key):
        if to is None:
            sheet.carry(order, offers, "an order of this type has no use for it")
            return
        for offer in offers:
            sheet.used.setdefault(offer.header, key)
        sheet.offered(order).setdefault(to, []).extend(offers)


def _is_the_customer(sheet: TradeSheet, order: Entry, end: str, contents: set[str]) -> bool:
    """To a dispatcher, an export's or an empty's pick-up is often the stop at the customer."""
    name, site = order.values.get(end), order.values.get("site")
    if not sheet.is_export or contents - {"empty"}:
        return False
    if name is None:
        return end == "origin" and not contents
    if site is None:
        return not contents and not order.values.keys() & {"lat", "x"}
    return spelling_aside(name) == spelling_aside(site)


def _move_to_the_stop(sheet: TradeSheet, order: Entry, end: str) -> None:
    for offer in sheet.take(order, end)[:1]:
        if "site" not in order.values:
            sheet.accept(order, "site", offer)
    keys, offered = ("appointment", "earliest", "latest"), sheet.offered(order)
    if not any(key in offered or key in order.values for key in keys):
        for key in keys:
            if offers := offered.pop(f"{end}_{key}", None):
                sheet.used.update({offer.header: f"{end}_{key}" for offer in offers})
                offered[key] = offers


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
            if stated and not found and _contents(order)[end] == {"empty"}:
                found = depots
            if isinstance(found, ValueError):
                sheet.complain(order.row, end, str(found))
            elif found:
                ends = [end_at(order.row, end, site, terms) for site in found]
                order.values[end] = ends if len(ends) > 1 else ends[0]
            elif stated:
                column = sheet.header(order.row, f"{end}_{stated}")
                sheet.complain(order.row, end, f"is empty, so {column} is for no place; name the site or sites")
        if any(end not in order.values and held - {"empty"} for end, held in _contents(order).items()):
            _check_against_type(sheet, order.row, order.values)


def _check_against_type(sheet: TradeSheet, row: int, request: dict[str, Any]) -> None:
    """The model knows which ends a type needs. It is asked row by row, so that a fault gets its row."""
    for place, cause in faults_of_the_kind_of_day({"requests": [request], "fleet": []}):
        sheet.complain(row, place.rpartition(".")[2], cause)
