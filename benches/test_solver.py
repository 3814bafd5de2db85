"""Pricing, enumeration and the whole solve, on synthetic days."""

import math
import random

import pytest

import drayage
from drayage import _core
from drayage._solver.bcp.column_generation import solve_relaxation
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.root import fleet_constraints, scale_for
from drayage._solver.bcp.tree_node import Goal, TreeNode
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import MEGA, Parameters
from drayage._solver.runtime.search import Search, Settings


def thesis_day(requests, empties):
    return drayage.generate(requests, empty_pickups=empties // 2, empty_drops=empties // 2)


def dispatch_day(requests):
    """The same customers within an hour of the port, with windows, lines, 40 ft boxes and several trips."""
    draw, day = random.Random(0), thesis_day(requests, requests // 5).to_dict()
    for site in day["sites"]:
        site["x"], site["y"] = site["x"] / 20, site["y"] / 20
    for request in day["requests"]:
        opens = 60 * draw.randint(7, 13)
        request |= {"earliest": opens, "latest": opens + 180, "service": 30}
        request |= {"size": draw.choice([20, 40]), "line": draw.choice("ABC")}
    truck = {"start": "06:00", "end": "18:00", "max_trips": 4, "turn": 20, "fixed_cost": 100}
    return drayage.Problem.from_dict(day | {"fleet": [truck]})


def network_day(requests):
    return drayage.generate(requests, network=True, empty_pickups=requests // 10, empty_drops=requests // 10)


DAYS = {
    "thesis-50": lambda: thesis_day(50, 20),
    "thesis-100": lambda: thesis_day(100, 10),
    "dispatch-30": lambda: dispatch_day(30),
    "network-20": lambda: network_day(20),
    "network-50": lambda: network_day(50),
}


@pytest.fixture(scope="module", params=DAYS)
def problem(request):
    return DAYS[request.param]()


@pytest.fixture(scope="module")
def root(problem):
    """The pricer, the arcs, and the duals of the solved relaxation, which are the hardest to price."""
    compiled = Compiled(problem, None, Parameters())
    search = Search(compiled, compiled.routes([]), _core.Deadline(math.inf), Settings())
    master, arcs = Master(search, scale_for(search)), search.network.possible_arcs()
    master.add_constraints(fleet_constraints(search))
    relaxation = solve_relaxation(search, master, TreeNode(arcs), Goal(lambda: math.inf, lambda _: None))
    yield search.pricer, arcs, relaxation.duals
    search.close()


def test_exact_pricing(benchmark, root):
    pricer, arcs, duals = root
    assert benchmark(pricer.price, arcs, duals, 50)[1] is not None


def test_enumeration(benchmark, root):
    pricer, arcs, duals = root
    pool, _ = benchmark.pedantic(pricer.enumerate, (arcs, duals, 100.0, 20_000, 100_000 * MEGA), rounds=3)
    benchmark.extra_info["routes"] = len(pool)


def test_solve(benchmark, problem):
    assert benchmark.pedantic(drayage.solve, (problem,), {"threads": 1}, rounds=3).status == "optimal"


@pytest.mark.parametrize("requests", [300, 3000])
def test_first_plan(benchmark, requests):
    day = thesis_day(requests, requests // 10)
    assert benchmark.pedantic(drayage.solve, (day,), {"time_limit": 0}, rounds=1).status == "feasible"
