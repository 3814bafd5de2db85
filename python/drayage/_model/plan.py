"""The answer: a route for each truck, and what is known about how good that is."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from drayage._model import hooks
from drayage._model.fields import Count, Flag, FrozenDict, Id, Items, Real, Table, Text, Time, one_of
from drayage._model.problem import Problem
from drayage._model.record import FORMAT_VERSION, Record, refuse_newer_version
from drayage._model.request_types import Content

if TYPE_CHECKING:
    import pandas
    import polars

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Action = Literal["take", "hand-in"]
Cause = Literal["impossible", "no-truck", "penalty", "not-placed"]
ChangeKind = Literal["added", "moved", "cancelled", "late", "unserved"]
TableName = Literal["stops", "routes", "unserved", "orders"]


def is_none(value: object) -> bool:
    return value is None


def is_unset(value: object) -> bool:
    return not value


class PlanRecord(Record):
    """A part of a plan."""

    def to_dict(self) -> dict[str, Any]:
        """Plain lists, numbers and text, ready for `json.dump`. Every key is there, except where a field says not."""
        return self.model_dump(mode="json")


class Box(PlanRecord):
    """A container on a truck."""

    content: Content
    """What the container is: a loaded "import", a loaded "export", or an "empty"."""
    size: Count = 20
    """The length in feet. A container of over 20 ft takes both slots of a truck."""
    line: Id | None = None
    """The shipping line that owns the container. None is the pool of containers that have no line."""
    special: Flag = False
    """Whether it is a special load, which never rides with another loaded container."""
    request: Id | None = None
    """The id of the request that the container is taken for or came from. None for an empty on a port day."""
    equipment: Id | None = Field(default=None, exclude_if=is_none)
    """The kind of container, such as "reefer". If it has none, this is None and has no key in JSON."""


class Stop(PlanRecord):
    """A request that is served, an exchange on a network day, or a call at the port between two trips.

    Under uncertain travel the times are expected values. A plan that is written by hand needs only `request`, and for
    an exchange its `action`, `site` and `box`. The other fields are then None or empty.

    A stop that is `done` may also be a halt, with neither a request nor an action: the truck stood at its site.
    """

    request: Id | None
    """The id of the request that is served. None for an exchange, and for a call at the port."""
    type: Text | None = None
    """The short code of the way in which the request is served, such as "DLO". None if `request` is."""
    site: Id | None = None
    """The id of the site."""
    arrival: Real | None = None
    """When the truck arrives, in minutes after midnight."""
    start: Real | None = None
    """When the service starts, in minutes after midnight. A truck that is early waits until then."""
    departure: Real | None = None
    """When the truck leaves, in minutes after midnight. After the last exchange of a call, this includes the turn."""
    load: Items[Box] = ()
    """The containers that the truck carries when it leaves."""
    risk: Real | None = None
    """The probability of missing this stop's window, as the search works it out. None if travel times are fixed."""
    sampled_risk: Real | None = None
    """The share of sampled days on which this stop's window is missed. None if no days were sampled."""
    action: Action | None = Field(default=None, exclude_if=is_none)
    """What an exchange does with its `box`: "take" or "hand-in". At other stops it is None, and has no key in JSON."""
    box: Box | None = Field(default=None, exclude_if=is_none)
    """The container that an exchange moves. At other stops it is None, and has no key in JSON."""
    choice: Count | None = Field(default=None, exclude_if=is_none)
    """Which end an exchange uses, as an index into its request's `origin` or `destination`, or which of its `windows` a
    request uses. Where there is no list to choose from, it is None and has no key in JSON.
    """
    after_break: Flag = Field(default=False, exclude_if=is_unset)
    """Whether the driver takes a break on arriving here, before the stop starts. If not, it has no key in JSON."""
    done: Flag = Field(default=False, exclude_if=is_unset)
    """Whether it was done by the plan's `now`, or the truck was at it or driving to it. If not, it has no key in JSON.
    """


class Route(PlanRecord):
    """One truck's day.

    Under uncertain travel the times and costs are expected values. A plan that is written by hand needs only `stops`,
    and the times and costs are then None.
    """

    fleet: Count = 0
    """The index of the kind of truck in the problem's `fleet`, from 0."""
    cost: Real | None = None
    """The truck's fixed cost, plus the cost of its driving, its waiting, its service and its distance."""
    driving: Real | None = None
    """The minutes spent driving."""
    waiting: Real | None = None
    """The minutes spent waiting for windows to open, and on breaks. Service and turns are not waiting."""
    start: Real | None = None
    """When the truck leaves the port or its home, in minutes after midnight."""
    end: Real | None = None
    """When the route ends, in minutes after midnight: at the port or the finish, or if open, at its last stop."""
    leave_by: Real | None = None
    """The latest departure that keeps the route acceptable, in minutes after midnight. None if no window
    or shift limits it. Under uncertain travel, a later one may be acceptable too.
    """
    load: Items[Box] = ()
    """The containers that the truck carries when it first leaves. On a network day, only a truck under way has any."""
    stops: Items[Stop]
    """The stops in order. The sites where the route starts and ends are not among them."""
    risk: Real | None = None
    """The probability that `epsilon` limits, as the search works it out. For "single" it is the largest risk of a
    window. For "joint" it is their sum under the normal law, and the share of days with any miss under the empirical
    one. Stops with an epsilon of their own do not count. None if travel times are fixed.
    """
    sampled_risk: Real | None = None
    """The share of sampled days with any miss for "joint", and the largest share of one window for "single". Stops with
    an epsilon of their own do not count. None if no days were sampled.
    """
    return_risk: Real | None = None
    """The probability of ending after the shift or the limit on duty. None if travel times are fixed."""
    locked: Flag = False
    """Whether the caller asked to keep this route. The plan's status and bound then hold only among plans that keep it.
    """
    km: Real | None = Field(default=None, exclude_if=is_none)
    """The kilometres driven. Unless they have a cost, it is None and has no key in JSON."""
    service: Real | None = Field(default=None, exclude_if=is_none)
    """The minutes of service and turns. Unless they have a cost, it is None and has no key in JSON."""
    driver: Text | None = Field(default=None, exclude_if=is_none)
    """The `name` of its kind of truck, if that is one truck. Otherwise it is None and has no key in JSON."""
    delay: Real | None = Field(default=None, exclude_if=is_none)
    """The minutes by which it was said to be running late. Its times include them. Without any it has no key in JSON.
    """
    excused: Items[Text] = Field(default=(), exclude_if=is_unset)
    """In a plan that was made during the day, the rules that it breaks because that can no longer be helped, named as
    in a `Violation`. The plan's status and validity overlook them. Without any, it has no key in JSON.
    """


class Unserved(PlanRecord):
    """A request that the plan leaves out. Only the cause "impossible" is a proof that it cannot be served."""

    request: Id
    """The id of the request."""
    reason: Text
    """Why it is left out, as a sentence for a person, with the times or costs that decide it."""
    cause: Cause = "not-placed"
    """Why it is left out, for a program.

    - "impossible": it is proven that no route can serve it.
    - "no-truck": the trucks that could serve it are in use.
    - "penalty": paying its penalty is cheaper.
    - "not-placed": the search found no place for it.
    """


class Change(PlanRecord):
    """What has become of a request in a plan that was made during the day."""

    request: Id
    """The id of the request."""
    kind: ChangeKind
    """What has changed since the initial plan. A request that is "late" may have another change too.

    - "added": no route served it, and now one does.
    - "moved": another truck serves it.
    - "cancelled": the problem no longer has it.
    - "late": its stop or one of its exchanges starts after its window, which can no longer be helped.
    - "unserved": it is left out, and was served or is new.
    """
    message: Text
    """The change in words for a person."""
    route: Count | None = None
    """The index of the route that has it now, or None."""
    route_before: Count | None = None
    """The index of the route that had it in the initial plan, or None."""


class Plan(PlanRecord):
    """Routes, their cost, and a status that never claims more than was proven."""

    version: Annotated[Count, one_of(FORMAT_VERSION)] = FORMAT_VERSION
    """The version of the JSON format."""
    status: Status
    """What is proven about the plan.

    - "optimal": no plan is cheaper, to a relative 1e-6.
    - "feasible": the plan is valid, and a cheaper one may exist.
    - "infeasible": no plan serves every required request.
    - "unknown": the search stopped with neither a valid plan nor that proof.

    With the last two, the routes serve as many requests as the solver could place.
    """
    cost: Real
    """The cost of the routes plus the penalties of the unserved requests; under uncertain travel, its expectation."""
    lower_bound: Real | None = None
    """A cost that no plan of the problem can be below. None if no bound is known."""
    gap: Real | None = None
    """The share of the cost that a better plan could save at most: (cost - lower_bound) / cost. None without a bound,
    or if a required request is unserved.
    """
    routes: Items[Route] = ()
    """One route for each truck that is used."""
    unserved: Items[Unserved] = ()
    """The requests that no route serves, each with the reason."""
    notes: Items[Text] = ()
    """Remarks on the whole day, such as units that look mixed. Their wording may change between releases."""
    statistics: Table[Count | Real] = Field(default_factory=FrozenDict)
    """What the method counted, such as `nodes` and `root_bound`. The keys may change between releases."""
    now: Time | None = Field(default=None, exclude_if=is_none)
    """When it was made, if that was during the day, in minutes after midnight. Its status and bound then hold among the
    plans that keep what is `done`, and a port day's plan has exchanges. Otherwise it is None and has no key in JSON.
    """
    changes: Items[Change] = Field(default=(), exclude_if=is_unset)
    """With `now`, how it differs from the initial plan. Without any, it has no key in JSON."""

    def to_pandas(self, table: TableName = "stops", problem: Problem | None = None) -> "pandas.DataFrame":
        """One of the plan's tables as a pandas frame. Ids are text, and times are minutes after midnight.

        With its `problem`, the plan is worked out afresh, as by `write`. The frame then also has what only the problem
        knows, such as windows and the `details` of requests and trucks.
        """
        frame: pandas.DataFrame = hooks.plan_as_frame(self, table, problem, "pandas")
        return frame

    def to_polars(self, table: TableName = "stops", problem: Problem | None = None) -> "polars.DataFrame":
        """The same as `to_pandas`, as a Polars frame."""
        frame: polars.DataFrame = hooks.plan_as_frame(self, table, problem, "polars")
        return frame

    def __repr__(self) -> str:
        return f"<Plan {self.status}: cost {self.cost:,.2f}, {len(self.routes)} routes, {len(self.unserved)} unserved>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        """What a notebook shows for the plan."""
        return hooks.plan_as_html(self)

    @classmethod
    def _screen(cls, data: Mapping[str, Any]) -> None:
        refuse_newer_version(data)
