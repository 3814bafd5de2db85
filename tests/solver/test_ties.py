"""Among plans of equal cost, the start is kept, and without a start there are fewer trucks."""

import itertools
import math
import random
import threading
from pathlib import Path

import pytest

import drayage
from drayage._model.roads import Roads
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import Parameters
from drayage._solving.ties.packing import packed
from drayage._traffic.compiled import compile_traffic
from support.brute_force import cheapest_routes
from support.claims import (
    DAYS_UNDER_WAY,
    NETWORK_DAYS,
    NETWORK_DRIVER_DAYS,
    PORT_DAYS,
    PORT_DRIVER_DAYS,
    assert_proven,
    ids_of,
    star,
)
from support.hand_made import A, day, plan, written

FILES = Path(__file__).parent / "ties"
BOX = {"type": "import-drop", "size": 40}
KINDS = {
    "port": PORT_DAYS,
    "network": NETWORK_DAYS._replace(share=1),
    "port drivers": PORT_DRIVER_DAYS,
    "network drivers": NETWORK_DRIVER_DAYS,
    "under way": DAYS_UNDER_WAY,
}


def routes_of(*routes):
    """Each is the index of an entry of the fleet, and its requests."""
    return [drayage.Route(fleet=fleet, stops=[{"request": name} for name in names]) for fleet, names in routes]


def duties(solved):
    return [(route.fleet, names) for route, names in zip(solved.routes, ids_of(solved), strict=True)]


def at_one_site(*requests, **parts):
    sites = [{"id": "port", "x": 0, "y": 0}, {"id": "acme", "x": 30, "y": 0}]
    listed = [{"id": f"r{number}", "site": "acme", **request} for number, request in enumerate(requests)]
    return drayage.Problem(port="port", sites=sites, requests=listed, **parts)


@pytest.mark.parametrize("name", ["reshuffle_a.json", "reshuffle_b.json"])
def test_identical_boxes_stay_on_their_trucks(name):
    start = drayage.read_plan(FILES / name)
    solved = drayage.solve(drayage.read(FILES / "reshuffle.csv"), initial=start)
    assert (solved.status, ids_of(solved)) == ("optimal", start)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_an_optimal_start_comes_back_as_it_was(kind):
    for problem, best in kind.days(6, having=("repeats", "ties", "roster"), without=("uncertain",)):
        # With the requests in another order, the search names them differently and breaks ties differently.
        start = drayage.solve(problem.replace(requests=problem.requests[::-1]), seed=1)
        solved = drayage.solve(problem, initial=start.routes[::-1])
        assert_proven(problem, solved, best)
        assert best == math.inf or solved.routes == start.routes[::-1], problem.name


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_start_of_a_changed_day_leaves_the_optimum_and_its_proof(kind):
    for problem, best in kind.days(6, having=("repeats", "ties", "roster"), without=("uncertain",)):
        draw = random.Random(problem.name)
        requests = [r for r in problem.requests if draw.random() < 0.7]
        fleet = [truck.replace(under_way=None) for truck in draw.sample(problem.fleet, len(problem.fleet))]
        start = drayage.solve(problem.replace(requests=requests, fleet=fleet), time_limit=0)
        assert_proven(problem, drayage.solve(problem, initial=start), best)


def test_more_identical_requests_than_a_group_holds_keep_their_drivers_on_a_changed_day():
    fleet = [{"name": f"d{number}", "count": 1} for number in range(25)]
    numbers = random.Random(0).sample(range(40), 40)
    start = [(24 - truck, [f"r{number}" for number in numbers[2 * truck : 2 * truck + 2]]) for truck in range(20)]
    problem = at_one_site(*[{"type": "import-drop"}] * 42, fleet=fleet)
    solved = drayage.solve(problem, initial=routes_of(*start))
    assert duties(solved) == [*start, (0, ["r40", "r41"])]


def test_a_route_that_gains_a_request_keeps_its_driver_and_its_boxes():
    problem = at_one_site(BOX, BOX, BOX | {"type": "export-pickup"}, fleet=[{"count": 1}] * 4)
    solved = drayage.solve(problem, initial=routes_of((3, ["r1"]), (2, ["r0"])))
    assert [(fleet, names[0]) for fleet, names in duties(solved)] == [(3, "r1"), (2, "r0")]
    assert solved.cost == 120


def test_the_route_of_a_driver_who_is_gone_goes_to_one_who_is_free():
    problem = star(BOX, BOX, fleet=[{"count": 1}, {"count": 0}, {"count": 1}])
    assert duties(drayage.solve(problem, initial=routes_of((1, "A"), (0, "B")))) == [(2, ["A"]), (0, ["B"])]


@pytest.fixture
def forgetful(monkeypatch):
    """The search does not get the start, so all that is kept of it has been brought back."""
    monkeypatch.setattr("drayage._solver.compiled.Compiled.routes", lambda self, _: self.network.routes([]))


@pytest.mark.usefixtures("forgetful")
@pytest.mark.parametrize("pairs", [("AB", "CD"), ("CA", "DB"), ("DA", "BC")])
def test_routes_that_gain_nothing_are_restored_beside_those_that_do(pairs):
    late = {"earliest": 500, "demand": 2}
    problem = star(*[{"latest": 100, "demand": 1.5}] * 4, late | {"demand": 1.9}, late | {"demand": 1.1})
    problem = problem.replace(fleet=[{"capacity": 3, "end": 200}, {"capacity": 3, "start": 400}])
    solved = drayage.solve(problem, initial=routes_of((0, pairs[0]), (1, "E"), (1, "F"), (0, pairs[1])))
    assert ["".join(sorted(names) if "E" in names else names) for names in ids_of(solved)] == [pairs[0], "EF", pairs[1]]
    assert (solved.status, solved.cost) == ("optimal", 270)


@pytest.mark.usefixtures("forgetful")
@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_routes_go_back_to_drivers_who_differ_in_what_leaves_the_total_the_same(order):
    fleet = [{"count": 1, "fixed_cost": 10 * number, "slots": 1} for number in range(3)]
    problem = star(
        *[{"type": "import-drop"}] * 3, {"needs": ["tank"]}, fleet=[*fleet, {"skills": ["tank"], "capacity": 0}]
    )
    problem = problem.replace(requests=[r if r.needs else r.replace(demand=1) for r in problem.requests])
    start = list(zip(order, (["A"], ["B"], ["C"]), strict=True))
    assert duties(drayage.solve(problem, initial=routes_of(*start))) == [*start, (3, ["D"])]


@pytest.mark.usefixtures("forgetful")
def test_a_route_is_not_restored_on_a_truck_that_is_needed_elsewhere_or_locked():
    problem = star(BOX, BOX | {"needs": ["tank"]}, fleet=[{"count": 1, "skills": ["tank"]}, {"count": 1}])
    assert sorted(duties(drayage.solve(problem, initial=routes_of((0, "A"))))) == [(0, ["B"]), (1, ["A"])]
    locked = drayage.solve(problem, initial=routes_of((0, "A"), (0, "B")), locked=[1])
    assert duties(locked) == [(0, ["B"]), (1, ["A"])]


@pytest.mark.usefixtures("forgetful")
@pytest.mark.parametrize("served", "AB")
def test_a_tie_between_penalties_keeps_the_request_that_was_served(served):
    problem = star(*[BOX | {"penalty": 100}] * 2, fleet=[{"count": 1}])
    assert ids_of(drayage.solve(problem, initial=[[served]])) == [[served]]


def test_a_start_that_is_dearer_by_little_is_not_kept():
    problem = star(BOX, fleet=[{"fixed_cost": 0.001}, {}])
    assert duties(drayage.solve(problem, initial=routes_of((0, "A")))) == [(1, ["A"])]


@pytest.mark.usefixtures("forgetful")
@pytest.mark.parametrize(("waiting", "stated", "start"), [(0, 100, 100), (1, 100, 270), (0, 500, 270)])
def test_a_stated_start_stays_while_it_is_valid_and_no_dearer(waiting, stated, start):
    problem = star({"earliest": 300, "latest": 300}, fleet=[{"latest_start": 600}], costs={"waiting": waiting})
    [route] = drayage.solve(problem, initial=[drayage.Route(start=stated, stops=[{"request": "A"}])]).routes
    assert route.start == start


def test_identical_requests_that_list_their_ends_in_another_order_keep_their_trucks():
    first = {"id": "A", "site": "acme", "type": "import-drop", "size": 40, "origin": ["pier", "bolt"]}
    second, new = first | {"id": "B", "origin": ["bolt", "pier"]}, {"id": "N", "site": "stack"}
    problem = day(first, second, new, fleet=[{"count": 1, "end": 60}] * 2)
    start = plan(problem, ["+B@pier B", "+A@pier A"]).routes
    solved = drayage.solve(problem, initial=[start[0], start[1].replace(fleet=1)])
    assert [[(s.box.request, s.choice) for s in r.stops if s.box] for r in solved.routes] == [[("B", 1)], [("A", 0)]]


def test_a_request_that_a_truck_under_way_has_served_is_not_brought_back():
    left = {"home": "acme", "under_way": {"load": [{"content": "empty", "request": "A"}]}}
    problem = day(A, fleet=[{}, left], costs={"driving": 0})
    solved = drayage.solve(problem, initial=plan(problem, "+A@pier A -A@stack"))
    assert [(route.fleet, written(route)) for route in solved.routes] == [(1, "-A@stack")]


def test_two_trips_go_on_one_truck_unless_the_start_has_two():
    problem = drayage.read(FILES / "two_trips.csv", start="06:00", end="18:00", max_trips=2)
    solved = drayage.solve(problem)
    assert (solved.status, solved.cost, len(solved.routes)) == ("optimal", 120, 1)
    assert ids_of(drayage.solve(problem, initial=[["I2"], ["I1"]])) == [["I2"], ["I1"]]


def fewest_trucks(problem, best):
    """Of all plans at the cost `best`."""
    plans, requests = {(0, 0): 0.0}, problem.requests
    for truck in problem.fleet:
        routes = cheapest_routes(problem, truck)
        for _ in range(len(requests) if truck.count is None else truck.count):
            for ((served, used), cost), (more, extra) in itertools.product(list(plans.items()), routes.items()):
                if not served & more and cost + extra < plans.get((served | more, used + 1), math.inf):
                    plans[served | more, used + 1] = cost + extra

    def penalties(served):
        left = (request for bit, request in enumerate(requests) if not served >> bit & 1)
        return sum(math.inf if request.penalty is None else request.penalty for request in left)

    return min(used for (served, used), cost in plans.items() if cost + penalties(served) <= best * (1 + 1e-9))


def test_a_small_day_has_the_fewest_trucks_of_all_optimal_plans(kind):
    days = kind.days(25, having=("trips", "ties"), without=("uncertain", "fixed cost"))
    for problem, best in days:
        has_one_trip = problem.port and all(truck.max_trips == 1 for truck in problem.fleet)
        if best < math.inf and len(problem.requests) <= 7 and not has_one_trip:
            solved = drayage.solve(problem)
            assert_proven(problem, solved, best)
            assert len(solved.routes) == fewest_trucks(problem, best), problem.name


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_no_route_of_a_first_plan_fits_after_another_at_the_same_cost(kind, monkeypatch):
    monkeypatch.setattr("drayage._solving.job._overtime", lambda _: 60)
    for seed in range(kind.count(8)):
        problem = kind.random(seed, having=("trips", "shared sites"), without=("uncertain", "fixed cost"))
        routes = drayage.solve(problem, time_limit=0).routes
        for first, second in itertools.permutations(routes, 2):
            if problem.fleet[second.fleet].under_way or problem.fleet[second.fleet].fixed_cost:
                continue
            stops = [*first.stops, *[drayage.Stop(request=None)] * bool(problem.port), *second.stops]
            joined = drayage.Route(fleet=first.fleet, stops=[stop.replace(after_break=False) for stop in stops])
            verdict = drayage.check(problem, [joined])
            is_valid = all(violation.rule == "unserved" for violation in verdict.violations)
            assert not is_valid or verdict.routes[0].cost > first.cost + second.cost, problem.name


def shuttles(count, network, **parts):
    """Boxes for as many customers, each an hour there and back, of which three fit into a shift."""
    angles = [2 * math.pi * number / count for number in range(count)]
    sites = [{"id": f"c{n}", "x": 30 * math.cos(angle), "y": 30 * math.sin(angle)} for n, angle in enumerate(angles)]
    requests = [
        BOX | {"id": site["id"], "site": site["id"]} | ({"origin": "port"} if network else {}) for site in sites
    ]
    fleet = [{"end": 200} | ({"home": "port"} if network else {"max_trips": 9})]
    sites.append({"id": "port", "x": 0, "y": 0})
    return drayage.Problem(port=None if network else "port", sites=sites, requests=requests, fleet=fleet, **parts)


@pytest.mark.parametrize("network", [False, True])
def test_a_larger_day_puts_its_round_trips_on_few_trucks(network):
    solved = drayage.solve(shuttles(60, network))
    assert (solved.status, solved.cost, len(solved.routes)) == ("optimal", pytest.approx(3600), 20)


def test_a_truck_is_not_saved_at_the_price_of_waiting():
    problem = at_one_site(BOX | {"latest": 30}, BOX | {"earliest": 91}, costs={"waiting": 0.001})
    problem = problem.replace(fleet=[{"max_trips": 2, "latest_start": 100}])
    assert len(drayage.solve(problem).routes) == 2


@pytest.mark.parametrize(("end", "trucks"), [(400, 1), (125, 2)])
def test_a_truck_is_saved_only_within_the_risk(end, trucks):
    travel = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 6], [6, 0]]}
    problem = at_one_site(BOX, BOX, fleet=[{"max_trips": 2, "end": end}], travel=travel, risk={"samples": 2000})
    assert len(drayage.solve(problem).routes) == trucks


@pytest.mark.parametrize(("is_confirmed", "trucks"), [(True, 1), (False, 2)])
def test_a_longer_route_must_pass_sampling(is_confirmed, trucks):
    travel = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 6], [6, 0]]}
    problem = at_one_site(BOX, BOX, fleet=[{"max_trips": 2}], travel=travel)
    compiled = Compiled(problem, compile_traffic(problem), Parameters())
    apart = compiled.network.routes([(0, [0]), (0, [0])])
    assert len(packed(compiled, apart, Roads(problem), lambda _: is_confirmed, lambda: False)) == trucks


def test_a_cancelled_solve_spends_no_time_on_saving_trucks(monkeypatch):
    monkeypatch.setattr("drayage._solving.ties.packing._Packing.dissolve", lambda *_: pytest.fail("it was tried"))
    (cancel := threading.Event()).set()
    assert drayage.solve(shuttles(9, False), cancel=cancel).status in ("optimal", "feasible")


def test_a_new_request_joins_an_old_route_for_free_and_old_routes_stay_apart():
    boxes = [{"type": "DLO", "size": 40}] * 3
    solved = drayage.solve(star(*boxes, fleet=[{"max_trips": 3}]), initial=[["A"], ["B"]])
    served = [{stop.request for stop in route.stops} - {None, "C"} for route in solved.routes]
    assert (solved.status, served) == ("optimal", [{"A"}, {"B"}])
