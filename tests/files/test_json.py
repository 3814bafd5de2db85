import gzip
import json

import pytest

import drayage
from drayage import LimitError, Plan, Problem
from drayage._limits import MAX_FILE_BYTES
from support.bad_input import faults, only_fault

DAY = {
    "port": "harbour",
    "sites": [{"id": "harbour", "x": 0, "y": 0}, {"id": "Müller", "x": 30, "y": 40}],
    "requests": [{"id": "A1", "site": "Müller", "type": "DLSWO", "earliest": "08:00"}],
}
TEXT = json.dumps(DAY, indent=1, ensure_ascii=False)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encoding_and_line_ends_do_not_change_the_problem(save, encoding, line_end):
    assert drayage.read(save(TEXT.replace("\n", line_end).encode(encoding), "day.json")) == Problem.from_dict(DAY)


@pytest.mark.parametrize("name", ["day.json.gz", "day"])
def test_gzip_is_unpacked_whatever_the_name(save, name):
    assert drayage.read(save(gzip.compress(TEXT.encode()), name)) == Problem.from_dict(DAY)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "day.json: is empty"),
        ('{\n "port": "p"\n "sites": []}', "day.json, line 3, column 2: not valid JSON: expecting ',' delimiter"),
        ('{"port": "p",', "line 1, column 14: not valid JSON: the file ends too early"),
        ("{'port': 'p'}", "line 1, column 2: not valid JSON: JSON needs double quotes"),
        ('{// note\n"port": "p"}', "JSON has no comments"),
        ('{"sites": [1,]}', "comma"),
        ('{"port": "p', "line 1, column 10: not valid JSON: unterminated string"),
        ('{"port": "p",\n "port": "q"}', "line 2, column 2: the key 'port' is given twice"),
        ('{"port": "p", "p\\u006frt": "q"}', "the key 'port' is given twice"),
        ('{"port": "p", "sites": [{"id": "p", "x": NaN, "y": 0}]}', "sites[0] (id 'p').x: must be a finite number"),
        ('{"port": "p", "sites": [{"id": "p"}], "travel": {"minutes": [[NaN]]}}', "travel.minutes[0][0]: must be"),
        ('{"port": ' + "9" * 5000 + "}", "thousands of digits"),
        ("[]", "must be a JSON object"),
        ('{"status": "optimal", "routes": []}', "is a plan, and a problem is needed"),
        ('{"version": 2}', "upgrade drayage"),
        (bytes(range(256)), "is not a text file"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-9], "damaged or incomplete gzip"),
        (TEXT.encode("utf-16")[:-1], "is not valid utf-16 text"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_broken_file_is_refused_with_place_and_cause(save, content, expected):
    assert expected in only_fault(drayage.read, save(content, "day.json"))


def test_brackets_and_colons_inside_text_are_not_structure(save):
    name = '[{"port": ' * 100
    assert drayage.read(save(json.dumps(DAY | {"name": name}), "day.json")).name == name


def test_lines_that_look_alike_stay_apart_and_are_logged(save, caplog):
    requests = [{"id": line, "site": "harbour", "line": line} for line in ("Red", "RED ")]
    problem = drayage.read(save(json.dumps(DAY | {"requests": requests}), "day.json"))
    assert [request.line for request in problem.requests] == ["Red", "RED "]
    assert "'Red' and 'RED ' look alike" in caplog.text


def test_every_fault_names_the_file(save):
    found = faults(drayage.read, save(json.dumps(DAY | {"port": "harbor", "flet": []}), "day.json"))
    assert found == [
        "day.json, flet: unknown key; did you mean 'fleet'?",
        "day.json, port: unknown site 'harbor'; did you mean 'harbour'?",
    ]


@pytest.mark.parametrize(
    ("path", "expected"),
    [("absent.json", "no such file"), (".", "cannot be read"), ("a\0b", "not a possible name"), ("", "not empty")],
)
def test_a_path_that_is_no_file_is_bad_input(save, path, expected):
    assert expected in only_fault(drayage.read, path)


def test_deep_nesting_is_past_a_limit(save):
    with pytest.raises(LimitError, match="column 33: 33 levels of nesting"):
        drayage.read(save("[" * 100_000, "day.json"))


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "day.json").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="the file is larger than the limit of 256 MB"):
        drayage.read(tmp_path / "day.json")


def test_unpacking_stops_at_the_limit(save):
    with pytest.raises(LimitError, match="the unpacked file is larger than the limit of 256 MB"):
        drayage.read(save(gzip.compress(b" " * 1_000_000) * 257, "day.json.gz"))


def test_a_plan_is_read_whole_or_as_lists_of_ids(save):
    plan = Plan(status="feasible", cost=100, routes=[{"stops": [{"request": "A1"}]}])
    assert drayage.read_plan(save(json.dumps(plan.to_dict()).encode("utf-16"), "plan.json")) == plan
    assert drayage.read_plan(save('[["A1", null, "B"], []]', "plan.json")) == [["A1", None, "B"], []]


@pytest.mark.parametrize(
    ("content", "expected"),
    [(TEXT, "plan.json: is a problem"), ("[[1]]", "plan[0]: must be a list of request ids"), ("3", "must be a plan")],
)
def test_what_is_no_plan_is_refused(save, content, expected):
    assert expected in only_fault(drayage.read_plan, save(content, "plan.json"))


def test_too_many_small_parts_are_refused_unparsed(save):
    with pytest.raises(LimitError, match="5,000,001 lists, objects and texts are more than the limit of 5,000,000"):
        drayage.read(save("[" + "[]," * 4_999_998 + '{}, "a"]', "day.json"))
