"""Seeded synthetic days with rules for drivers and boxes, small enough for brute force.

Each is a day of `random_days` or `random_network_days` with rules added. `having` and `without` take the features of
those as well as these. Only `having` makes a day "uncertain", and it then has no rules on hours.
"""

import math
import random

import drayage
from support.cargo import EXCHANGES, fits
from support.network_moves import readings
from support.random_days import random_day
from support.random_network_days import random_km, random_network_day

HOURS = ("free start", "duty", "driving", "breaks")
RULES = (*HOURS, "own costs", "service cost", "several windows", "sizes", "equipment", "no street turn")
FEATURES = (*RULES, "round times", "roster", "odd units", "ways out", "empties", "tight call")
_CHANCES = {"roster": 0.15, "odd units": 0.15, "empties": 0.3, "tight call": 0.25}


def random_port_driver_day(seed, *, having=(), without=(), size=None):
    sizes = [(1, None), (3, None), (4, None), (5, None), (5, None), (6, 3), (7, 2)]
    return _with_rules(random_day, f"port drivers {seed}", sizes, having, without, size)


def random_network_driver_day(seed, *, having=(), without=(), size=None):
    sizes = [(1, None), (2, None), (3, None), (3, None), (4, None), (4, 3), (5, 2)]
    sizes = [(2, None)] if "uncertain" in having else sizes
    return _with_rules(random_network_day, f"network drivers {seed}", sizes, having, without, size)


def random_day_under_way(seed, *, having=(), without=(), size=None):
    """A network day on which one to three trucks have left, each with up to two boxes."""
    draw = random.Random(f"under way {seed}")
    size = size or ((0, None) if draw.random() < 0.06 else None)
    theme = draw.choice([(), (), ("alternatives",), ("weights",), ("empties",)])
    theme = () if set(theme) & set(without) else theme
    lacking = {"weights": ("empties", "sizes", "40 ft"), "alternatives": ("empties", "tight call")}
    without = (*without, *(feature for name in theme for feature in lacking.get(name, ()) if feature not in having))
    day = random_network_driver_day(f"under way {seed}", having=(*having, *theme), without=without, size=size)
    has_no_depot = "empties" in theme and draw.random() < 0.7
    day = _without_depots(day) if has_no_depot else day
    free, left = list(day.requests[:1] if has_no_depot else draw.sample(day.requests, len(day.requests))), []
    for _ in range(draw.choice([1, 1, 2, 3])):
        truck = draw.choice(day.fleet)
        load = _load(draw, day.requests, free, truck)
        limit = truck.breaks.after if truck.breaks else 500
        driven = max(0, limit - draw.choice([0, 20, 30, 40, 50, 60, limit, limit]))
        changes = {"count": draw.choice([None, 1]), "fixed_cost": draw.choice([0, 0, truck.fixed_cost])}
        changes["home"] = draw.choice(day.sites).id if draw.random() < 0.7 else truck.home
        if truck.returns:
            changes["finish"] = truck.finish or truck.home
        left.append(truck.replace(under_way={"load": load, "driven": driven}, **changes))
        if not load and draw.random() < 0.3:
            left.append(left[-1])
    fleet = [*left, *(truck for truck in day.fleet if draw.random() < 0.8)]
    return day.replace(name=f"under way {seed}", fleet=draw.sample(fleet, len(fleet)))


def _without_depots(day):
    """Only a street turn gets rid of an empty then. The first request frees one that the second can use."""
    requests = [request.replace(penalty=500) for request in day.requests]
    requests[:2] = [request.replace(size=20, equipment=None, street_turn=True) for request in requests[:2]]
    requests[:1] = [request.replace(type="PE", origin=None, destination=None) for request in requests[:1]]
    return day.replace(requests=requests, sites=[site.replace(depot=False) for site in day.sites])


def _load(draw, requests, free, truck):
    """Takes the requests of its boxes out of `free`."""
    load, boxes = [], []
    for request in free[: draw.choice([0, 1, 1, 2, 2, 2])]:
        contents = [content.split()[-1] for code in request.ways() for content in EXCHANGES[code] if content]
        if not contents:
            continue
        given = drayage.OnBoard(content=draw.choice(contents), request=request.id)
        more = [*boxes, readings(requests, given)[0]]
        weight = sum(requests[box.request].weight for box in more if box.content != "empty")
        if fits(more, truck.slots) and (truck.max_weight is None or weight <= truck.max_weight + 1e-9):
            load, boxes = [*load, given], more
            free.remove(request)
    return load


def _with_rules(plain_day, name, sizes, having, without, size):
    draw = random.Random(name)
    has = {feature for feature in FEATURES if draw.random() < _CHANCES.get(feature, 0.5)}
    has |= {draw.choice(["equipment", "no street turn"])} if "empties" in has else set()
    has = (has | set(having)) - set(without) - set(HOURS if "uncertain" in having else ())
    # The rules on time bind only where there are windows, and the plain days' own obstacles would hide the new ones.
    wanted = {feature for feature in ("windows", "waiting cost", "fixed cost") if draw.random() < 0.4}
    unwanted = {feature for feature in ("skills", "dead ends", "few trucks", "lines") if draw.random() < 0.6}
    lacking = ((unwanted | {"uncertain"}) - set(having)) | {"odd units", *without}
    day = plain_day(name, having=wanted | set(having), without=lacking, size=size or draw.choice(sizes)).to_dict()
    day = {"requests": [], "fleet": [{}], "costs": {}} | day | {"name": name}
    stretch = 1 if "port" in day else 1.5

    if "round times" in has and "uncertain" not in having:
        rows = day["travel"]["minutes"]
        day["travel"]["minutes"] = [[leg and 10 * round(leg / 10) for leg in row] for row in rows]
    if "empties" in has:
        _pair_empties(draw, day)
    for request in day["requests"]:
        # Equal requests mostly stay equal, so that they can still be merged.
        alike = random.Random(repr([name, request | {"id": None}]))
        _add_box_rules(draw if draw.random() < 0.3 else alike, has, request, stretch)
    if "service cost" in has:
        day["costs"] = draw.choice([day["costs"] | {"service": 0.5}, _rates(draw)])
    if "own costs" in has and len(day["fleet"]) == 1:
        day["fleet"] = [dict(day["fleet"][0]) for _ in range(draw.randint(1, 2))]
    for truck in day["fleet"]:
        truck |= _driver_rules(draw, has, truck.get("start", 0), stretch)
    if {"tight call", "breaks"} <= has and "port" not in day:
        _tighten_a_call(draw, day)
    if "roster" in has:
        day["fleet"] = _roster(draw, has, day["fleet"][0], stretch)
    if any(part.get("costs", {}).get("km") for part in (day, *day["fleet"])):
        day["travel"].setdefault("km", random_km(draw, len(day["sites"])))
    if "odd units" in has:
        _change_unit(day, draw.choice([1e-6, 0.37, 50, 1e6]))
    return drayage.Problem.from_dict(day)


def _pair_empties(draw, day):
    """Every other request frees an empty, and the rest need one."""
    size = draw.choice([10, 20, 45, 45])
    for number, request in enumerate(day["requests"]):
        code = draw.choice(["DE", "PLSWO", "PLSWO"] if number % 2 else ["PE", "DLSWO", "DLSWO"])
        request |= {"type": code, "size": size, "alternatives": [], "line": None}
        for key, content in zip(("origin", "destination"), EXCHANGES[code], strict=True):
            given = request.pop(key, "t0")
            if "port" not in day and content and (content != "empty" or draw.random() < 0.3):
                request[key] = given


def _tighten_a_call(draw, day):
    """The first import must be taken as soon as a truck arrives, and that truck can hardly go on without a break."""
    truck, names = day["fleet"][0], [site["id"] for site in day["sites"]]
    minutes, home, gate = day["travel"]["minutes"], names.index(truck["home"]), names.index("t0")
    if home != gate:
        minutes[home][gate] = 60
    day["sites"][gate] |= {"opens": None}
    truck["breaks"] = {"after": draw.choice([60, 70]), "minutes": draw.choice([10, 30])}
    arrival = truck.get("start", 0) + minutes[home][gate]
    ends = [{"latest": arrival}, {"earliest": arrival + draw.choice([0, 20, 40])}]
    for request, end in zip(day["requests"], ends, strict=False):
        request |= {"type": "DLO", "size": 20, "alternatives": [], "origin": {"site": "t0", **end}, "destination": None}


def _add_box_rules(draw, has, request, stretch):
    if "several windows" in has and draw.random() < 0.6:
        request.pop("earliest", None), request.pop("latest", None)
        # They come in any order, and may overlap.
        openings = [10 * draw.randint(2, int(24 * stretch)) for _ in range(draw.choice([1, 2, 2, 2, 3]))]
        windows = [(opens, max(opens, 60 * stretch) + draw.choice([0, 10, 30, 60])) for opens in openings]
        request["windows"] = [[None if draw.random() < 0.1 else time for time in window] for window in windows]
    optional = {
        "sizes": ("size", draw.choice([10, 10, 19, 21, 45, 53]), 0.4),
        "equipment": ("equipment", draw.choice(["reefer", "reefer", "flat"]), 0.45),
        "no street turn": ("street_turn", False, 0.4),
        "ways out": ("penalty", draw.choice([150, 400, 2000]), 0.8),
    }
    for feature, (key, value, chance) in optional.items():
        if feature in has and draw.random() < chance:
            request[key] = value


def _driver_rules(draw, has, start, stretch):
    def limit(low, high):
        """With round times, many routes are right on it, within the tolerance over it, or just beyond that."""
        return 10 * draw.randint(low, math.ceil(high * stretch)) - draw.choice([0, 0, 0, 0, 4e-7, 1e-4])

    rules = {
        "free start": ("latest_start", start + draw.choice([0, 10, 30, 60, 120, 1000])),
        "duty": ("max_duration", limit(int(12 * stretch), 26)),
        "driving": ("max_driving", limit(int(7 * stretch), 15)),
        "breaks": ("breaks", {"after": limit(4, 7), "minutes": draw.choice([0, 10, 20, 30, 45])}),
        "own costs": ("costs", _rates(draw)),
    }
    return dict(rule for feature, rule in rules.items() if feature in has and draw.random() < 0.85)


def _rates(draw):
    driving, waiting, service, km = draw.choice(
        [
            (1, 0, 0, 0), (0, 0, 0, 0), (1, 1, 1, 0), (0.5, 0.5, 0.5, 1), (0.7, 2, 0.3, 0), (0, 1, 0, 0), (1, 3, 0, 0),
            (1, 0.25, 2, 0), (0, 0, 1, 0), (0, 0, 0, 2), (2, 0.5, 0, 0.5),
        ]
    )  # fmt: skip
    return {"driving": driving, "waiting": waiting, "service": service, "km": km}


def _roster(draw, has, truck, stretch):
    """Named drivers. Most are alike, and the others differ in one rule."""
    rows = [truck | {"name": f"driver {number}", "count": 1} for number in range(draw.randint(2, 4))]
    for row in rows:
        if (others := _driver_rules(draw, has, truck.get("start", 0), stretch)) and draw.random() < 0.4:
            row.update([draw.choice(list(others.items()))])
    return rows


def _change_unit(day, unit):
    for part in (day, *day["fleet"], *day["requests"]):
        part |= {key: part[key] * unit for key in ("fixed_cost", "penalty") if key in part}
        if "costs" in part:
            part["costs"] = {key: rate * unit for key, rate in ({"driving": 1} | part["costs"]).items()}
