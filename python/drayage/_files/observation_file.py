"""Turns rows of `origin,destination,departure,minutes` into observations."""

import math
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from drayage._errors import Fault, InputError
from drayage._files.cells import text_of
from drayage._files.departures import parse_departures
from drayage._files.json_text import is_json
from drayage._files.labels import Labels
from drayage._files.legs import LEG_COLUMNS, leg_minutes, note_missing_roads, positions_of, time_key
from drayage._files.listing import refuse_listed
from drayage._files.long_table import CodedColumn, long_table
from drayage._files.table import Layout
from drayage._files.tables import Content, Spelling, content_of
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
_OTHER_SITE = -1
_NOTHING_SAID = Spelling()

# The value of each of a column's cells, and by index the cause for each cell that is wrong.
_Parsed = tuple[np.ndarray, dict[int, str]]


def read_observations(
    path: Path,
    sites: Sequence[str],
    visited: Collection[object],
    spelling: Spelling = _NOTHING_SAID,
    *,
    to_fit: bool = True,
) -> Observations:
    """The readings between the `sites`. Rows of other places are left out.

    Each `visited` site must have a reading. With `to_fit`, each observed arc must have readings on two days, because a
    variance is to be estimated from them.
    """
    with located(path):
        starts, readings = _readings(path, sites, visited, spelling)
        lacking = arcs_without_spread(readings) if to_fit else ()
        if len(lacking) and len(readings) == 1:
            raise InputError("has only one day, and a variance needs two; for fixed times give minutes or periods")
        cause = "{!r} to {!r} has no hour with readings on two days, so its variance is unknown"
        refuse_listed((Fault("", cause.format(sites[i], sites[j])) for i, j in lacking), len(lacking))
    if to_fit:
        is_visited = np.array([site in visited for site in sites])
        note_missing_roads(str(path), np.isinf(readings.min(axis=(0, 1))) & np.outer(is_visited, is_visited), sites)
    readings.flags.writeable = False
    return Observations.model_construct(starts=tuple(starts.tolist()), minutes=readings)


def with_observations_read(problem: Mapping[str, Any], sites: Sequence[Site], spelling: Spelling) -> dict[str, Any]:
    """The `travel` of a problem's raw data, with the readings in place of the path of their file."""
    travel, ids = problem["travel"], [site.id for site in sites]
    visited = visited_sites(problem, sites)
    return {**travel, "observations": read_observations(Path(travel["observations"]), ids, visited, spelling)}


def observed_places(path: Path) -> list[str]:
    """The places that a file names: the origins in the order of the rows, and then the other destinations."""
    with located(path):
        table = long_table(_content(path, None), OBSERVATIONS, lambda head: positions_of(head, _ENDS))
    return _names(table.columns)


def _content(path: Path, encoding: str | None) -> Content:
    content = content_of(path, encoding)
    if isinstance(content, str) and is_json(path, content):
        raise InputError(f"is JSON, and observations must be a table {OBSERVATIONS.description}")
    return content


def _readings(
    path: Path, sites: Sequence[str], visited: Collection[object], spelling: Spelling
) -> tuple[Floats, Floats]:
    """The start of each period, and the mean reading by day, period, origin and destination."""
    head, rows, columns = long_table(
        _content(path, spelling.encoding),
        OBSERVATIONS,
        lambda head: positions_of(head, [*_ENDS, "departure", time_key(head)]),
    )
    if not len(rows):
        raise InputError("has no rows")
    *ends, departures, times = columns
    decimal = spelling.decimal or head.decimal_mark(times.cells)
    parsed = [
        *_site_indices(ends, sites),
        _hours(departures),
        # NaN is how NumPy writes a gap, and it means no reading in an array of observations too.
        leg_minutes(times.cells, time_key(head), decimal, "no reading", ["nan"]),
    ]
    _refuse_cells(rows, columns, [causes for _, causes in parsed])
    origins, destinations, stamps, minutes = (
        values[column.codes] for column, (values, _) in zip(columns, parsed, strict=True)
    )
    kept = (origins != _OTHER_SITE) & (destinations != _OTHER_SITE) & (origins != destinations) & np.isfinite(minutes)
    origins, destinations, stamps, minutes = origins[kept], destinations[kept], stamps[kept], minutes[kept]
    observed = np.flatnonzero(np.bincount(np.concatenate([origins, destinations])))
    _refuse_unobserved_sites(sites, visited, observed, _names(ends))

    (days, day), (hours, hour) = map(_ranked, np.divmod(stamps, 24))
    enforce_size(len(days), len(hours), len(sites))
    shape = (len(days), len(hours), len(sites), len(sites))
    cells = np.ravel_multi_index((day, hour, origins, destinations), shape)
    counts, sums = (np.bincount(cells, weights, math.prod(shape)).reshape(shape) for weights in (None, minutes))
    readings = np.divide(sums, counts, out=np.full(shape, np.inf), where=counts > 0)
    readings[..., np.eye(len(sites), dtype=bool)] = 0
    return 60.0 * hours, readings


def _names(columns: Sequence[CodedColumn]) -> list[str]:
    return list(dict.fromkeys(text_of(cell) for column in columns for cell in column.cells if cell != ""))


def _site_indices(ends: Sequence[CodedColumn], sites: Sequence[str]) -> list[_Parsed]:
    """A site may have only one spelling in the file. Two could be two places, whose readings would be averaged."""
    labels, names = Labels(sites), _names(ends)
    index_of = {name: index for name in names if (index := labels.index(name)) is not None}
    spellings = {index: name for name, index in reversed(index_of.items())}
    spellings |= {index: name for name, index in index_of.items() if name == sites[index]}
    causes = {"": "is empty"} | {
        name: f"{name!r} and {spellings[index]!r} both fit the site {sites[index]!r}; use one spelling, or rename one"
        for name, index in index_of.items()
        if name != spellings[index]
    }
    return [
        (
            np.array([index_of.get(name, _OTHER_SITE) for name in texts], np.int32),
            {code: causes[name] for code, name in enumerate(texts) if name in causes},
        )
        for texts in (list(map(text_of, column.cells)) for column in ends)
    ]


def _hours(departures: CodedColumn) -> _Parsed:
    """Each departure as the hours since the calendar began."""
    stamps = parse_departures(list(map(text_of, departures.cells)))
    hours = np.array([0 if isinstance(stamp, str) else 24 * stamp[0] + stamp[1] for stamp in stamps], np.int32)
    wrong = ((code, stamp) for code, stamp in enumerate(stamps) if isinstance(stamp, str))
    return hours, {code: "is empty" if departures.cells[code] == "" else cause for code, cause in wrong}


def _ranked(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct numbers in order, and each number's place among them. They are small, so counting beats sorting."""
    occurs = np.bincount(numbers) > 0
    return np.flatnonzero(occurs), (occurs.cumsum() - 1)[numbers]


def _refuse_cells(rows: np.ndarray, columns: Sequence[CodedColumn], causes: Sequence[dict[int, str]]) -> None:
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
