"""Seeded network days with drivers' rules, cut at random times."""

import random
from collections import Counter

import pytest

import drayage
from drayage._model.roads import Roads
from drayage._under_way.rest import Rest
from support.claims import SCALE
from support.days_under_way import solved
from support.random_driver_days import random_network_driver_day
from support.random_network_days import OBSTACLES


def planned(seed):
    """The first day from this seed on whose plan is valid and has a route."""
    for attempt in range(100):
        day = random_network_driver_day(f"{seed} {attempt}", without=OBSTACLES)
        if (plan := solved(day)).status == "optimal" and plan.routes:
            return day, plan, random.Random(seed)
    raise AssertionError("no day has a plan")


def random_time(draw, plan, earliest):
    """Often the very moment of an event."""
    events = [time for route in plan.routes for time in (route.start, route.end)]
    events += [time for route in plan.routes for s in route.stops for time in (s.arrival, s.start, s.departure)]
    events = [time for time in events if time >= earliest] or [earliest]
    return draw.choice(events) if draw.random() < 0.4 else draw.uniform(earliest, max(events) + 10)


def outcomes(plan):
    served = [stop.request for route in plan.routes for stop in route.stops if stop.request]
    return Counter([*served, *(entry.request for entry in plan.unserved)])


@pytest.mark.parametrize("seed", range(35 * SCALE))
def test_the_rest_of_a_plan_is_valid_in_the_advanced_problem(seed):
    day, plan, draw = planned(seed)
    names, now, done = Counter(request.id for request in day.requests), 0, Counter()
    for _ in range(2):
        now = random_time(draw, plan, now)
        rest = Rest(day, plan, now, {})
        assert rest.problem == drayage.advance(day, plan, now)
        assert rest.notes == []
        assert all(truck.start >= now for truck in rest.problem.fleet)
        verdict = drayage.check(rest.problem, rest.hints())
        assert verdict.violations == ()
        assert rest.cost + verdict.cost == pytest.approx(plan.cost, rel=1e-9)

        done += Counter(s.request for past, *_ in rest.departed.values() for s in past.cut.done if s.request)
        day, plan = rest.problem, solved(rest.problem)
        assert plan.status == "optimal"
        assert plan.cost <= verdict.cost * (1 + 2e-6) + 1e-12
        assert done + outcomes(plan) == names


@pytest.mark.parametrize("seed", range(1000, 1000 + 15 * SCALE))
def test_planning_an_unchanged_day_again_keeps_its_past_and_never_costs_more(seed):
    day, plan, draw = planned(seed)
    for _ in range(2):
        new = solved(day, initial=plan, now=random_time(draw, plan, plan.now or 0))
        assert drayage.check(day, new.to_dict()).violations == ()
        assert new.cost <= plan.cost * (1 + 1e-9) + 1e-12
        assert outcomes(new) == Counter(request.id for request in day.requests)
        begun = {(s.request, s.site, s.start) for route in plan.routes for s in route.stops if s.start < new.now}
        assert begun <= {(s.request, s.site, s.start) for route in new.routes for s in route.stops if s.done}
        plan = new


def has_a_leg_too_long_to_drive(day):
    return any(truck.breaks and Roads(day).matrix().max() > truck.breaks.after for truck in day.fleet)


@pytest.mark.parametrize("seed", range(2000, 2000 + 15 * SCALE))
def test_a_day_that_goes_wrong_gets_a_plan_that_passes_the_check(seed):
    day, plan, draw = planned(seed)
    # A site that is always open gives every box a place to go.
    day = day.replace(sites=[site.replace(closes=None) for site in day.sites])
    for step in range(2):
        kept = [request for request in day.requests if draw.random() < 0.8]
        kept = [request.replace(size=draw.choice([20, 40])) if draw.random() < 0.2 else request for request in kept]
        day = day.replace(requests=[*kept, *(request.replace(id=f"new {step}") for request in kept[:1])])
        delays = {index: draw.choice([0, 5, 30, 200]) for index in range(len(plan.routes))}
        try:
            plan = solved(day, initial=plan, now=random_time(draw, plan, plan.now or 0), delays=delays)
        except drayage.InputError as error:
            # The old route may have avoided such a leg by way of a request that is now gone.
            if "no way was found" in str(error) and has_a_leg_too_long_to_drive(day):
                return
            raise
        verdict = drayage.check(day, plan.to_dict())
        assert {violation.rule for violation in verdict.violations} == (set() if plan.gap is not None else {"unserved"})
        assert all(outcomes(plan)[request.id] == 1 for request in day.requests)
