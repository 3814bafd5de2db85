"""Names the rows whose values are valid, but most likely in another unit or mistyped."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from drayage._files.box_cells import KILOGRAMS
from drayage._files.cells import text_of
from drayage._files.clock_cells import bare_number, military_time
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named, some_of
from drayage._io.notes import note
from drayage._model.problem import Problem
from drayage._model.roads import DEFAULT_DETOUR, DEFAULT_SPEED_KMH, great_circle_km
from drayage._model.times import format_time

_STAYS = ("service", "live_time", "drop_time", "turn", "origin_service", "destination_service")
_TIMES = [part + side for part in ("", "origin_", "destination_") for side in ("earliest", "latest")]
_HOURS = ("start", "latest_start", "end", "opens", "closes")
_CLOSINGS = (*_TIMES[1::2], "end", "closes")
_NIGHT_OR_DAY = re.compile(r"(?<![\d:])[1-5]:\d\d$")
_SHORTEST_STAY, _LONGEST_STAY = 4, 10 * 60
_LAST_MINUTE = 7 * 24 * 60
_LIGHTEST_KG, _HEAVIEST_KG = 100, 60_000
# A truck cannot go this far and come back in one day.
_FARTHEST_KM = 600
_MOST_SITES_COMPARED = 200
_MOST_NAMED = 5


def note_odd_values(sheet: TradeSheet, entries: Sequence[Entry], title: str, weight_unit: str | None = None) -> None:
    # A textbook day with x and y has units of its own. Only a fraction shows there that hours were meant.
    is_textbook = "x" in sheet.keys
    found: dict[tuple[str, str], list[tuple[Entry, str]]] = {}
    for entry in entries:
        for key, doubt, reading in _doubts(entry, is_textbook, weight_unit):
            example = f"{text_of(entry.cells[key])!r} is {reading}"
            found.setdefault((sheet.header(entry.row, key), doubt), []).append((entry, example))
    for (header, doubt), cells in found.items():
        rows = rows_named([entry.row for entry, _ in cells])
        note(f"{title}: the column {header!r} is implausible in {rows}, where {cells[0][1]}. {doubt}")


def note_bare_hours(sheet: TradeSheet, entries: Sequence[Entry], title: str) -> None:
    """Says how a shift's or a site's times were read, where they are numbers that could be clock times."""
    cells = [(entry, key) for entry in entries for key in _HOURS if key in entry.cells and key in entry.values]
    bare = {
        (entry.row, key): bare_number(entry.cells[key]) for entry, key in cells if text_of(entry.cells[key])[0] != "0"
    }
    doubtful = [(entry, key) for entry, key in cells if military_time(bare.get((entry.row, key)) or -1)]
    if doubtful and "x" not in sheet.keys:
        readings = {f"{text_of(entry.cells[key])} as {format_time(entry.values[key])}": None for entry, key in doubtful}
        rows = rows_named([entry.row for entry, _ in doubtful])
        note(
            f"{title}: the numbers in {rows} are read as times, {some_of(readings)}. To be sure, write them like 8:00."
        )


def _doubts(entry: Entry, is_textbook: bool, weight_unit: str | None) -> Iterator[tuple[str, str, str]]:
    for key, value in entry.values.items():
        if not isinstance(value, float | int) or key not in entry.cells or value <= 0:
            continue
        if key in _STAYS and value < _SHORTEST_STAY and (value % 1 or not is_textbook):
            yield key, "A number is minutes; for hours, write it like 1.5 h or 1:30.", f"{60 * value:g} seconds"
        elif key in _STAYS and value > _LONGEST_STAY and not is_textbook:
            yield key, "Is it in seconds, or a time of day?", f"{value / 60:,.3g} hours"
        elif key in _TIMES and value > _LAST_MINUTE and not is_textbook and bare_number(entry.cells[key]):
            yield key, "A number is minutes; write a time like 8:00.", f"{value / 1440:,.0f} days after midnight"
        elif key in _CLOSINGS and _NIGHT_OR_DAY.search(text_of(entry.cells[key])):
            yield key, "For the afternoon, add PM.", "in the night"
        elif key in ("max_duration", "max_driving") and value > 24 * 60 and not is_textbook:
            yield key, "It is the limit for this one day.", f"{value / 60:,.3g} hours"
        elif key in ("weight", "max_weight") and weight_unit:
            kilograms = value * KILOGRAMS[weight_unit]
            if not _LIGHTEST_KG <= kilograms <= _HEAVIEST_KG:
                yield key, "Is it in another unit?", f"{kilograms:,.0f} kg"


def note_far_sites(problem: Problem, rows: Mapping[str, str | None]) -> None:
    """`rows` has the row of each site that the day uses. A lost sign, or swapped coordinates, puts one far away."""
    sites = [site for site in problem.sites if site.lat is not None and rows.get(site.id)]
    if not sites:
        return
    homes = {problem.port, *(truck.home for truck in problem.fleet)}
    sites.sort(key=lambda site: site.id not in homes)
    lat, lon = np.array([(site.lat, site.lon) for site in sites]).T
    few = slice(_MOST_SITES_COMPARED)
    middle = int(great_circle_km(lat[few, None], lon[few, None], lat[few], lon[few]).sum(axis=1).round().argmin())
    km = great_circle_km(lat[middle], lon[middle], lat, lon)
    far = np.flatnonzero(km > _FARTHEST_KM)
    for index in far[:_MOST_NAMED]:
        more = f" So are {len(far) - _MOST_NAMED:,} more sites." * bool(len(far) > _MOST_NAMED and index == far[0])
        site, hours = sites[index], km[index] * DEFAULT_DETOUR / DEFAULT_SPEED_KMH
        note(
            f"The site {site.id!r} in {rows[site.id]} is implausibly far from {sites[middle].id!r}: "
            f"{km[index]:,.0f} km, or about {2 * hours:,.0f} hours of driving there and back.{more} "
            "Check the signs and the order of lat and lon.",
            "sites",
        )
