import math

import numpy as np
import pytest

from drayage import InputError, LimitError, Problem, Request, Site, Truck
from support.bad_input import faults, only_fault

PORT, ACME = {"id": "port", "x": 0, "y": 0}, {"id": "acme", "x": 3, "y": 4}
ORDER = {"id": "A", "site": "acme"}
DAY = {"port": "port", "sites": [PORT, ACME], "requests": [ORDER]}


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("site", "acne", "unknown site 'acne'; did you mean 'acme'?"),
        ("site", 3, "must be text in quotes, not 3"),
        ("type", "dlo", "unknown type 'dlo'; did you mean 'DLO'?"),
        ("type", None, "must be text"),
        ("service", -1, "must be at least 0"),
        ("service", "60", "must be a number"),
        ("service", True, "must be a number"),
        ("service", math.nan, "must be a finite number"),
        ("service", 1e13, "must be at most"),
        ("earliest", -5, "must be at least 0"),
        ("earliest", "8:75", "'8:75' is not a time"),
        ("latest", math.inf, "must be a finite number"),
        ("demand", 10**400, "must be a number"),
        ("size", 54, "must be at most 53, not 54"),
        ("size", 10**5000, "must be at most 53, not a number this long"),
        ("line", "", "must be at least one character long"),
        ("special", True, "contradicts the type VISIT"),
        ("special", "yes", "must be true or false"),
        ("alternatives", "DLO", "must be a list"),
        ("penalty", -1, "must be at least 0"),
        ("details", ["x"], "must be an object"),
        ("lastest", 5, "unknown key; did you mean 'latest'?"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_a_bad_request_is_named_with_its_key(key, value, cause):
    fault = only_fault(Problem.from_dict, DAY | {"requests": [ORDER | {key: value}]})
    assert fault.startswith(f"requests[0] (id 'A').{key}: {cause}")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"requests": [ORDER, ORDER]}, "requests[1] (id 'A').id: duplicate id"),
        ({"requests": [ORDER | {"earliest": 600, "latest": "09:00"}]}, "closes at 09:00, before it opens at 10:00"),
        ({"requests": [ORDER | {"alternatives": [{"type": "VISIT"}]}]}, "alternatives[0].type: VISIT is already"),
        ({"requests": [{"site": "acme"}]}, "requests[0].id: is required"),
        ({"requests": [ORDER | {"id": "\ud800"}]}, "requests[0] (id '\\ud800').id: must be valid Unicode"),
        ({"requests": [ORDER | {"details": {"a": "\ud800"}}]}, "details.a: must be valid Unicode"),
        ({"name": "\ud800"}, "name: must be valid Unicode"),
        ({"requests": ["A"]}, "requests[0]: must be an object"),
        ({"requests": {"A": ORDER}}, "requests: must be a list"),
        ({"sites": [PORT, ACME, ACME]}, "sites[2] (id 'acme').id: duplicate id"),
        ({"sites": [PORT, {"id": "acme"}]}, "sites[1] (id 'acme'): needs x and y"),
        ({"sites": [PORT, {"id": "acme", "x": 1}]}, "give both x and y"),
        ({"sites": [PORT, {"id": "acme", "lat": 1, "lon": 1}]}, "sites[0] (id 'port'): needs lat and lon"),
        ({"port": "quay"}, "port: unknown site 'quay'"),
        ({"fleet": [{"count": 1.5}]}, "fleet[0].count: must be a whole number"),
        ({"fleet": [{"slots": 3}]}, "fleet[0].slots: must be 1 or 2"),
        ({"fleet": [{"start": "14:00", "end": "06:00"}]}, "fleet[0].end: the shift ends at 06:00"),
        ({"fleet": None}, "fleet: must be a list"),
        ({"costs": {"driving": -1}}, "costs.driving: must be at least 0"),
        ({"travel": {"speed_kmh": 50}}, "travel: speed_kmh and detour are for sites with lat and lon"),
        ({"travel": {"minutes": [[0, 1], [1]]}}, "travel.minutes[1]: must be a row of 2 entries"),
        ({"travel": {"minutes": [[0]]}}, "has 1 rows, but there are 2 sites"),
        ({"travel": {"minutes": [[0, "1"], [1, 0]]}}, "travel.minutes[0][1]: must be a number"),
        ({"travel": {"minutes": np.array([[0, 1], [np.nan, 0]])}}, "travel.minutes[1][0]: must be a number"),
        ({"version": 0}, "version: must be 1"),
        ({"version": 2, "novelty": 1}, "the file is newer"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_problem_is_refused_with_place_and_cause(change, expected):
    assert expected in only_fault(Problem.from_dict, DAY | change)


def test_faults_within_and_between_parts_come_together():
    requests = [ORDER | {"service": -1}, ORDER | {"site": "mars"}]
    assert len(faults(Problem.from_dict, DAY | {"requests": requests, "fleet": [{"slots": 0}]})) == 4


@pytest.mark.parametrize("build", [lambda: Site(id=""), lambda: Request(id="A"), lambda: Truck(count=-1), Problem])
def test_constructors_raise_the_same_error(build):
    with pytest.raises(InputError):
        build()


@pytest.mark.parametrize("data", [None, [], "day.json"])
def test_what_is_no_dictionary_is_refused(data):
    assert "must be an object" in only_fault(Problem.from_dict, data)


@pytest.mark.parametrize(("key", "count"), [("requests", 5001), ("sites", 6001), ("fleet", 501)])
def test_too_many_entries_are_past_a_limit(key, count):
    with pytest.raises(LimitError, match=key):
        Problem.from_dict(DAY | {key: [{}] * count})
