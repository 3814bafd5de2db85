"""The law of travel that a problem asks for."""

from drayage._model.empirical_law import EmpiricalLaw, empirical_law_of
from drayage._model.normal_law import NormalLaw, normal_law_of
from drayage._model.observations import Observations
from drayage._model.problem import Problem

TravelLaw = NormalLaw | EmpiricalLaw


def law_of(problem: Problem) -> TravelLaw:
    """The problem's travel times must be uncertain."""
    travel, risk = problem.travel, problem.risk
    if risk.law == "normal":
        return normal_law_of(travel)
    assert isinstance(travel.observations, Observations)
    return empirical_law_of(travel.observations, travel.at, risk.widen)
