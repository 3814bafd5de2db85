"""Uncertain days from Python. `cargo bench --bench normal` and `--bench empirical` have the inner loops."""

import datetime
import gzip
import itertools

import numpy as np
import pytest

import drayage
from drayage._cli.demo_days import port_day_in_traffic
from drayage._traffic.compiled import compile_traffic
from drayage._traffic.walk import Walk


@pytest.fixture(scope="module")
def day():
    return drayage.generate(20, uncertain=True)


@pytest.fixture(scope="module")
def plan(day):
    return drayage.solve(day)


def test_moments_of_a_thousand_routes_of_five_stops(benchmark, day):
    core, port = compile_traffic(day).core, (0, 0, -np.inf, np.inf, 0)
    stops = [(site, 30, 480 + 30 * site, 600 + 30 * site, 0) for site in range(1, 21)]
    routes = [
        Walk([port, *chosen, port]) for chosen in itertools.islice(itertools.combinations(stops, 5), 0, 15_000, 15)
    ]
    benchmark(lambda: [core.drive(420, route) for route in routes])


@pytest.mark.parametrize("samples", [0, 100_000])
def test_solve(benchmark, day, samples):
    benchmark.pedantic(drayage.solve, (day.replace(risk={"samples": samples}),), rounds=3)


@pytest.mark.parametrize("epsilon", [0.05, 0.005])
def test_solve_under_the_empirical_law(benchmark, epsilon):
    day = port_day_in_traffic()
    plan = benchmark.pedantic(drayage.solve, (day.replace(risk=day.risk.replace(epsilon=epsilon)),), rounds=3)
    assert plan.status in ("optimal", "infeasible")


def test_check(benchmark, day, plan):
    benchmark.pedantic(drayage.check, (day, plan), rounds=3)


def test_simulate(benchmark, day, plan):
    benchmark.pedantic(drayage.simulate, (day, plan), rounds=3)


def test_read_one_and_a_half_million_observations(benchmark, tmp_path):
    sites, first = [f"S{number:02}" for number in range(60)], datetime.datetime(2012, 5, 1, 6)
    stamps = [(first + datetime.timedelta(days, hours=hours)).isoformat() for days in range(33) for hours in range(13)]
    minutes = iter(np.random.default_rng(0).uniform(5, 90, len(stamps) * len(sites) ** 2).round(2).tolist())
    rows = (f"{a},{b},{stamp},{next(minutes)}" for stamp in stamps for a, b in itertools.permutations(sites, 2))
    path = tmp_path / "times.csv.gz"
    path.write_bytes(gzip.compress("\n".join(["origin,destination,departure,minutes", *rows]).encode(), 1))
    data = {"port": "S00", "sites": [{"id": site} for site in sites], "travel": {"observations": str(path)}}
    benchmark.pedantic(drayage.Problem.from_dict, (data,), rounds=2)
