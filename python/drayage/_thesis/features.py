"""What a day may have beyond the problem of chapter 2."""

from collections.abc import Callable, Iterable

from drayage._errors import Fault, InputError
from drayage._model.problem import Problem

# For each feature, the first place at which a day has it.
_Finder = Callable[[Problem], str | None]


def _in_requests(*keys: str, usual: object = None) -> _Finder:
    return lambda day: next((f"request {r.id!r}" for r in day.requests for k in keys if getattr(r, k) != usual), None)


def _in_fleet(key: str, usual: object = None) -> _Finder:
    return lambda day: next((f"fleet[{i}].{key}" for i, t in enumerate(day.fleet) if getattr(t, key) != usual), None)


FEATURES: dict[str, _Finder] = {
    "40 ft containers": lambda day: next((f"request {r.id!r}" for r in day.requests if r.size == 40), None),
    "other lengths than 20 and 40 ft": lambda day: next(
        (f"request {r.id!r}" for r in day.requests if r.size not in (20, 40)), None
    ),
    "kinds of equipment": _in_requests("equipment"),
    "requests that forbid a street turn": _in_requests("street_turn", usual=True),
    "shipping lines": _in_requests("line"),
    "one-slot trucks": _in_fleet("slots", 2),
    "several trips": _in_fleet("max_trips", 1),
    "capacities": _in_fleet("capacity"),
    "uncertain or time-dependent travel": lambda day: "travel" if day.travel.is_uncertain else None,
    "a cost of waiting": lambda day: "costs.waiting" if day.costs.waiting else None,
    "time windows": _in_requests("latest"),
    "the end of a shift": _in_fleet("end"),
    "alternatives": _in_requests("alternatives", usual=()),
    "requests that need skills": _in_requests("needs", usual=()),
    "optional requests": _in_requests("penalty"),
    "several kinds of truck": lambda day: "fleet" if len(day.fleet) > 1 else None,
}
OTHER_SLOT_RULES = (
    "40 ft containers",
    "other lengths than 20 and 40 ft",
    "kinds of equipment",
    "requests that forbid a street turn",
    "shipping lines",
    "one-slot trucks",
    "several trips",
)
_COVERED_BY_NONE: dict[str, _Finder] = {
    "a free start": lambda day: next(
        (f"fleet[{i}].latest_start" for i, t in enumerate(day.fleet) if t.latest_start not in (None, t.start)), None
    ),
    "a limit on the time on duty": _in_fleet("max_duration"),
    "a limit on driving": _in_fleet("max_driving"),
    "breaks": _in_fleet("breaks"),
    "costs for each kind of truck": _in_fleet("costs"),
    "a cost of service": lambda day: "costs.service" if day.costs.service else None,
    "a list of windows": _in_requests("windows"),
}
FEATURES |= _COVERED_BY_NONE


def require_thesis_day(problem: Problem, method: str) -> None:
    """Refuses what nothing in the thesis covers: a network day, drivers' hours, further costs, lists of windows."""
    if problem.port is None:
        cause = (
            f"{method} does not cover network days, because in the thesis every route starts and ends at one port, "
            'where all containers are taken and handed in; the method "auto" plans them'
        )
        raise InputError([Fault("port", cause)])
    if problem.costs.km:
        cause = (
            f"{method} does not cover a cost for each kilometre, because the thesis has one measure for a leg, which "
            'here is its time; the method "auto" does'
        )
        raise InputError([Fault("costs.km", cause)])
    refuse(problem, _COVERED_BY_NONE, method)


def port_of(problem: Problem) -> str:
    """The port of a day that has passed `require_thesis_day`."""
    assert problem.port is not None
    return problem.port


def has_any(problem: Problem, features: Iterable[str]) -> bool:
    return any(FEATURES[feature](problem) for feature in features)


def refuse(problem: Problem, features: Iterable[str], method: str) -> None:
    faults = [
        Fault(place, f'{method} does not cover {feature}; the method "auto" does')
        for feature in features
        if (place := FEATURES[feature](problem))
    ]
    if faults:
        raise InputError(faults)
