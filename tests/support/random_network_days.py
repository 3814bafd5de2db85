"""Seeded synthetic network days that are small enough for brute force, each with a random mix of features."""

import math
import random

import drayage
from support.cargo import EXCHANGES
from support.random_days import add_skills, random_minutes, random_request, random_uncertainty

FEATURES = (
    "windows", "shifts", "few trucks", "mixed fleet", "demand", "40 ft", "lines", "repeats", "penalties",
    "alternatives", "waiting cost", "fixed cost", "shared sites", "wild roads", "missing roads", "ties", "odd units",
    "skills", "lists of ends", "appointments", "service at ends", "dead ends", "customers as ends", "named empties",
    "few depots", "hours", "turns", "weights", "visits", "homes", "finishes", "open routes", "km", "short cuts",
)  # fmt: skip
OBSTACLES = ("skills", "dead ends", "few depots", "few trucks", "missing roads")
"""The features that often leave a day without any plan."""
_RARE = ("skills", "dead ends", "odd units", "missing roads", "few depots", "ties", "short cuts")
_MIXES = (
    list(EXCHANGES), list(EXCHANGES), list(EXCHANGES), ["PE", "DE"], ["DLO", "PLO"], ["DLO", "DLO", "DLS"],
    ["DLSWO", "PLSWO"], ["DLSWO", "PLSWO", "PE", "DE"],
)  # fmt: skip
# With these limits some pairs weigh exactly the limit, some a rounding error more, and some too much.
_WEIGHTS, _MAX_WEIGHTS = (0, 0.1, 0.1, 0.2, 0.2, 0.3), (0.3, 0.3, 0.3, 0.4, 0.2, None)


def random_network_day(seed, *, having=(), without=(), size=None):
    """`size` is the number of requests, and the most stops of a route. Only `having` makes a day "uncertain"."""
    draw = random.Random(f"network {seed}")
    has = {name for name in FEATURES if draw.random() < (0.15 if name in _RARE else 0.4)}
    has = (has | set(having)) - set(without)
    drawn = draw.choice([(draw.randint(1, 4), None), (4, None), (5, None), (6, 3), (7, 2)])
    if "uncertain" in has:
        # Brute force must then try every order of stops, with every choice of ends.
        drawn = (2, None) if has & {"lists of ends", "alternatives"} else (3, 2)
    count, max_stops = size or drawn
    terminals = [f"t{number}" for number in range(draw.randint(1, 3))]
    customers = [f"c{number}" for number in range(draw.randint(1, 3) if "shared sites" in has else count)]
    names = ["yard", *terminals, *customers]
    places = names if "customers as ends" in has else terminals
    depots = draw.sample(places, draw.randint(0, 1) if "few depots" in has else draw.randint(1, min(len(places), 3)))
    types = draw.choice(_MIXES) + ["VISIT"] * 2 * ("visits" in has)

    requests = []
    for number in range(count):
        site = draw.choice(customers + terminals[:1]) if "shared sites" in has else customers[number]
        request = {"site": site, **_request(draw, has, types, places)}
        if requests and "repeats" in has and draw.random() < 0.5:
            request = _repeat(draw, draw.choice(requests), request)
        requests.append({**request, "id": f"r{number}"})
    kinds = draw.randint(2, 3) if "mixed fleet" in has else 1
    unit = draw.choice([1e-6, 0.37, 50, 1e6]) if "odd units" in has else 1
    fleet = [_truck(draw, has, names, max_stops, math.ceil(count / kinds), unit) for _ in range(kinds)]
    rates = {
        "waiting": draw.choice([0.25, 1, 3]) * ("waiting cost" in has),
        "km": draw.choice([0.5, 2]) * ("km" in has),
    }
    rates["driving"] = draw.choice([0, 1, 1, 1]) if any(rates.values()) or "fixed cost" in has else 1
    for request in requests:
        if "penalty" in request:
            request["penalty"] *= 2 * unit
    if "skills" in has:
        add_skills(draw, requests, fleet)
    minutes = _minutes(draw, has, len(names))
    day = {
        "name": f"network seed {seed}",
        "sites": [_site(draw, has, name, name in depots) for name in names],
        "requests": requests,
        "fleet": fleet,
        "costs": {key: rate * unit for key, rate in rates.items()},
        "travel": {"minutes": minutes},
    }
    day |= random_uncertainty(draw, minutes) if "uncertain" in has else {}
    day["travel"] |= {"km": random_km(draw, len(names))} if "km" in has else {}
    return drayage.Problem.from_dict(day)


def random_km(draw, sites):
    """Distances that have nothing to do with the times, so that the quickest way is seldom the cheapest."""
    return [[draw.randint(0, 40) * (a != b) for b in range(sites)] for a in range(sites)]


def _request(draw, has, types, places):
    request = random_request(draw, has, types)
    # A box must be fetched first, so the windows are later than on a port day.
    request |= {key: request[key] + 60 for key in ("earliest", "latest") if key in request}
    codes = [request["type"], *(way["type"] for way in request.get("alternatives", ()))]
    for side, key in enumerate(("origin", "destination")):
        contents = {EXCHANGES[code][side] for code in codes} - {None}
        if contents - {"empty"} or (contents and "named empties" in has and draw.random() < 0.6):
            around = request.get("earliest", 100) + (60 if side else -70)
            ends = [_end(draw, has, places, around) for _ in range(draw.randint(1, 3))]
            request[key] = ends if "lists of ends" in has and draw.random() < 0.6 else ends[0]
    if "weights" in has:
        request["weight"] = draw.choice(_WEIGHTS)
    return request


def _repeat(draw, original, fresh):
    """Mostly the same request again. Otherwise it has the same ends, and differs in one way that rules out merging."""
    key = draw.choice([None, None, None, None, "weight", "weight", "site", "size", "line"])
    return {**original, **({key: fresh[key]} if key in fresh else {})}


def _end(draw, has, places, around):
    end = {"site": draw.choice(places)}
    if "appointments" in has:
        opens = max(0, around + 10 * draw.randint(-4, 4))
        window = {"earliest": opens, "latest": max(opens, 50) + draw.choice([0, 40, 100, 200])}
        end |= {key: time for key, time in window.items() if draw.random() < 0.5}
    if "service at ends" in has:
        end["service"] = draw.choice([0, 5, 30])
    if "dead ends" in has and draw.random() < 0.2:
        # The first is over before most trucks can come, and the second begins after any site's hours.
        end |= draw.choice([{"earliest": 0, "latest": 1}, {"earliest": 700, "latest": 800}])
    return end if len(end) > 1 else end["site"]


def _site(draw, has, name, is_depot):
    site = {"id": name, "depot": is_depot}
    if "turns" in has:
        site["turn"] = draw.choice([0, 10, 20, 40])
    if "hours" in has:
        hours = {"opens": draw.choice([30, 60, 100]), "closes": draw.choice([200, 300, 450])}
        site |= {key: time for key, time in hours.items() if draw.random() < 0.6}
    return site


def _truck(draw, has, names, max_stops, requests, unit):
    truck = {"home": draw.choice(names) if "homes" in has else "yard", "max_stops": max_stops}
    if "finishes" in has and draw.random() < 0.7:
        truck["finish"] = draw.choice(names)
    elif "open routes" in has and draw.random() < 0.7:
        truck["returns"] = False
    if "shifts" in has:
        truck |= {"start": draw.choice([0, 0, 30]), "end": draw.choice([300, 400, 600])}
    if "few trucks" in has:
        truck["count"] = draw.randint(math.ceil(requests / 4), math.ceil(requests * 0.7))
    if "mixed fleet" in has:
        truck["slots"] = draw.choice([1, 2, 2])
    if "demand" in has:
        truck["capacity"] = draw.randint(5, 10)
    if "fixed cost" in has:
        truck["fixed_cost"] = unit * draw.choice([0, 20, 300])
    if "weights" in has:
        truck["max_weight"] = draw.choice(_MAX_WEIGHTS)
    return truck


def _minutes(draw, has, sites):
    minutes = random_minutes(draw, has, sites)
    if "short cuts" not in has:
        return minutes
    # Legs are either next to nothing or long, so that a detour is often much quicker than the direct road.
    return [[leg and draw.choice([0, 1, 2 * leg, 3 * leg]) for leg in row] for row in minutes]
