"""Routes from a file that names their trucks. Only the problem can tell which entry of its fleet a name means."""

from pydantic import Field

from drayage._model.fields import Text
from drayage._model.plan import Route


class ListedRoute(list[str | None]):
    """The ids of a route from a file. It keeps what else the file states, for as long as it is unchanged."""

    def __init__(
        self, route: Route, kind: str | None = None, *, likely_driver: str | None = None, vehicle: int | None = None
    ) -> None:
        super().__init__(stop.request for stop in route.stops)
        self.route = route
        self.kind = kind
        """The name of its kind of truck."""
        self.likely_driver = likely_driver
        """A name that counts only if the fleet has it, because its column may be a detail of the orders."""
        self.vehicle = vehicle
        """Its number in a VRPLIB solution."""


class NamedRoute(Route):
    """A route from a network day's table that gives its kind of truck by name, or with None not at all."""

    kind: Text | None = Field(default=None, exclude=True)
