import csv
import io
import json

import pytest
from matplotlib.figure import Figure
from rich.console import Console

import drayage
from drayage._report.terminal import print_plan, print_verdict
from support.hand_made import A, day
from support.network_plans import network_day, network_day_named, network_plan
from support.plans import plan_of

ENDINGS = ("html", "csv", "xlsx", "geojson")


@pytest.fixture
def written(tmp_path):
    def text_of(problem, plan, ending):
        drayage.write(problem, plan, tmp_path / f"plan.{ending}")
        return (tmp_path / f"plan.{ending}").read_bytes().decode("utf-8-sig", "replace")

    return text_of


def printed(show, problem, subject, width):
    file = io.StringIO()
    show(problem, subject, Console(file=file, width=width))
    return " ".join(file.getvalue().split())


def test_a_narrow_terminal_keeps_the_deadlines_and_a_wide_one_adds_the_load():
    narrow, wide = (printed(print_plan, network_day(), network_plan(network_day()), width) for width in (76, 140))
    assert "06:30 07:00 07:45 pier take 40' import A 07:00-09:00 08:35" in narrow
    assert "take 40' import A 07:00-09:00 appointment 40' import A" in wide
    assert "live unload A (empty goes to B) 40' empty (A)" in wide


def test_a_verdict_shows_an_exchange_that_breaks_a_rule():
    verdict = drayage.check(day(A), network_plan(day(A), ["+A@bolt A -A@stack"]))
    text = printed(print_verdict, day(A), verdict, 120)
    assert "bolt take 20' import A" in text
    assert "Status invalid" in text


@pytest.mark.parametrize(("other_route", "status"), [(None, "invalid"), (1, "invalid"), (0, "undecided")])
def test_a_verdict_is_not_called_invalid_while_other_exchanges_may_mend_it(other_route, status):
    verdict = drayage.check(day(A), [["A"]])
    faults = [{"rule": "undecided", "route": 0}, {"rule": "risk", "route": other_route}]
    verdict = verdict.replace(valid=False, violations=[fault | {"message": "why"} for fault in faults])
    assert f"Status {status}" in printed(print_verdict, day(A), verdict, 120)


def test_the_table_has_a_row_for_each_exchange(written):
    rows = list(csv.DictReader(io.StringIO(written(network_day(), network_plan(network_day()), "csv"))))
    columns = ["fleet", "stop", "request", "action", "box", "site", "choice", "latest", "empty_from", "empty_to"]
    assert [",".join(row[key] for key in columns) for row in rows[:6]] == [
        "0,,,leave yard,,yard,,,,",
        ",1,A,take,import,pier,,09:00,,",
        ",2,A,live unload,,acme,,,,B",
        ",3,B,live load,,bolt,,,A,",
        ",4,B,hand in,export,pier,,12:00,,",
        ",4,C,take,import,pier,1,17:00,,",
    ]
    assert rows[5]["booking"] == "007"


def test_a_formula_in_an_exchange_stays_text(written):
    _, take, _, turned, *_ = csv.DictReader(io.StringIO(written(*network_day_named("=1+1"), "csv")))
    assert {take["request"], take["site"], take["line"], turned["empty_from"]} == {"'=1+1"}


def test_geojson_has_open_routes_distances_and_roles(written):
    problem = network_day(costs={"km": 1})
    features = json.loads(written(problem, network_plan(problem), "geojson"))["features"]
    assert (features[1]["geometry"]["coordinates"][-1], features[1]["properties"]["km"]) == ([40, 0], 90)
    roles = {f["properties"]["site"]: f["properties"]["roles"] for f in features if "roles" in f["properties"]}
    assert roles == {"yard": "yard", "pier": "terminal", "stack": "depot"}


def test_a_notebook_needs_no_problem_to_show_the_exchanges():
    markup = network_plan(network_day())._repr_html_().replace("&#39;", "'")
    assert "take 40' import A at pier → live unload A (empty goes to B)" in markup
    assert "Dual transactions <b>2 of 3</b>" in markup
    assert "at port" not in markup


def without_coordinates():
    problem = network_day()
    minutes = [[abs(a.x - b.x) + abs(a.y - b.y) for a in problem.sites] for b in problem.sites]
    sites = [site.replace(x=None, y=None) for site in problem.sites]
    problem = problem.replace(sites=sites, travel={"minutes": minutes})
    return problem, network_plan(problem)


@pytest.mark.parametrize(
    ("odd_day", "words"),
    [
        (without_coordinates, "places them by travel time"),
        (lambda: (day(A), network_plan(day(A), ["+A@bolt#7 A"])), "INVALID PLAN"),
        (lambda: (open_day := day(A, fleet=[{"returns": False}]), network_plan(open_day, [""])), "route ends here"),
        (lambda: (bare := day(fleet=[], stack={"depot": False}), plan_of(bare, [])), "No truck leaves its yard"),
        (lambda: (risky := day(A, sd=0.1), network_plan(risky, ["+A@pier A -A@stack"])), "<th>Risk</th>"),
    ],
)
def test_an_odd_day_has_every_output(written, odd_day, words):
    problem, plan = odd_day()
    page, *others = (written(problem, plan, ending) for ending in ENDINGS)
    assert words in page
    assert all(others)
    assert "Status" in printed(print_plan, problem, plan, 80)
    for draw in (drayage.plot.routes, drayage.plot.timeline):
        draw(problem, plan, ax=Figure().subplots()).figure.savefig(io.BytesIO(), dpi=10)
