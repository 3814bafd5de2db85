from collections import Counter

import pytest

import drayage
from drayage._model.request_types import REQUEST_TYPES
from support.bad_input import only_fault


def test_the_seed_decides_the_day():
    assert drayage.generate(10, seed=3) == drayage.generate(10, seed=3)
    assert drayage.generate(10, seed=3).sites != drayage.generate(10, seed=4).sites


def test_empties_are_as_many_as_asked_and_the_other_types_equally_likely():
    counts = Counter(request.type for request in drayage.generate(4007, empty_pickups=4, empty_drops=3).requests)
    assert (counts.pop("PE"), counts.pop("DE")) == (4, 3)
    assert len(counts) == 8
    assert all(430 < count < 570 for count in counts.values())


def test_customers_fill_the_square_behind_the_port():
    days = [drayage.generate(4000, seed=seed) for seed in range(3)]
    port, sites = days[0].sites[0], [site for day in days for site in day.sites[1:]]
    xs, ys = [site.x for site in sites], [site.y for site in sites]
    assert (port.x, port.y) == (0, 0)
    assert (min(xs), max(xs), min(ys), max(ys)) == (0, 1000, -500, 500)
    assert all(value.is_integer() for value in xs + ys)


@pytest.mark.parametrize("network", [False, True])
def test_a_day_may_have_no_requests(network):
    assert drayage.generate(0, network=network).requests == ()


def test_a_seed_gives_the_same_day_in_every_release():
    assert [(site.x, site.y) for site in drayage.generate(2, seed=1).sites[1:]] == [(764, -245), (495, -51)]
    assert drayage.generate(1, seed=1, network=True).requests[0].to_dict() == {
        "id": "r1",
        "site": "s1",
        "type": "DLSWO",
        "service": 45,
        "earliest": 540,
        "latest": 690,
        "size": 40,
        "line": "Red",
        "origin": {"site": "terminal3", "earliest": 450, "latest": 570},
        "destination": ["terminal3", "depot1"],
        "weight": 12000,
    }


def test_a_network_day_has_all_that_a_carrier_s_day_has():
    day = drayage.generate(60, empty_pickups=4, empty_drops=3, network=True)
    counts = Counter(request.type for request in day.requests)
    assert (day.port, counts["PE"], counts["DE"], len(counts)) == (None, 4, 3, 6)
    assert [(site.depot, site.turn > 0, site.closes > site.opens) for site in day.sites[2:4]] == [
        (False, True, True),
        (True, True, True),
    ]
    assert [truck.home for truck in day.fleet] == ["yard1", "yard2"]
    assert ({r.size for r in day.requests}, len({r.line for r in day.requests})) == ({20, 40}, 3)
    assert any(r.origin and r.origin.latest for r in day.requests)
    assert any(isinstance(r.destination, tuple) for r in day.requests)
    assert all(r.destination.latest and r.weight for r in day.requests if r.type in ("PLO", "PLSWO"))
    assert 2 * max(r.weight for r in day.requests if r.size == 20) > day.fleet[0].max_weight


def round_trip(request):
    """A route for this request alone, through its first ends or else a depot."""

    def exchange(action, content, ends):
        site = "depot1" if ends is None else ends[0].site if isinstance(ends, tuple) else ends.site
        box = {"content": content, "size": request.size, "line": request.line, "request": request.id}
        return [{"request": None, "action": action, "site": site, "box": box}] if content else []

    kind = REQUEST_TYPES[request.type]
    taking, handing_in = (
        exchange("take", kind.gives, request.origin),
        exchange("hand-in", kind.gets, request.destination),
    )
    return {"stops": [*taking, {"request": request.id}, *handing_in]}


@pytest.mark.parametrize("uncertain", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_every_request_of_a_network_day_can_be_served(seed, uncertain):
    day = drayage.generate(40, empty_pickups=4, empty_drops=4, seed=seed, network=True, uncertain=uncertain)
    day = day.replace(risk={"samples": 1000})
    plan = drayage.Plan(status="unknown", cost=0, routes=[round_trip(request) for request in day.requests])
    assert day.travel.is_uncertain == uncertain
    assert [str(broken) for broken in drayage.check(day, plan).violations if broken.rule != "cost"] == []


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"requests": -1}, "requests: must be at least 0"),
        ({"requests": 2.5}, "requests: must be a whole number"),
        ({"requests": 10**9}, "more than the limit of 5,000"),
        ({"requests": 10**400}, "more than the limit of 5,000"),
        ({"requests": 3, "empty_pickups": 2, "empty_drops": 2}, "3 are too few"),
        ({"seed": "one"}, "seed: must be a whole number"),
    ],
)
def test_a_bad_setting_is_refused(arguments, expected):
    assert expected in only_fault(drayage.generate, **arguments)
