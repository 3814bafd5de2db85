"""Requests' own limits and the drivers' rules under both laws, on days whose answers are plain."""

import numpy as np
import pytest

import drayage
from drayage._checking.choices import decided
from drayage._checking.itinerary import Activity, Itinerary
from drayage._checking.schedule import scheduler_for
from drayage._model.roster import Roster
from drayage._solving.ties.keeping import kept
from support.devices import without
from support.history import readings
from support.traffic import line_day

# Every leg takes about 30 minutes, with a standard deviation of about 3. All legs of a day are alike.
LEGS = [26, 27, 28, 29, 29.5, 30, 30.5, 31, 32, 33, 35] * 2


@pytest.fixture(params=["normal", "empirical"])
def law(request):
    return request.param


def day(law, windows, limits=(), truck=None, legs=LEGS, **risk):
    travel = {"observations": {"from": [0], "minutes": readings(legs, len(windows) + 1)}}
    problem = line_day(travel, windows, **{"law": law, "samples": 4000} | risk)
    requests = [r.replace(epsilon=dict(enumerate(limits)).get(i)) for i, r in enumerate(problem.requests)]
    return problem.replace(requests=requests, fleet=[truck or {}])


def messages(problem, plan):
    return [violation.message for violation in drayage.check(problem, plan).violations]


def route_of(names, start, breaks=()):
    stops = [{"request": name, "after_break": name in breaks} for name in names]
    return [drayage.Route.from_dict({"start": start, "stops": stops})]


def test_a_loose_limit_admits_a_stop_and_keeps_it_out_of_the_routes_risk(law):
    assert drayage.solve(day(law, [(None, 32)])).status == "infeasible"
    [route] = drayage.solve(day(law, [(None, 32)], [0.4])).routes
    assert 0.1 < route.stops[0].risk < 0.4
    assert 0.1 < route.stops[0].sampled_risk < 0.4
    assert (route.risk, route.sampled_risk) == (0, 0)


def test_a_strict_limit_refuses_a_stop_that_the_routes_would_admit(law):
    assert drayage.solve(day(law, [(None, 35)], epsilon=0.2)).status == "optimal"
    strict = day(law, [(None, 35)], [0.005], epsilon=0.2)
    assert drayage.solve(strict).status == "infeasible"
    [message] = messages(strict, [["1"]])
    assert message.startswith("1: the risk of missing the window")
    assert message.endswith("its own epsilon is 0.005")


def test_a_window_with_its_own_limit_is_not_truncated():
    def second_risk(limits, truncate):
        problem = day("normal", [(None, 32), (None, 66)], limits, truncate=truncate, epsilon=0.6)
        return drayage.check(problem, [["1", "2"]]).routes[0].stops[1].risk

    assert second_risk([0.4], True) == second_risk([0.4], False) > 2 * second_risk([], True)


def test_a_requests_limit_covers_its_ends_and_tells_otherwise_equal_boxes_apart(law):
    request = {"site": "1", "type": "export-pickup", "destination": {"site": "0", "latest": 63}, "penalty": 500}
    requests = [request | {"id": "strict", "epsilon": 0.01}, request | {"id": "loose", "epsilon": 0.45}]
    plan = drayage.solve(day(law, [(None, None)]).replace(port=None, requests=requests, fleet=[{"home": "0"}]))
    assert (plan.status, [entry.request for entry in plan.unserved]) == ("optimal", ["strict"])
    assert plan.routes[0].stops[1].risk > 0.1 > plan.routes[0].risk


@pytest.mark.parametrize("waiting", [0, 0.5])
def test_a_truck_leaves_at_the_step_that_makes_its_day_shortest(law, waiting):
    problem = day(law, [(200, 205)], truck={"start": 2, "latest_start": 400}).replace(costs={"waiting": waiting})
    [route] = (plan := drayage.solve(problem)).routes
    assert (plan.status, route.start, route.leave_by) == ("optimal", 167, 167)
    assert drayage.check(problem, [["1"]]).routes[0].start == 167
    [message] = messages(problem, route_of("1", 160))
    assert message.endswith("a multiple of 15 minutes after its start, such as 02:32")


def test_an_earlier_start_is_taken_if_sampling_refuses_the_best():
    # With few days in the search, some seeds make a start look safe that is not.
    def starts(seed):
        problem = day("empirical", [(200, 200)], truck={"latest_start": 400}, epsilon=0.06, seed=seed)
        return [drayage.solve(problem.replace(risk=problem.risk.replace(samples=n))).routes[0].start for n in (0, 4000)]

    assert [165, 150] in map(starts, range(12))


def test_the_limit_on_duty_is_a_window_that_can_be_missed(law):
    problem = day(law, [(None, None)], truck={"max_duration": 63}, constraint="single")
    [message] = messages(problem, [["1"]])
    assert message.startswith("the risk of being on duty too long")
    assert drayage.solve(problem).status == "infeasible"
    [route] = drayage.solve(problem.replace(risk=problem.risk.replace(epsilon=0.4))).routes
    assert route.return_risk == pytest.approx(drayage.simulate(problem, [["1"]], 4000).miss_rate, abs=0.06)


def test_a_certain_excess_of_duty_is_named(law):
    problem = day(law, [(None, None)], truck={"max_duration": 50}, legs=[30] * 5)
    assert messages(problem, [["1"]]) == ["60 minutes on duty, and the limit is 50"]


def test_driving_counts_expected_minutes(law):
    driving = drayage.solve(day(law, [(None, None)])).routes[0].driving
    statuses = [drayage.solve(day(law, [(None, None)], truck={"max_driving": driving + d})).status for d in (0, -0.01)]
    assert statuses == ["optimal", "infeasible"]


def test_a_break_is_taken_where_it_uses_a_wait(law):
    problem = day(law, [(None, 50), (150, 160)], truck={"count": 1, "breaks": {"after": 65, "minutes": 20}})
    [route] = (plan := drayage.solve(problem)).routes
    assert (plan.status, [stop.after_break for stop in route.stops]) == ("optimal", [False, True])
    assert route.driving + route.waiting == pytest.approx(route.end)
    assert "minutes of driving without a break" in messages(problem, route_of("12", 0))[0]
    assert "the risk of missing a window" in messages(problem, route_of("12", 0, "1"))[0]
    assert drayage.simulate(problem, plan, 4000).cost == pytest.approx(plan.cost, rel=0.01)


def test_a_break_that_the_rule_does_not_need_may_sit_the_rush_hour_out(law):
    minutes = np.concatenate([readings(LEGS, 2), 3 * readings(LEGS, 2), readings(LEGS, 2)], axis=1)
    problem = day(law, [(None, None)], truck={"breaks": {"after": 480, "minutes": 30}})
    plan = drayage.solve(problem.replace(travel={"observations": {"from": [0, 10, 45], "minutes": minutes}}))
    assert (plan.status, plan.routes[0].stops[0].after_break) == ("optimal", True)
    assert plan.cost == pytest.approx(60 + 15, abs=1)


def test_a_route_that_is_late_on_average_is_not_pruned_for_its_driving():
    # One day in sixteen is a disaster, so the expected driving to N is more than the time by which N must be reached.
    minutes, km = np.full((5, 5), np.nan), np.ones((5, 5))
    for arc, leg in {(0, 1): 100, (1, 2): 1, (2, 3): 1, (3, 4): 1, (4, 0): 1, (2, 0): 15}.items():
        minutes[arc] = leg
    km[2, 3], days = 50, np.multiply.outer([0.8, 0.85, 0.9, 0.95, 1] * 3 + [3], minutes[None])
    terms = [{"penalty": 100}, {"penalty": 100, "latest": 102, "epsilon": 0.1}, {"penalty": 1}, {"penalty": 1}]
    problem = drayage.Problem(
        port="O",
        sites=[{"id": name} for name in "OXNPQ"],
        requests=[{"id": name, "site": name} | own for name, own in zip("XNPQ", terms, strict=True)],
        costs={"driving": 0, "km": 1},
        travel={"observations": {"from": [0], "minutes": days}, "km": km},
        risk={"law": "empirical", "samples": 0},
    )
    driving = drayage.check(problem, [list("XNPQ")]).routes[0].driving
    plan = drayage.solve(problem.replace(fleet=[{"max_driving": driving + 0.1}]), method=without("listing"))
    assert (plan.status, plan.cost) == ("optimal", 54)


def test_a_truck_under_way_goes_elsewhere_if_sampling_refuses_its_cheapest_route():
    ends = [{"site": "1", "latest": 34.5}, {"site": "2", "service": 10}]
    problem = day("normal", [(None, None)] * 2).replace(
        port=None,
        requests=[{"id": "A", "site": "0", "type": "export-pickup", "destination": ends}],
        fleet=[{"home": "0", "under_way": {"load": [{"content": "export", "request": "A"}]}}],
        costs={"service": 1},
    )
    plans = [drayage.solve(problem.replace(risk={"samples": 15, "seed": seed}), time_limit=20) for seed in range(6)]
    assert {(plan.status, plan.routes[0].stops[0].site) for plan in plans} == {("optimal", "1"), ("optimal", "2")}


def test_an_unchanged_plan_that_gets_a_better_start_reports_the_saving():
    problem = day("normal", [(200, 205)], truck={"latest_start": 400}, samples=0)
    early = [Itinerary(0, (Activity(problem.requests[0], "VISIT"),), 0.0, frozenset())]
    [route], added = kept(Roster(problem), [problem.requests], early, early, scheduler_for(problem), lambda: False)
    assert added == pytest.approx(-0.5 * 165, abs=0.1)
    assert decided(problem, route, scheduler_for(problem)).start == 165


def test_leave_by_follows_the_law_and_keeps_an_own_limit(law):
    def slack(limits, **risk):
        problem = day(law, [(None, 100)], limits, **risk)
        leave_by = drayage.solve(problem).routes[0].leave_by
        assert drayage.check(problem.replace(fleet=[{"start": leave_by}]), [["1"]]).valid
        return leave_by

    assert slack([0.01]) < slack([], epsilon=0.15) < slack([0.4])
    assert (slack([], widen=3) < slack([]) - 3) == (law == "empirical")


def test_simulation_and_sampling_agree_with_the_search_under_the_empirical_law():
    problem = day("empirical", [(None, 34), (None, 66)], epsilon=0.4, samples=20_000, truck={"count": 1})
    [route] = (plan := drayage.solve(problem)).routes
    seen, normal = (drayage.simulate(p, plan, 20_000) for p in (problem, problem.replace(risk={})))
    assert seen.miss_rate == pytest.approx(route.sampled_risk, abs=0.015)
    assert seen.miss_rate == pytest.approx(route.risk, abs=0.07)
    assert route.risk == max(stop.risk for stop in route.stops), "a day with two misses counts once"
    assert normal.miss_rate < seen.miss_rate - 0.04


def test_a_frontier_prices_one_plan_alike_whatever_days_its_search_drew():
    points = drayage.frontier(day("empirical", [(None, 100), (None, 100)], legs=[*LEGS, 40]), [0.2, 0.02], samples=2000)
    assert len({point.cost for point in points}) == 1
    assert points[1].plan.cost != points[2].plan.cost
    assert all(point.plan.lower_bound == point.plan.cost for point in points)
