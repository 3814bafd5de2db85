"""The fleet of the rest of the day."""

from collections.abc import Sequence

from drayage._model.truck import Truck, count_of


class Fleet:
    """A kind of truck keeps its index, and does not leave before `now`.

    A truck that has left, or is held up, takes the place of its kind if that is only one truck. Otherwise it becomes a
    further kind.
    """

    def __init__(self, whole: Sequence[Truck], now: float) -> None:
        self._whole = whole
        self.trucks = [_not_before(truck, now) for truck in whole]
        self.kinds = list(range(len(whole)))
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
        return self.single_out(kind, route, _not_before(self.trucks[kind].replace(count=1), until))


def _not_before(truck: Truck, time: float) -> Truck:
    """None of a kind is left once its shift is over."""
    if truck.start >= time:
        return truck
    later = {"start": time, "latest_start": None if truck.latest_start is None else max(truck.latest_start, time)}
    is_over = truck.end is not None and truck.end < time
    return truck.model_copy(update=later | ({"count": 0, "end": time} if is_over else {}))
