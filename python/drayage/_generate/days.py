"""The function `generate`, and its port days, which are drawn as in section 2.7 of the thesis."""

from collections.abc import Sequence

from drayage._errors import Fault, InputError
from drayage._generate.dice import Dice
from drayage._generate.network_day import LOADED_TYPES, network_day
from drayage._limits import MAX_REQUESTS, enforce
from drayage._model.fields import Count, Flag
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._safety.rush_hours import with_rush_hours

_LOADED_TYPES = ("PLO", "PLS", "DLO", "DLS", "PLSWO", "PLSWS", "DLSWO", "DLSWS")


class _Setting(Record):
    requests: Count
    empty_pickups: Count
    empty_drops: Count
    seed: Count
    uncertain: Flag
    network: Flag

    def name(self, kind: str) -> str:
        return f"{kind}-c{self.requests}-pe{self.empty_pickups}-de{self.empty_drops}-{self.seed}"


def generate(
    requests: int = 20,
    *,
    empty_pickups: int = 0,
    empty_drops: int = 0,
    seed: int = 0,
    uncertain: bool = False,
    network: bool = False,
) -> Problem:
    """Draws a synthetic day that can be served in full. The same arguments always give the same day.

    Of the `requests`, `empty_pickups` collect an empty and `empty_drops` leave one. The rest are loaded. An `uncertain`
    day has rush hours with correlated times. There is no limit on trucks.

    By default it is a port day. Customers lie on the whole-numbered points of a square of side 1,000, with the port in
    the middle of one edge. Only if it is `uncertain` does it have windows, and trucks that make up to three trips.

    A `network` day has three terminals with turns and hours, two depots and two yards, within about an hour of each
    other. Its containers have sizes, lines, weights, appointments and cut-offs.
    """
    setting = _Setting(
        requests=requests,
        empty_pickups=empty_pickups,
        empty_drops=empty_drops,
        seed=seed,
        uncertain=uncertain,
        network=network,
    )
    enforce("requests", setting.requests, MAX_REQUESTS, "requests")
    loaded = setting.requests - setting.empty_pickups - setting.empty_drops
    if loaded < 0:
        cause = f"{setting.requests} are too few to include {empty_pickups} empty pick-ups and {empty_drops} drops"
        raise InputError([Fault("requests", cause)])
    dice = Dice(setting.seed)
    choices = LOADED_TYPES if setting.network else _LOADED_TYPES
    types = ["PE"] * setting.empty_pickups + ["DE"] * setting.empty_drops + [dice.draw(choices) for _ in range(loaded)]
    if setting.network:
        return network_day(setting.name("synthetic-network"), types, dice, setting.uncertain)
    day = _port_day(setting.name("synthetic"), types, dice)
    return with_rush_hours(day, setting.seed) if setting.uncertain else day


def _port_day(name: str, types: Sequence[str], dice: Dice) -> Problem:
    sites = [
        {"id": f"s{n}", "x": dice.draw(range(1001)), "y": dice.draw(range(-500, 501))} for n in range(1, len(types) + 1)
    ]
    return Problem.from_dict(
        {
            "name": name,
            "port": "port",
            "sites": [{"id": "port", "x": 0, "y": 0}, *sites],
            "requests": [{"id": f"r{n}", "site": f"s{n}", "type": code} for n, code in enumerate(types, 1)],
        }
    )
