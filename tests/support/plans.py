"""Plans with routes that a test dictates, and a small day that uses most of the model."""

import random

import drayage
from drayage import Plan, Problem


def plan_of(problem, routes, status="feasible", **fields):
    verdict = drayage.check(problem, routes)
    fields.setdefault("unserved", [{"request": name, "reason": "left out"} for name in verdict.unserved])
    return Plan(status=status, cost=verdict.cost, routes=verdict.routes, **fields)


def small_day(**changes):
    """The legs between the port, acme and bolt take 50, 40 and 30 minutes."""
    return Problem.from_dict(
        {
            "name": "tuesday",
            "port": "harbour",
            "sites": [
                {"id": "harbour", "x": 0, "y": 0},
                {"id": "acme", "x": 30, "y": 40},
                {"id": "bolt", "x": 30, "y": 0},
            ],
            "requests": [
                {"id": "A1", "site": "acme", "type": "DLSWO", "service": 60, "earliest": "08:00", "latest": "10:00"},
                {"id": "B1", "site": "bolt", "type": "PLSWO", "service": 30, "details": {"booking": "007"}},
                {"id": "B2", "site": "bolt", "type": "DLO", "service": 10, "size": 40, "line": "MSC"},
                {"id": "A2", "site": "acme", "type": "PE", "penalty": 25},
            ],
            "fleet": [{"start": "06:00", "end": "14:00", "max_trips": 2, "turn": 20}],
        }
        | changes
    )


SMALL_ROUTES = [["A1", "B1", None, "B2"]]


def uncertain_day():
    """A1 is reached at 06:50 on average, two standard deviations before its window closes: a risk of 2.3%."""
    minutes = [[0, 50, 30], [50, 0, 40], [30, 40, 0]]
    return small_day(
        requests=[{"id": "A1", "site": "acme", "type": "DLO", "latest": "07:00"}],
        travel={"minutes": minutes, "sd": [[time / 10 for time in row] for row in minutes]},
        risk={"samples": 2000},
    )


def day_named(text):
    """A problem and its plan, with `text` in every place where a user can put some."""
    problem = Problem(
        name=text,
        port="port",
        sites=[{"id": "port", "lat": 33.7, "lon": -118.2}, {"id": text, "lat": 34.0, "lon": -118.0}],
        requests=[
            {"id": text, "site": text, "type": "DLSWO", "line": text, "details": {text: text}, "needs": [text]},
            {"id": text + "2", "site": text, "penalty": 1},
        ],
        fleet=[{"name": text, "skills": [text]}],
    )
    return problem, plan_of(problem, [[text]], notes=[text], unserved=[{"request": text + "2", "reason": text}])


def large_day(requests):
    """A synthetic day with a site for each request, and a plan with three stops a truck."""
    places = random.Random(0)
    sites = [{"id": f"site {n}", "x": places.uniform(0, 90), "y": places.uniform(0, 90)} for n in range(requests + 1)]
    orders = [
        {"id": f"R{n}", "site": f"site {n + 1}", "type": ("DLSWO", "PLSWO", "PE")[n % 3], "service": 30, "latest": 900}
        for n in range(requests)
    ]
    problem = Problem(port="site 0", sites=sites, requests=orders, fleet=[{"start": "06:00"}])
    return problem, plan_of(problem, [[order["id"] for order in orders[n : n + 3]] for n in range(0, requests, 3)])


# Text that some output would run, or read as its own markup.
AWKWARD_TEXTS = [
    "<script>document.title='run'</script>",
    "\"'><img src=x onerror=alert(1)>",
    "{{ 7 * 7 }}",
    "=1+1",
    "[red]",
    "$x^$",
    "<r>a & b</r>",
    "_x0041_",
    'a,"b";c',
    "007",
    "Köln",
]
