"""Reads the kinds of truck, or the drivers, from a table of their own."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from drayage._errors import Fault, InputError
from drayage._files.account import account_of_table
from drayage._files.cells import text_of
from drayage._files.column_choices import DETAILS, Choices
from drayage._files.driver_terms import TERMS
from drayage._files.fleet_columns import FLEET, NETWORK_KEYS
from drayage._files.implausible import note_bare_hours, note_odd_values
from drayage._files.roster import count_trucks
from drayage._files.sheet import Entry
from drayage._files.skill_cells import SKILL_TERMS, Spellings
from drayage._files.table import Table
from drayage._files.trade_sheet import TradeSheet
from drayage._files.when_cells import past_midnight
from drayage._files.wording import rows_named, some_of
from drayage._io.notes import note
from drayage._limits import MAX_TRUCK_KINDS, enforce
from drayage._model.truck import Truck


class Fleet(NamedTuple):
    """The kinds of truck, which are not validated yet unless they come from a table. None if no fleet is given."""

    kinds: Any = None
    cell: Callable[[int, str], str] | None = None
    """For a table, takes the index of a kind and a key, and gives their file, row and column."""
    terms: Sequence[Mapping[str, Any]] = ()
    """For a table, each kind's preset, breaks and rates by column. The options may complete them."""
    ticked: Collection[str] | None = None
    """For a table without a list of skills, the skills that have a column of yes and no."""
    account: Sequence[str] = ()
    """For a table, what became of its columns and rows."""


def fleet_in(
    table: Table, source: str, decimal: str | None, choices: Choices, is_network: bool, weight_unit: str | None
) -> Fleet:
    """Reads a row for each kind of truck or each driver. `weight_unit` is that of the orders, if they state one."""
    enforce("", len(table.rows), MAX_TRUCK_KINDS, "kinds of truck")
    choices.meet(table.header, FLEET.keys)
    keys = FLEET.keys_of(table.header, choices)
    idle = [] if is_network else [name for name, key in zip(table.header, keys, strict=True) if key in NETWORK_KEYS]
    sheet = TradeSheet(
        table, FLEET, [], decimal, choices.over(dict.fromkeys([*idle, *_numbers_of_drivers(table, keys)], DETAILS))
    )
    if not any(map(sheet.has, ("count", "name", "driver"))):
        raise InputError([Fault(f"row {table.header_row}", "needs a column driver, name or count")])
    entries = count_trucks(sheet)
    if not entries:
        raise InputError("has no kind of truck under its header")
    for entry in entries:
        _read_row(sheet, entry)
    _convert_weights(sheet, entries, weight_unit)
    note_odd_values(sheet, entries, "Fleet", weight_unit)
    note_bare_hours(sheet, entries, "Fleet")
    terms = [{key: entry.values.pop(key) for key in TERMS if key in entry.values} for entry in entries]
    fleet: list[Any] = [sheet.build(Truck, e.row, e.values | {"details": sheet.unused(e)}) for e in entries]
    sheet.raise_faults()
    ticked = [skill for skill in SKILL_TERMS if sheet.has(skill)]
    if ticked or sheet.has("skills"):
        # Dictionaries show that the column was there even if it is empty, which decides whether the orders' needs bind.
        spellings = Spellings()
        fleet = [truck.to_dict() | {"skills": spellings.unified(truck.skills)} for truck in fleet]
    account = list(account_of_table(sheet, "Fleet", idle))
    if filled := [name for name in idle if sheet.column(name)]:
        account.append(
            f"Fleet: on a port day, {some_of(map(repr, filled))} cannot bind, and only a network day uses it."
        )
    return Fleet(
        fleet,
        lambda index, key: f"{source}, {sheet.place(entries[index].row, key)}",
        terms,
        None if sheet.has("skills") else ticked,
        account,
    )


def _numbers_of_drivers(table: Table, keys: Sequence[str | None]) -> list[str]:
    """Beside a column Name, a column Driver of numbers is only the drivers' numbers."""
    if "name" not in keys or "driver" not in keys:
        return []
    index = keys.index("driver")
    cells = [text_of(cell) for cell in table.column(index) if cell != ""]
    return [table.header[index]] if all(map(str.isdecimal, cells)) else []


def _read_row(sheet: TradeSheet, entry: Entry) -> None:
    has_own_end = "end" in entry.cells
    sheet.adopt(entry, *(key for key in FLEET.terms if key not in ("driver", "status")))
    sheet.split(entry, "shift", "start", "end")
    if not has_own_end and {"start", "end"} <= entry.values.keys():
        entry.values["end"] = past_midnight(entry.values["start"], entry.values["end"])
    if ticked := [skill for skill in SKILL_TERMS if entry.values.pop(skill, False)]:
        entry.values["skills"] = (*entry.values.get("skills", ()), *ticked)


def _convert_weights(sheet: TradeSheet, entries: Sequence[Entry], unit: str | None) -> None:
    weighed = [entry for entry in entries if "max_weight" in entry.values]
    own = {entry.row: entry.values["max_weight"].unit for entry in weighed}
    common = unit or next(filter(None, own.values()), None)
    for entry in weighed:
        entry.values["max_weight"] = entry.values["max_weight"].converted(common)
    if converted := [row for row, stated in own.items() if stated not in (None, common)]:
        note(f"Fleet: the limit on weight in {rows_named(converted)} is converted to {common}, like the other weights.")
    if common and weighed and (unit is None or None in own.values()):
        note(f"A weight, or a limit on weight, that states no unit is taken to be in {common}.")
