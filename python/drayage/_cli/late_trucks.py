"""Reads --now and --late."""

import re
from collections.abc import Sequence

import drayage
from drayage._checking.outline import PlanLike
from drayage._files.clock_cells import duration, shift_time
from drayage._model.faults import suggestion


def time_now(text: str | None) -> float | None:
    try:
        return None if text is None else shift_time(text.strip(), ".")
    except ValueError as error:
        raise drayage.InputError([drayage.Fault("--now", str(error))]) from None


def delays_of(entries: Sequence[str], problem: drayage.Problem, plan: PlanLike | None) -> dict[int, float]:
    """Turns entries such as "3=20" and "Ana=1:15" into minutes by the index of the route."""
    if not entries:
        return {}
    if plan is None:
        raise drayage.InputError([drayage.Fault("--late", "needs --initial, the plan that the trucks have followed")])
    routes = plan.routes if isinstance(plan, drayage.Plan) else drayage.check(problem, plan).routes
    delays: dict[int, float] = {}
    faults = []
    for entry in entries:
        truck, equals, minutes = (part.strip() for part in entry.rpartition("="))
        try:
            if not (truck and equals and minutes):
                raise ValueError("must be a truck's number or its driver, and the minutes, as in 3=20 or Ana=45")
            if (index := _index_of(truck, [route.driver for route in routes])) in delays:
                raise ValueError(f"truck {index + 1} is given twice")
            delays[index] = duration(minutes, ".")
            if delays[index] < 0:
                raise ValueError("the minutes must be at least 0")
        except ValueError as error:
            faults.append(drayage.Fault("--late", f"{entry!r}: {error}"))
    if faults:
        raise drayage.InputError(faults)
    return delays


def _index_of(truck: str, drivers: Sequence[str | None]) -> int:
    """Trucks count from 1, as in the printed plan. "truck 3" is that number even if a driver is called 3."""
    number = re.sub(r"(?i)^truck\s*", "", truck)
    found = {index for index in range(len(drivers)) if str(index + 1) == number}
    if not found or number == truck:
        found |= {index for index, name in enumerate(drivers) if name and name.strip().casefold() == truck.casefold()}
    if len(found) > 1:
        raise ValueError(f"may mean {' or '.join(f'truck {index + 1}' for index in sorted(found))}; write one of those")
    if not found:
        trucks = f"; its trucks are numbered 1 to {len(drivers)}" if drivers else "; it has no routes"
        hint = suggestion(truck, filter(None, drivers)) or trucks
        raise ValueError(f"the initial plan has no truck or driver {truck!r}{hint}")
    return found.pop()
