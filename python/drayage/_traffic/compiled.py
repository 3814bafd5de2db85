"""The law of travel and the risk limit, built once and shared by the search and the checker."""

from typing import NamedTuple

from drayage import _core
from drayage._model.normal_law import NormalLaw, normal_law_of
from drayage._model.problem import Problem


class CompiledTraffic(NamedTuple):
    """Sites are numbered as in the problem. `core` holds the moment clock and the sampled days."""

    law: NormalLaw
    core: _core.Traffic


def compile_traffic(problem: Problem) -> CompiledTraffic:
    law, risk = normal_law_of(problem.travel), problem.risk
    is_random = bool(law.variances.any() or law.loadings.any())
    core = _core.Traffic(
        *law,
        epsilon=risk.epsilon,
        joint=risk.constraint == "joint",
        truncate=risk.truncate,
        samples=risk.samples if is_random else 0,
        seed=risk.seed,
    )
    return CompiledTraffic(law, core)
