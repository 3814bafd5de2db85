"""Holds a route to the truck that its file names."""

from collections.abc import Sequence
from typing import NamedTuple

from drayage._checking.drivers import Drivers
from drayage._checking.table_routes import ListedRoute, NamedRoute
from drayage._errors import Fault, InputError
from drayage._io.notes import note
from drayage._model.faults import suggestion
from drayage._model.plan import Route
from drayage._model.truck import Truck


class Naming(NamedTuple):
    kinds: list[int] | None
    """The kinds of truck that the route may have. None leaves that open."""
    objection: str | None = None
    """Why the route breaks the rule "fleet"."""


class TruckNames:
    """`number` is that of a route, from 1. A kind that the fleet lacks raises `InputError`."""

    def __init__(self, fleet: Sequence[Truck]) -> None:
        self._fleet, self._drivers = fleet, Drivers(fleet)

    def of_list(self, ids: ListedRoute, number: int) -> Naming:
        if ids.vehicle is not None:
            kinds = self._drivers.with_vehicle(ids.vehicle)
            return Naming(kinds or None, f"the fleet has no vehicle {ids.vehicle}" if kinds == [] else None)
        driver = ids.route.driver or (ids.likely_driver if self._drivers.named(ids.likely_driver) else None)
        if ids.likely_driver and not driver:
            note(f"The fleet has no driver {ids.likely_driver!r}, so that name does not bind route {number}.")
        return self._named(driver, ids.kind, number)

    def of_route(self, route: Route, number: int) -> tuple[int, str | None]:
        """The kind, and any objection. In a route that has been worked out, the driver only follows from the kind."""
        if route.cost is not None:
            return route.fleet, None
        label = route.kind if isinstance(route, NamedRoute) else None
        if isinstance(route, NamedRoute) and label is None and len(self._fleet) > 1:
            cause = f"truck {number}: the fleet has several kinds, so the table needs a column kind or fleet"
            raise InputError([Fault("plan", cause)])
        kinds, objection = self._named(route.driver, label, number)
        if kinds is None or ("fleet" in route.model_fields_set and route.fleet in kinds):
            return route.fleet, objection
        if "fleet" not in route.model_fields_set:
            return kinds[0], objection
        named = f"driver {route.driver}" if route.driver else f"kind {label}"
        return route.fleet, f"its fleet is {route.fleet}, but its {named} has the index {kinds[0]}"

    def _named(self, driver: str | None, label: str | None, number: int) -> Naming:
        if driver is None:
            return Naming(None if label is None else self._labelled(label, number))
        if not (kinds := self._drivers.named(driver)):
            return Naming(None, f"the fleet has no driver {driver}")
        if label is None or not set(kinds).isdisjoint(self._drivers.labelled(label)):
            return Naming(kinds)
        # A roster's table has each name in both columns, and a dispatcher who swaps drivers changes only one.
        if self._drivers.named(label) or not self._drivers.labelled(label):
            note(f"Route {number} goes to its driver {driver!r}, although its kind is given as {label!r}.")
            return Naming(kinds)
        return Naming(kinds, f"its driver {driver} is not of its kind {label}")

    def _labelled(self, label: str, number: int) -> list[int]:
        if kinds := self._drivers.labelled(label):
            return kinds
        hint = suggestion(label, [truck.name for truck in self._fleet if truck.name])
        advice = hint or "; give the fleet that the plan was made for, or empty the cell"
        raise InputError([Fault("plan", f"truck {number}: the fleet has no kind {label!r}{advice}")])
