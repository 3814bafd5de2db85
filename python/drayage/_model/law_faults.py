"""Faults between the empirical law and the rest of a problem whose parts are each valid."""

from collections.abc import Iterator, Sequence

from drayage._errors import Fault, LimitError
from drayage._limits import MAX_DRAWN_FACTORS, MIN_EMPIRICAL_EPSILON, enforce
from drayage._model.observations import Observations, days_with_readings, most_readings
from drayage._model.request import Request
from drayage._model.risk import LEAST_OBSERVED_DAYS, Risk, days_to_draw
from drayage._model.travel import Travel


def faults_of_the_law(travel: Travel, risk: Risk, requests: Sequence[Request]) -> Iterator[Fault]:
    """Raises `LimitError` for an epsilon that is too small to search for."""
    if risk.law != "empirical":
        return
    own = ((f"requests[{i}] (id {r.id!r}).epsilon", r.epsilon) for i, r in enumerate(requests) if r.epsilon)
    limits = [("risk.epsilon", risk.epsilon), *own]
    cause = f"is less than {MIN_EMPIRICAL_EPSILON:g}, the limit under the empirical law"
    if small := [Fault(place, f"{value:g} {cause}") for place, value in limits if value < MIN_EMPIRICAL_EPSILON]:
        raise LimitError(small)
    need = f'"empirical" needs observations of at least {LEAST_OBSERVED_DAYS} days'
    if not isinstance(travel.observations, Observations):
        yield Fault("risk.law", f"{need}, and the travel times have none")
    elif (most := most_readings(travel.observations, travel.at)) < LEAST_OBSERVED_DAYS:
        days, period = (
            len(days_with_readings(travel.observations)),
            "one period" if travel.at is None else "the period of at",
        )
        are_few = 0 < days < LEAST_OBSERVED_DAYS
        lack = (
            f"there are {days}" if are_few else f"no leg between two sites has readings on more than {most} in {period}"
        )
        yield Fault("risk.law", f"{need}, and {lack}")
    else:
        place, least = min(limits, key=lambda limit: limit[1])
        numbers = days_to_draw(least) * len(travel.observations.minutes)
        enforce(place, numbers, MAX_DRAWN_FACTORS, "random numbers (25 / epsilon x observed days)")
    if travel.correlated is False:
        yield Fault(
            "travel.correlated", 'false is for the normal law; under "empirical" legs vary together as observed'
        )
