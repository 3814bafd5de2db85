"""Notes on what is valid in a problem, but may not do what its author expects."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from drayage._files.cells import spelling_aside
from drayage._files.options import SETTINGS
from drayage._io.notes import note
from drayage._model.problem import Problem

_UNLOADED = {"VISIT", "PE", "DE"}
_BOTH = ("fleet", "requests")


def log_surprises(problem: Problem, options: Mapping[str, Any]) -> None:
    if not problem.travel.is_uncertain and (idle := [name for name in SETTINGS["risk"] if name in options]):
        note(f"The travel times are fixed, so the option {idle[0]} has no effect.", "travel")
    for pair in _lookalikes(request.line for request in problem.requests if request.line):
        note("The lines {!r} and {!r} look alike, but are different and share no empties.".format(*pair), "requests")
    skills = [skill for truck in problem.fleet for skill in truck.skills]
    for pair in _lookalikes([*skills, *(need for request in problem.requests for need in request.needs)]):
        note("The skills {!r} and {!r} look alike, but are different.".format(*pair), *_BOTH)
    _log_idle_weights(problem)


def _log_idle_weights(problem: Problem) -> None:
    weighed = [request for request in problem.requests if request.weight]
    has_limit = any(truck.max_weight is not None for truck in problem.fleet)
    if weighed and not has_limit:
        note("No truck has a max_weight, so the weights have no effect.", *_BOTH)
    elif has_limit and not weighed:
        note("No order has a weight, so max_weight has no effect.", *_BOTH)
    elif unloaded := [request.id for request in weighed if request.ways().keys() <= _UNLOADED]:
        note(
            f"Only loaded containers count, so the weight of an order such as {unloaded[0]!r} has no effect.",
            "requests",
        )


def _lookalikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(names):
        if (other := spellings.setdefault(spelling_aside(name), name)) != name:
            yield other, name
