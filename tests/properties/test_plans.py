"""Hypothesis draws the days here. It favours what a seeded generator all but never draws: zeros, ties and extremes."""

from hypothesis import assume, given
from hypothesis import strategies as st

import drayage
from support.brute_force import optimum
from support.cargo import EXCHANGES
from support.claims import assert_proven, ids_of
from support.random_days import random_day

DAYS = st.randoms(use_true_random=False).map(lambda draw: random_day(draw, size=(draw.randint(1, 5), 4)))


@given(DAYS)
def test_the_solver_agrees_with_brute_force(problem):
    assert_proven(problem, drayage.solve(problem, time_limit=10), optimum(problem))


@given(DAYS, st.data())
def test_check_accepts_no_plan_that_beats_the_optimum(problem, data):
    routes = [[] for _ in problem.requests]
    for request in data.draw(st.permutations(problem.requests)):
        route = data.draw(st.sampled_from(routes))
        route += [None, request.id] if route and data.draw(st.integers(0, 4)) == 4 else [request.id]
    verdict = drayage.check(problem, [route for route in routes if route])
    assert not verdict.valid or verdict.cost >= optimum(problem) * (1 - 1e-9) - 1e-12


def damaged_plans(problem, plan):
    """By the rule that each breaks. The damage is to the first route."""
    (route, *others), stop = plan.routes, plan.routes[0].stops[0]
    [request] = [request for request in problem.requests if request.id == stop.request]
    rest = route.stops[1:]
    routes = {
        "repeated": route.replace(stops=[stop, *route.stops]),
        "unknown": route.replace(stops=[stop.replace(request="nobody"), *rest]),
        "type": route.replace(stops=[stop.replace(type=min(set(EXCHANGES) - set(request.ways()))), *rest]),
        "fleet": route.replace(fleet=len(problem.fleet)),
        "empty_trip": route.replace(stops=[*route.stops, drayage.Stop(request=None)]),
        "cost": route.replace(cost=1.001 * route.cost + 1e-9),
    }
    if request.penalty is None:
        routes["unserved"] = route.replace(stops=rest)
    return {rule: plan.replace(routes=[damaged, *others]) for rule, damaged in routes.items()}


def tightened_days(problem, plan):
    """By the rule that the plan's first route then breaks."""
    route = plan.routes[0]
    trips = "|".join(name or "port" for name in ids_of(plan)[0]).split("|port|")
    demands = [sum(r.demand for r in problem.requests if r.id in trip.split("|")) for trip in trips]
    limits = {
        "count": {"count": sum(other.fleet == route.fleet for other in plan.routes) - 1},
        "max_stops": {"max_stops": len(route.stops) - len(trips)},
        "max_trips": {"max_trips": len(trips) - 1},
        "capacity": max(demands) and {"capacity": max(demands) - 0.5},
        "slots": any(len(call.load) == 2 for call in (route, *route.stops)) and {"slots": 1},
        "shift": not problem.travel.is_uncertain and route.end > route.start + 1 and {"end": route.end - 0.001},
    }
    truck, fleet = problem.fleet[route.fleet], list(problem.fleet)
    for rule, limit in limits.items():
        if limit:
            fleet[route.fleet] = truck.replace(**limit)
            yield rule, problem.replace(fleet=fleet)
    stop = route.stops[-1]
    if not problem.travel.is_uncertain and stop.arrival > 1:
        closed = {"earliest": None, "latest": stop.arrival - 0.001}
        requests = [r.replace(**closed) if r.id == stop.request else r for r in problem.requests]
        yield "window", problem.replace(requests=requests)


@given(DAYS)
def test_check_names_each_kind_of_damage(problem):
    plan = drayage.solve(problem, time_limit=10)
    assume(plan.status == "optimal" and plan.routes)
    cases = [(rule, problem, damaged) for rule, damaged in damaged_plans(problem, plan).items()]
    for rule, day, damaged in cases + [(rule, day, plan) for rule, day in tightened_days(problem, plan)]:
        verdict = drayage.check(day, damaged)
        assert not verdict.valid
        assert rule in {violation.rule for violation in verdict.violations}
