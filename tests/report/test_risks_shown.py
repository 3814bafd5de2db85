"""The law, a route's limit and a stop's own, in every output."""

import csv
import io
import json
import re

import openpyxl
import pytest
from matplotlib.figure import Figure
from rich.console import Console

import drayage
from drayage._report.risk_limits import beside_limit
from drayage._report.terminal import print_plan
from support.days_under_way import EXPORT, A, in_traffic, line_day, solved
from support.plans import plan_of, uncertain_day

TERMS = "for each route, under the empirical law (widen 1.1)"


@pytest.fixture(scope="module")
def planned():
    """A's stop is late more often than a route may be. The driver leaves later and takes a break."""
    hours = {"latest_start": "09:00", "max_duration": 480, "breaks": {"after": 160, "minutes": 30}}
    day = line_day(A | {"earliest": "08:10", "latest": "08:18", "epsilon": 0.3}, EXPORT, count=1, **hours)
    day = in_traffic(day, "empirical", widen=1.1)
    plan = solved(day)
    [route] = plan.routes
    assert (plan.status, route.start, route.risk < 0.05 < route.stops[1].risk) == ("optimal", 390, True)
    return day, plan


def written(day, plan, path):
    drayage.write(day, plan, path)
    return path.read_text("utf-8-sig")


def test_the_terminal_has_the_law_the_limits_and_the_hours(planned):
    day, plan = planned
    print_plan(day, plan, Console(file=(file := io.StringIO()), width=200))
    text = " ".join(file.getvalue().split())
    assert f"Risk limit 5% {TERMS}; 1 order has its own" in text
    assert f"{plan.routes[0].stops[1].risk:.1%} (limit 30%)" in text
    assert "besides 1 stop with its own limit" in text
    assert re.search("starts 06:30, on duty .* of 8 h 00 min.*break of 30 min.*by 14:30 hours on duty", text)
    assert not re.search("moment|normal", text)


def test_the_page_does_not_mark_an_accepted_risk_as_a_fault(planned, tmp_path):
    day, plan = planned
    page = written(day, plan, tmp_path / "plan.html")
    assert f"limit 5% {TERMS}" in page
    assert "<small>limit 30%</small>" in page
    assert re.findall(r'class="(flag[^"]*)"[^>]*live unload A:.*limit 30%', page) == ["flag accepted"]
    stricter = day.replace(requests=[day.requests[0].replace(epsilon=0.05), day.requests[1]])
    assert 'class="flag accepted"' not in written(stricter, plan, tmp_path / "plan.html")


def test_the_plot_names_the_law(planned):
    ax = drayage.plot.timeline(*planned, ax=Figure().subplots())
    assert TERMS in ax.get_xlabel()
    assert "risk within the order's own limit" in ax.get_legend_handles_labels()[1]


def test_the_tables_have_the_limits_and_are_read_back(planned, tmp_path):
    day, plan = planned
    rows = list(csv.DictReader(written(day, plan, tmp_path / "plan.csv").splitlines()))
    limits = [(row["request"], row["law"], float(row["epsilon"])) for row in rows if row["epsilon"]]
    assert limits == [("", "empirical", 0.05), ("A", "", 0.3)]
    drayage.write(day, plan, tmp_path / "plan.xlsx")
    assert ("Risk limit", "5%", f"{TERMS}; 1 order has its own") in openpyxl.load_workbook(tmp_path / "plan.xlsx")[
        "Totals"
    ].values
    for name in ("plan.csv", "plan.xlsx"):
        verdict = drayage.check(day, drayage.read_plan(tmp_path / name))
        assert (verdict.valid, verdict.routes) == (True, plan.routes)


def test_a_line_on_the_map_has_its_limit(planned, tmp_path):
    line = json.loads(written(*planned, tmp_path / "plan.geojson"))["features"][0]["properties"]
    assert [line[key] for key in ("law", "widen", "epsilon", "constraint")] == ["empirical", 1.1, 0.05, "joint"]


def test_the_normal_law_is_named_and_adds_no_column(tmp_path):
    day = uncertain_day().replace(risk={"samples": 0, "constraint": "single", "epsilon": 0.025})
    plan = plan_of(day, [["A1"]])
    assert "limit 2.5% for each window, under the normal law" in written(day, plan, tmp_path / "plan.html")
    assert not {"law", "epsilon"} & set(next(csv.reader(written(day, plan, tmp_path / "plan.csv").splitlines())))


@pytest.mark.parametrize(
    ("risk", "epsilon", "text"), [(0.0914, 0.1, "9.1%"), (0.0094, 0.01, "0.9%"), (0.0008, 0.001, "0.08%")]
)
def test_a_risk_has_the_digits_to_be_compared_with_its_limit(risk, epsilon, text):
    assert beside_limit(risk, epsilon) == text
