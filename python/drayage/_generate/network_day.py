"""Synthetic network days.

Each request's windows are laid around the round trip of a truck that serves nothing else, and the trucks are unlimited,
so every request can be served. That trip also fits the sites' hours and the shift. No leg is longer than 61 units, or
122 minutes in the worst traffic. A box is taken by 11:00, so it is handed in by 11:00 + 45 + 122 + 60 + 122 = 16:49.
From there the longest turn and the way to a yard take less than two hours.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from drayage._generate.dice import Dice
from drayage._model.problem import Problem
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.travel import Travel
from drayage._safety.rush_hours import with_rush_hours

LOADED_TYPES = ("DLSWO", "DLSWO", "DLO", "PLSWO", "PLSWO", "PLO")

_Keys = dict[str, Any]

_LINES = ("Blue", "Green", "Red")
_CLOSING_TIME = 17 * 60
_TAKING_TIMES = range(7 * 60, 11 * 60 + 1, 30)
# With this stretch a unit takes 0.7 minutes on free roads. In the rush hour, three standard deviations above the mean,
# it takes just under the slowest pace.
_STRETCH, _SLOWEST_PACE = 17.5, 2.0


class _Region(NamedTuple):
    """The sites. Each line has the terminal with its own index."""

    terminals: list[_Keys]
    depots: list[_Keys]
    yards: list[_Keys]
    customers: list[_Keys]


def network_day(name: str, types: Sequence[str], dice: Dice, uncertain: bool) -> Problem:
    region = _region(dice, customers=(2 * len(types) + 2) // 3)
    pace = _SLOWEST_PACE if uncertain else 1.0
    shift = {"start": "06:00", "end": "19:00", "fixed_cost": 100, "max_weight": 30_000}
    day = Problem.from_dict(
        {
            "name": f"{name}-uncertain" if uncertain else name,
            "sites": [site for sites in region for site in sites],
            "requests": [{"id": f"r{n}"} | _request(code, region, dice, pace) for n, code in enumerate(types, 1)],
            "fleet": [{"name": yard["id"], "home": yard["id"], **shift} for yard in region.yards],
        }
    )
    return day.replace(travel=_traffic(day, region)) if uncertain else day


def _traffic(day: Problem, region: _Region) -> Travel:
    """The rush hours of a synthetic port day with the same sites, stretched to that day's scale."""
    sites = [{"id": s["id"], "x": _STRETCH * s["x"], "y": _STRETCH * s["y"]} for kind in region for s in kind]
    visits = [{"id": request.id, "site": request.site} for request in day.requests]
    return with_rush_hours(Problem(port=day.sites[0].id, sites=sites, requests=visits), seed=0).travel


def _region(dice: Dice, customers: int) -> _Region:
    """The coast is at x = 0, and a unit is a minute."""

    def sites(name: str, count: int, inland: range, along: int, turns: Sequence[int] = (), **keys: Any) -> list[_Keys]:
        return [
            {"id": f"{name}{n}", "x": dice.draw(inland), "y": dice.draw(range(-along, along + 1)), **keys}
            | ({"turn": dice.draw(turns)} if turns else {})
            for n in range(1, count + 1)
        ]

    return _Region(
        sites("terminal", len(_LINES), range(6), 10, (25, 35, 45), opens="07:00", closes=_CLOSING_TIME),
        sites("depot", 2, range(5, 21), 10, (10, 15, 20), opens="06:00", closes="18:00", depot=True),
        sites("yard", 2, range(5, 16), 10),
        sites("s", customers, range(10, 51), 25),
    )


def _request(code: str, region: _Region, dice: Dice, slowest_pace: float) -> _Keys:
    kind, line, size = REQUEST_TYPES[code], dice.draw(range(len(_LINES))), dice.draw((20, 40, 40))
    customer, terminal, depot = dice.draw(region.customers), region.terminals[line], dice.draw(region.depots)
    service = dice.draw((45, 60)) if kind.gives and kind.gets else 15
    request = {"site": customer["id"], "type": code, "size": size, "line": _LINES[line], "service": service}
    if {kind.gives, kind.gets} & {"import", "export"}:
        request["weight"] = dice.draw(range(8_000, 24_001 if size == 20 else 27_001, 500))

    # The lone truck leaves its first place at `leaving`: where it took its box, or else a yard.
    taken = dice.draw(_TAKING_TIMES)
    first = {"import": terminal, "empty": depot, None: region.yards[0]}[kind.gives]
    leaving, distance = taken + first.get("turn", 0), _distance(first, customer)
    earliest = 30 * math.floor((leaving + distance) / 30)
    at_the_latest = leaving + slowest_pace * distance
    request |= {"earliest": earliest, "latest": _rounded_up(at_the_latest) + dice.draw((60, 120, 240))}
    if kind.gives == "import":
        appointment = {"site": terminal["id"], "earliest": taken - 60, "latest": taken + 60}
        request["origin"] = dice.draw((appointment, appointment, terminal["id"]))
    if kind.gets == "export":
        back = at_the_latest + service + slowest_pace * _distance(customer, terminal)
        cut_off = min(_rounded_up(back) + dice.draw((60, 120, 240)), _CLOSING_TIME)
        request["destination"] = {"site": terminal["id"], "latest": cut_off}
    elif kind.gets == "empty" and dice.draw((True, False)):
        request["destination"] = [terminal["id"], depot["id"]]
    return request


def _distance(first: _Keys, second: _Keys) -> float:
    return math.hypot(first["x"] - second["x"], first["y"] - second["y"])


def _rounded_up(minutes: float) -> int:
    return 30 * math.ceil(minutes / 30)
