"""The law of travel and the risk limit, built once and shared by the search and the checker."""

from typing import NamedTuple

from drayage import _core
from drayage._model.normal_law import NormalLaw
from drayage._model.problem import Problem
from drayage._model.risk import days_to_draw
from drayage._model.travel_law import TravelLaw, law_of


class CompiledTraffic(NamedTuple):
    """Sites are numbered as in the problem. `core` accepts routes as the search does, and samples them."""

    law: TravelLaw
    core: _core.Traffic
    days: _core.DrawnDays | None = None
    """The search's own days, under the empirical law."""


class _Acceptance(NamedTuple):
    epsilon: float
    joint: bool
    truncate: bool
    samples: int
    seed: int


def compile_traffic(problem: Problem) -> CompiledTraffic:
    law, risk = law_of(problem), problem.risk
    acceptance = _Acceptance(risk.epsilon, risk.constraint == "joint", risk.truncate, risk.samples, risk.seed)
    if isinstance(law, NormalLaw):
        is_random = law.variances.any() or law.loadings.any()
        return CompiledTraffic(
            law, _core.normal_traffic(law, acceptance if is_random else acceptance._replace(samples=0))
        )
    epsilons = epsilons_of(problem)
    days = _core.DrawnDays(law, days_to_draw(min(epsilons)), risk.seed)
    return CompiledTraffic(law, _core.empirical_traffic(days, acceptance, max(epsilons)), days)


def epsilons_of(problem: Problem) -> set[float]:
    """The routes' limit on risk, and the requests' own."""
    return {problem.risk.epsilon, *(request.epsilon for request in problem.requests if request.epsilon)}
