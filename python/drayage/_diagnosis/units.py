"""Notices seconds or hours where minutes belong."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drayage._diagnosis.lone_trips import lone_trips
from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE

# In minutes, no typical drive or service is this long, and no day ends as early or starts as late.
_LONG = 300
_EARLY = 48
_LATE = 3 * 24 * 60


class _Suspect(NamedTuple):
    part: str
    to_minutes: float
    hint: str


def notes_on_units(problem: Problem, roads: Roads) -> tuple[str, ...]:
    """Names the numbers that look odd, if most requests do not fit the day and would in other units."""
    trucks = [truck for truck in problem.fleet if truck.count != 0]
    start = min((truck.start for truck in trucks), default=0)
    end = max((math.inf if truck.end is None else truck.end for truck in trucks), default=math.inf)
    (take, stop, hand_in), back = lone_trips(problem, roads)

    def most_fit(**units: float) -> bool:
        unit = defaultdict(lambda: 1.0, units)
        now, fits = np.full(len(back), unit["shifts"] * start), np.ones(len(back), dtype=bool)
        for stage, part in ((take, "appointments"), (stop, "windows"), (hand_in, "appointments")):
            opens = np.maximum(unit[part] * stage.earliest, unit["opening hours"] * stage.opens)
            now = np.maximum(now + unit["drives"] * stage.drive, opens)
            fits &= now <= np.minimum(unit[part] * stage.latest, unit["opening hours"] * stage.closes) + TOLERANCE
            now = now + unit["services"] * stage.service + unit["turns"] * stage.turn
        return bool(np.mean(fits & (now + unit["drives"] * back <= unit["shifts"] * end)) > 0.5)

    suspects = [
        *_long_times(problem, float(np.median(take.drive + stop.drive)), float(np.median(stop.service))),
        *_long_turns(float(np.median(np.maximum(take.turn, hand_in.turn)))),
        *_odd_clock("windows", np.concatenate([stop.earliest, stop.latest])),
        *_odd_clock("appointments", np.concatenate([take.earliest, take.latest, hand_in.earliest, hand_in.latest])),
        *_odd_clock("opening hours", np.concatenate([take.opens, take.closes, hand_in.opens, hand_in.closes])),
        *_odd_clock("shifts", np.array([start, end])),
    ]
    for count in range(len(suspects) + 1):
        for chosen in itertools.combinations(suspects, count):
            if most_fit(**{suspect.part: suspect.to_minutes for suspect in chosen}):
                return tuple(f"The units look mixed: {suspect.hint}" for suspect in chosen)
    return ()


def _long_times(problem: Problem, drive: float, service: float) -> Iterator[_Suspect]:
    if _LONG < drive < math.inf:
        way = "from the port" if problem.port else "from a truck's home to a request"
        fact, travel = f"the typical drive {way} takes {drive:,.0f} minutes.", problem.travel
        if travel.minutes is not None or travel.is_uncertain:
            yield _Suspect("drives", 1 / 60, f"{fact} Are the travel times in seconds?")
        elif problem.sites[0].lat is None:
            yield _Suspect("drives", 1 / 1000, f"{fact} One unit of x and y counts as one minute; are they in metres?")
    if service > _LONG:
        yield _Suspect("services", 1 / 60, f"the typical service takes {service:,.0f} minutes. Is it in seconds?")


def _long_turns(turn: float) -> Iterator[_Suspect]:
    if turn > _LONG:
        yield _Suspect("turns", 1 / 60, f"the typical turn takes {turn:,.0f} minutes. Is it in seconds?")


def _odd_clock(part: str, times: Floats) -> Iterator[_Suspect]:
    last = times[np.isfinite(times)].max(initial=0)
    if 0 < last <= _EARLY:
        yield _Suspect(part, 60, f"the {part} end by minute {last:g}. Are they in hours? Write 8:00 or 480, not 8")
    elif last > _LATE:
        yield _Suspect(part, 1 / 60, f"the {part} run until minute {last:,.0f}. Are they in seconds?")
