"""The fleet of the rest of the day."""

import math

from drayage._model.problem import Problem
from drayage._model.times import TOLERANCE
from drayage._model.truck import DEPARTURE_STEP, Truck, count_of, last_start_of


class Fleet:
    """A kind of truck keeps its index, and does not leave before `now`.

    A truck that has left, or is held up, takes the place of its kind if that is only one truck. Otherwise it becomes a
    further kind.
    """

    def __init__(self, day: Problem, now: float) -> None:
        self._whole, self._leaves_in_steps = day.fleet, day.travel.is_uncertain
        self.trucks = [self._not_before(truck, now) for truck in day.fleet]
        self.kinds = list(range(len(day.fleet)))
        """For each of the `trucks`, its index in the whole day's fleet."""
        self.owners: dict[int, int] = {}
        """For each kind that is the truck of one earlier route, that route's index."""

    def single_out(self, kind: int, route: int, truck: Truck) -> int:
        """Takes one truck out of its kind, and returns the index that it then has."""
        if count_of(self._whole[kind]) in (0, 1) and kind not in self.owners:
            self.trucks[kind] = truck
        else:
            if kind not in self.owners and (count := self.trucks[kind].count):
                self.trucks[kind] = self.trucks[kind].model_copy(update={"count": count - 1})
            self.kinds.append(kind)
            self.trucks.append(truck)
            kind = len(self.trucks) - 1
        self.owners[kind] = route
        return kind

    def hold_up(self, kind: int, route: int, until: float) -> int:
        """For a truck that has not left. If none of its kind is left, there is nothing to single out."""
        if kind in self.owners or self.trucks[kind].count == 0:
            return kind
        return self.single_out(kind, route, self._not_before(self.trucks[kind].replace(count=1), until))

    def _not_before(self, truck: Truck, time: float) -> Truck:
        """None of a kind is left once its shift is over."""
        if truck.start >= time:
            return truck
        if self._leaves_in_steps:
            time = _next_step(truck, time)
        later = {"start": time, "latest_start": None if truck.latest_start is None else max(truck.latest_start, time)}
        is_over = truck.end is not None and truck.end < time
        return truck.model_copy(update=later | ({"count": 0, "end": time} if is_over else {}))


def _next_step(truck: Truck, time: float) -> float:
    """Departures are counted in steps from the start. If that moved by less, the planned ones would be lost."""
    step = truck.start + DEPARTURE_STEP * math.ceil((time - TOLERANCE - truck.start) / DEPARTURE_STEP)
    return step if step <= last_start_of(truck) else time
