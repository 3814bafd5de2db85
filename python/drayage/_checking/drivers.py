"""Finds the driver or the kind of truck of a route in a fleet that may have gained, lost or reordered its rows."""

import unicodedata
from collections.abc import Sequence

from drayage._model.plan import Route
from drayage._model.truck import Truck, count_of


def name_of_vehicles(first: int, last: int) -> str:
    """The name of the kind of truck that holds these vehicles of a benchmark, which its solutions go by."""
    return f"vehicle {first}" if first == last else f"vehicles {first}-{last}"


class Drivers:
    """Looks kinds of truck up by name."""

    def __init__(self, fleet: Sequence[Truck]) -> None:
        self._fleet = fleet
        self._kinds: dict[str, list[int]] = {}
        for kind, truck in enumerate(fleet):
            if truck.name:
                self._kinds.setdefault(_spelling_aside(truck.name), []).append(kind)

    def named(self, driver: str | None) -> list[int]:
        """Only a kind that is one truck has a driver."""
        return [kind for kind in self._with_name(driver) if count_of(self._fleet[kind]) in (0, 1)]

    def labelled(self, label: str) -> list[int]:
        """The kinds that a plan's table may mean by this. It calls one without a name "kind 0", by its index."""
        labels = (_spelling_aside(truck.name or f"kind {kind}") for kind, truck in enumerate(self._fleet))
        wanted = _spelling_aside(label).casefold()
        return self._with_name(label) or [kind for kind, text in enumerate(labels) if text.casefold() == wanted]

    def with_vehicle(self, number: int) -> list[int] | None:
        """The kind that holds this vehicle of a benchmark, if any. None if the fleet does not number its vehicles."""
        kinds, last = [], 0
        for kind, truck in enumerate(self._fleet):
            first, last = last + 1, last + (truck.count or 0)
            if truck.name != name_of_vehicles(first, last):
                return None
            kinds += [kind] * (first <= number <= last)
        return kinds

    def kind_of(self, route: Route) -> int | None:
        """The kind that has the name of its driver, or without a driver its own. None if that name is gone."""
        kinds = self._with_name(route.driver)
        return route.fleet if route.driver is None or route.fleet in kinds else next(iter(kinds), None)

    def _with_name(self, name: str | None) -> list[int]:
        return self._kinds.get(_spelling_aside(name), []) if name else []


def _spelling_aside(name: str) -> str:
    """A spreadsheet may change a name's spaces, and the way that its accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", name).split())
