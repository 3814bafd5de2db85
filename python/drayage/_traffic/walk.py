"""A route as the core's law of travel takes it. The core reads these records by the names of their fields."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from drayage._model.costs import Costs


class Breaks(NamedTuple):
    after: float
    minutes: float
    driven: float


class Walk(NamedTuple):
    stops: Sequence[tuple[int, float, float, float, float]]
    """The site, service, earliest, latest and epsilon of each stop from the source to the sink. A turn is service."""
    rests: Sequence[int] = ()
    """The positions of the stops after the source that follow a break."""
    max_duration: float = math.inf
    max_driving: float = math.inf
    breaks: Breaks | None = None
    costs: Costs = Costs.model_construct()
