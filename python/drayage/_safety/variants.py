"""The same day, to be planned with another attitude to risk."""

from typing import Any

from drayage._model.normal_law import normal_law_of
from drayage._model.problem import Problem


def with_risk(problem: Problem, **changes: Any) -> Problem:
    return problem.replace(risk=problem.risk.replace(**changes))


def on_mean_times(problem: Problem) -> Problem:
    """Returns the problem with each leg at its mean time. The means still differ from period to period."""
    law = normal_law_of(problem.travel)
    periods = [{"from": start, "minutes": means} for start, means in zip(law.starts, law.means, strict=True)]
    times: dict[str, Any] = {"periods": periods} if len(periods) > 1 else {"minutes": law.means[0]}
    # The empirical law is refused once the observations are gone.
    return problem.replace(travel=times | {"km": problem.travel.km}, risk=problem.risk.replace(law="normal"))
