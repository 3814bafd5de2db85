"""Small synthetic days on which few labels dominate. Their budget is in work units, so no clock decides."""

import contextlib
from pathlib import Path

import pytest

import drayage
from drayage._solver.auto import solve_exactly
from drayage._solver.parameters import MEGA
from drayage._solver.runtime.search import Settings
from support.devices import search_of

OPTIMA = {
    "free_driving": 886.81,
    "waiting_dearer_than_driving": 2738,
    "nearly_free_driving": 97.527,
    "one_truck_too_dear": 1138,
    "waiting_on_long_routes": 823.928584,
    "paid_waiting_without_windows": 17423.104005,
}


@pytest.mark.parametrize("name", OPTIMA)
def test_it_is_proven_with_little_work(name):
    problem = drayage.read(Path(__file__).with_name("slow_days") / f"{name}.json")
    with contextlib.closing(search_of(problem, settings=Settings(work_limit=1_000 * MEGA))) as search:
        solve_exactly(search)
    assert search.incumbent.is_proven
    assert search.incumbent.cost == pytest.approx(OPTIMA[name])
