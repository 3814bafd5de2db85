"""Sheets as dispatch systems write them, each with the plan or the note that is right for it."""

import csv
import io
import re
from pathlib import Path

import openpyxl
import pandas as pd
import polars as pl
import pytest

import drayage

HERE = Path(__file__).parent
TABLES = {role: HERE / f"carrier_{name}.csv" for role, name in (("orders",) * 2, ("sites",) * 2, ("fleet", "drivers"))}
CARRIER = "solve carrier_orders.csv --sites carrier_sites.csv --fleet carrier_drivers.csv --date 2026-12-28"


def stops_of(plan):
    return {stop["request"]: stop for route in plan["routes"] for stop in route["stops"] if stop.get("request")}


def noted(outcome, text):
    return any(text in note for note in outcome.plan["notes"]) and text in outcome.err


def rows_of(role):
    return list(csv.reader(io.StringIO(TABLES[role].read_text("utf-8"))))


def rules_of(problem):
    """All that the plan depends on."""
    requests = [request.replace(details={}) for request in problem.requests]
    return requests, problem.sites, [truck.replace(details={}) for truck in problem.fleet]


@pytest.fixture(scope="module")
def carrier():
    return drayage.read(TABLES["orders"], sites=TABLES["sites"], fleet=TABLES["fleet"], date="2026-12-28")


def test_the_carrier_s_files_are_planned_as_they_are(cli):
    outcome = cli(f"{CARRIER} --json")
    plan = outcome.plan
    assert (outcome.status, plan["status"], round(plan["cost"], 2)) == (0, "optimal", 433.45)
    served = {
        route["fleet"]: [stop["request"] for stop in route["stops"] if stop.get("request")] for route in plan["routes"]
    }
    assert served[1] == ["TSTU1000033"]
    assert sorted(served.values()) == [["TSTU1000033"], ["TSTU1000044"], ["TSTU1000055", "TSTU1000011", "TSTU1000022"]]
    assert not [stop for route in plan["routes"] for stop in route["stops"] if stop["site"] == "Stack Yard"]
    assert noted(outcome, "row 8 (the status is 'Cancelled'), row 9 (it is for 2026-12-29) and row 10 (it is a row of")


def test_the_carrier_s_files_mean_what_they_say(carrier):
    requests, sites, fleet = rules_of(carrier)
    assert carrier.name == "carrier_orders, 2026-12-28"
    assert requests[0] == drayage.Request(
        id="TSTU1000011", site="Ontario DC", type="import-live", size=40, line="Blue", weight=42_000, service=60,
        origin={"site": "Pier A", "earliest": "7:00", "latest": "8:00"}, earliest="9:00", latest="11:00",
        destination="Stack Yard",
    )  # fmt: skip
    assert requests[1].destination == drayage.End(site="Pier B", latest="16:30")
    assert (requests[2].needs, requests[2].size, requests[2].service, requests[3].needs) == (("hazmat",), 20, 15, ())
    assert (requests[4].type, requests[4].size, requests[4].service) == ("PE", 45, 15)
    assert sites[3] == drayage.Site(
        id="Stack Yard", lat=33.82, lon=-118.23, turn=20, opens=360, closes=1080, depot=True
    )
    assert fleet[1] == drayage.Truck(
        name="Unit 102", count=1, home="Home Yard", start="5:30", latest_start="9:00", max_duration=720,
        skills=["hazmat"], max_weight=46_000,
    )  # fmt: skip


def test_the_carrier_s_columns_come_back_as_they_were_typed(cli):
    cli(f"{CARRIER} -o plan.xlsx -o plan.csv -o plan.html")
    _, *typed = rows_of("orders")[:7]
    written = openpyxl.load_workbook("plan.xlsx")["Orders"].iter_rows(max_col=len(typed[0]), values_only=True)
    assert [[cell or "" for cell in row] for row in written] == typed
    with open("plan.csv", encoding="utf-8-sig", newline="") as file:
        row = next(row for row in csv.DictReader(file) if row["request"] == "TSTU1000022")
    assert ([row[header] for header in typed[0]], row["Phone"][:6]) == (typed[2], "555-01")
    assert "Orders: left out row 8" in Path("plan.html").read_text("utf-8")
    assert cli(CARRIER.replace("solve carrier_orders.csv", "check carrier_orders.csv plan.csv")).status == 0


def dated(spelling):
    return lambda cell: re.sub(r"12/(\d\d)/2026", spelling, cell)


def military(cell):
    return re.sub(r"(\d\d):(\d\d)(?! [AP])", r"\1\2", cell)


def in_kilograms(cell):
    is_weight = re.fullmatch(r"\d+,\d{3}", cell)
    return f"{int(cell.replace(',', '')) * 0.45359237}" if is_weight else cell.replace("LBS", "(kg)")


@pytest.mark.parametrize(
    ("change", "saving"),
    [
        (str, {"delimiter": ";"}),
        (str, {"delimiter": "\t", "encoding": "utf-16"}),
        (lambda cell: re.sub(r"(?<=\d)[.,](?=\d)", lambda mark: ".,"[mark[0] == "."], cell), {"delimiter": ";"}),
        (str, {"top": [["Report for", "12/28/2026", "Customer", "all"], []], "between": [[], ["", ""]]}),
        (str, {"bottom": [["Printed on 12/27/2026, page 1 of 1"]]}),
        (" {} ".format, {}),
        (military, {}),
        *((dated(form), {}) for form in (r"2026-12-\1", r"\1/12/2026", r"\1.12.26")),
        *((dated(form), {}) for form in (r"\1-Dec-2026", r"Dec \1, 2026", r"12/\1")),
    ],
)  # fmt: skip
def test_saved_in_another_way_they_give_the_same_day(carrier, tmp_path, change, saving):
    for role in TABLES:
        rows = [each for row in rows_of(role) for each in ([*map(change, row)], *saving.get("between", ()))]
        with open(tmp_path / role, "w", encoding=saving.get("encoding", "utf-8"), newline="") as file:
            writer = csv.writer(file, delimiter=saving.get("delimiter", ","))
            writer.writerows([*saving.get("top", ()), *rows, *saving.get("bottom", ())])
    problem = drayage.read(tmp_path / "orders", sites=tmp_path / "sites", fleet=tmp_path / "fleet", date="2026-12-28")
    assert rules_of(problem) == rules_of(carrier)


@pytest.mark.parametrize(("role", "change"), [("orders", str.lower), ("sites", str.upper), ("fleet", in_kilograms)])
def test_one_table_may_differ_from_the_others_in_case_or_unit(tmp_path, role, change):
    with open(tmp_path / role, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([*map(change, row)] for row in rows_of(role))
    paths = TABLES | {role: tmp_path / role}
    problem = drayage.read(paths.pop("orders"), **paths)
    assert [truck.max_weight for truck in problem.fleet] == pytest.approx([46_000] * 3)
    assert round(drayage.solve(problem).cost, 2) == 433.45


@pytest.mark.parametrize(
    ("names", "options"),
    [
        (["Sheet1", "Sheet2", "Sheet3"], {}),
        (["Drivers", "Loads", "Locations"], {}),
        (["C", "A", "B"], {"sheet": "a", "sites": "b", "fleet": "book.xlsx"}),
    ],
)
def test_they_may_be_three_sheets_of_one_workbook(carrier, tmp_path, monkeypatch, names, options):
    monkeypatch.chdir(tmp_path)
    book = openpyxl.Workbook()
    book.active.append(["Name", "Status"])
    for name, role in zip(names, ("fleet", "orders", "sites"), strict=True):
        sheet = book.create_sheet(name)
        for row in rows_of(role):
            sheet.append(row)
    book.save("book.xlsx")
    assert rules_of(drayage.read("book.xlsx", **options)) == rules_of(carrier)


@pytest.mark.parametrize(
    "frame",
    [
        lambda path, title: pd.read_csv(path, skiprows=title, thousands=","),
        lambda path, title: pl.read_csv(path, skip_rows=title),
        lambda path, title: pd.read_csv(path, skiprows=title).to_dict("records"),
    ],
    ids=["pandas", "polars", "dictionaries"],
)
def test_each_table_may_be_a_frame(carrier, frame):
    tables = {role: frame(path, int(role == "orders")) for role, path in TABLES.items()}
    assert rules_of(drayage.read(tables.pop("orders"), **tables)) == rules_of(carrier)


def test_an_appointment_binds(cli):
    assert stops_of(cli("solve appt.csv --json").plan)["A"]["start"] == 13 * 60


@pytest.mark.parametrize("name", ["ssl", "reefer", "equipment"])
def test_lines_equipment_and_sizes_keep_two_orders_apart(cli, name):
    plan = cli(f"solve {name}.csv --json").plan
    assert (plan["status"], round(plan["cost"], 2)) == ("optimal", 381.78)


@pytest.mark.parametrize(
    ("flag", "served", "other"), [("", "A", "4 (it is for 2026-12-29"), ("--date 12/29/2026", "B", "3 (it")]
)
def test_two_days_are_not_mixed_and_a_cancelled_order_is_left_out(cli, flag, served, other):
    outcome = cli(f"solve two_dates.csv --json {flag}")
    assert [*stops_of(outcome.plan)] == [served]
    assert noted(outcome, f"left out row {other}")
    assert noted(outcome, "row 5 (the status is 'CANCELLED')")


def test_a_bare_number_stays_minutes_with_a_note(cli):
    outcome = cli("solve military.csv --json")
    assert stops_of(outcome.plan)["A"]["start"] == 800
    assert noted(outcome, "rows 3 and 4 are read as minutes after midnight: 800 is 13:20")


def test_seconds_since_1970_are_refused(cli):
    outcome = cli("solve unix_times.csv")
    assert outcome.status == 2
    assert "row 3, column earliest: '1772438400' looks like seconds since 1970" in outcome.err


def test_one_instant_in_two_zones_is_one_time():
    due = pd.Timestamp("2026-03-02 08:00", tz="America/Los_Angeles")
    rows = [
        {"id": "", "type": "PORT", "site": "P", "x": 0, "y": 0},
        {"id": "a", "type": "import-drop", "site": "A", "x": 90, "y": 0, "latest": due},
        {"id": "b", "type": "import-drop", "site": "B", "x": 0, "y": 90, "latest": due.tz_convert("UTC")},
    ]
    problem = drayage.read(pd.DataFrame(rows), start="06:00")
    assert ([request.latest for request in problem.requests], drayage.solve(problem).cost) == ([480, 480], 360)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("service_hours", "'service' is implausible in row 3, where '1.5' is 90 seconds"),
        ("lon_sign", "'Ontario' in row 3 is implausibly far from 'Harbour': 10,493 km, or about 546 hours"),
        ("total_row", "left out row 4 (it is a row of totals)"),
    ],
)
def test_an_odd_row_is_named(cli, name, text):
    outcome = cli(f"solve {name}.csv --json")
    assert ([*stops_of(outcome.plan)], noted(outcome, text)) == (["A"], True)


def test_the_trade_s_types_are_read():
    ways = [[*request.ways()] for request in drayage.read(HERE / "types.csv").requests]
    assert ways == [["PLO"], ["DLSWO", "DLO"], ["DLSWO"], ["PE"]]


def test_a_container_of_45_ft_is_read():
    assert drayage.read(HERE / "size45.csv").requests[0].size == 45


def test_the_end_of_a_window_is_its_latest():
    [request] = drayage.read(HERE / "window_end.csv").requests
    assert (request.earliest, request.latest) == (None, 600)


@pytest.mark.parametrize(
    ("name", "trucks"),
    [("fleet_phone", [("Jose", 1, {"Phone": "555-0100"})]), ("fleet_roster", [("Jose", 1, {}), ("Maria", 1, {})])],
)
def test_a_fleet_s_row_is_one_truck_and_keeps_its_other_columns(name, trucks):
    fleet = drayage.read(HERE / "night.csv", fleet=HERE / f"{name}.csv").fleet
    assert [(truck.name, truck.count, truck.details) for truck in fleet] == trucks


def test_the_start_at_midnight_and_the_single_trip_are_noted(cli):
    outcome = cli("solve defaults.csv --trucks 1 --json")
    assert noted(outcome, "they start at midnight, 00:00")
    assert noted(outcome, "each makes one trip")
    assert "each makes one trip (--max-trips)" in outcome.err
