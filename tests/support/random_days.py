"""Seeded synthetic days that are small enough for brute force, each with a random mix of the model's features."""

import math
import random

import drayage
from support.cargo import EXCHANGES

FEATURES = (
    "windows", "shifts", "few trucks", "mixed fleet", "trips", "demand", "40 ft", "lines", "repeats", "penalties",
    "alternatives", "waiting cost", "fixed cost", "shared sites", "wild roads", "missing roads", "ties", "odd units",
    "uncertain",
)  # fmt: skip


def random_day(seed, *, having=(), without=(), size=None):
    """`seed` may also be a generator. `size` is the number of requests, and the most stops of a route."""
    draw = seed if isinstance(seed, random.Random) else random.Random(seed)
    has = {name for name in FEATURES if draw.random() < (0.2 if name == "uncertain" else 0.35)}
    has = (has | set(having)) - set(without)
    # Short routes among more requests make fractional relaxations; long routes try the labels.
    count, max_stops = draw.choice([(draw.randint(1, 6), None), (6, None), (7, 4), (9, 3), (9, 2)])
    if max_stops != 2 and has & {"trips", "alternatives", "uncertain"}:
        count = min(count, 7 if max_stops else 5)
    count, max_stops = size or (count, max_stops)
    sites = 1 + (draw.randint(1, 3) if "shared sites" in has else count)
    types = draw.choice([list(EXCHANGES), list(EXCHANGES), ["VISIT"], ["PE", "DE"], ["DLO", "PLO"], ["DLSWO", "PLSWO"]])

    requests = []
    for number in range(count):
        if requests and "repeats" in has and draw.random() < 0.5:
            request = draw.choice(requests)
        else:
            site = draw.randrange(sites) if "shared sites" in has else number + 1
            request = {"site": f"s{site}", **random_request(draw, has, types)}
        requests.append({**request, "id": f"r{number}"})
    kinds = draw.randint(2, 3) if "mixed fleet" in has else 1
    unit = draw.choice([1e-6, 0.37, 50, 1e6]) if "odd units" in has else 1
    fleet = [_truck(draw, has, max_stops, math.ceil(count / kinds), unit) for _ in range(kinds)]
    waiting = draw.choice([0.25, 1, 3]) if "waiting cost" in has else 0
    driving = draw.choice([0, 1, 1, 1]) if waiting or "fixed cost" in has else 1
    for request in requests:
        if "penalty" in request:
            request["penalty"] *= unit
    # Skills draw from a generator of their own, so that they leave the rest of each seeded day as it is.
    skilled = random.Random(repr(requests))
    if "skills" not in without and ("skills" in having or skilled.random() < 0.15):
        add_skills(skilled, requests, fleet)
    day = {
        "name": f"seed {seed}",
        "port": "s0",
        "sites": [{"id": f"s{site}"} for site in range(sites)],
        "requests": requests,
        "fleet": fleet,
        "costs": {"driving": driving * unit, "waiting": waiting * unit},
        "travel": {"minutes": random_minutes(draw, has, sites)},
    }
    return drayage.Problem.from_dict(
        day | (random_uncertainty(draw, day["travel"]["minutes"]) if "uncertain" in has else {})
    )


def random_request(draw, has, types):
    request = {"type": draw.choice(types), "service": draw.choice([0, 0, 10, 25])}
    if "windows" in has:
        opens = 10 * draw.randint(0, 20)
        window = {"earliest": opens, "latest": max(opens, 60) + draw.choice([0, 30, 60, 200])}
        request |= {key: time for key, time in window.items() if draw.random() < 0.8}
    optional = {
        "demand": ("demand", draw.randint(0, 5)),
        "40 ft": ("size", 40),
        "lines": ("line", draw.choice("AB")),
        "penalties": ("penalty", draw.choice([0, 15, 40, 90, 1000])),
        "alternatives": ("alternatives", [{"type": draw.choice(sorted(set(EXCHANGES) - {request["type"]}))}]),
    }
    for feature, (key, value) in optional.items():
        if feature in has and draw.random() < (0.9 if feature == "demand" else 0.45):
            request[key] = value
    for way in request.get("alternatives", ()):
        way["service"] = draw.choice([0, 40])
    return request


def _truck(draw, has, max_stops, requests, unit):
    truck = {"max_stops": max_stops}
    if "shifts" in has:
        truck |= {"start": draw.choice([0, 0, 30]), "end": draw.choice([160, 260, 400])}
    if "few trucks" in has:
        truck["count"] = draw.randint(requests // 4, math.ceil(requests * 0.6))
    if "mixed fleet" in has:
        truck["slots"] = draw.choice([1, 2, 2])
    if "trips" in has:
        truck |= {"max_trips": draw.choice([1, 2, 3, 9]), "turn": draw.choice([0, 15])}
    if "demand" in has:
        truck["capacity"] = draw.randint(5, 10)
    if "fixed cost" in has:
        truck["fixed_cost"] = unit * draw.choice([0, 20, 300])
    return truck


def add_skills(draw, requests, fleet):
    for request in requests:
        request["needs"] = [skill for skill in ("hazmat", "tank") if draw.random() < 0.2]
    for truck in fleet:
        truck["skills"] = [skill for skill in ("hazmat", "tank", "twic") if draw.random() < 0.7]


def random_minutes(draw, has, sites):
    points = [(0, 0)] + [(draw.uniform(5, 45), draw.uniform(-25, 25)) for _ in range(sites - 1)]

    def leg(origin, destination):
        if origin is destination:
            return 0
        if "missing roads" in has and draw.random() < 0.2:
            return None
        minutes = draw.uniform(0, 70) if "wild roads" in has else math.dist(origin, destination)
        return 20 * round(minutes / 20) if "ties" in has else minutes

    return [[leg(origin, destination) for destination in points] for origin in points]


def random_uncertainty(draw, minutes):
    def scaled(low, high):
        return [[None if leg is None else leg * draw.uniform(low, high) for leg in row] for row in minutes]

    spread, correlation = draw.choice([0.1, 0.4]), draw.choice([0, 0.6, 1])
    periods = [{"from": 50 * period, "minutes": scaled(0.4, 1.6), "sd": scaled(0, spread)} for period in range(3)]
    days = [[scaled(1 - spread, 1 + spread) for _ in range(2)] for _ in range(4)]
    travel = draw.choice(
        [
            {"minutes": minutes, "sd": scaled(0, spread), "correlation": correlation},
            {"periods": periods, "correlation": correlation},
            {"periods": [{"from": period["from"], "minutes": period["minutes"]} for period in periods]},
            {"observations": {"from": [0, 90], "minutes": days}},
        ]
    )
    rule = draw.choice([{"constraint": "single"}, {"constraint": "joint"}, {"truncate": True}])
    risk = {"epsilon": draw.choice([0.02, 0.1, 0.3, 0.6]), "samples": draw.choice([0, 30, 30]), **rule}
    return {"travel": travel, "risk": risk}
