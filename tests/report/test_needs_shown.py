import csv
import io

from rich.console import Console

import drayage
from drayage._report.terminal import print_plan
from support.claims import star
from support.plans import plan_of

DAY = star(
    {"needs": ["hazmat", "tank"]},
    {"details": {"needs": "a ramp"}},
    {"needs": ["genset"], "penalty": 1},
    fleet=[{"skills": ["tank", "hazmat", "twic"]}],
)
PLAN = plan_of(DAY, [["A", "B"]])


def column(problem, name, folder):
    drayage.write(problem, plan_of(problem, [["B"]] if len(problem.requests) == 1 else [["A", "B"]]), folder / "a.csv")
    with open(folder / "a.csv", encoding="utf-8-sig", newline="") as file:
        return {row["request"]: row[name] for row in csv.DictReader(file) if row[name]}


def test_the_table_has_the_needs_of_served_and_unserved_requests(tmp_path):
    assert column(DAY, "needs", tmp_path) == {"A": "hazmat; tank", "C": "genset"}
    assert column(DAY, "needs (order)", tmp_path) == {"B": "a ramp"}


def test_a_detail_called_needs_keeps_its_header_on_a_day_without_needs(tmp_path):
    assert column(DAY.replace(requests=DAY.requests[1:2]), "needs", tmp_path) == {"B": "a ramp"}


def test_the_printed_plan_has_skills_and_needs():
    print_plan(DAY, PLAN, Console(file=(text := io.StringIO()), width=120))
    assert "Truck 1: has tank + hazmat + twic," in text.getvalue()
    assert "visit A (needs hazmat + tank)" in text.getvalue()


def test_the_page_has_skills_and_needs(tmp_path):
    drayage.write(DAY, PLAN, tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "has tank + hazmat + twic" in page
    assert "<em>needs</em> hazmat + tank" in page
    assert "<em>needs</em> genset" in page
