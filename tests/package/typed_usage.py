"""For mypy, not pytest: a user's code must pass a strict check, and the marked mistakes must not."""

from typing import assert_type

import numpy as np

import drayage
from drayage import Problem, Request, Site, Travel, Truck

problem = Problem(
    port="harbour",
    sites=[Site(id="harbour"), {"id": "acme"}],
    requests=[Request(id="A1", site="acme", earliest="08:00", latest=600, alternatives=[{"type": "DLO"}])],
    fleet=[Truck(start="06:00", skills=["hazmat"])],
    travel=Travel(minutes=[[0, 5], [None, 0]], sd=np.ones((2, 2))),
)
plan = drayage.solve(problem, method=drayage.thesis.Enumeration(lim=2), progress=lambda now: print(now.gap))
assert_type(problem.requests[0].earliest, float | None)
assert_type(problem.requests[0].needs, tuple[str, ...])
assert_type(plan.routes[0].stops[0].request, str | None)
assert_type(drayage.check(problem, [["A1", None]]).valid, bool)
assert_type(plan.to_polars("routes", problem).height, int)

plan.to_pandas("stop")  # type: ignore[arg-type]
Truck(cuont=2)  # type: ignore[call-arg]
drayage.slove(problem)  # type: ignore[attr-defined]
