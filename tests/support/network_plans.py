"""A small network day with a plan that has a bit of everything that the outputs show."""

import drayage
from drayage import Problem
from support import hand_made
from support.plans import plan_of

ROUTES = ["+A@pier A B -B@pier +C@pier#1 C", "D -D@stack +E@stack E"]


def network_day(**changes):
    """Truck 1 makes a street turn from A to B, and a dual transaction at the pier. Truck 2 has an open route."""
    appointment = {"site": "pier", "earliest": "07:00", "latest": "09:00", "service": 5}
    cut_off = {"site": "pier", "latest": "12:00"}
    releases = [{"site": "pier", "earliest": "15:00"}, {"site": "pier", "earliest": "08:00"}]
    return Problem.from_dict(
        {
            "name": "wednesday",
            "sites": [
                {"id": "yard", "x": 0, "y": 30},
                {"id": "pier", "x": 0, "y": 0, "turn": 40, "opens": "06:00", "closes": "17:00"},
                {"id": "stack", "x": 20, "y": 15, "turn": 10, "depot": True, "closes": "16:00"},
                {"id": "acme", "x": 40, "y": 30},
                {"id": "bolt", "x": 40, "y": 0},
            ],
            "requests": [
                {"id": "A", "site": "acme", "type": "DLSWO", "service": 60, "size": 40, "origin": appointment},
                {"id": "B", "site": "bolt", "type": "PLSWO", "service": 30, "size": 40, "destination": cut_off},
                {"id": "C", "site": "acme", "type": "DLO", "origin": releases, "details": {"booking": "007"}},
                {"id": "D", "site": "acme", "type": "PE", "line": "MSC"},
                {"id": "E", "site": "bolt", "type": "DE", "line": "ONE"},
                {"id": "F", "site": "bolt", "penalty": 25},
            ],
            "fleet": [
                {"home": "yard", "start": "06:00", "end": "18:00"},
                {"home": "yard", "start": "07:00", "end": "15:00", "returns": False},
            ],
        }
        | changes
    )


def network_plan(problem, routes=ROUTES, kinds=None, **fields):
    """Routes are written as in `hand_made.plan`. By default each has a kind of truck of its own."""
    drafts = hand_made.plan(problem, routes).routes
    kinds = range(len(drafts)) if kinds is None else kinds
    return plan_of(problem, [route.replace(fleet=kind) for route, kind in zip(drafts, kinds, strict=True)], **fields)


def network_day_named(text):
    """A problem and its plan, with `text` in every place where a network day shows some."""
    other = text + "2"
    problem = Problem(
        sites=[{"id": text, "lat": 33.7, "lon": -118.2, "depot": True, "turn": 9}, {"id": "c", "lat": 34, "lon": -118}],
        requests=[
            {"id": text, "site": "c", "type": "DLSWO", "line": text, "origin": [{"site": text, "latest": 9}]},
            {"id": other, "site": "c", "type": "PLSWO", "line": text, "destination": text, "details": {text: text}},
        ],
        fleet=[{"name": text, "home": text}],
    )
    stops = [
        {"request": None, "action": "take", "site": text, "box": {"content": "import", "request": text}},
        {"request": text},
        {"request": other},
        {"request": None, "action": "hand-in", "site": text, "box": {"content": "export", "request": other}},
    ]
    return problem, plan_of(problem, [drayage.Route(stops=stops)])
