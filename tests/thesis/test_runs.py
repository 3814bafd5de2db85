import functools

import pytest

import drayage
from drayage._experiments.comparisons import COMPARISONS
from drayage._experiments.design import Design
from drayage._experiments.runs import Journal, Run, timed_solve
from support.thesis_days import plain_day


def test_an_interrupted_experiment_resumes(tmp_path):
    path, measured, reports = tmp_path / "journal.jsonl", [], []

    def measure(number):
        measured.append(number)
        if measured == [0, 1, 2]:
            raise KeyboardInterrupt
        return {"outcome": "solved", "square": number**2}

    runs = [Run({"number": number}, functools.partial(measure, number)) for number in range(4)]
    with pytest.raises(KeyboardInterrupt):
        Journal(path, 1, lambda *_: None).run(runs)
    with path.open("a") as file:
        file.write('\n{"run": {"number": 2')
    for _ in range(2):
        results = Journal(path, 1, lambda *report: reports.append(report)).run(runs)
        assert [result["square"] for result in results] == [0, 1, 4, 9]
    assert measured == [0, 1, 2, 2, 3]
    assert reports == [(2, 4), (3, 4), (4, 4), (4, 4)]


@pytest.mark.parametrize(
    ("day", "method", "seconds", "outcome"),
    [
        (plain_day(0, 8), "thesis-enumeration", 60, "solved"),
        (plain_day(0, 8), drayage.thesis.Enumeration(m=2), 60, "solved"),
        (plain_day(0, 8), drayage.thesis.Enumeration(m=2), 0, "time-out"),
        (plain_day(0, 8).replace(fleet=[]), "auto", 60, "infeasible"),
        (plain_day(0, 40), "thesis-node-arc", 60, "refused"),
    ],
)
def test_each_outcome_is_recorded_as_such(day, method, seconds, outcome):
    assert timed_solve(day, method, seconds)[0]["outcome"] == outcome


def test_bad_plans_are_counted_and_left_out_of_the_objective():
    def plan(seed, cost, *risks):
        return {"outcome": "solved", "seed": seed, "seconds": 1, "sampled_cost": cost, "single_risks": risks}

    careful = [plan(0, 100, 0.01), plan(1, 100, 0), plan(2, 100, 0.011)]
    careless = [plan(0, 90, 0), plan(1, 50, 0.2, 0.3, 0), {"outcome": "time-out"}]
    ours, _ = COMPARISONS["table-4.1"].measure(Design(quick=True, days=3), lambda _: careful + careless).rows
    assert [ours[f"single {quantity}"] for quantity in ("bad", "infeasible", "obj")] == [1, 1, "1.000"]
    assert [ours[f"means {quantity}"] for quantity in ("bad", "infeasible", "obj")] == ["1 of 2 solved", 2, "0.900"]
