"""What worked with release 0.1.0 (commit bb682b0) still works. Nothing in release_0_1_0/ is ever changed.

That release wrote the files in written/ and the list public_api.txt, and gave the outputs that are stored beside the
programs and in commands.json. Those hold only what is promised: no wording, notes or choice among equally cheap plans.
"""

import csv
import json
import re
import runpy
import shutil
from pathlib import Path

import pytest

import drayage
from drayage._cli.app import run
from support.compatibility import assert_keeps

RELEASE = Path(__file__).with_name("release_0_1_0")
WRITTEN = RELEASE / "written"
# Each plan, and the day that it was made for.
PLANS = {"mixed": "mixed", "locked": "mixed", "partial": "partial", "uncertain": "uncertain"}
WORDING = ("action", "on_board")


def stored(path):
    return json.loads(path.read_text("utf-8"))


@pytest.fixture
def among_the_files(tmp_path, monkeypatch):
    for folder in ("inputs", "written"):
        shutil.copytree(RELEASE / folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def day_and_plan(name):
    return drayage.read(WRITTEN / f"{PLANS[name]}.json"), drayage.read_plan(WRITTEN / f"{name}.plan.json")


@pytest.mark.parametrize("name", PLANS)
def test_a_day_and_its_plan_are_written_back_the_same(name, tmp_path):
    problem, plan = day_and_plan(name)
    drayage.write(problem, plan, tmp_path / "plan.json")
    assert problem.to_dict() == stored(WRITTEN / f"{PLANS[name]}.json")
    assert stored(tmp_path / "plan.json") == stored(WRITTEN / f"{name}.plan.json")


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_has_the_times_loads_and_cost_that_it_had(name):
    problem, plan = day_and_plan(name)
    verdict = drayage.check(problem, plan)
    assert {violation.rule for violation in verdict.violations} == ({"unserved"} if name == "partial" else set())
    assert_keeps(verdict.to_dict()["routes"], [route.replace(locked=False).to_dict() for route in plan.routes])


@pytest.mark.parametrize(
    ("record", "name"),
    [(drayage.Verdict, "verdict"), (drayage.Simulation, "simulation"), (drayage.FrontierPoint, "frontier_point")],
)
def test_other_results_are_written_back_the_same(record, name):
    data = stored(WRITTEN / f"{name}.json")
    assert record.from_dict(data).to_dict() == data


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_table_of_stops_gives_the_routes_of_its_plan(ending):
    (problem, plan), routes = day_and_plan("mixed"), drayage.read_plan(WRITTEN / f"mixed.plan.{ending}")
    assert routes == [[stop.request for stop in route.stops] for route in plan.routes]
    assert drayage.check(problem, routes).cost == pytest.approx(plan.cost)


def test_a_table_of_stops_is_written_the_same(tmp_path):
    def cells(path):
        with open(path, encoding="utf-8-sig", newline="") as file:
            return [[cell for cell in row.items() if cell[0] not in WORDING] for row in csv.DictReader(file)]

    drayage.write(*day_and_plan("mixed"), tmp_path / "plan.csv")
    assert cells(tmp_path / "plan.csv") == cells(WRITTEN / "mixed.plan.csv")


@pytest.mark.usefixtures("among_the_files")
@pytest.mark.parametrize("name", ["records", "files", "uncertainty", "studies"])
def test_a_program_prints_what_it_printed(name, capsys):
    runpy.run_path(str(RELEASE / "programs" / f"{name}.py"))
    assert_keeps(json.loads(capsys.readouterr().out), stored(RELEASE / "programs" / f"{name}.json"))


@pytest.mark.usefixtures("among_the_files")
@pytest.mark.parametrize("command", stored(RELEASE / "commands.json"), ids=lambda command: command["line"][:40])
def test_a_command_does_what_it_did(command, capsys):
    before = set(Path().iterdir())
    assert run(command["line"].split()) == command["status"]
    assert sorted(path.name for path in set(Path().iterdir()) - before) == command["creates"]
    if "prints" in command:
        assert_keeps(json.loads(capsys.readouterr().out), command["prints"])


def is_kept(old, lines):
    """A function may have new arguments with defaults at its end, and a default record may have new fields."""
    head, tail = re.fullmatch(r"(.*?)([),]*)", old).groups()
    grown = re.compile(rf"{re.escape(head)}(, \*|, \w+=[^,]+)*{re.escape(tail)}")
    # A field that was required may gain a default, as every old program passes it.
    return old in lines or any(grown.fullmatch(line) or line.startswith(f"{old} = ") for line in lines)


def test_every_public_name_default_and_flag_is_still_there():
    # test_public_api.py holds the current list to the code.
    lines = Path(__file__).with_name("public_api.txt").read_text("utf-8").splitlines()
    assert [
        old for old in (RELEASE / "public_api.txt").read_text("utf-8").splitlines() if not is_kept(old, lines)
    ] == []


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        ("f(a, b=1, *, c=())", True),
        ("f(a, b=1, *, c)", False),
        ("f(a, c=2, b=1)", False),
        ("f(a, b=10)", False),
        ("f(a)", False),
    ],
)
def test_only_an_optional_addition_keeps_a_signature(new, expected):
    assert is_kept("f(a, b=1)", [new]) == expected
