"""The price of safety: the cheapest plan for each of several limits on risk."""

import functools
import threading
import time
from collections.abc import Callable, Sequence

import numpy as np

from drayage._checking.check import require_problem
from drayage._errors import Fault, InputError
from drayage._model.fields import Items
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._model.risk import Epsilon
from drayage._safety.results import FrontierPoint
from drayage._safety.simulate import Sampling, simulate
from drayage._safety.variants import on_mean_times, with_risk
from drayage._solving.options import Options
from drayage._solving.solve import solve
from drayage._under_way.check import check

EPSILONS = (0.2, 0.1, 0.05, 0.02, 0.01)


class _Options(Sampling):
    epsilons: Items[Epsilon]


def frontier(
    problem: Problem,
    epsilons: Sequence[float] = EPSILONS,
    *,
    time_limit: float | None = 60,
    samples: int = 100_000,
    seed: int = 0,
    threads: int | None = None,
    cancel: threading.Event | None = None,
) -> list[FrontierPoint]:
    """Plans for mean travel times, then for each epsilon from the largest down, and simulates all plans alike.

    The solves share `time_limit`. `samples` and `seed` are those of `simulate`. After a `cancel` the points that were
    not begun are left out. Ctrl-C raises `KeyboardInterrupt` with the finished ones as its `points` attribute.
    """
    require_problem(problem)
    listed = epsilons.tolist() if isinstance(epsilons, np.ndarray) else epsilons
    options = _Options.from_dict({"epsilons": listed, "samples": samples, "seed": seed})
    seconds = Options(time_limit=time_limit, gap=0, threads=threads, seed=0, locked=()).seconds
    if not problem.travel.is_uncertain:
        cause = "the times are fixed, so safety has no price; give sd, covariance, periods or observations"
        raise InputError([Fault("travel", cause)])
    end, limits = time.monotonic() + seconds, [None, *sorted(set(options.epsilons), reverse=True)]
    limited = {epsilon: with_risk(problem, epsilon=epsilon) for epsilon in options.epsilons}
    points: list[FrontierPoint] = []
    try:
        for epsilon in limits:
            share = max(end - time.monotonic(), 0) / (len(limits) - len(points))
            solver = functools.partial(solve, time_limit=share, threads=threads, cancel=cancel)
            if epsilon is None:
                plan = solver(on_mean_times(problem))
            else:
                plan = _tightened(limited[epsilon], points[-1], solver)
            seen = simulate(problem, plan, options.samples, options.seed)
            if problem.risk.law == "empirical":
                # Each epsilon prices its plan on drawn days of its own, so only the simulated costs compare.
                cost = seen.cost
            else:
                cost = plan.cost if epsilon else check(with_risk(problem, samples=0, truncate=False), plan).cost
            rate, error = seen.miss_rate, seen.standard_error
            points.append(FrontierPoint(epsilon=epsilon, plan=plan, cost=cost, miss_rate=rate, standard_error=error))
            if cancel and cancel.is_set():
                break
    except KeyboardInterrupt as interrupt:
        interrupt.points = points  # type: ignore[attr-defined]
        raise
    return points


def _tightened(problem: Problem, looser: FrontierPoint, solver: Callable[..., Plan]) -> Plan:
    """Solves for a smaller epsilon.

    Under the normal law that only removes routes, so a looser optimum that is still accepted is reused. Under the
    empirical law it also adds drawn days, and so changes all costs.
    """
    if (
        problem.risk.law == "normal"
        and looser.epsilon
        and looser.plan.status == "optimal"
        and (verdict := check(problem, looser.plan))
    ):
        return looser.plan.replace(routes=verdict.routes, statistics={})
    return solver(problem, initial=looser.plan)
