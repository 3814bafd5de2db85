import csv
import io
import json

import openpyxl
import pytest
from matplotlib.figure import Figure
from rich.console import Console

import drayage
from drayage._report.report import report_of
from drayage._report.roles import roles_of
from drayage._report.slots import slots_of
from drayage._report.terminal import print_in_haste, print_plan, print_verdict
from drayage._report.timeline import spans_of
from drayage._report.totals import totals_of
from support import hand_made
from support.driver_plans import day_under_way, port_day
from support.network_plans import network_plan
from support.plans import AWKWARD_TEXTS, plan_of, small_day


@pytest.fixture
def written(tmp_path):
    def path_of(problem, plan, ending):
        drayage.write(problem, plan, tmp_path / f"plan.{ending}")
        return tmp_path / f"plan.{ending}"

    return path_of


def printed(problem, subject, show=print_plan, **options):
    show(problem, subject, Console(file=(file := io.StringIO()), width=200), **options)
    return " ".join(file.getvalue().split())


def rows_of(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))


def totals(problem, plan):
    return {total.label: total for total in totals_of(report_of(problem, plan))}


def test_a_sheet_has_the_driver_the_hours_the_break_and_the_window():
    text = printed(*port_day())
    assert "Ana (truck 1): starts 07:10, on duty 4 h 00 min of 5 h 00 min, drives 2 h 00 min of 2 h 30 min," in text
    assert "waits 50 min including 1 break" in text
    assert "07:10 harbour leave port 45' reefer import A" in text
    assert "09:40 09:40 bolt break of 30 min, until 10:10 - 10:30 10:40 bolt pick up export B (window 2 of 2)" in text
    assert "10' export B 10:30-11:00" in text
    assert "Truck 2 (hired): drives 1 h 00 min Arrive" in text


def test_a_break_comes_before_the_wait_that_is_left():
    spans = spans_of(report_of(*port_day()).sheets[0])
    assert [span[:3] for span in spans][3:6] == [("break", 580, 610), ("wait", 610, 630), ("serve", 630, 640)]


def test_a_box_of_any_length_takes_one_slot_or_two():
    places = slots_of(report_of(*port_day()).sheets[0])
    assert [[box and box.size for box in line] for line in places][:4] == [[45], [None] * 2, [None] * 2, [10, None]]


def test_each_route_pays_its_own_rates_in_every_summary(written):
    problem, plan = port_day()
    parts = (
        "Cost 479.50 of which 100.00 trucks 300.00 driving 25.00 waiting and breaks 17.50 service and turns "
        "12.00 distance 25.00 penalties"
    )
    assert parts in printed(problem, plan)
    assert parts in printed(problem, plan, print_in_haste, with_routes=False)
    assert parts in printed(problem, drayage.check(problem, plan), print_verdict)
    assert "+ service and turns <b>17.50</b>" in written(problem, plan, "html").read_text("utf-8")
    rows = openpyxl.load_workbook(written(problem, plan, "xlsx"))["Totals"].values
    assert ("Cost: distance", "12.00") in [row[:2] for row in rows]


@pytest.mark.parametrize(
    ("amount", "cost", "parts"),
    [
        (1.004, "3.01", ["1.00", "1.00", "1.01"]),
        (1.006, "3.02", ["1.00", "1.01", "1.01"]),
        (0.29, "0.87", ["0.29"] * 3),
    ],
)
def test_the_parts_add_up_after_rounding(amount, cost, parts):
    requests = [{"id": "A", "site": "acme"}, {"id": "B", "site": "acme", "penalty": amount}]
    problem = small_day(requests=requests, fleet=[{"fixed_cost": amount}], costs={"driving": amount / 100})
    total = totals(problem, plan_of(problem, [["A"]]))["Cost"]
    assert (total.value, sorted(value for _, value in total.parts)) == (cost, parts)


def test_a_distance_that_leaves_out_some_trucks_says_so():
    assert totals(*port_day())["Distance"][1:3] == ("120.0 km", "by the 1 truck with a cost for it")


def test_a_cost_that_is_all_driving_has_no_parts():
    problem = small_day(requests=[{"id": "A", "site": "acme"}])
    assert totals(problem, plan_of(problem, [["A"]]))["Cost"].parts == ()


def test_the_table_has_the_start_the_break_and_the_choice(written):
    rows = rows_of(written(*port_day(), "csv"))
    columns = ["driver", "departure", "after_break", "choice", "earliest", "windows", "size", "equipment"]
    assert [",".join(row[key] for key in columns) for row in (*rows[:3], rows[4], rows[-1])] == [
        "Ana,07:10,,,,,,",
        "Ana,09:00,,,,,45,reefer",
        "Ana,10:40,yes,1,10:30,06:00-06:10; 10:30-11:00,10,",
        ",06:00,,,,,,",
        ",,,,,by 05:00; from 20:00,,",
    ]


def test_a_day_without_drivers_rules_keeps_its_files(written):
    problem = small_day(fleet=[{"name": "Ana", "count": 1, "fixed_cost": 9}])
    plan = plan_of(problem, [["A1"]], "unknown")
    assert list(rows_of(written(problem, plan, "csv"))[0])[-4:] == ["reason", "x", "y", "booking"]
    assert "driver" not in written(problem, plan, "geojson").read_text()
    labels = [row[0] for row in openpyxl.load_workbook(written(problem, plan, "xlsx"))["Totals"].values]
    assert labels[-3:] == ["Cost", "Saving", "Status"]
    assert "Ana (truck 1)" in printed(problem, plan)


def test_geojson_has_the_driver_and_the_hours(written):
    line = json.loads(written(*port_day(), "geojson").read_text())["features"][0]["properties"]
    keys = ["driver", "departure", "duration", "max_duration", "driving", "max_driving", "service"]
    assert [line[key] for key in keys] == ["Ana", "07:10", 240, 300, 120, 150, 70]


def test_a_notebook_has_the_driver_the_hours_and_the_break():
    markup = port_day()[1]._repr_html_()
    assert "<td>Ana</td><td>07:10</td>" in markup
    assert "<td>4:00</td><td>2:00</td>" in markup
    assert "drop import A → break → pick up export B" in markup


@pytest.mark.parametrize("name", ["$x^$", "_Ana"])
def test_plots_name_the_driver_as_typed(name):
    routes, timeline = Figure().subplots(2)
    drayage.plot.routes(*port_day(name), ax=routes)
    drayage.plot.timeline(*port_day(name), ax=timeline)
    routes.figure.savefig(io.BytesIO(), dpi=10)
    assert routes.get_legend_handles_labels()[1][0].strip() == timeline.get_yticklabels()[0].get_text().strip() == name
    assert "break" in timeline.get_legend_handles_labels()[1]
    assert timeline.texts[0].get_text() == "starts 07:10, on duty 4:00 of 5:00, drives 2:00 of 2:30"


def test_a_drivers_name_stays_text(written):
    problem, plan = port_day("=" + " ".join(AWKWARD_TEXTS))
    assert "<img" not in written(problem, plan, "html").read_text("utf-8") + plan._repr_html_()
    assert rows_of(written(problem, plan, "csv"))[0]["driver"].startswith("'=")


def test_an_empty_that_may_not_be_passed_on_makes_no_street_turn():
    requests = [
        {"id": "A", "site": "acme", "type": "PE", "street_turn": False},
        {"id": "B", "site": "acme", "type": "DE"},
    ]
    problem = small_day(requests=requests)
    assert totals(problem, plan_of(problem, [["A", "B"]]))["Street turns"].value == "0"


def test_only_a_loaded_box_has_a_weight(written):
    problem = hand_made.day(hand_made.A | {"weight": 19000})
    plan = network_plan(problem, ["+A@pier A -A@stack"])
    assert [row["weight"] for row in rows_of(written(problem, plan, "csv"))] == ["", "19000.0", "19000.0", "", ""]
    assert written(problem, plan, "html").read_text("utf-8").count("<em>weight</em> 19,000") == 2
    assert printed(problem, plan).count("(weighs 19,000)") == 1


def test_trucks_under_way_show_what_they_start_with():
    text = printed(*day_under_way())
    assert "Ana (truck 1): under way with 20' empty (A)," in text
    assert "11:00 acme under way empty (A)" in text
    assert "live load B (weighs 21,000) (empty from A)" in text
    assert "hand in 20' export E (weighs 12,500)" in text
    assert "11:00 bolt under way - 11:40 yard finish at yard" in text


def test_a_day_under_way_counts_what_was_served_before_and_claims_no_saving():
    problem, plan = day_under_way()
    shown = {label: total.value for label, total in totals(problem, plan).items()}
    assert (shown["Served"], shown["Street turns"], shown["Status"]) == ("4 of 4", "1", "feasible")
    assert "Saving" not in shown
    assert [site for site, roles in roles_of(problem).items() if "yard" in roles] == ["yard"]


def test_a_day_under_way_has_every_output(written):
    problem, plan = day_under_way()
    for ending in ("html", "csv", "geojson"):
        assert "under way" in written(problem, plan, ending).read_text("utf-8")
    assert openpyxl.load_workbook(written(problem, plan, "xlsx"))["Stops"].max_row == 13
    assert "starts with 20&#39; export E → hand in" in plan._repr_html_()
    assert "no stops" in plan._repr_html_()
    for draw in (drayage.plot.routes, drayage.plot.timeline):
        draw(problem, plan, ax=Figure().subplots()).figure.savefig(io.BytesIO(), dpi=10)
