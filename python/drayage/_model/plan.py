"""The answer: a route for each truck, and what is known about how good that is."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from drayage._model import hooks
from drayage._model.fields import Count, Flag, FrozenDict, Id, Items, Real, Table, Text, one_of
from drayage._model.record import FORMAT_VERSION, Record, refuse_newer_version
from drayage._model.request_types import Content

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Cause = Literal["impossible", "no-truck", "penalty", "not-placed"]


class PlanRecord(Record):
    """Stored with every key, so that readers need not know the defaults."""

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")


class Box(PlanRecord):
    """A container on a truck. `request` is the order that a loaded one belongs to."""

    content: Content
    size: Count = 20
    line: Id | None = None
    special: Flag = False
    request: Id | None = None


class Stop(PlanRecord):
    """A request served, or with `request` None a call at the port between trips. Uncertain times are expectations."""

    request: Id | None
    type: Text | None = None
    site: Id | None = None
    arrival: Real | None = None
    start: Real | None = None
    departure: Real | None = None
    load: Items[Box] = ()
    """What the truck carries when it leaves."""
    risk: Real | None = None
    sampled_risk: Real | None = None


class Route(PlanRecord):
    """One truck's day. `fleet` is an index into the problem's fleet."""

    fleet: Count = 0
    cost: Real | None = None
    driving: Real | None = None
    waiting: Real | None = None
    start: Real | None = None
    end: Real | None = None
    leave_by: Real | None = None
    load: Items[Box] = ()
    """What the truck carries from the port."""
    stops: Items[Stop]
    risk: Real | None = None
    """What epsilon bounds: the sum of the windows' risks for `joint`, the largest for `single`."""
    sampled_risk: Real | None = None
    return_risk: Real | None = None
    """The risk of being back after the end of the shift."""
    locked: Flag = False
    """The route was kept on request, so the plan's status and bound speak of plans that keep it."""


class Unserved(PlanRecord):
    """A request that the plan leaves out. Only the cause "impossible" is a proof that it cannot be served."""

    request: Id
    reason: Text
    cause: Cause = "not-placed"


class Plan(PlanRecord):
    """Routes, their cost, and a status that never claims more than was proven."""

    version: Annotated[Count, one_of(FORMAT_VERSION)] = FORMAT_VERSION
    status: Status
    cost: Real
    lower_bound: Real | None = None
    gap: Real | None = None
    """(cost - lower_bound) / cost."""
    routes: Items[Route] = ()
    unserved: Items[Unserved] = ()
    notes: Items[Text] = ()
    """Remarks on the whole day, such as units that look mixed."""
    statistics: Table[Count | Real] = Field(default_factory=FrozenDict)
    """What the method counted, such as `nodes` and `root_bound`."""

    def __repr__(self) -> str:
        return f"<Plan {self.status}: cost {self.cost:,.2f}, {len(self.routes)} routes, {len(self.unserved)} unserved>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        """What a notebook shows for the plan."""
        return hooks.plan_as_html(self)

    @classmethod
    def _screen(cls, data: Mapping[str, Any]) -> None:
        refuse_newer_version(data)
