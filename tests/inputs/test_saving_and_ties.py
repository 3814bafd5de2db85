"""Days on which the figures or the choice among equal plans could mislead."""

import json
from pathlib import Path

import pytest

ONE_TRUCK = "--trucks 1 --start 06:00 --end 17:00 --max-trips 3 --turn 30"


def ids_of(plan):
    return [[stop["request"] for stop in route["stops"]] for route in plan["routes"]]


def test_plain_round_trips_save_nothing(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    status, out, _ = cli("solve saving.csv --trucks 1 --start 06:00 --max-trips 3 --waiting-cost 1")
    assert status == 0
    assert [" ".join(line.split()) for line in out.splitlines()[-3:-1]] == [
        "Saving 0.0% of driving, against one round trip for each order",
        "(1 h 40 min)",
    ]


def test_two_trips_go_on_one_truck(cli):
    plan = cli("solve two_trips.csv --start 06:00 --end 18:00 --max-trips 2 --json").plan
    assert (plan["status"], plan["cost"], len(plan["routes"])) == ("optimal", 120, 1)


@pytest.mark.parametrize("start", ["reshuffle_a.json", "reshuffle_b.json"])
def test_a_start_comes_back_as_it_was(cli, start):
    plan = cli(f"solve reshuffle.csv --initial {start} --json").plan
    assert ids_of(plan) == json.loads(Path(start).read_text())


def replanned(cli, morning, later, now):
    before = cli(f"solve {morning} {ONE_TRUCK} -o morning.json --json").plan
    outcome = cli(f"solve {later} {ONE_TRUCK} --initial morning.json --now {now} --json")
    assert (outcome.status, outcome.plan["status"]) == (0, "optimal")
    [earlier], [route] = before["routes"], outcome.plan["routes"]
    [served] = [stop for stop in route["stops"] if stop["request"] and stop.get("done")]
    assert (served["request"], served["start"]) == (earlier["stops"][0]["request"], earlier["stops"][0]["start"])
    return earlier, [stop for stop in route["stops"] if not stop.get("done")]


def test_a_truck_that_is_back_takes_the_new_order_after_now(cli):
    earlier, (take, drop) = replanned(cli, "replan_am.csv", "replan_11.csv", "11:00")
    assert (round(earlier["end"]), take["start"], drop["request"]) == (644, 660, "NEW")


def test_an_export_gets_its_empty_from_the_port_after_a_cancellation(cli):
    _, (take, load, _) = replanned(cli, "cancel_am.csv", "cancel_later.csv", "08:10")
    assert (take["action"], take["site"], take["box"]["content"], load["request"]) == ("take", "Harbour", "empty", "X")
