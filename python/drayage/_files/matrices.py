"""Reads the travel times between given sites from a table, square or long."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage._errors import Fault, InputError
from drayage._files.cells import Cell, text_of
from drayage._files.labels import Labels
from drayage._files.leg_labels import Ends, note_labels
from drayage._files.legs import LEG_COLUMNS, leg_minutes, note_missing_roads, positions_of, time_key
from drayage._files.listing import refuse_listed
from drayage._files.table import Layout, Row, Table, full_rows
from drayage._limits import MAX_CELLS, MAX_SITES
from drayage._model.matrix import Floats

_NO_ROAD = ("inf", "infinity", "\u221e")


class _Legs(NamedTuple):
    """The cells that hold values, each with its row, its column and its two sites. A place that is no site is -1."""

    cells: list[Cell]
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    origins: NDArray[np.intp]
    destinations: NDArray[np.intp]
    ends: Ends
    """The same places, as the table spells them."""
    key: str | None = None
    """The column of a long table that the cells are from. None for a square table, which has minutes."""


def matrix_layout(labels: Labels) -> Layout:
    def score(row: Sequence[Cell]) -> int:
        is_long = {"origin", "destination"} <= {LEG_COLUMNS.key_of(cell) for cell in row[:20]}
        return len(labels.sites) + 1 if is_long else len({labels.index(cell) for cell in row[1:]} - {None})

    examples = ", ".join(map(repr, labels.sites[:3]))
    description = f"with origin, destination and minutes, or with the ids of the sites ({examples})"
    return Layout(score, description, most_rows=MAX_CELLS, most_columns=2 * MAX_SITES)


def travel_of(table: Table, labels: Labels, decimal: str | None, with_km: bool) -> dict[str, Floats]:
    """The `minutes` in the order of the sites, and `with_km` also the `km` if the table has them.

    Other places in the table are passed over, so one table serves every day.
    """
    keys = LEG_COLUMNS.keys(table.header)
    is_long = "origin" in keys and "destination" in keys
    legs = _long_legs(table, labels, time_key(table)) if is_long else _square_legs(table, labels)
    note_labels("The matrix", legs.ends, labels)
    travel = {"minutes": _completed(_matrix(table, legs, labels, decimal), labels.sites)}
    if with_km and is_long and "km" in keys:
        km = _matrix(table, _long_legs(table, labels, "km"), labels, decimal, np.isfinite(travel["minutes"]))
        np.fill_diagonal(km, 0)
        travel["km"] = np.where(np.isnan(km), math.inf, km)
    return travel


def _matrix(
    table: Table, legs: _Legs, labels: Labels, decimal: str | None, roads: NDArray[np.bool_] | None = None
) -> Floats:
    """A pair that the table leaves out is NaN. Each of the `roads` must have a number."""
    used = np.flatnonzero((legs.origins >= 0) & (legs.destinations >= 0))
    cells, pairs = [legs.cells[leg] for leg in used.tolist()], (legs.origins[used], legs.destinations[used])

    def refuse(wrong: NDArray[np.bool_], cause: Callable[[int], str]) -> None:
        faults = (Fault(f"row {legs.rows[n]}, column {table.header[legs.columns[n]]}", cause(n)) for n in used[wrong])
        refuse_listed(faults, int(wrong.sum()))

    distinct, key = list(set(cells)), legs.key or "minutes"
    times, wrong = leg_minutes(distinct, key, decimal or table.decimal_mark(distinct), "no road", _NO_ROAD)
    causes = {distinct[index]: cause for index, cause in wrong.items()}
    if causes:
        refuse(np.fromiter(map(causes.__contains__, cells), bool, len(cells)), lambda leg: causes[legs.cells[leg]])
    # An empty cell of a square table is a pair that was left out, which `_completed` judges.
    values = dict(zip(distinct, times.tolist(), strict=True)) | ({} if legs.key else {"": math.nan})
    amounts = np.fromiter(map(values.__getitem__, cells), np.float64, len(cells))
    if roads is not None:
        refuse(np.isinf(amounts) & roads[pairs] & np.not_equal(*pairs), lambda _: "is needed, as the row has a time")

    matrix = np.full((len(labels.sites),) * 2, math.nan)
    np.fmin.at(matrix, pairs, amounts)
    twice = "{} to {} is also given a shorter " + ("distance" if key == "km" else "time")
    refuse(
        amounts > matrix[pairs],
        lambda n: twice.format(labels.sites[legs.origins[n]], labels.sites[legs.destinations[n]]),
    )
    return matrix


def _long_legs(table: Table, labels: Labels, key: str) -> _Legs:
    if "departure" in LEG_COLUMNS.keys(table.header):
        raise InputError("has a column departure, so these are observations; give them with the option traffic")
    first, second, third = positions_of(table, ["origin", "destination", key])
    rows = full_rows(table)
    names, codes = _coded([cells[column] for column in (first, second) for _, cells in rows])
    ends, sites = Ends(names, *codes.reshape(2, -1)), labels.indices(names, "row")
    times, numbers = [cells[third] for _, cells in rows], np.array([row for row, _ in rows])
    return _Legs(times, numbers, np.full(len(rows), third), sites[ends.origins], sites[ends.destinations], ends, key)


def _coded(cells: Sequence[Cell]) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct labels, and each cell's place among them."""
    names: dict[str, int] = {}
    code_of = {cell: names.setdefault(text_of(cell), len(names)) for cell in dict.fromkeys(cells)}
    return list(names), np.fromiter(map(code_of.__getitem__, cells), np.intp, len(cells))


def _square_legs(table: Table, labels: Labels) -> _Legs:
    corner = next((index for index, name in enumerate(table.header) if name), 1)
    if all(len(cells) == len(table.header) + 1 for _, cells in table.rows) and corner == 0:
        # R writes no cell above the names of the rows, so its header is one cell short.
        table = table._replace(header=["", *table.header])
    rows = full_rows(table)
    names, columns = _square_columns(table.header, rows, corner, labels)
    destinations = labels.indices([table.header[column] for column in columns], "column")
    origins = labels.indices([cells[names] for _, cells in rows], "row")
    down, across = np.indices((len(origins), len(destinations))).reshape(2, -1)
    times = [cells[column] for _, cells in rows for column in columns]
    numbers = np.array([row for row, _ in rows])
    spelt, codes = _coded([*(cells[names] for _, cells in rows), *(table.header[column] for column in columns)])
    filled = np.array([cell != "" for cell in times], bool)
    ends = Ends(spelt, codes[down[filled]], codes[len(rows) + across[filled]])
    return _Legs(times, numbers[down], np.array(columns)[across], origins[down], destinations[across], ends)


def _square_columns(header: list[str], rows: list[Row], corner: int, labels: Labels) -> tuple[int, list[int]]:
    """The column that names the origins, and the columns of times. The names come first, unless that is a site's."""
    first = next((column for column in range(corner) if any(cells[column] != "" for _, cells in rows)), corner)
    heads = [labels.index(name) for name in header]
    if heads[first] is not None and heads.count(heads[first]) == 1:
        for column in (column for column, site in enumerate(heads) if site is None):
            if len({labels.index(cells[column]) for _, cells in rows} - {None}) == len(labels.sites):
                return column, [other for other in range(first, len(header)) if other != column]
    return first, list(range(first + 1, len(header)))


def _completed(matrix: Floats, sites: Sequence[str]) -> Floats:
    """A pair that is left out has no road, unless the table looks like half of a symmetric one."""
    np.fill_diagonal(matrix, 0)
    absent = np.isnan(matrix)
    if absent.any() and (~absent & ~absent.T).sum() == len(sites):
        example = "{} to {}".format(*(sites[index] for index in np.argwhere(absent)[0]))
        raise InputError(f"gives no pair in both directions ({example} is missing); add them, or a dash for no road")
    note_missing_roads("The matrix", absent, sites)
    return np.where(absent, math.inf, matrix)
