"""The bounds that depend on the best plan, and the rules that cut a network day's labels short, with no heuristics."""

import math

import numpy as np
import pytest

import drayage
from drayage import _core
from drayage._solver.bcp.bounds import price_exactly
from drayage._solver.bcp.master import Master
from drayage._solver.bcp.root import scale_for
from drayage._solver.runtime.incumbent import Incumbent
from support.claims import SCALE, assert_proven, solved_network_day
from support.devices import search_of, without
from support.imagined_plan import HEURISTICS
from support.random_network_days import OBSTACLES


def days():
    solved = (solved_network_day(seed, (), (*OBSTACLES, "odd units"), (4, None)) for seed in range(12 * SCALE))
    return [(problem, best) for problem, best in solved if 0 < best < math.inf]


def bounds_at_random_duals(problem, best, monkeypatch):
    """Yields the Lagrangian bound and the most routes, with an imagined plan just above the optimum."""
    search, draw = search_of(problem, "lns"), np.random.default_rng(0)
    monkeypatch.setattr(Incumbent, "cost", 1.00001 * best)
    master = Master(search, scale_for(search))
    for share in (0.3, 1, 10):
        duals = master.scale * share * best * draw.uniform(0.5, 1, len(search.compiled.groups))
        yield price_exactly(search, master, search.network.possible_arcs(), duals)[2], search.incumbent.most_routes
    search.close()


def test_the_lagrangian_bound_holds_at_any_duals_with_the_most_routes_of_a_better_plan(monkeypatch):
    sharpened = 0
    for problem, best in days():
        for bound, most_routes in bounds_at_random_duals(problem, best, monkeypatch):
            assert -math.inf < bound <= best * (1 + 1e-9), problem.name
            sharpened += most_routes < len(problem.requests)
    assert sharpened >= 10 * SCALE


def test_a_bound_that_counts_one_route_too_few_is_found(monkeypatch):
    most_routes = Incumbent.most_routes.fget
    monkeypatch.setattr(Incumbent, "most_routes", property(lambda incumbent: most_routes(incumbent) - 1))
    assert any(
        bound > 1.001 * best for day, best in days() for bound, _ in bounds_at_random_duals(day, best, monkeypatch)
    )


@pytest.mark.parametrize(("share", "keeps_the_optimum"), [(1.00001, True), (0.95, False)], ids=["true", "planted"])
def test_listing_keeps_the_routes_of_every_plan_below_its_cutoff(share, keeps_the_optimum, monkeypatch):
    list_routes, method = (
        _core.Pricer.list_routes,
        without("primal heuristics", work_before_listing=0, small_day_bits=60),
    )
    found = []
    for problem, best in days():

        def below_an_imagined_plan(pricer, arcs, _, work, imagined=share * best):
            return list_routes(pricer, arcs, imagined, work)

        monkeypatch.setattr(_core.Pricer, "list_routes", below_an_imagined_plan)
        try:
            plan = drayage.solve(problem, method=method)
            found.append((plan.status, plan.cost) == ("optimal", pytest.approx(best, rel=1e-6)))
        except drayage.SolverError as error:
            # The search for fewer trucks may stumble on a plan that the false proof has ruled out.
            if "below its bound" not in str(error):
                raise
            found.append(False)
    assert all(found) == keeps_the_optimum


def two_live_imports(free_roads, end):
    """Every other road takes 100 minutes, and no stop takes any."""
    names = ("yard", "pier", "acme", "stack")
    return drayage.Problem(
        sites=[{"id": name, "depot": name == "stack"} for name in names],
        requests=[{"id": f"r{n}", "site": "acme", "type": "DLSWO", "origin": "pier", "demand": n} for n in (1, 2)],
        fleet=[{"home": "yard", "end": end}],
        travel={"minutes": [[0 if a == b or (a, b) in free_roads else 100 for b in names] for a in names]},
    )


ROUND = {("pier", "acme"), ("acme", "stack"), ("stack", "pier")}
DETOUR = {(b, a) for a, b in ROUND}


@pytest.mark.parametrize("ng_everywhere", [0, 10], ids=["counting stops", "in every ng-set"])
@pytest.mark.parametrize(
    ("free_roads", "end", "best"),
    [(ROUND, None, 200), (ROUND, 600, 200), (DETOUR, None, 400), (DETOUR, 600, 400)],
    ids=["round", "round in a shift", "detour", "detour in a shift"],
)
def test_labeling_ends_although_a_cycle_through_exchanges_takes_no_time(free_roads, end, best, ng_everywhere):
    problem = two_live_imports(free_roads, end)
    method = without(*HEURISTICS, ng_size=1, ng_everywhere=ng_everywhere, max_labels=10_000)
    assert_proven(problem, drayage.solve(problem, method=method), best)
