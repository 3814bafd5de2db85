"""Two times that differ only by rounding are the same time, whichever of them is the larger."""

import pytest

import drayage
from drayage import Problem


def test_a_window_that_closes_a_hair_before_it_opens(cli):
    plan = cli("solve float_window.json --json").plan
    assert (plan["status"], plan["cost"]) == ("optimal", pytest.approx(0.2))


def port_day(request=(), truck=(), x=0.1):
    sites = [{"id": "p", "x": 0, "y": 0}, {"id": "a", "x": x, "y": 0}]
    return {
        "port": "p",
        "sites": sites,
        "requests": [{"id": "r", "site": "a", **dict(request)}],
        "fleet": [dict(truck)],
    }


def network_day(request=(), truck=(), pier=(), origin=(), destination=(), x=0.1):
    ends = {"origin": {"site": "p", **dict(origin)}, "destination": {"site": "p", **dict(destination)}}
    day = port_day({"type": "import-live", **ends, **dict(request)}, {"home": "p", **dict(truck)}, x)
    return day | {"port": None, "sites": [day["sites"][0] | dict(pier), day["sites"][1]]}


# Each takes a time that must not be later than another. Without a drive, the truck can keep both to the instant.
ON_BOTH_DAYS = {
    "window": lambda a, b: {"request": {"earliest": a, "latest": b}},
    "windows": lambda a, b: {"request": {"windows": [[0, 0.01], [a, b]]}},
    "shift": lambda a, b: {"truck": {"start": a, "end": b}, "x": 0},
    "latest start": lambda a, b: {"truck": {"start": a, "latest_start": b}},
    "start and window": lambda a, b: {"truck": {"start": a}, "request": {"latest": b}, "x": 0},
    "window and end": lambda a, b: {"request": {"earliest": a}, "truck": {"end": b}, "x": 0},
    "free start": lambda a, b: {
        "request": {"earliest": a, "latest": b},
        "truck": {"latest_start": 900, "max_duration": 0.2},
    },
    "duty": lambda a, b: {"request": {"service": a}, "truck": {"max_duration": b}, "x": 0},
    "driving": lambda a, b: {"truck": {"max_driving": b, "breaks": {"after": b, "minutes": 9}}, "x": a / 2},
}
ON_NETWORK_DAYS = {
    "origin": lambda a, b: {"origin": {"earliest": a, "latest": b}},
    "destination": lambda a, b: {"destination": {"earliest": a, "latest": b}},
    "hours": lambda a, b: {"pier": {"opens": a, "closes": b}, "x": 0},
    "opening and end": lambda a, b: {"pier": {"opens": a}, "origin": {"latest": b}},
    "end and closing": lambda a, b: {"destination": {"earliest": a}, "pier": {"closes": b}},
    "origin and window": lambda a, b: {"origin": {"earliest": a}, "request": {"latest": b}, "x": 0},
    "window and destination": lambda a, b: {"request": {"earliest": a}, "destination": {"latest": b}, "x": 0},
}
DAYS = [
    pytest.param(day, pair, id=f"{day.__name__} {name}")
    for day, pairs in ((port_day, ON_BOTH_DAYS), (network_day, ON_BOTH_DAYS | ON_NETWORK_DAYS))
    for name, pair in pairs.items()
]


@pytest.mark.parametrize(("day", "pair"), DAYS)
def test_every_pair_of_times_allows_for_rounding(day, pair):
    for times in [(0.1 + 0.2, 0.3), (480 + 9e-7, 480)]:
        problem = Problem.from_dict(day(**pair(*times)))
        plan = drayage.solve(problem)
        assert (plan.status, plan.cost) == ("optimal", pytest.approx(2 * problem.sites[1].x))
        assert drayage.check(problem, plan).valid
        assert drayage.check(problem, [["r"]]).valid


def outcome_of(data):
    try:
        problem = Problem.from_dict(data)
    except drayage.InputError as error:
        return "refused" if "minute 480.001" in str(error) else str(error)
    return drayage.check(problem, [["r"]]).valid, drayage.solve(problem).status


@pytest.mark.parametrize(("day", "pair"), DAYS)
def test_a_real_difference_counts(day, pair):
    assert outcome_of(day(**pair(480.001, 480))) in ("refused", (False, "infeasible"))
