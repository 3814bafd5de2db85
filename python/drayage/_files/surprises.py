"""Notes on what is valid in a problem, but may not do what its author expects."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from drayage._checking.ends import exchanges_for, timing_at
from drayage._files.cells import spelling_aside
from drayage._files.options import SETTINGS
from drayage._files.wording import some_of
from drayage._io.notes import note
from drayage._model.plan import Action
from drayage._model.problem import Problem
from drayage._model.request import Request, windows_of
from drayage._model.request_types import REQUEST_TYPES, Content
from drayage._model.risk import Risk
from drayage._model.site import Site

_UNLOADED = {"VISIT", "PE", "DE"}
_BOTH = ("fleet", "requests")


def log_surprises(problem: Problem, options: Mapping[str, Any]) -> None:
    _log_idle_risk(problem, options)
    for pair in _lookalikes(request.line for request in problem.requests if request.line):
        note("The lines {!r} and {!r} look alike, but are different and share no empties.".format(*pair), "requests")
    skills = [skill for truck in problem.fleet for skill in truck.skills]
    for pair in _lookalikes([*skills, *(need for request in problem.requests for need in request.needs)]):
        note("The skills {!r} and {!r} look alike, but are different.".format(*pair), *_BOTH)
    _log_idle_weights(problem)


def _log_idle_risk(problem: Problem, options: Mapping[str, Any]) -> None:
    limited = [request for request in problem.requests if request.epsilon]
    if not problem.travel.is_uncertain:
        if idle := [name for name in SETTINGS["risk"] if name in options]:
            note(f"The travel times are fixed, so the option {idle[0]} has no effect.", "travel")
        if limited:
            note(f"The travel times are fixed, so {_epsilon_of(limited)} has no effect.", "travel", "requests")
        return
    if problem.risk.law == "normal" and ("widen" in options or problem.risk.widen != Risk().widen):
        note('The law is "normal", so widen has no effect. It is for the law "empirical".', "risk")
    sites = {site.id: site for site in problem.sites}
    depots = [site.id for site in problem.sites if site.depot]
    if open_ended := [request for request in limited if min(_closings(request, sites, depots)) == math.inf]:
        note(
            f"Without a closing time no stop can be late, so {_epsilon_of(open_ended)} has no effect.",
            "requests",
            "sites",
        )


def _epsilon_of(requests: Sequence[Request]) -> str:
    return f"the epsilon of {some_of(repr(request.id) for request in requests)}"


def _closings(request: Request, sites: Mapping[str, Site], depots: Sequence[str]) -> Iterator[float]:
    """When each window closes that a truck may have to meet for this request, at its stop or at an exchange."""
    yield from (closes for _, closes in windows_of(request))
    for kind in (REQUEST_TYPES[code] for code in request.ways()):
        moves: dict[Action, Content | None] = {"take": kind.gives, "hand-in": kind.gets}
        for action, content in moves.items():
            exchanges = exchanges_for(request, action, content, depots) if content else []
            yield from (timing_at(exchange, sites[exchange.site]).latest for exchange in exchanges)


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
