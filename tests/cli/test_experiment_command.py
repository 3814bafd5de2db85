import csv
import itertools
import random
from pathlib import Path

import pytest

import drayage

TABLES = ["2.3", "2.5", "2.6", "3.2", "3.3", "3.4", "4.1", "4.2"]


def rows_of(name):
    return list(csv.DictReader(Path("thesis-results", name).read_text().splitlines()))


@pytest.fixture
def times(cli):
    draw = random.Random(0)
    readings = itertools.product(itertools.permutations(["a", "quay", "=b", "c"], 2), range(1, 9))
    lines = [f"{origin},{to},2024-05-0{day}T15:00,{draw.uniform(24.5, 25.5):.1f}" for (origin, to), day in readings]
    Path("times.csv").write_text("\n".join(["origin,destination,departure,minutes", *lines]))


@pytest.mark.parametrize("number", TABLES)
def test_a_quick_run_prints_and_writes_its_table(cli, number):
    status, out, _ = cli(f"experiment table-{number} --quick")
    assert status == 0
    assert out == Path(f"thesis-results/table-{number}-quick.md").read_text()
    assert out.startswith(f"# Table {number}: ")
    assert "thesis" in out
    first = rows_of(f"table-{number}-quick.csv")[0]
    assert drayage.__version__ in first["versions"]
    assert first["seeds"]
    assert first["hardware"] in out
    if number != "2.3":
        assert "solved" in {run["outcome"] for run in rows_of(f"table-{number}-quick-runs.csv")}


def test_several_processes_give_the_same_plans_and_a_second_start_repeats_nothing(cli):
    def plans(folder):
        return [(run["method"], run["seed"], run["cost"]) for run in rows_of(f"{folder}/table-2.6-quick-runs.csv")]

    line = "experiment table-2.6 --quick --days 1 --time-limit 60 -o thesis-results/"
    first = cli(line + "one")
    assert cli(line + "two --processes 2").status == 0
    assert plans("one") == plans("two")
    journal = Path("thesis-results/one/journal.jsonl").read_text()
    assert cli(line + "one") == first
    assert Path("thesis-results/one/journal.jsonl").read_text() == journal


def test_own_observations_replace_the_synthetic_ones(cli, times):
    out = cli("experiment table-4.1 --quick --days 1 --traffic times.csv --port quay").out
    assert "Observed traffic: 3 customers, 8 days, a mean leg of 25 minutes at 15:00, 35 minutes at each stop." in out
    assert {run["outcome"] for run in rows_of("table-4.1-observed-quick-runs.csv")} == {"solved"}


def test_the_normality_study_draws_an_arc(cli, times):
    assert cli("experiment normality --traffic times.csv --arc quay =b").status == 0
    assert rows_of("normality-observed.csv")[0]["arcs"] == "12"
    assert Path("thesis-results/normality-observed.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("table-9", "the experiments are table-2.3, "),
        ("table-2.5 --traffic times.csv", "--traffic: does not apply to table-2.5"),
        ("table-2.5 --days 0", "days"),
        ("table-2.5 --time-limit nan", "time_limit"),
        ("table-2.5 --processes 0", "processes"),
        ("table-2.3 -o day.json", "day.json: cannot hold the results"),
        ("table-3.2 --traffic none.csv", "none.csv"),
        ("table-3.2 --traffic day.json", "day.json: is JSON, and observations must be a table"),
        ("table-3.2 --traffic times.csv --port qauy", "did you mean 'quay'"),
        ("table-3.2 --port quay", "needs --traffic"),
        ("normality --arc S00 S99", "is not among the tested arcs"),
    ],
)
def test_bad_input_is_explained(cli, times, line, cause):
    status, out, err = cli(f"experiment {line}")
    assert (status, out) == (2, "")
    assert cause in err
