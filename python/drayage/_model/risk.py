"""How much chance of being late a route may run."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from drayage._limits import MAX_SAMPLES, enforce
from drayage._model.fields import Count, Flag, Real
from drayage._model.record import Record


def _within_limit(samples: int) -> int:
    enforce("", min(samples, 10**30), MAX_SAMPLES, "samples")
    return samples


Epsilon = Annotated[Real, Field(gt=0, lt=1)]
Samples = Annotated[Count, AfterValidator(_within_limit)]
Seed = Annotated[Count, Field(lt=2**64)]


class Risk(Record):
    """How much chance of being late a route may run under uncertain travel.

    A route is accepted if it keeps `epsilon` twice: by a normal approximation of its arrivals (the moments), and then
    on sampled days. The end of the shift counts as one more window.
    """

    epsilon: Epsilon = 0.05
    """The accepted chance of missing a window, between 0 and 1."""
    constraint: Literal["joint", "single"] = "joint"
    """Whether `epsilon` bounds the route as a whole ("joint"), or each of its windows ("single")."""
    truncate: Flag = False
    """Whether the moments after a stop are those of the days on which it was reached in time. It needs "joint"."""
    samples: Samples = 100_000
    """How many days are drawn to confirm a route. With 0 the moments alone decide."""
    seed: Seed = 0
    """The seed of those days, which are the same for every route."""

    @model_validator(mode="after")
    def _truncates_only_jointly(self) -> Self:
        if self.truncate and self.constraint != "joint":
            raise ValueError('truncate needs the constraint "joint"')
        return self
