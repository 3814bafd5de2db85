"""The hooks of the model work in a fresh interpreter, however its classes were imported."""

import pickle
import subprocess
import sys

import pytest

from drayage import Plan, Problem, Travel

SITES = [{"id": "P"}, {"id": "A"}]
TIMES = "origin,destination,departure,minutes\nP,A,2026-03-02T08:00,10\nP,A,2026-03-03T08:00,30\n"
MINUTES = ".travel.observations.minutes[:, 0, 0, 1].tolist()"


@pytest.fixture
def output_of(tmp_path):
    def run(code, record=None):
        (tmp_path / "times.csv").write_text(TIMES)
        (tmp_path / "record").write_bytes(pickle.dumps(record))
        start = "import pathlib, pickle; record = pickle.loads(pathlib.Path('record').read_bytes())\n"
        done = subprocess.run([sys.executable, "-c", start + code], capture_output=True, text=True, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run


def test_an_unpickled_problem_reads_observations(output_of):
    problem = Problem(port="P", sites=SITES, travel={"minutes": [[0, 1], [1, 0]]})
    code = f"print(record[0].replace(travel=record[1]){MINUTES})"
    assert output_of(code, (problem, Travel(observations="times.csv"))) == "[10.0, 30.0]"


@pytest.mark.parametrize("module", ["drayage", "drayage._model.problem"])
def test_an_imported_problem_reads_observations(output_of, module):
    data = {"port": "P", "sites": SITES, "travel": {"observations": "times.csv"}}
    assert output_of(f"from {module} import Problem; print(Problem.from_dict({data}){MINUTES})") == "[10.0, 30.0]"


def test_an_unpickled_plan_displays_itself(output_of):
    plan = Plan(status="feasible", cost=1, routes=[{"stops": [{"request": "order-17"}]}])
    assert output_of("print('order-17' in record._repr_html_())", plan) == "True"


def test_an_unpickled_plan_gives_a_frame(output_of):
    plan = Plan(status="unknown", cost=1, unserved=[{"request": "007", "reason": "why"}])
    assert output_of("print(record.to_polars('unserved').item(0, 'request'))", plan) == "007"
