"""Notes on what is valid in a problem, but may not do what its author expects."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from drayage._files.cells import spelling_aside
from drayage._files.options import SETTINGS
from drayage._model.problem import Problem

_log = logging.getLogger(__name__)

_UNLOADED = {"VISIT", "PE", "DE"}


def log_surprises(problem: Problem, options: Mapping[str, Any]) -> None:
    if not problem.travel.is_uncertain and (idle := [name for name in SETTINGS["risk"] if name in options]):
        _log.warning("The travel times are fixed, so the option %s has no effect.", idle[0])
    for pair in _lookalikes(request.line for request in problem.requests if request.line):
        _log.warning("The lines %a and %a look alike, but are different and share no empties.", *pair)
    skills = [skill for truck in problem.fleet for skill in truck.skills]
    for pair in _lookalikes([*skills, *(need for request in problem.requests for need in request.needs)]):
        _log.warning("The skills %a and %a look alike, but are different.", *pair)
    _log_idle_weights(problem)


def _log_idle_weights(problem: Problem) -> None:
    weighed = [request for request in problem.requests if request.weight]
    has_limit = any(truck.max_weight is not None for truck in problem.fleet)
    if weighed and not has_limit:
        _log.warning("No truck has a max_weight, so the weights have no effect.")
    elif has_limit and not weighed:
        _log.warning("No order has a weight, so max_weight has no effect.")
    elif unloaded := [request.id for request in weighed if request.ways().keys() <= _UNLOADED]:
        _log.warning("Only loaded containers count, so the weight of an order such as %a has no effect.", unloaded[0])


def _lookalikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(names):
        if (other := spellings.setdefault(spelling_aside(name), name)) != name:
            yield other, name
