"""Reads the kinds of truck from a file of their own."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from drayage._errors import InputError
from drayage._files.cells import Cell, flag, number, text_of
from drayage._files.clock_cells import duration, long_duration, shift_time
from drayage._files.columns import Column, Columns, plain
from drayage._files.driver_terms import RATES, TERMS, hourly_cost
from drayage._files.json_text import is_json, parse_json
from drayage._files.roster import TOTALS, name_drivers
from drayage._files.sheet import Sheet, as_text
from drayage._files.skill_cells import Spellings, skill_names
from drayage._files.table import Layout
from drayage._files.tables import Spelling, content_of, file_table
from drayage._limits import MAX_TRUCK_KINDS, enforce
from drayage._model.hours import preset_name
from drayage._model.truck import Truck


def _count(cell: Cell, decimal: str | None) -> float | None:
    return None if text_of(cell).lower() == "unlimited" else number(cell, decimal)


def _site(cell: Cell, decimal: str | None) -> str:
    """In a column read by `as_text` a dash would be a name, and here it means the default."""
    return text_of(cell)


class Fleet(NamedTuple):
    """The kinds of truck, which are not validated yet unless they come from a table."""

    kinds: Any
    cell: Callable[[int, str], str] | None = None
    """For a table, takes the index of a kind and a key, and gives their row and column."""
    terms: Sequence[Mapping[str, Any]] = ()
    """For a table, each kind's preset, breaks and rates by column. The options may complete them."""


_COLUMNS = Columns(
    {
        "name": Column(as_text),
        "count": Column(_count, ["trucks"]),
        **dict.fromkeys(["start", "end"], Column(shift_time)),
        **dict.fromkeys(["max_stops", "capacity", "slots", "max_trips", "fixed_cost"], Column(number)),
        "turn": Column(duration),
        "skills": Column(skill_names, ["skill"]),
        **dict.fromkeys(["home", "finish"], Column(_site)),
        "returns": Column(lambda cell, _: flag(cell)),
        "max_weight": Column(number),
        "driver": Column(as_text, ["driver name"]),
        "latest_start": Column(shift_time),
        "hours": Column(lambda cell, _: preset_name(text_of(cell))),
        **dict.fromkeys(["max_duration", "max_driving", "break_after"], Column(long_duration)),
        "break_minutes": Column(duration),
        "hourly_cost": Column(lambda cell, decimal: hourly_cost(number(cell, decimal))),
        **dict.fromkeys(RATES, Column(number)),
    }
)
_FLEET = Layout(_COLUMNS.score, "with columns such as name, count, start and end")


def read_fleet(path: Path, spelling: Spelling) -> Fleet:
    """Reads a JSON list as in a problem, or a table with a row for each kind of truck or each driver."""
    content = content_of(path, spelling.encoding)
    if isinstance(content, str) and is_json(path, content):
        return Fleet(parse_json(content))
    table = file_table(content, _FLEET)
    enforce("", len(table.rows), MAX_TRUCK_KINDS, "kinds of truck")
    is_roster = "driver" in _COLUMNS.keys(table.header)
    sheet = Sheet(table, _COLUMNS, [] if is_roster else ["count"], spelling.decimal)
    if unknown := {name: None for entry in sheet.entries for name in entry.extras}:
        raise InputError(f"has unknown columns ({', '.join(unknown)}); the columns are {', '.join(_COLUMNS.by_key)}")
    if not sheet.entries:
        raise InputError("has no kind of truck under its header")
    name_drivers(sheet)
    for entry in sheet.entries:
        # The count is required, because otherwise a remark below the table would become unlimited trucks.
        if "count" in entry.cells or "count" in entry.values:
            continue
        if is_roster:
            sheet.complain(entry.row, "driver", "is empty; name the driver, or give a count for a kind of truck")
        else:
            sheet.complain(entry.row, "count", "must be a number, or the word unlimited")
    _refuse_row_of_totals(sheet)
    terms = [{key: entry.values.pop(key) for key in TERMS if key in entry.values} for entry in sheet.entries]
    fleet: list[Any] = [sheet.build(Truck, entry.row, entry.values) for entry in sheet.entries]
    sheet.raise_faults()
    if "skills" in sheet.keys:
        # Dictionaries show that the column was there even if it is empty, which decides whether the orders' needs bind.
        spellings = Spellings()
        fleet = [truck.to_dict() | {"skills": spellings.unified(truck.skills)} for truck in fleet]
    return Fleet(fleet, lambda index, key: sheet.place(sheet.entries[index].row, key), terms)


def _refuse_row_of_totals(sheet: Sheet) -> None:
    """Read as one more kind of truck, such a row would double the fleet."""
    *kinds, last = sheet.entries
    is_named_so = plain(last.values.get("name", "")) in TOTALS
    if is_named_so and last.values.get("count") == sum(kind.values.get("count") or 0 for kind in kinds):
        sheet.complain(last.row, "name", "looks like a row of totals; delete it, or rename it if it is a kind of truck")
