"""Small days with drivers' rules and with trucks under way, and plans that have a bit of all that the outputs show."""

import drayage
from support import hand_made
from support.network_plans import network_plan
from support.plans import plan_of, small_day

RATES = {"driving": 2, "waiting": 0.5, "service": 0.25, "km": 0.1}


def port_day(name="Ana"):
    """Ana leaves at 07:10 for A, rests at bolt from 09:40 to 10:10, waits for B's second window, and is back at 11:10.

    The other truck has the problem's rates, and drives 60 minutes for C.
    """
    windows = [["06:00", "06:10"], ["10:30", "11:00"]]
    hours = {"latest_start": "07:10", "max_duration": 300, "max_driving": 150, "breaks": {"after": 100, "minutes": 30}}
    problem = small_day(
        requests=[
            {"id": "A", "site": "acme", "type": "DLO", "service": 60, "size": 45, "equipment": "reefer"},
            {"id": "B", "site": "bolt", "type": "PLO", "service": 10, "size": 10, "windows": windows},
            {"id": "C", "site": "bolt", "type": "PE"},
            {"id": "D", "site": "bolt", "penalty": 25, "windows": [[None, "05:00"], ["20:00", None]]},
        ],
        fleet=[
            {"name": name, "count": 1, "start": "06:00", "fixed_cost": 100, "costs": RATES, **hours},
            {"name": "hired", "start": "06:00"},
        ],
    )
    routes = [
        {"fleet": 0, "start": 430, "stops": [{"request": "A"}, {"request": "B", "choice": 1, "after_break": True}]},
        {"fleet": 1, "stops": [{"request": "C"}]},
    ]
    return problem, plan_of(problem, [drayage.Route(**route) for route in routes])


def day_under_way():
    """Ana passes A's empty on to B, Bo hands in E's export, Cy delivers I, and Di has only to drive to the yard."""

    def truck(name, home, *load):
        boxes = [{"content": content, "request": request} for content, request in load]
        return {"name": name, "home": home, "finish": "yard", "start": "11:00", "under_way": {"load": boxes}}

    problem = hand_made.day(
        hand_made.A | {"weight": 19000},
        hand_made.B | {"weight": 21000},
        {"id": "E", "site": "bolt", "type": "PLO", "destination": "pier", "weight": 12500},
        {"id": "I", "site": "bolt", "type": "DLO", "origin": "pier"},
        fleet=[
            truck("Ana", "acme", ("empty", "A")),
            truck("Bo", "bolt", ("export", "E")),
            truck("Cy", "pier", ("import", "I")),
            truck("Di", "bolt"),
        ],
    )
    return problem, network_plan(problem, ["B -B@pier", "-E@pier", "I", ""])
