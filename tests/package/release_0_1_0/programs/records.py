"""Builds a day from records, plans it, changes it, and checks plans against it."""

import json
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import drayage
from drayage import Alternative, Costs, Plan, Problem, Request, Site, Truck

day = Problem(
    name="tuesday",
    port="harbour",
    sites=[Site(id="harbour", x=0, y=0), Site(id="acme", x=30, y=40), {"id": "bolt", "x": 30, "y": 0}],
    requests=[
        Request(id="A1", site="acme", type="import-live", service=60, earliest="07:00", latest=440, line="Blue"),
        Request(id="B1", site="bolt", type="PLSWO", service=30, earliest="08:30", line="Blue", details={"ref": "7"}),
        Request(id="B2", site="bolt", type="import-drop", special=True, size=40, demand=3, earliest="11:00"),
        Request(id="A2", site="acme", type="PLSWO", service=200, alternatives=[Alternative(type="PLO", service=15)]),
        Request(id="A3", site="acme", type="DE", latest="06:10", penalty=25),
    ],
    fleet=[Truck(count=2, start="06:00", end="14:00", capacity=4, max_stops=5, max_trips=2, turn=20, fixed_cost=100)],
    costs=Costs(driving=1.5, waiting=0.5),
)
seen = []
plan = drayage.solve(
    day, method="auto", time_limit=30, gap=0, threads=1, seed=3, progress=seen.append, cancel=threading.Event()
)
added = day.replace(
    requests=[*day.requests, day.requests[2].replace(id="B3", special=False)], fleet=[day.fleet[0].replace(count=3)]
)
later = drayage.solve(added, initial=[["A1", "B1"]], locked=[0])
with ThreadPoolExecutor(2) as pool:
    many = drayage.solve_many([day, day.replace(fleet=[]), "no problem"], executor=pool, time_limit=30)
good = drayage.check(day, [["A1", "A2", "B1", None, "B2"]])
bad = drayage.check(day, [["B2", "A1", "Z"], ["B2"], ["B1"]])


def refusal(call):
    try:
        call()
    except drayage.InputError as error:
        return [isinstance(error, ValueError), isinstance(error, drayage.LimitError), len(error.faults)]


found = {
    "day": day.to_dict(),
    "ways": day.requests[3].ways(),
    "round trips": [
        Problem.from_dict(day.to_dict()) == day,
        Plan.from_dict(plan.to_dict()) == plan,
        pickle.loads(pickle.dumps(plan)) == plan,
    ],
    "plan": [plan.status, plan.cost, plan.gap <= 1e-6, [[entry.request, entry.cause] for entry in plan.unserved]],
    "progress": [seen[-1].cost, seen[-1].lower_bound <= plan.cost, seen[-1].gap <= 1e-6, seen[-1].seconds >= 0],
    "later": [later.status, later.cost, [[stop.request for stop in r.stops] for r in later.routes if r.locked]],
    "many": [many[0].cost, many[1].status, many[1].gap, isinstance(many[2], drayage.InputError)],
    "good": [bool(good), good.to_dict()],
    "bad": [bool(bad), sorted({violation.rule for violation in bad.violations}), bad.unserved],
    "refusals": [refusal(lambda: Truck(count=-1, slots=3)), refusal(lambda: drayage.generate(10**9))],
}
print(json.dumps(found))
