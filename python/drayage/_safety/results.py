"""What a simulation and a frontier find."""

from pydantic import Field

from drayage._model.fields import Count, Id, Items, Real, Table
from drayage._model.plan import Action, Box, Plan, PlanRecord, is_none


class Misses(PlanRecord):
    """How often a window was missed on the simulated days."""

    miss_rate: Real
    """The share of the days with a missed window, from 0 to 1."""
    standard_error: Real
    """The standard error of `miss_rate`."""


class StopMisses(Misses):
    """How often the truck reached one stop too late."""

    request: Id | None
    """The id of the request, or None for an exchange and for a call at the port between trips."""
    action: Action | None = Field(default=None, exclude_if=is_none)
    """What an exchange does: "take" or "hand-in". At other stops it is None, and has no key in JSON."""
    site: Id | None = Field(default=None, exclude_if=is_none)
    """The id of an exchange's site. At other stops it is None, and has no key in JSON."""
    box: Box | None = Field(default=None, exclude_if=is_none)
    """The container that an exchange moves. At other stops it is None, and has no key in JSON."""


class RouteMisses(Misses):
    """How often a route missed any of its windows, or was back after the end of its shift."""

    stops: Items[StopMisses]
    """The misses of each stop, in the route's order."""
    end: Misses
    """How often the truck was back after the end of its shift, or of its `max_duration`."""


class Simulation(Misses):
    """A plan driven on many days. Its `miss_rate` is the share of the days on which any route misses."""

    days: Count
    """How many days were driven."""
    skipped_days: Count
    """How many observed days could not be replayed, because they have no reading of some leg of the plan."""
    cost: Real
    """The mean cost of a day, fixed costs and penalties included."""
    cost_quantiles: Table[Real]
    """The quantiles of a day's cost, under the keys `p5`, `p50`, `p90`, `p95` and `p99`."""
    lateness_quantiles: Table[Real]
    """The same quantiles of the day's greatest lateness, in minutes."""
    routes: Items[RouteMisses]
    """The misses of each route, in the plan's order."""
    unserved: Items[Id]
    """The ids of the requests that the plan leaves out. They do not count as misses."""

    def __repr__(self) -> str:
        return f"<Simulation of {self.days:,} days: a miss on {self.miss_rate:.2%}, mean cost {self.cost:,.2f}>"

    __str__ = __repr__


class FrontierPoint(PlanRecord):
    """The plan for one limit on risk, with its cost and its simulated misses."""

    epsilon: Real | None
    """The limit on risk. None marks the plan that was made for the mean travel times."""
    plan: Plan
    """The best plan found. Its cost compares with the others only if its status is `optimal` or `feasible`."""
    cost: Real
    """The expected cost under the uncertain times."""
    miss_rate: Real
    """The share of the simulated days on which any route misses."""
    standard_error: Real
    """The standard error of `miss_rate`."""
