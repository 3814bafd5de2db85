"""A day to plan."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import PrivateAttr, ValidationInfo, field_validator, model_validator

from drayage._errors import Fault, InputError
from drayage._limits import MAX_REQUESTS, MAX_SITES, MAX_TRUCK_KINDS, enforce
from drayage._model import hooks
from drayage._model.account import Account
from drayage._model.consistency import faults_between_parts, visited_sites
from drayage._model.costs import Costs
from drayage._model.driver_faults import enforce_departures, loads_under_way
from drayage._model.fields import Count, Given, Id, Items, Text, one_of
from drayage._model.law_faults import faults_of_the_law
from drayage._model.record import FORMAT_VERSION, Record, refuse_newer_version
from drayage._model.request import Request
from drayage._model.risk import Risk
from drayage._model.site import Site
from drayage._model.travel import Travel
from drayage._model.truck import Truck


class Problem(Record):
    """Sites, the requests at them, the trucks, and how long they take.

    With a `port` it is a port day. Without one it is a network day, on which each container has places of its own.
    """

    version: Annotated[Count, one_of(FORMAT_VERSION)] = FORMAT_VERSION
    """The version of the JSON format. A newer one than this release knows is refused."""
    name: Text | None = None
    """A title for the outputs. None is a day without a title."""
    port: Id | None = None
    """The id of the site where every route starts and ends. Imports come from there and exports go there, and it gives
    and takes any empties. None makes it a network day.
    """
    sites: Items[Site]
    """The places, with distinct ids. Their order is that of the rows and columns of every matrix in `travel`."""
    requests: Items[Request] = ()
    """The orders to serve, with distinct ids. By default there are none."""
    fleet: Items[Truck] = (Truck.model_construct(),)
    """The kinds of truck. The default is one kind with all of `Truck`'s defaults, and an empty list means no trucks."""
    costs: Costs = Costs.model_construct()
    """What time and distance cost, for the trucks without costs of their own. By default driving costs 1 a minute."""
    travel: Travel = Travel.model_construct()
    """How long the drive between two sites takes. By default it is worked out from their coordinates."""
    risk: Risk = Risk.model_construct()
    """How likely a route may be to miss a window. It applies only if the travel times are uncertain."""

    _account: Account = PrivateAttr(Account())

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            version: int = ...,
            name: str | None = ...,
            port: str | None = ...,
            sites: Sequence[Given[Site]],
            requests: Sequence[Given[Request]] = ...,
            fleet: Sequence[Given[Truck]] = ...,
            costs: Given[Costs] = ...,
            travel: Given[Travel] = ...,
            risk: Given[Risk] = ...,
        ) -> None: ...

    @field_validator("travel")
    @classmethod
    def _with_observations_read(cls, travel: Travel, info: ValidationInfo) -> Travel:
        if not isinstance(travel.observations, str) or "sites" not in info.data:
            return travel
        sites = [site.id for site in info.data["sites"]]
        visited = visited_sites(info.data, info.data["sites"])
        try:
            observations = hooks.read_observations(travel.observations, sites, visited)
        except InputError as error:
            # A place in the file is no part of the path to this field, so it is told with the cause.
            raise type(error)(Fault("observations", str(fault)) for fault in error.faults) from None
        return travel.replace(observations=observations)

    @model_validator(mode="after")
    def _suits_its_drivers_and_its_law(self) -> Self:
        faults = list(loads_under_way(self.fleet, self.requests))
        faults += faults_of_the_law(self.travel, self.risk, self.requests)
        if self.travel.is_uncertain:
            enforce_departures(self.fleet)
        if faults:
            raise InputError(faults)
        return self

    @property
    def notes(self) -> tuple[str, ...]:
        """What `read` understood, left out and assumed. Its plans repeat these notes; its JSON does not have them."""
        return tuple(text for text, _ in self._account.notes)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed. It keeps the notes that are about other fields."""
        changed = super().replace(**changes)
        notes = tuple((text, about) for text, about in self._account.notes if about.isdisjoint(changes))
        changed._account = self._account._replace(notes=notes)
        return changed

    def to_dict(self) -> dict[str, Any]:
        """The problem as its JSON has it. Defaults are left out, and observations from a file are given inline."""
        data = self.model_dump(mode="json", by_alias=True, exclude_defaults=True, exclude={"travel"})
        travel = self.travel.to_dict()
        return {"version": self.version, **data, "requests": data.get("requests", [])} | (
            {"travel": travel} if travel else {}
        )

    def __repr__(self) -> str:
        return f"<Problem {self.name or 'without a name'}: {len(self.requests)} requests at {len(self.sites)} sites>"

    __str__ = __repr__

    @classmethod
    def _screen(cls, data: Mapping[str, Any]) -> None:
        refuse_newer_version(data)
        for key, limit in (("requests", MAX_REQUESTS), ("sites", MAX_SITES), ("fleet", MAX_TRUCK_KINDS)):
            if isinstance(data.get(key), list | tuple):
                enforce(key, len(data[key]), limit, "entries")

    @classmethod
    def _faults_between_fields(cls, data: Mapping[str, Any]) -> Iterator[Fault]:
        return faults_between_parts(data)


def account_of(problem: Problem) -> Account:
    return problem._account


def with_account(problem: Problem, account: Account) -> Problem:
    copy = problem.model_copy()
    copy._account = account
    return copy


def costs_of(problem: Problem, truck: Truck) -> Costs:
    """The rates that this kind of truck pays."""
    return problem.costs if truck.costs is None else truck.costs
