"""`drayage solve --now`, and what the commands and the outputs make of its plan."""

import csv
import json
from pathlib import Path

import pytest

import drayage
from support.days_under_way import EXPORT, VISIT, A, line_day

DRIVERS = [{"name": "Ana", "count": 1}, {"name": "<b>Bo", "count": 1, "fixed_cost": 500}]
ORDERS = [A | {"latest": "07:15"}, VISIT | {"earliest": "08:30", "latest": "09:00"}]
AGAIN = "solve later.json --initial plan.json --now 7:15"


@pytest.fixture
def morning(cli):
    """X is cancelled after Ana's plan is made."""
    Path("am.json").write_text(json.dumps(line_day(*ORDERS, EXPORT | {"earliest": "9:00"}, fleet=DRIVERS).to_dict()))
    Path("later.json").write_text(json.dumps(line_day(*ORDERS, fleet=DRIVERS).to_dict()))
    assert cli("solve am.json -o plan.json").status == 0
    return cli


@pytest.mark.parametrize("late", ["1=40", "ana=0:40", "truck1=40min"])
def test_a_late_truck_is_named_by_its_number_or_its_driver(morning, late):
    status, out, _ = morning(f"{AGAIN} --late {late} --json")
    assert (status, json.loads(out)["routes"][0]["delay"]) == (0, 40)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--now 11", "--now: '11' could be"),
        ("--now 7:15 --late Ana", "--late: 'Ana': must be a truck's number or its driver, and the minutes"),
        ("--now 7:15 --late Anna=5", "no truck or driver 'Anna'; did you mean 'Ana'?"),
        ("--now 7:15 --late 2=5", "its trucks are numbered 1 to 1"),
        ("--now 7:15 --late 1=5 --late Ana=6", "truck 1 is given twice"),
        ("--now 7:15 --late 1=-5", "the minutes must be at least 0"),
        ("--late 1=5", "--now: is needed with delays"),
    ],
)
def test_bad_flags_are_named(morning, flags, message):
    status, _, err = morning(f"solve later.json --initial plan.json {flags}")
    assert status == 2
    assert message in " ".join(err.split())


def test_now_needs_a_plan(cli):
    assert "--initial: is needed" in cli("solve day.json --now 11:00").err


def test_the_terminal_sets_apart_what_is_done_and_lists_the_changes(morning, monkeypatch):
    monkeypatch.setenv("COLUMNS", "160")
    lines = [" ".join(line.split()) for line in morning(f"{AGAIN} --late Ana=40").out.splitlines()]
    assert lines[0].startswith("Ana (truck 1): running 40 min late")
    assert [line.split()[0] for line in lines[2:6]] == ["done", "done", "now", "09:20"]
    assert lines[lines.index("Changes at 07:15") + 1 :][:3] == [
        "A is late on Ana (truck 1): its stop at acme starts at 07:50, and the window closes 07:15",
        "V moves from Ana (truck 1) to <b>Bo (truck 2)",
        "X is cancelled, and was on Ana (truck 1)",
    ]
    status = " ".join(lines).partition("Status optimal")[2]
    assert status.endswith("done by 07:15; rules that can no longer be kept are broken on 1 route: window")


def test_the_check_names_the_rules_that_it_overlooks(morning):
    morning(f"{AGAIN} --late Ana=40 -o new.json")
    assert " ".join(morning("check later.json new.json").out.split()).endswith("broken on 1 route: window")


@pytest.mark.parametrize(("flags", "is_changed"), [("--turn 30 --max-trips 3", True), ("--max-trips 3", False)])
def test_the_status_of_a_port_day_says_if_its_rules_have_changed(cli, flags, is_changed):
    Path("port.csv").write_text("id,type,x,y\n,PORT,0,0\nA,import-live,30,0\n")
    cli(f"solve port.csv {flags} -o plan.json")
    for command in ("solve port.csv --initial plan.json --now 0:10 -o new.json", "check port.csv new.json"):
        assert ("under the rules of a network day" in " ".join(cli(f"{command} {flags}").out.split())) == is_changed


def test_the_files_show_the_same_and_only_the_json_is_read_back(morning):
    assert morning(f"{AGAIN} --late 1=40 -o new.json -o new.csv -o new.xlsx -o new.html").status == 0
    rows = list(csv.DictReader(Path("new.csv").read_text("utf-8-sig").splitlines()))
    assert [row["progress"] for row in rows[:4]] == ["done", "done", "now", ""]
    assert {row["request"]: row["change"].split()[1] for row in rows if row["change"]} == {
        "A": "late",
        "V": "from",
        "X": "cancelled,",
    }
    page = Path("new.html").read_text("utf-8")
    assert all(part in page for part in ("Changes at 07:15", 'class="past"', 'data-progress="now"', "to &lt;b&gt;Bo"))
    assert "<b>Bo" not in page

    assert morning("check later.json new.json").status == 0
    assert morning("simulate later.json new.json --samples 5").status == 0
    assert morning("solve later.json --initial new.json --now 9:00").status == 0
    for table in ("new.csv", "new.xlsx"):
        status, _, err = morning(f"solve later.json --initial {table} --now 9:00")
        assert (status, "give its JSON" in " ".join(err.split())) == (2, True)


def test_a_stop_that_is_done_is_shown_although_its_order_and_site_are_gone(tmp_path):
    later = line_day(VISIT, sites={"acme": None}, count=1)
    plan = drayage.solve(later, initial=drayage.solve(line_day(A)), now="10:00")
    for ending in ("csv", "html", "geojson"):
        drayage.write(later, plan, tmp_path / f"plan.{ending}")
        assert "acme" in (tmp_path / f"plan.{ending}").read_text("utf-8")
    assert "done: live unload A" in plan._repr_html_()
    assert len(drayage.plot.routes(later, plan).lines) == 1
    assert "now, 10:00" in drayage.plot.timeline(later, plan).get_legend_handles_labels()[1]
