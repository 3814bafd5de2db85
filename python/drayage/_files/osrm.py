"""Reads a saved reply of OSRM's table service."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from drayage._errors import Fault, InputError
from drayage._files.listing import refuse_listed
from drayage._files.wording import some_of
from drayage._io.notes import note
from drayage._io.source import located
from drayage._model.matrix import Floats, as_matrix
from drayage._model.roads import great_circle_km
from drayage._model.site import Site

_ENDS = ("sources", "destinations")
# OSRM moves each point onto a road. If the reply says how far, a site may lie that far plus the slack from its
# waypoint. If it does not say, the site may lie the usual distance away.
_SLACK_METRES = 200
_USUAL_SNAP_METRES = 2000
# A large yard or a private road explains a move of some length, which the times then leave out. A longer one means
# that the site is off the map.
_NOTED_METRES = 250
_REFUSED_METRES = 5000


def osrm_travel(reply: Any, sites: Sequence[Site], with_km: bool) -> dict[str, Floats]:
    """The `minutes` in the order of the sites, and `with_km` also the `km` if the reply has them.

    Sites and waypoints are matched by position where both have one, or else taken in order.
    """
    if isinstance(reply, dict) and reply.get("code", "Ok") != "Ok":
        raise InputError(f"is an error from OSRM: {reply['code']!r}, {reply.get('message', 'without a message')!r}")
    if not isinstance(reply, dict) or not isinstance(reply.get("durations"), list):
        raise InputError("has no durations; as JSON, a matrix must be a reply of OSRM's table service")
    with located("durations"):
        minutes = as_matrix(reply["durations"]) / 60
    travel = {"minutes": minutes}
    if with_km and isinstance(reply.get("distances"), list):
        with located("distances"):
            travel["km"] = as_matrix(reply["distances"]) / 1000
            if len(travel["km"]) != len(minutes):
                raise InputError(f"has {len(travel['km'])} rows, and durations has {len(minutes)}")
    if reply.get("fallback_speed_cells"):
        note("OSRM found no road between some places, and estimated their times from its fallback_speed.", "travel")
    (rows, moved), (columns, also_moved) = (_matched(reply, key, len(minutes), sites) for key in _ENDS)
    _judge_moves(np.fmax(moved, also_moved), sites)
    travel = {key: matrix[np.ix_(rows, columns)] for key, matrix in travel.items()}
    for matrix in travel.values():
        np.fill_diagonal(matrix, 0)
    return travel


def _locations(waypoints: Any) -> Any:
    return isinstance(waypoints, list) and [point.get("location") for point in waypoints if isinstance(point, dict)]


def _judge_moves(metres: Floats, sites: Sequence[Site]) -> None:
    far = [(sites[index].id, metres[index]) for index in np.argsort(-metres) if metres[index] >= _NOTED_METRES]
    cause = "OSRM moved the site {!r} by {:,.1f} km to reach a road; check its lat and lon, and that the map covers it"
    refused = [Fault("", cause.format(site, moved / 1000)) for site, moved in far if moved > _REFUSED_METRES]
    refuse_listed(refused, len(refused))
    if far:
        moves = some_of([f"{site!r} by {moved:,.0f} m" for site, moved in far])
        note(f"To reach a road, OSRM moved {moves}. Its times leave that part of the way out.", "travel")


def _waypoints(reply: dict[str, Any], key: str, size: int) -> Floats:
    """The longitudes, the latitudes, and the metres by which each point was moved, or NaN."""
    try:
        points = [(*waypoint["location"], waypoint.get("distance", np.nan)) for waypoint in reply[key]]
        columns = np.array(points, dtype=np.float64).reshape(size, 3).T
        if not (np.abs(columns[:2]) <= 360).all():
            raise ValueError
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError([Fault(key, f"must be {size} waypoints, each with a location [lon, lat]")]) from None
    return columns


def _matched(reply: dict[str, Any], key: str, size: int, sites: Sequence[Site]) -> tuple[list[int], Floats]:
    """The waypoint of each site, and the metres between the two, or NaN."""
    if not reply.get(key) or any(site.lat is None for site in sites):
        if size != len(sites):
            raise InputError(f"has times for {size} places, and there are {len(sites)} sites")
        if _locations(reply.get("sources")) != _locations(reply.get("destinations")):
            raise InputError("has other sources than destinations; ask OSRM for all against all")
        has_points = any(_locations(reply.get(key)) or ())
        return list(range(size)), _waypoints(reply, key, size)[2] if has_points else np.full(size, np.nan)
    lon, lat, snap = _waypoints(reply, key, size)

    indices, moves, faults = [], [], []
    for own, site in enumerate(sites):
        metres = 1000 * great_circle_km(*np.array([site.lat, site.lon]), lat, lon)
        fits = metres <= np.where(np.isnan(snap), _USUAL_SNAP_METRES, snap + _SLACK_METRES)
        misfit = np.where(fits, np.abs(metres - np.nan_to_num(snap)), np.inf)
        # If several waypoints fit within a metre of each other, the one at the site's own index is taken.
        indices.append(own if own < size and misfit[own] <= misfit.min() + 1 else int(misfit.argmin()))
        moves.append(np.where(np.isnan(snap), metres, snap)[indices[-1]])
        if not fits.any():
            cause = f"the site {site.id!r} is {metres.min() / 1000:,.1f} km from the nearest; OSRM takes lon,lat"
            faults.append(Fault(key, cause))
    if faults:
        raise InputError(faults)
    return indices, np.array(moves)
