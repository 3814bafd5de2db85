"""Finds the driver of a route in a fleet that may have gained, lost or reordered its rows."""

import unicodedata
from collections.abc import Sequence

from drayage._model.plan import Route
from drayage._model.truck import Truck, count_of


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

    def kind_of(self, route: Route) -> int | None:
        """The kind that has the name of its driver, or without a driver its own. None if that name is gone."""
        kinds = self._with_name(route.driver)
        return route.fleet if route.driver is None or route.fleet in kinds else next(iter(kinds), None)

    def _with_name(self, name: str | None) -> list[int]:
        return self._kinds.get(_spelling_aside(name), []) if name else []


def _spelling_aside(name: str) -> str:
    """A spreadsheet may change a name's spaces, and the way that its accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", name).split())
