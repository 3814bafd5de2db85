import json
from pathlib import Path

import pytest

import drayage
from support.examples import EXAMPLES


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def stops(text):
    return [[stop["request"] for stop in route["stops"]] for route in json.loads(text)["routes"]]


def test_the_plan_is_printed_for_a_person(cli):
    status, out, err = cli("solve day.json")
    assert (status, err) == (0, "")
    assert all(word in out for word in ("Truck 1", "100.00", "optimal"))


def test_json_is_all_that_is_printed_and_is_what_is_written(cli):
    status, out, _ = cli("solve day.json --json -o plan.json -o plan.csv")
    assert (status, stops(out)) == (0, [["A", "B"]])
    assert json.loads(out) == json.loads(Path("plan.json").read_text())
    assert cli("check day.json plan.json").status == cli("check day.json plan.csv").status == 0


def test_an_unserved_request_gives_status_1_and_still_a_plan(cli):
    assert cli("solve day.json --trucks 0 -o plan.json").status == 1
    assert drayage.read_plan("plan.json").status == "infeasible"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("absent.json -o old.json", "absent.json: cannot be read"),
        ("day.json -o old.json --slots 3", "--slots: must be 1 or 2"),
        ("day.json -o old.json --time-limit -1", "--time-limit: must be"),
        ("day.json -o old.json --gap nan", "--gap: must be"),
        ("day.json -o old.json --method magic", "--method: "),
        ("day.json -o old.json --lock 1", "--lock: needs --initial"),
        ("day.json -o new.json --initial old.json --lock 0", "no truck '0'; its trucks are numbered 1 to 2"),
        ("day.json -o ./day.json", "is an input"),
        ("day.json -o old.json --initial old.json", "is an input"),
    ],
)
def test_bad_input_gives_status_2_and_touches_no_file(cli, line, expected):
    Path("old.json").write_text('[["A"], ["B"]]')
    before = folder()
    status, out, err = cli(f"solve {line}")
    assert (status, out, folder()) == (2, "", before)
    assert expected in err


def test_the_observations_that_a_problem_names_are_an_input_too(cli):
    rows = [f"{pair},2026-03-0{day}T08:00,{day}" for pair in ("port,acme", "acme,port") for day in (2, 3)]
    Path("times.csv").write_text("\n".join(["origin,destination,departure,minutes", *rows]))
    day = json.loads(Path("day.json").read_text()) | {"travel": {"observations": "times.csv"}}
    Path("day.json").write_text(json.dumps(day))
    assert "is an input" in cli("solve day.json -o times.csv").err


@pytest.mark.parametrize("output", ["plan.pdf", "nowhere/plan.json"])
def test_a_bad_output_is_found_before_solving(cli, monkeypatch, output):
    monkeypatch.setattr(drayage, "solve", lambda *_, **__: pytest.fail("the solver was started"))
    status, _, err = cli(f"solve day.json -o {output}")
    assert status == 2
    assert err.startswith(f"error: {output}: ")


def test_an_initial_plan_is_improved_except_where_it_is_locked(cli):
    Path("old.json").write_text('[["A"], ["B"]]')
    assert stops(cli("solve day.json --json --initial old.json").out) == [["A", "B"]]
    routes = json.loads(cli("solve day.json --json --initial old.json --lock 2").out)["routes"]
    assert {route["stops"][0]["request"]: route["locked"] for route in routes} == {"A": False, "B": True}


@pytest.mark.parametrize("line", ["demo", "demo --port-day"])
def test_the_demo_is_proven_and_fits_a_page(cli, line):
    status, out, _ = cli(line)
    assert ("leave port" in out) == line.endswith("--port-day")
    assert status == 0
    assert "optimal" in out
    assert len(out.splitlines()) <= 40


def test_the_demo_has_a_street_turn_and_a_call_that_hands_in_and_takes(cli):
    routes = json.loads(cli("demo --json").out)["routes"]
    days = [[(stop["request"] or stop["action"], stop["site"]) for stop in route["stops"]] for route in routes]
    assert [("I1", "Ontario"), ("X1", "Chino"), ("hand-in", "Pier A"), ("take", "Pier A")] in [day[1:5] for day in days]


def test_the_flags_of_a_network_day_shape_the_plan(cli):
    rows = ["id,type,x,y,origin,weight", "yard,YARD,0,3", "pier,TERMINAL,4,0", "A,DLO,4,10,pier,6", "B,DLO,4,10,pier,6"]
    Path("day.csv").write_text("\n".join(rows))

    def cost(flags):
        return json.loads(cli(f"solve day.csv --json --trucks 1 {flags}").out)["cost"]

    assert [cost("--no-returns"), cost("--finish pier"), cost("--home pier")] == [15, 25, 20]
    assert [cost("--home pier --max-weight 10"), cost("--home pier --km-cost 2")] == [40, 60]


def test_the_example_goes_from_spreadsheet_to_page(cli):
    for name in ("orders.xlsx", "fleet.csv", "minutes.csv"):
        Path(name).write_bytes((EXAMPLES / name).read_bytes())
    status, out, _ = cli("solve orders.xlsx --fleet fleet.csv --matrix minutes.csv --json -o plan.html")
    assert (status, json.loads(out)["status"]) == (0, "optimal")
    assert "BK-2046" in Path("plan.html").read_text(encoding="utf-8")
