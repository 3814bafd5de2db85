import json

import jsonschema
import pytest

from drayage import Problem, Request, Truck
from drayage._cli.app import run
from support.bad_input import only_fault
from support.claims import star

FIELDS = [(Truck, {}, "skills"), (Request, {"id": "A", "site": "A"}, "needs")]


@pytest.mark.parametrize(("record", "rest", "key"), FIELDS)
def test_a_list_is_kept_and_stored(record, rest, key):
    made = record.from_dict(rest | {key: ["tank", "hazmat"]})
    assert getattr(made, key) == ("tank", "hazmat")
    assert made.to_dict() == rest | {key: ["tank", "hazmat"]}


@pytest.mark.parametrize("nothing", [None, [], ()])
@pytest.mark.parametrize(("record", "rest", "key"), FIELDS)
def test_none_is_not_stored(record, rest, key, nothing):
    made = record.from_dict(rest | {key: nothing})
    assert (getattr(made, key), made.to_dict()) == ((), rest)


@pytest.mark.parametrize(
    ("value", "fault"),
    [
        ("tank", """: must be a list, such as ["hazmat"], not the text 'tank'"""),
        (b"tank", ": must be a list, not bytes"),
        ({"tank": False}, ": must be a list, not dict"),
        (["tank", 3], "[1]: must be text in quotes, not 3"),
        ([""], "[0]: must be at least one character long, not ''"),
    ],
)
@pytest.mark.parametrize(("record", "rest", "key"), FIELDS)
def test_anything_else_is_refused(record, rest, key, value, fault):
    assert only_fault(record.from_dict, rest | {key: value}) == key + fault


@pytest.mark.parametrize(("value", "is_valid"), [(["tank"], True), (None, True), ("tank", False), ([""], False)])
def test_the_schema_agrees(value, is_valid, capsys):
    run(["schema", "problem"])
    validator, day = jsonschema.Draft202012Validator(json.loads(capsys.readouterr().out)), star({}).to_dict()
    for changed in (day | {"fleet": [{"skills": value}]}, day | {"requests": [day["requests"][0] | {"needs": value}]}):
        assert validator.is_valid(changed) == is_valid
        assert not is_valid or Problem.from_dict(changed)
