import json
import shutil
from pathlib import Path

import pytest

from support.compatibility import assert_keeps

LATE = "solve late_appt.csv --start 06:00 --waiting-cost 1 --json"


@pytest.fixture(autouse=True)
def late_appointments(cli):
    """A synthetic day whose first windows open at 14:00."""
    shutil.copy(Path(__file__).with_name("late_appt.csv"), ".")


def test_a_long_wait_at_the_first_stop_suggests_a_free_start(cli):
    status, out, err = cli(LATE)
    plan = json.loads(out)
    assert (status, round(plan["cost"]), round(sum(route["waiting"] for route in plan["routes"]))) == (0, 1029, 935)
    assert any("--latest-start" in note for note in plan["notes"])
    assert err.endswith(f"note: {plan['notes'][-1]}\n")
    assert "--latest-start" in cli(LATE.removesuffix(" --json")).out


def test_a_free_start_saves_that_wait(cli):
    status, out, err = cli(f"{LATE} --latest-start 15:00")
    plan = json.loads(out)
    assert (status, plan["status"], round(plan["cost"], 2)) == (0, "optimal", 93.13)
    assert "waiting" not in err
    assert all(note.startswith(("Orders: read", "Assumed of")) for note in plan["notes"])
    assert [route["waiting"] for route in plan["routes"]] == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize("table", ["plan.csv", "plan.xlsx"])
def test_a_roster_s_table_is_checked_and_locked_as_it_was_planned(cli, table):
    Path("roster.csv").write_text("driver,start,latest_start,hourly_cost\nAna,6:00,15:00,60\nBo,6:00,15:00,30\n")
    day = "--fleet roster.csv --hours eu --break-after 40 --break-minutes 5 --json"
    routes = json.loads(cli(f"solve late_appt.csv {day} -o {table}").out)["routes"]
    assert any(stop.get("after_break") for route in routes for stop in route["stops"])
    assert_keeps(json.loads(cli(f"check late_appt.csv {table} {day}").out)["routes"], routes)
    again = json.loads(cli(f"solve late_appt.csv {day} --initial {table} --lock 1,2").out)["routes"]
    assert_keeps(again, [route | {"locked": True} for route in routes])


def test_a_limit_without_a_unit_names_its_flag(cli):
    status, _, err = cli("solve day.json --max-driving 11")
    assert (status, err) == (2, "error: --max-driving: '11' could be hours or minutes; write 11h or 11min\n")
