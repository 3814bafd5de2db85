import json
from pathlib import Path

import pytest

import drayage
from support.traffic import everywhere, line_day


@pytest.fixture(autouse=True)
def traffic(cli):
    day = line_day({"minutes": everywhere(30, 3), "sd": everywhere(10, 3), "correlation": 1}, [(None, 80), (None, 80)])
    Path("traffic.json").write_text(json.dumps(day.to_dict()))


def test_the_table_shows_what_safety_costs_and_compares_only_whole_plans(cli):
    outcome = cli("frontier traffic.json --epsilon 0.1 --epsilon 1e-9 --samples 1000")
    mean, safe, impossible = (" ".join(line.split()) for line in outcome.out.splitlines()[1:4])
    assert mean.startswith("mean times optimal 1 0 90.00 1")
    assert safe == "epsilon 0.1 optimal 2 0 120.00 +33.3% 0.0%"
    assert impossible == "epsilon 1e-09 infeasible 0 2 0.00 0.0%"
    assert outcome.status == 1


def test_json_has_each_point_with_its_plan(cli):
    outcome = cli("frontier traffic.json --json --samples 1000")
    points = [drayage.FrontierPoint.from_dict(point) for point in json.loads(outcome.out)]
    assert [(point.epsilon, len(point.plan.routes)) for point in points[:3]] == [(None, 1), (0.2, 1), (0.1, 2)]
    assert outcome.status == 0


def test_the_uncertain_demo_shows_the_plan_for_mean_times_failing_where_ours_holds(cli):
    outcome = cli("demo --uncertain")
    rows = [line.split() for line in outcome.out.splitlines() if line.startswith(("mean times", "epsilon 0.05"))]
    mean, ours = (float(row[-1].strip("<%")) for row in rows)
    assert (outcome.status, "under the empirical law" in outcome.out) == (0, True)
    assert mean > 30
    assert ours < 15
