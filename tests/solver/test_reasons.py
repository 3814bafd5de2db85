import pytest

import drayage
from support.brute_force import cheapest_routes
from support.claims import SCALE, solved_day, star

IMPORT_40 = {"type": "DLO", "size": 40}
ONE_TRIP = "a truck may make only one trip, so try a higher max_trips (--max-trips 2)"
UNCERTAIN = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 10], [10, 0]]}


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            star({"latest": "09:00"}, fleet=[{"start": "09:10"}]),
            "earliest arrival 09:40, window closes 09:00; if the next day is meant, write 33:00 for its window",
        ),
        (star({"latest": 29.9}), "earliest arrival minute 30, window closes minute 29.9"),
        (
            star({"earliest": "14:00"}, fleet=[{"end": "14:15"}]),
            "earliest return to the port 14:30, the shift ends 14:15",
        ),
        (star({"demand": 12}, fleet=[{"capacity": 10}]), "its demand is 12, and the capacity is 10"),
        (star(IMPORT_40, fleet=[{"slots": 1}] * 2), "a 40 ft container needs two slots, and the truck has one"),
        (star({}, travel={"minutes": [[0, None], [5, 0]]}), "no road leads from the port to A"),
        (star({}, travel={"minutes": [[0, 5], [None, 0]]}), "no road leads from A back to the port"),
        (
            star(IMPORT_40 | {"latest": 60}, fleet=[{"name": "short", "slots": 1}, {"name": "late", "start": 60}]),
            "with truck kind short, a 40 ft container needs two slots, and the truck has one; "
            "with truck kind late, earliest arrival 01:30, window closes 01:00",
        ),
    ],
)
def test_an_impossible_request_is_explained_with_its_numbers(problem, reason):
    [entry] = drayage.solve(problem).unserved
    assert (entry.cause, entry.reason) == ("impossible", f"cannot be served: {reason}")


@pytest.mark.parametrize(
    ("problem", "cause", "reason"),
    [
        (star({}, fleet=[]), "no-truck", "the fleet is empty"),
        (
            star(*[IMPORT_40] * 2, fleet=[{"count": 1}, {"slots": 1}]),
            "no-truck",
            f"the only truck that could serve it is in use, and one more would serve it for 60; {ONE_TRIP}",
        ),
        (
            star(*[IMPORT_40 | {"penalty": 100}] * 4, fleet=[{"count": 3}]),
            "no-truck",
            f"all 3 trucks that could serve it are in use, and one more would serve it for 60; {ONE_TRIP}",
        ),
        (
            star({"penalty": 1_250_000}, fleet=[{"fixed_cost": 2_000_000.5}]),
            "penalty",
            "cheaper to pay the penalty of 1,250,000 than to serve it; a truck of its own costs 2,000,060.50",
        ),
        (
            star({"latest": 35}, travel=UNCERTAIN),
            "not-placed",
            "on a truck of its own, the risk of missing a window is 0.309, and epsilon is 0.05",
        ),
        (
            star({}, {"penalty": 1}, travel={"minutes": [[0, 10, None], [10, 0, 10], [10, 10, 0]]}),
            "not-placed",
            "on a truck of its own, there is no road from port to B",
        ),
    ],
)
def test_a_request_that_is_merely_left_out_is_not_called_impossible(problem, cause, reason):
    [entry] = drayage.solve(problem).unserved
    assert (entry.cause, entry.reason) == (cause, reason)


def test_without_a_proof_a_reason_claims_less():
    [entry] = drayage.solve(star({"penalty": 1}), time_limit=0).unserved
    assert entry.reason == "cheaper to pay the penalty of 1 than to send a truck of its own for 60"
    [entry] = drayage.solve(star(*[IMPORT_40] * 3, fleet=[{"count": 2}]), time_limit=0).unserved
    assert entry.reason.endswith(
        f"are in use, and one more would serve it for 60; {ONE_TRIP}; a longer search may find room"
    )


def test_no_route_serves_a_request_that_is_called_impossible():
    impossible = 0
    for seed in range(40 * SCALE):
        problem, _ = solved_day(seed, having=("windows", "shifts", "wild roads", "missing roads"))
        sets = [served for truck in problem.fleet if truck.count != 0 for served in cheapest_routes(problem, truck)]
        ids = [request.id for request in problem.requests]
        for entry in drayage.solve(problem, time_limit=0).unserved:
            if entry.cause == "impossible":
                assert not any(served >> ids.index(entry.request) & 1 for served in sets), problem.name
                impossible += 1
    assert impossible >= 10


def day_in_units(drives=1, services=1, windows=1, shifts=1):
    request = {"service": 45 * services, "earliest": 480 * windows, "latest": 720 * windows}
    return star(*[request] * 3, minutes=30 * drives, fleet=[{"start": 360 * shifts, "end": 960 * shifts}])


@pytest.mark.parametrize(
    ("units", "hints"),
    [
        ({"drives": 60}, ["drive from the port takes 1,800 minutes. Are the travel times in seconds?"]),
        ({"services": 60}, ["service takes 2,700 minutes. Is it in seconds?"]),
        ({"drives": 60, "services": 60}, ["travel times in seconds?", "Is it in seconds?"]),
        ({"windows": 1 / 60}, ["the windows end by minute 12. Are they in hours?"]),
        ({"shifts": 1 / 60}, ["the shifts end by minute 16. Are they in hours?"]),
        ({"windows": 1 / 60, "shifts": 1 / 60}, ["the windows end by", "the shifts end by"]),
        ({"windows": 60}, ["the windows run until minute 43,200. Are they in seconds?"]),
        ({"shifts": 60}, ["the shifts run until minute 57,600. Are they in seconds?"]),
        ({"drives": 9, "services": 4}, []),
        ({"windows": 2}, []),
    ],
)
def test_mixed_units_are_pointed_out_and_a_day_that_is_merely_tight_is_not(units, hints):
    plan = drayage.solve(day_in_units(**units))
    assert len(plan.unserved) == 3
    for note, hint in zip(plan.notes, hints, strict=True):
        assert note.startswith("The units look mixed: ")
        assert hint in note


def test_coordinates_in_metres_are_pointed_out():
    sites = [{"id": "port", "x": 0, "y": 0}, {"id": "A", "x": 9_000, "y": 12_000}]
    [note] = drayage.solve(day_in_units().replace(sites=sites, requests=[{"id": "A", "site": "A"}], travel={})).notes
    assert note.endswith("15,000 minutes. One unit of x and y counts as one minute; are they in metres?")


def test_a_day_that_is_all_in_seconds_and_short_of_trucks_gets_no_note():
    problem = day_in_units(60, 60, 60, 60)
    plan = drayage.solve(problem.replace(fleet=[problem.fleet[0].replace(count=1, max_stops=1)]))
    assert (len(plan.unserved), plan.notes) == (2, ())
