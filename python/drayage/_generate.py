"""Synthetic days, drawn as in section 2.7 of the thesis."""

import random
from collections.abc import Sequence
from typing import TypeVar

from drayage._errors import Fault, InputError
from drayage._limits import MAX_REQUESTS, enforce
from drayage._model.fields import Count, Flag
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._safety.rush_hours import with_rush_hours

_Choice = TypeVar("_Choice")

_LOADED_TYPES = ("PLO", "PLS", "DLO", "DLS", "PLSWO", "PLSWS", "DLSWO", "DLSWS")


class _Setting(Record):
    requests: Count
    empty_pickups: Count
    empty_drops: Count
    seed: Count
    uncertain: Flag


def generate(
    requests: int = 20, *, empty_pickups: int = 0, empty_drops: int = 0, seed: int = 0, uncertain: bool = False
) -> Problem:
    """Draws a synthetic day without windows or a limit on trucks. The same arguments always give the same day.

    Customers lie on the whole-numbered points of a square of side 1,000, with the port in the middle of one edge.
    Of the `requests`, `empty_pickups` collect an empty and `empty_drops` leave one. The rest have any loaded type.
    An `uncertain` day also has windows, rush hours with correlated times, and trucks that make up to three trips.
    """
    setting = _Setting(
        requests=requests, empty_pickups=empty_pickups, empty_drops=empty_drops, seed=seed, uncertain=uncertain
    )
    enforce("requests", setting.requests, MAX_REQUESTS, "requests")
    loaded = setting.requests - setting.empty_pickups - setting.empty_drops
    if loaded < 0:
        cause = f"{setting.requests} are too few to include {empty_pickups} empty pick-ups and {empty_drops} drops"
        raise InputError([Fault("requests", cause)])

    generator = random.Random(setting.seed)

    def draw(choices: Sequence[_Choice]) -> _Choice:
        # Only random() gives the same numbers in every version of Python, so choice() is not used.
        return choices[int(generator.random() * len(choices))]

    types = ["PE"] * setting.empty_pickups + ["DE"] * setting.empty_drops + [draw(_LOADED_TYPES) for _ in range(loaded)]
    sites = [{"id": f"s{n}", "x": draw(range(1001)), "y": draw(range(-500, 501))} for n in range(1, len(types) + 1)]
    day = Problem.from_dict(
        {
            "name": f"synthetic-c{setting.requests}-pe{setting.empty_pickups}-de{setting.empty_drops}-{setting.seed}",
            "port": "port",
            "sites": [{"id": "port", "x": 0, "y": 0}, *sites],
            "requests": [{"id": f"r{n}", "site": f"s{n}", "type": code} for n, code in enumerate(types, 1)],
        }
    )
    return with_rush_hours(day, setting.seed) if setting.uncertain else day
