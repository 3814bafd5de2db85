"""The function `advance`."""

import logging
from collections.abc import Mapping
from typing import Any

from pydantic import field_validator

from drayage._checking.check import require_problem
from drayage._checking.outline import PlanLike
from drayage._model.fields import Amount, Count, Time
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._under_way.lateness import late_stops
from drayage._under_way.rest import Rest

_log = logging.getLogger(__name__)


class Moment(Record):
    """The time of day and the delays, validated."""

    now: Time
    delays: Mapping[Count, Amount]

    @field_validator("delays", mode="before")
    @classmethod
    def _has_indices_as_keys(cls, delays: Any) -> Any:
        if delays is None:
            return {}
        if not isinstance(delays, Mapping) or any(isinstance(key, str) for key in delays):
            raise ValueError("must map the index of a route, from 0, to its minutes of delay, as in {0: 30}")
        return delays


def advance(
    problem: Problem, plan: PlanLike, now: float | str, *, delays: Mapping[int, float] | None = None
) -> Problem:
    """Returns the rest of the day at `now` as a network day, in which the trucks that have left are `under_way`.

    What each truck has done, and the stop or call that it is at or driving to, are fixed, and are taken off its limits.
    `problem` may have gained, changed and lost requests since `plan` was made. `delays` maps the index of a route to
    the minutes by which it is running late.

    A truck that can no longer finish what it has on board within its limits has them widened just enough. That, and
    each rule of a port day that changes, is logged as a warning. `solve` with `now` gives a plan of the whole day.
    """
    require_problem(problem)
    moment = Moment.from_dict({"now": now, "delays": delays})
    rest = Rest(problem, plan, moment.now, moment.delays)
    for note in rest.notes:
        _log.warning("%s", note)
    for name, words in late_stops(rest.certain, rest.requests, rest.sites):
        _log.warning("%s is late: %s.", name, words)
    return rest.problem
