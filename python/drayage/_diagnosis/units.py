"""Notices seconds or hours where minutes belong."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.problem import Problem

# In minutes, no typical drive or service is this long, and no day ends as early or starts as late.
_LONG = 300
_EARLY = 48
_LATE = 3 * 24 * 60


class _Suspect(NamedTuple):
    part: str
    to_minutes: float
    hint: str


def notes_on_units(problem: Problem, out: Floats, back: Floats) -> tuple[str, ...]:
    """Names the numbers that look odd, if most requests do not fit the day and would in other units.

    `out` and `back` are each request's minutes from and to the port.
    """
    requests, trucks = problem.requests, [truck for truck in problem.fleet if truck.count != 0]
    service = np.array([min(request.ways().values()) for request in requests])
    earliest = np.array([-math.inf if request.earliest is None else request.earliest for request in requests])
    latest = np.array([math.inf if request.latest is None else request.latest for request in requests])
    start = min((truck.start for truck in trucks), default=0)
    end = max((math.inf if truck.end is None else truck.end for truck in trucks), default=math.inf)

    def most_fit(drives: float = 1, services: float = 1, windows: float = 1, shifts: float = 1) -> bool:
        arrival = shifts * start + drives * out
        home = np.maximum(arrival, windows * earliest) + services * service + drives * back
        return bool(np.mean((arrival <= windows * latest) & (home <= shifts * end)) > 0.5)

    suspects = [
        *_long_times(problem, float(np.median(out)), float(np.median(service))),
        *_odd_clock("windows", np.concatenate([earliest, latest])),
        *_odd_clock("shifts", np.array([start, end])),
    ]
    for count in range(len(suspects) + 1):
        for chosen in itertools.combinations(suspects, count):
            if most_fit(**{suspect.part: suspect.to_minutes for suspect in chosen}):
                return tuple(f"The units look mixed: {suspect.hint}" for suspect in chosen)
    return ()


def _long_times(problem: Problem, drive: float, service: float) -> Iterator[_Suspect]:
    if _LONG < drive < math.inf:
        fact, travel = f"the typical drive from the port takes {drive:,.0f} minutes.", problem.travel
        if travel.minutes is not None or travel.is_uncertain:
            yield _Suspect("drives", 1 / 60, f"{fact} Are the travel times in seconds?")
        elif problem.sites[0].lat is None:
            yield _Suspect("drives", 1 / 1000, f"{fact} One unit of x and y counts as one minute; are they in metres?")
    if service > _LONG:
        yield _Suspect("services", 1 / 60, f"the typical service takes {service:,.0f} minutes. Is it in seconds?")


def _odd_clock(part: str, times: Floats) -> Iterator[_Suspect]:
    last = times[np.isfinite(times)].max(initial=0)
    if 0 < last <= _EARLY:
        yield _Suspect(part, 60, f"the {part} end by minute {last:g}. Are they in hours? Write 8:00 or 480, not 8")
    elif last > _LATE:
        yield _Suspect(part, 1 / 60, f"the {part} run until minute {last:,.0f}. Are they in seconds?")
