"""Recommends the empirical law to a problem that has the observations for it."""

from drayage._model.observations import Observations, most_readings
from drayage._model.problem import Problem
from drayage._model.risk import LEAST_OBSERVED_DAYS


def notes_on_the_law(problem: Problem) -> tuple[str, ...]:
    observations, risk = problem.travel.observations, problem.risk
    if risk.law != "normal" or not isinstance(observations, Observations):
        return ()
    if (days := most_readings(observations, problem.travel.at)) < LEAST_OBSERVED_DAYS:
        return ()
    refused = ["truncate"] * risk.truncate + ["correlated = false"] * (problem.travel.correlated is False)
    without = f", and leave out {' and '.join(refused)}" if refused else ""
    return (
        "These risks are under the normal law, and are likely too low: in tests on observed days that the fit never "
        f"saw, routes missed a window about four times as often as that law stated. With {days:,} days observed, the "
        f'empirical law is recommended: give --law empirical, or Risk(law="empirical"){without}.',
    )
