"""Notices a time such as 01:00 that was meant for the night of a late shift, and so must be written as 25:00."""

import math

from drayage._diagnosis.obstacles import Obstacles
from drayage._model.end import End, listed
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.times import DAY, TOLERANCE, format_time
from drayage._model.truck import Truck

_MOST_NAMED = 4
# So many kinds of truck are tried in about a tenth of a second. A very large day gets no more advice after that.
_MOST_TRIALS = 5000

_Window = tuple[float | None, ...]
"""When it opens, and when it closes."""


class NextDay:
    def __init__(self, problem: Problem, obstacles: Obstacles) -> None:
        self._obstacles, self._is_uncertain, self._trials = obstacles, problem.travel.is_uncertain, _MOST_TRIALS
        trucks = (truck for truck in problem.fleet if truck.count != 0 and truck.start > 0)
        # The latest shift is the likeliest to be meant.
        self._trucks = sorted(trucks, key=lambda truck: -truck.start)

    def advice_for(self, request: Request) -> str:
        """The end of a reason. It is empty unless a truck that misses the request would not if it were a day later."""
        closings = [closes for _, closes in _windows(request) if closes is not None]
        for truck in self._trucks:
            if min(closings, default=math.inf) >= truck.start or self._trials <= 0:
                break
            self._trials -= 1
            move = _Move(truck)
            later = move.request(request)
            if not move.advice or self._obstacles.for_truck(later, truck):
                continue
            # Under uncertain travel no obstacle rests on the clock, but no truck arrives before it has left.
            if self._is_uncertain or self._obstacles.for_truck(request, truck):
                return f"; if the next day is meant, write {', and '.join(list(move.advice)[:_MOST_NAMED])}"
        return ""


class _Move:
    """Moves to the next day each window that closes before the truck's shift starts, and would open before it ends."""

    def __init__(self, truck: Truck) -> None:
        self._start, self._end = truck.start, math.inf if truck.end is None else truck.end
        self.advice: dict[str, None] = {}

    def request(self, request: Request) -> Request:
        origin = self._ends(request.origin, "appointment")
        earliest, latest = self._window((request.earliest, request.latest), "its window")
        windows = request.windows and tuple(self._window(window, "its window") for window in request.windows)
        times = {"earliest": earliest, "latest": latest, "windows": windows}
        ends = {"origin": origin, "destination": self._ends(request.destination, "cut-off")}
        return request.model_copy(update=times | ends)

    def _ends(self, ends: End | tuple[End, ...] | None, what: str) -> End | tuple[End, ...] | None:
        if not isinstance(ends, End):
            return ends and tuple(self._end_moved(end, what) for end in ends)
        return self._end_moved(ends, what)

    def _end_moved(self, end: End, what: str) -> End:
        earliest, latest = self._window((end.earliest, end.latest), f"its {what} at {end.site}")
        return end.model_copy(update={"earliest": earliest, "latest": latest})

    def _window(self, window: _Window, what: str) -> _Window:
        opens, closes = window
        if closes is None or closes + TOLERANCE >= self._start or (opens or 0) + DAY > self._end:
            return window
        later = None if opens is None else opens + DAY, closes + DAY
        times = dict.fromkeys(format_time(time) for time in later if time is not None)
        self.advice[f"{'-'.join(times)} for {what}"] = None
        return later


def _windows(request: Request) -> list[_Window]:
    ends = (*listed(request.origin), *listed(request.destination))
    return [(request.earliest, request.latest), *(request.windows or ()), *((end.earliest, end.latest) for end in ends)]
