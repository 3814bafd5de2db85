"""Warm starts and locks on a network day."""

import pytest

import drayage
from drayage._checking.schedule import scheduler_for
from drayage._solver.replanning import start_from
from support.bad_input import only_fault
from support.hand_made import A, B, day, plan, written
from support.plans import small_day

TURNED = plan(day(A, B), "+A@pier A B -B@pier")


def locked_route(problem, initial):
    solved = drayage.solve(problem, initial=initial, locked=[0])
    assert (solved.status, solved.routes[0].locked) == ("optimal", True)
    return written(solved.routes[0]), solved.notes


def test_a_locked_route_keeps_its_exchanges_though_others_are_cheaper():
    route = "+A@pier A -A@stack +B@stack B -B@pier"
    assert locked_route(day(A, B), plan(day(A, B), route)) == (route, ())


def test_a_cancelled_request_takes_its_exchanges_out_of_a_locked_route():
    earlier = plan(day(A, B), "+A@pier A -A@stack +B@stack B -B@pier")
    assert locked_route(day(B), earlier) == ("+B@stack B -B@pier", ())
    assert drayage.solve(day(), initial=earlier, locked=[0]).routes == ()


@pytest.mark.parametrize(
    ("left", "route", "gain"),
    [
        (A, "+A@pier A -A@stack", "for A, handing in its empty at stack"),
        (B, "+B@stack B -B@pier", "for B, taking its empty at stack"),
    ],
)
def test_half_of_a_street_turn_gets_an_exchange_and_a_note(left, route, gain):
    note = f"The locked route 1 of the initial plan has gained an exchange that it lacked ({gain})."
    assert locked_route(day(left), TURNED) == (route, (note,))


def test_mending_one_street_turn_leaves_the_others():
    others = A | {"id": "C", "site": "bolt"}, B | {"id": "D", "site": "pier"}
    earlier = plan(day(A, B, *others), "+A@pier A B -B@pier +C@pier C D -D@pier")
    route, _ = locked_route(day(B, *others), earlier)
    assert route == "+B@stack B -B@pier +C@pier C D -D@pier"


def test_a_locked_list_of_ids_gets_the_cheapest_exchanges():
    assert locked_route(day(A, B), [["A", "gone", "B"]]) == ("+A@pier A B -B@pier", ())


def test_a_locked_route_that_cannot_be_mended_says_what_was_tried():
    with pytest.raises(drayage.InputError) as raised:
        drayage.solve(day(B, stack={"closes": 5}), initial=TURNED, locked=[0])
    assert [str(fault) for fault in raised.value.faults] == [
        "locked: route 1: B: taking its empty at stack, arrival 00:20, window closes 00:05",
        "locked: route 1 was judged with an exchange that it lacked (for B, taking its empty at stack)",
    ]


@pytest.mark.parametrize(
    ("problem", "initial", "words"),
    [
        (day(A, stack={"depot": False}), TURNED, "A: its empty is still on board when the route ends"),
        (day(A | {"origin": "bolt"}, B), TURNED, "A: taking its import at pier, but its origin is bolt"),
        (day(A), plan(day(A), "+A@pier A -A@moon"), "stop 3 is at moon, and there is no such site"),
        (day(A, B), [["A", None, "B"]], "a network day has no port"),
        (small_day(), plan(small_day(), "+A1@acme A1"), "a port day has no exchanges"),
    ],
)
def test_what_cannot_be_kept_is_named(problem, initial, words):
    fault = only_fault(drayage.solve, problem, initial=initial, locked=[0])
    assert fault.startswith("locked: route 1: ")
    assert words in fault


def test_a_hint_is_mended_and_has_only_stops_of_its_kind_of_day():
    def hint(problem, initial):
        [itinerary] = start_from(problem, initial, (), scheduler_for(problem), is_late=lambda: False).hints
        return [getattr(stop, "action", None) or stop.request.id for stop in itinerary.activities]

    assert hint(day(B), TURNED) == ["take", "B", "hand-in"]
    assert hint(day(A, B), [["A", None, "B"]]) == ["take", "A", "B", "hand-in"]
    assert hint(small_day(), plan(small_day(), "+A1@acme A1")) == ["A1"]


@pytest.mark.parametrize(
    "route", ["", "port", "A A", "-A@stack +B@pier", "+A@moon A B", "+A@pier +A@pier B -B@stack A"]
)
def test_a_start_may_break_any_rule(route):
    solved = drayage.solve(day(A, B), initial=plan(day(A, B), route))
    assert (solved.status, solved.cost) == ("optimal", 80)


def test_an_earlier_plan_is_kept_when_there_is_no_time_to_improve_it():
    problem = day(*((A, B)[n % 2] | {"id": f"R{n}", "site": ("acme", "bolt", "stack")[n % 3]} for n in range(7)))
    best = drayage.solve(problem)
    ids = [[stop.request for stop in route.stops if stop.request] for route in best.routes]
    for initial in (best, best.to_dict(), ids):
        assert drayage.solve(problem, initial=initial, time_limit=0).cost == pytest.approx(best.cost)
