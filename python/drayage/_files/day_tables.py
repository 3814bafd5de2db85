"""Reads a day from its three tables: the orders, the sites and the fleet."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.account import ACCOUNT
from drayage._files.assembly import assemble
from drayage._files.assumptions import note_assumptions
from drayage._files.fleet import Fleet, fleet_in
from drayage._files.implausible import note_far_sites
from drayage._files.json_text import is_json, parse_json
from drayage._files.needs import skills_of
from drayage._files.order_places import OrderPlaces
from drayage._files.order_sheet import types_in
from drayage._files.orders import Orders
from drayage._files.site_table import SiteTable
from drayage._files.sources import Source, Sources
from drayage._files.table import Table
from drayage._files.type_cells import PORT, YARD
from drayage._io.notes import note
from drayage._model.end import listed
from drayage._model.faults import value_of
from drayage._model.problem import Problem, with_account
from drayage._model.request import Request
from drayage._model.site import Site
from drayage._model.times import CLOCK_TIME, parse_time


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """A long table is a million small objects that all stay in use. Looking among them for garbage only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting_garbage()
def read_day(source: Source, name: str | None, options: Mapping[str, Any]) -> Problem:
    sources = Sources(options)
    with source.blamed():
        table = sources.table(source, "orders")
    types = types_in(table, sources.choices)
    # A sheet that has its own port has always been complete, whatever else its workbook holds.
    has_port = PORT in types
    site_source, fleet_source = (_companion(sources, source, role, options, has_port) for role in ("sites", "fleet"))
    sites = _site_table(sources, site_source, table, options)
    with source.blamed():
        orders = Orders(table, types, sites, sources.choices, options)
    fleet = read_fleet(sources, fleet_source, options, orders.is_network, orders.weight_unit)
    sources.choices.refuse_unused()
    skills = skills_of([options]) if "skills" in options else skills_of(fleet.kinds, fleet.ticked)
    places = orders.places
    with source.blamed():
        requests, account = orders.read(skills, _last_end(fleet, options))
        if places.shift and fleet.kinds is not None:
            raise InputError("the port's row gives a shift, and so does the option fleet; empty the port's window")

    used = _used_sites(requests, places, [options, *_trucks(fleet)], sites)
    known: list[Site] = []
    if site_source and sites:
        with site_source.blamed():
            known = sites.sites_for(used, orders.is_network, orders.has_times)
    with source.blamed():
        all_sites = places.with_listed(known)
    title = ", ".join(filter(None, (name, orders.date))) or name
    data = {"name": title, "port": places.port, "sites": all_sites, "requests": requests, "fleet": [places.shift]}
    yards = places.with_role(YARD) if orders.is_network else None
    problem = assemble(data, options, source.name, fleet, yards, orders.cell)

    rows = {site: sites.place(site) if sites and site in sites.places.rows else places.place(site) for site in used}
    note_far_sites(problem, rows)
    sources.note_unread_sheets(source)
    for text in (*orders.account(), *(sites.account() if sites else ()), *fleet.account):
        note(text, log=ACCOUNT)
    note_assumptions(problem, options, orders.rows_without("size"), orders.rows_without("service"))
    return with_account(problem, account)


def read_fleet(
    sources: Sources,
    source: Source | None,
    options: Mapping[str, Any],
    is_network: bool,
    weight_unit: str | None = None,
) -> Fleet:
    """Reads a table, or a JSON list as in a problem. Without a source, the option itself is the list."""
    if source is None:
        return Fleet(options.get("fleet"))
    with source.blamed():
        if isinstance(source.content, str) and is_json(Path(source.name), source.content):
            if (kinds := parse_json(source.content)) is None:
                raise InputError([Fault("fleet", "must be a list")])
            return Fleet(kinds)
        table = sources.table(source, "fleet")
        return fleet_in(table, source.name, options.get("decimal"), sources.choices, is_network, weight_unit)


def _companion(
    sources: Sources, orders: Source, role: str, options: Mapping[str, Any], has_port: bool
) -> Source | None:
    if role in options:
        return sources.given(role, orders)
    found = None if has_port else sources.beside(orders, role)
    if found:
        note(f"The sheet {found.sheet!r} is read as the {role}.")
    return found


def _site_table(sources: Sources, source: Source | None, orders: Table, options: Mapping[str, Any]) -> SiteTable | None:
    if source is None:
        return None
    with source.blamed():
        named = {cell for _, cells in orders.rows for cell in cells}
        return SiteTable(sources.table(source, "sites"), options.get("decimal"), sources.choices, named)


def _trucks(fleet: Fleet) -> Sequence[Any]:
    """They have not been validated yet. What is wrong with them is left for the problem to report."""
    return fleet.kinds if isinstance(fleet.kinds, list | tuple) else ()


def _last_end(fleet: Fleet, options: Mapping[str, Any]) -> float:
    """When the last shift ends, or 0 if none says."""
    ends = [options["end"]] if "end" in options else [value_of(truck, "end") for truck in _trucks(fleet)]
    ends = [parse_time(end) if isinstance(end, str) and CLOCK_TIME.fullmatch(end) else end for end in ends]
    return max((end for end in ends if isinstance(end, int | float)), default=0)


def _used_sites(
    requests: Sequence[Request], places: OrderPlaces, trucks: Sequence[Any], sites: SiteTable | None
) -> set[str]:
    used = {request.site for request in requests} | {*places.with_role(YARD), *places.sites, places.port or ""}
    used |= {end.site for request in requests for end in (*listed(request.origin), *listed(request.destination))}
    homes = [name for truck in trucks for key in ("home", "finish") if isinstance(name := value_of(truck, key), str)]
    return used | {(sites and sites.find(name)) or name for name in homes}
