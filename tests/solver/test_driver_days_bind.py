"""The seeded days with drivers' rules are worth solving: a wrong reading of any rule changes some of their optima."""

import collections
import itertools
import math

import pytest

from support.brute_force import optimum
from support.claims import DAYS_UNDER_WAY, NETWORK_DRIVER_DAYS, PORT_DRIVER_DAYS
from support.driver import Driver
from support.network_moves import readings

KINDS = {"port": PORT_DRIVER_DAYS, "network": NETWORK_DRIVER_DAYS}
DAYS = 100
ENOUGH = 2


def trucks(change):
    return lambda day: day.replace(fleet=[truck.replace(**change(truck)) for truck in day.fleet])


def requests(change):
    return lambda day: day.replace(requests=[request.replace(**change(request)) for request in day.requests])


def a_hair_tighter(truck):
    limits = {key: limit - 1e-3 for key in ("max_duration", "max_driving") if (limit := getattr(truck, key))}
    return limits | {"breaks": truck.breaks and truck.breaks.replace(after=truck.breaks.after - 1e-3)}


CHANGES = {
    "free start": trucks(lambda _: {"latest_start": None}),
    "latest start": trucks(lambda truck: {"latest_start": None if truck.latest_start is None else 9999}),
    "duty": trucks(lambda _: {"max_duration": None}),
    "driving": trucks(lambda _: {"max_driving": None}),
    "breaks": trucks(lambda _: {"breaks": None}),
    "edges": trucks(a_hair_tighter),
    "own costs": trucks(lambda _: {"costs": None}),
    "service cost": lambda day: day.replace(costs=day.costs.replace(service=0)),
    "several windows": requests(lambda request: {"windows": request.windows and request.windows[:1]}),
    "sizes": requests(lambda request: {"size": request.size if request.size == 40 else 20}),
    "equipment": requests(lambda _: {"equipment": None}),
    "no street turn": requests(lambda _: {"street_turn": True}),
}


def under_way(change):
    return trucks(lambda truck: change(truck) if truck.under_way else {})


def has_many(changes):
    """It stops as soon as it knows."""
    return len(list(itertools.islice(filter(None, changes), ENOUGH))) == ENOUGH


def differs(problem, best):
    return optimum(problem) != pytest.approx(best)


@pytest.mark.parametrize("rule", CHANGES)
@pytest.mark.parametrize("kind", KINDS)
def test_each_rule_decides_the_optimum_of_some_days(kind, rule):
    changed = ((day, CHANGES[rule](day), best) for day, best in KINDS[kind].days(DAYS))
    assert has_many(other != day and differs(other, best) for day, other, best in changed)


def after_the_wait(driver, way, origin, site, earliest):
    return [(driver.truck.breaks.minutes + max(0, earliest - way.now - driver.minutes[origin][site]), 0)]


def only_once(driver, way, *_):
    return [(driver.truck.breaks.minutes, 0)] * (way.unrested == way.driving)


def only_after_a_drive(driver, way, origin, site, _):
    return [(driver.truck.breaks.minutes, 0)] * (origin != site)


@pytest.mark.parametrize(
    ("kind", "breaks"), [*itertools.product(KINDS, (after_the_wait, only_once)), ("network", only_after_a_drive)]
)
def test_some_days_need_a_break_that_uses_a_wait_or_a_second_one_or_one_within_a_call(kind, breaks, monkeypatch):
    days = [(day, best) for day, best in KINDS[kind].days(DAYS) if any(truck.breaks for truck in day.fleet)]
    monkeypatch.setattr(Driver, "breaks", breaks)
    assert has_many(differs(day, best) for day, best in days)


@pytest.mark.parametrize(
    "change",
    [
        under_way(lambda truck: {"under_way": truck.under_way.replace(driven=0)}),
        under_way(lambda truck: {"under_way": truck.under_way.replace(load=truck.under_way.load[:1])}),
        under_way(lambda truck: {} if truck.under_way.load else {"under_way": None, "count": 1}),
        under_way(lambda _: {"max_weight": None}),
    ],
    ids=["driven", "second box", "a route with nothing to do", "weight"],
)
def test_the_state_of_a_truck_under_way_decides_the_optimum_of_some_days(change):
    changed = ((day, change(day), best) for day, best in DAYS_UNDER_WAY.days(DAYS))
    assert has_many(other != day and differs(other, best) for day, other, best in changed)


def traits(day):
    left = [truck for truck in day.fleet if truck.under_way]
    boxes = [readings(day.requests, box)[0] for truck in left for box in truck.under_way.load]
    owners = [(box, day.requests[box.request]) for box in boxes]
    has_depot = any(site.depot for site in day.sites)
    yield from (f"{len(truck.under_way.load)} boxes" for truck in left)
    yield from (f"{box.content.split()[-1]} {'to' if box.is_promised else 'from'} a stop" for box in boxes)
    found = {
        "alternatives": any(box.is_promised and request.alternatives for box, request in owners),
        "a penalty that may not be paid": any(box.is_promised and request.penalty for box, request in owners),
        "only a street turn": not has_depot
        and any(box.content == "empty" and not (box.is_promised or request.destination) for box, request in owners),
        "an open route": any(not truck.returns for truck in left),
        "several trucks": len(left) > 1,
        "trucks that have not left": len(left) < len(day.fleet),
        "no requests": not day.requests,
    }
    yield from (name for name, is_found in found.items() if is_found)


def test_days_under_way_that_have_a_plan_are_of_every_sort():
    counts = collections.Counter(
        name for day, best in DAYS_UNDER_WAY.days(DAYS) if best < math.inf for name in {*traits(day)}
    )
    assert len(counts) == 3 + 4 + 7, counts
    assert min(counts.values()) >= ENOUGH, counts


@pytest.mark.parametrize("kind", [*KINDS.values(), DAYS_UNDER_WAY], ids=[*KINDS, "under way"])
def test_some_days_have_no_plan_and_some_cost_nothing(kind):
    optima = [best for _, best in kind.days(DAYS)]
    assert 0.1 < optima.count(math.inf) / len(optima) < 0.45
    assert optima.count(0) >= ENOUGH
