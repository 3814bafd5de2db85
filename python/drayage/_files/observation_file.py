"""Turns rows of `origin,destination,departure,minutes` into observations."""

import itertools
import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from drayage._errors import Fault, InputError
from drayage._files.cells import text_of
from drayage._files.departures import Calendar, Departure, judge_zones, parse_departures
from drayage._files.json_text import is_json
from drayage._files.labels import Labels
from drayage._files.leg_labels import Ends, Indices, note_labels, sites_of
from drayage._files.legs import LEG_COLUMNS, leg_minutes, note_missing_roads, positions_of, time_key
from drayage._files.listing import refuse_listed
from drayage._files.long_frame import long_frame
from drayage._files.long_table import CodedColumn, LongTable, long_table
from drayage._files.table import Layout, Table
from drayage._files.tables import Content, Spelling, content_of, is_table
from drayage._io.source import located
from drayage._limits import MAX_CELLS
from drayage._model.consistency import visited_sites
from drayage._model.faults import suggestion
from drayage._model.matrix import Floats
from drayage._model.observations import Observations, arcs_without_spread, enforce_size
from drayage._model.site import Site

OBSERVATIONS = Layout(
    LEG_COLUMNS.score, "with the columns origin, destination, departure and minutes", most_rows=MAX_CELLS
)

_ENDS = ("origin", "destination")
_NOTHING_SAID = Spelling()
_AS_WRITTEN = Calendar()


def read_observations(
    source: Path | Any,
    sites: Sequence[str],
    visited: Collection[object],
    spelling: Spelling = _NOTHING_SAID,
    calendar: Calendar = _AS_WRITTEN,
    *,
    to_fit: bool = True,
) -> Observations:
    """The readings between the `sites`, from a file or from the table of the option traffic.

    Rows of other places are left out. Each `visited` site must have a reading. With `to_fit`, each observed arc must
    have readings on two days, because a variance is to be estimated from them.
    """
    place, name = (source, str(source)) if isinstance(source, Path) else ("option traffic", "The traffic table")
    with located(place):
        table = _table(source, spelling.encoding)
        starts, readings = _readings(table, name, Labels(sites), visited, spelling.decimal, calendar)
        lacking = arcs_without_spread(readings) if to_fit else ()
        if len(lacking) and len(readings) == 1:
            raise InputError("has only one day, and a variance needs two; for fixed times give minutes or periods")
        cause = "{!r} to {!r} has no hour with readings on two days, so its variance is unknown"
        refuse_listed((Fault("", cause.format(sites[i], sites[j])) for i, j in lacking), len(lacking))
    if to_fit:
        is_visited = np.array([site in visited for site in sites])
        note_missing_roads(name, np.isinf(readings.min(axis=(0, 1))) & np.outer(is_visited, is_visited), sites)
    readings.flags.writeable = False
    return Observations.model_construct(starts=tuple(starts.tolist()), minutes=readings)


def with_observations_read(
    problem: Mapping[str, Any], sites: Sequence[Site], spelling: Spelling, options: Mapping[str, Any]
) -> dict[str, Any]:
    """The `travel` of a problem's raw data, with the readings in place of the path of their file."""
    travel, ids = problem["travel"], [site.id for site in sites]
    source = options["traffic"] if is_table(options.get("traffic")) else Path(travel["observations"])
    calendar = Calendar(options.get("time_zone"), options.get("day_first"))
    return {**travel, "observations": read_observations(source, ids, visited_sites(problem, sites), spelling, calendar)}


def observed_places(path: Path) -> list[str]:
    """The places that a file names: the origins in the order of the rows, and then the other destinations."""
    with located(path):
        table = long_table(_content(path, None), OBSERVATIONS, lambda head: positions_of(head, _ENDS))
    return [name for name in _ends(table.columns).names if name]


def _content(path: Path, encoding: str | None) -> Content:
    content = content_of(path, encoding)
    if isinstance(content, str) and is_json(path, content):
        raise InputError(f"is JSON, and observations must be a table {OBSERVATIONS.description}")
    return content


def _table(source: Path | Any, encoding: str | None) -> LongTable:
    def choose(head: Table) -> list[int]:
        return positions_of(head, [*_ENDS, "departure", time_key(head)])

    if isinstance(source, Path):
        return long_table(_content(source, encoding), OBSERVATIONS, choose)
    return long_frame(source, OBSERVATIONS, choose)


def _readings(
    table: LongTable, name: str, labels: Labels, visited: Collection[object], decimal: str | None, calendar: Calendar
) -> tuple[Floats, Floats]:
    """The start of each period, and the mean reading by day, period, origin and destination."""
    if not len(table.rows):
        raise InputError("has no rows")
    *places, departures, times = table.columns
    parsed, sites = parse_departures(list(map(text_of, departures.cells)), calendar), labels.sites
    decimal = decimal or table.head.decimal_mark(times.cells)
    # NaN is how NumPy writes a gap, and it means no reading in an array of observations too.
    values, wrong_times = leg_minutes(times.cells, time_key(table.head), decimal, "no reading", ["nan"])
    wrong_departures = {code: cause for code, cause in enumerate(parsed) if isinstance(cause, str)}
    _refuse_cells(table, [*map(_empty_cells, places), wrong_departures | _empty_cells(departures), wrong_times])

    ends = _ends(places)._replace(departures=departures.codes.astype(np.intp))
    site_of = sites_of(ends.names, labels)
    _refuse_two_places_as_one(table, ends, site_of, sites)
    origins, destinations, minutes = site_of[ends.origins], site_of[ends.destinations], values[times.codes]
    kept = (origins >= 0) & (destinations >= 0) & (origins != destinations) & np.isfinite(minutes)
    origins, destinations, codes, minutes = origins[kept], destinations[kept], departures.codes[kept], minutes[kept]
    observed = np.flatnonzero(np.bincount(np.concatenate([origins, destinations])))
    _refuse_unobserved_sites(sites, visited, observed, ends.names)
    note_labels(name, ends, labels)
    stamps = [stamp if isinstance(stamp, Departure) else Departure(0, 0, None) for stamp in parsed]
    judge_zones(name, {stamps[code].offset for code in np.flatnonzero(np.bincount(codes)).tolist()}, calendar)

    since_the_first_day = np.array([24 * stamp.day + stamp.hour for stamp in stamps], np.int32)
    (days, day), (hours, hour) = map(_ranked, np.divmod(since_the_first_day[codes], 24))
    enforce_size(len(days), len(hours), len(sites))
    shape = (len(days), len(hours), len(sites), len(sites))
    cells = np.ravel_multi_index((day, hour, origins, destinations), shape)
    counts, sums = (np.bincount(cells, weights, math.prod(shape)).reshape(shape) for weights in (None, minutes))
    readings = np.divide(sums, counts, out=np.full(shape, np.inf), where=counts > 0)
    readings[..., np.eye(len(sites), dtype=bool)] = 0
    return 60.0 * hours, readings


def _ends(columns: Sequence[CodedColumn]) -> Ends:
    names: dict[str, int] = {}
    origins, destinations = (
        np.array([names.setdefault(text_of(cell), len(names)) for cell in column.cells], np.intp)[column.codes]
        for column in columns
    )
    return Ends(list(names), origins, destinations)


def _empty_cells(column: CodedColumn) -> dict[int, str]:
    return {code: "is empty" for code, cell in enumerate(column.cells) if cell == ""}


def _refuse_two_places_as_one(table: LongTable, ends: Ends, site_of: Indices, sites: Sequence[str]) -> None:
    """Two spellings of a site are two places if a leg joins them, or if both have the same leg at the same time."""
    spellings = Counter(site_of[site_of >= 0].tolist())
    if max(spellings.values(), default=0) < 2:
        return
    codes = np.array([ends.origins, ends.destinations])
    origins, destinations = site_of[codes]
    rows = np.flatnonzero((origins >= 0) & (destinations >= 0))
    legs = ((ends.departures * len(sites) + origins) * len(sites) + destinations)[rows]
    _, first, leg = np.unique(legs, return_index=True, return_inverse=True)
    # Each row is held against the first of its leg. The origin of a leg within a site is held against its destination.
    given = codes[:, rows]
    expected = np.where((origins == destinations)[rows], given[0], given[:, first[leg]])
    clashes = np.argwhere((given != expected).T)

    def fault(index: int, end: int) -> Fault:
        one, other = given[end, index], expected[end, index]
        cause = f"{ends.names[one]!r} and {ends.names[other]!r} both fit the site {sites[site_of[one]]!r}"
        advice = "but have times as two places would; use one spelling, or rename one"
        return Fault(f"row {table.rows[rows[index]]}, column {table.columns[end].name}", f"{cause}, {advice}")

    refuse_listed(itertools.starmap(fault, clashes), len(clashes))


def _ranked(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct numbers in order, and each number's place among them. They are small, so counting beats sorting."""
    occurs = np.bincount(numbers) > 0
    return np.flatnonzero(occurs), (occurs.cumsum() - 1)[numbers]


def _refuse_cells(table: LongTable, causes: Sequence[dict[int, str]]) -> None:
    """`causes` has, for each column, the cause for each of its distinct cells that is wrong."""
    _, rows, columns = table
    if any(causes):
        is_wrong = [np.isin(column.codes, list(wrong)) for column, wrong in zip(columns, causes, strict=True)]
        cells = np.argwhere(np.transpose(is_wrong))
        faults = (Fault(f"row {rows[i]}, column {columns[j].name}", causes[j][columns[j].codes[i]]) for i, j in cells)
        refuse_listed(faults, len(cells))


def _refuse_unobserved_sites(
    sites: Sequence[str], visited: Collection[object], observed: np.ndarray, names: Sequence[str]
) -> None:
    seen, others = {sites[index] for index in observed}, set(names) - set(sites)
    lacking = [site for site in sites if site not in seen and (site in visited or not seen)]
    cause = "has no reading between the site {!r} and another site of the problem{}"
    refuse_listed((Fault("", cause.format(site, suggestion(site, others))) for site in lacking), len(lacking))
    if not seen:
        raise InputError("has no reading between the problem's sites")
