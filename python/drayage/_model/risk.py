"""How much chance of being late a route may run."""

import math
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from drayage._limits import MAX_SAMPLES, enforce
from drayage._model.fields import Count, Flag, Real
from drayage._model.record import Record


def _within_limit(samples: int) -> int:
    enforce("", min(samples, 10**30), MAX_SAMPLES, "samples")
    return samples


LEAST_OBSERVED_DAYS = 5
"""The empirical law needs observations of this many days."""

Epsilon = Annotated[Real, Field(gt=0, lt=1)]
Widen = Annotated[Real, Field(gt=0, le=100)]
Samples = Annotated[Count, AfterValidator(_within_limit)]
Seed = Annotated[Count, Field(lt=2**64)]


def days_to_draw(epsilon: float) -> int:
    """The search's own days under the empirical law: a route at its limit misses 25. A cost needs 256."""
    return max(math.ceil(25 / epsilon), 256)


class Risk(Record):
    """How much chance of being late a route may run under uncertain travel.

    A route is accepted if it keeps `epsilon` twice: in the search, and then on `samples` other days. Under the normal
    law the search works with the moments of the arrivals, and under the empirical law with drawn days of its own. The
    end of the shift counts as one more window.
    """

    epsilon: Epsilon = 0.05
    """The accepted chance of missing a window, between 0 and 1."""
    constraint: Literal["joint", "single"] = "joint"
    """Whether `epsilon` bounds the route as a whole ("joint"), or each of its windows ("single")."""
    truncate: Flag = False
    """Whether the moments after a stop are those of the days on which it was reached in time. It needs "joint",
    and the normal law.
    """
    samples: Samples = 100_000
    """How many days are drawn to confirm a route. With 0 the search alone decides."""
    seed: Seed = 0
    """The seed of the drawn days, which are the same for every route."""
    law: Literal["normal", "empirical"] = "normal"
    """How travel times are distributed. "empirical" takes the shape of their spread from `Travel.observations`, which
    must cover at least five days. Its risks come true on the road, where those of "normal" are too low.
    """
    widen: Widen = 1.25
    """For the empirical law, a factor on the spread, which allows for traffic that changes after the last observation.
    """

    @model_validator(mode="after")
    def _can_truncate(self) -> Self:
        if self.truncate and self.constraint != "joint":
            raise ValueError('truncate needs the constraint "joint"')
        if self.truncate and self.law == "empirical":
            raise ValueError('truncate is a step of the normal law, and the law "empirical" has no such step')
        return self
