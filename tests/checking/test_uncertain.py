import itertools
import json
from pathlib import Path

import pytest

import drayage
from drayage._traffic.compiled import compile_traffic
from drayage._traffic.walk import Walk
from support.traffic import FORMS, everywhere, line_day, random_day, risks_of

SHARED = Path(__file__).resolve().parents[3] / "shared"
NORMAL = {"minutes": everywhere(30, 3), "sd": everywhere(10, 3), "correlation": 1}
INF = float("inf")


def by_search(problem, core, requests):
    stops = [(int(request.site), request.service, request.earliest, request.latest, 0) for request in requests]
    return core.drive(0, Walk([(0, 0, -INF, INF, 0), *stops, (0, 0, -INF, problem.fleet[0].end, 0)]))


def route_verdict(problem, requests):
    return drayage.check(problem.replace(requests=list(requests)), [[request.id for request in requests]])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("risk", [{"constraint": "single"}, {}, {"epsilon": 0.7, "truncate": True}], ids=str)
def test_the_search_and_the_checker_accept_the_same_routes_at_the_same_cost(form, risk):
    outcomes = set()
    for seed in range(3):
        problem = random_day(form, seed, requests=4, **risk)
        core = compile_traffic(problem).core
        for requests in itertools.permutations(problem.requests, 3):
            verdict, found = route_verdict(problem, requests), by_search(problem, core, requests)
            assert verdict.valid == (found is not None)
            assert not found or found == pytest.approx((verdict.routes[0].driving, verdict.routes[0].waiting), abs=1e-9)
            outcomes.add(verdict.valid)
    assert outcomes == {False, True}


@pytest.mark.parametrize("form", [form for form in FORMS if form != "certain-periods"])
@pytest.mark.parametrize("risk", [{"constraint": "single"}, {}, {"truncate": True}], ids=str)
def test_the_least_epsilon_that_the_search_accepts_is_valid_and_is_the_risk(form, risk):
    def limited(epsilon):
        return problem.replace(risk=problem.risk.replace(epsilon=epsilon))

    tested = 0
    for seed in range(8):
        problem = random_day(form, seed, requests=4, **risk)
        requests = sorted(problem.requests, key=lambda request: request.latest)
        stated = route_verdict(problem, requests).routes[0].risk
        if not 1e-12 < stated < 0.999:
            continue
        low, high = stated * (1 - 1e-7), stated * (1 + 1e-7)
        assert not route_verdict(limited(low), requests).valid
        for _ in range(32):
            middle = (low + high) / 2
            accepted = by_search(problem, compile_traffic(limited(middle)).core, requests)
            low, high = (low, middle) if accepted else (middle, high)
        assert high == pytest.approx(stated, rel=1e-9)
        assert route_verdict(limited(high), requests).valid
        tested += 1
    assert tested


def test_a_joint_limit_bounds_the_sum_and_a_single_one_each_window():
    def messages(**risk):
        verdict = drayage.check(line_day(NORMAL, [(None, 50), (None, 100)], end=900, **risk), [["1", "2"]])
        return [violation.message for violation in verdict.violations]

    assert messages(epsilon=0.03, constraint="single") == []
    assert messages(epsilon=0.03) == ["the risk of missing a window is 0.0455, and epsilon is 0.03"]
    assert messages(epsilon=0.03, truncate=True) == ["the risk of missing a window is 0.0373, and epsilon is 0.03"]
    assert (
        messages(epsilon=0.02, constraint="single")[1]
        == "2: the risk of missing the window is 0.0228, and epsilon is 0.02"
    )


def test_sampling_refuses_a_route_that_the_normal_approximation_accepts():
    # Half of the trucks wait until 30, so the true tail is longer than that of the fitted normal.
    travel = {"minutes": everywhere(30, 3), "sd": [[0, 10, 0], [0, 0, 0], [0, 0, 0]]}
    problem = line_day(travel, [(30, 900), (0, 79)], epsilon=0.01)
    assert drayage.check(problem, [["1", "2"]]).valid
    verdict = drayage.check(problem.replace(risk={"epsilon": 0.01}), [["1", "2"]])
    assert [violation.rule for violation in verdict.violations] == ["sampled_risk"]
    assert verdict.routes[0].stops[1].sampled_risk == pytest.approx(0.0287, abs=0.002)
    assert verdict.routes[0].leave_by is None


def test_a_truck_that_waited_leaves_in_the_period_that_begins_then():
    periods = [{"from": start, "minutes": everywhere(m, 2), "sd": everywhere(1, 2)} for start, m in [(0, 10), (60, 50)]]
    route = drayage.check(line_day({"periods": periods}, [(60, 90)]), [["1"]]).routes[0]
    assert (route.driving, route.waiting, route.end) == pytest.approx((60, 50, 110))


@pytest.mark.parametrize(("earliest", "rules"), [(0, []), (60, ["road"])])
def test_a_road_may_be_missing_in_one_period_only(earliest, rules):
    periods = [{"from": 0, "minutes": everywhere(10, 2)}, {"from": 60, "minutes": [[0, 10], [None, 0]]}]
    verdict = drayage.check(line_day({"periods": periods}, [(earliest, 90)]), [["1"]])
    assert [violation.rule for violation in verdict.violations] == rules


@pytest.mark.parametrize("form", FORMS)
def test_a_route_is_still_valid_when_it_leaves_at_leave_by(form):
    later = 0
    for seed in range(6):
        problem = random_day(form, seed, requests=2, samples=2000)
        routes = [[request.id for request in sorted(problem.requests, key=lambda request: request.latest)]]
        if leave_by := drayage.check(problem, routes).routes[0].leave_by:
            assert drayage.check(problem.replace(fleet=[{"start": leave_by, "end": 230}]), routes).valid
            later += 1
    assert later


def test_leave_by_keeps_the_margin_that_epsilon_asks_for_and_is_open_without_a_window():
    def leave_by(latest):
        return drayage.check(line_day(NORMAL, [(0, latest), (0, None)]), [["1", "2"]]).routes[0].leave_by

    assert leave_by(100) == pytest.approx(100 - 30 - 16.45, abs=0.011)
    assert leave_by(None) is None


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the reference cases")
def test_the_risks_of_the_reference_plans_are_the_listed_ones(monkeypatch):
    monkeypatch.chdir(SHARED)
    for line in (SHARED / "cases/uncertain.jsonl").read_text().splitlines()[::13]:
        case = json.loads(line)
        verdict = drayage.check(drayage.Problem.from_dict(case["problem"]), [r["requests"] for r in case["routes"]])
        assert verdict.valid
        for route, listed in zip(verdict.routes, case["routes"], strict=True):
            assert risks_of(route) == pytest.approx(listed["risks"], abs=1e-6)
