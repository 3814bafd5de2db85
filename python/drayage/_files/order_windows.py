"""Works out what a row's bounds come to on the day that is planned."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from drayage._files.cells import text_of
from drayage._files.offers import Offer
from drayage._files.order_bounds import EARLIEST, LATEST, ROLES, STOP, Bound
from drayage._files.order_days import days_of, is_missed, opens_too_late
from drayage._files.when_cells import NIGHTFALL
from drayage._model.times import DAY, TOLERANCE


class Windows(NamedTuple):
    values: Mapping[str, Offer]
    """For each key, such as `origin_latest`, its cell with the minutes as the value."""
    faults: Mapping[str, str]
    """By column, why it leaves no time."""


def why_waived(
    bound: Bound, bounds: Sequence[Bound], day: datetime.date, end: float, contents: Mapping[str, Collection[str]]
) -> str | None:
    """A time at an end that cannot be kept does not bind, if a dispatcher would move the container all the same."""
    if bound.term == "last_free_day":
        opening = max((other.on(day) for other in bounds if other.key == "origin_earliest"), default=0)
        is_over = bound.on(day) <= 0 or bound.on(day) < opening
        return "the last free day is over before the container can be taken" if is_over else None
    part = ROLES[bound.term].part
    if part == STOP or not (is_missed(bound, day) or opens_too_late(bound, day, end)):
        return None
    is_empty, days = contents[part.rstrip("_")] == {"empty"}, days_of(bounds)
    is_due = days is not None and days[0] <= day <= days[1]
    if is_missed(bound, day) and (is_empty or part == "origin_") and (is_due or days is None):
        return "it passed before the day, and the container is moved all the same"
    return "it is after the day, and the empty is moved on the day all the same" if is_empty and is_due else None


def windows_on(day: datetime.date | None, bounds: Sequence[Bound]) -> Windows:
    """Of several bounds on one side, the tightest holds."""
    tightest: dict[str, tuple[float, Offer]] = {}
    for bound in bounds:
        if _binds(bound, bounds, day):
            key, minutes = bound.key, bound.on(day)
            if key not in tightest or (minutes > tightest[key][0]) == (bound.side == EARLIEST):
                tightest[key] = minutes, bound.offer
    values, faults = {}, {}
    for key, (minutes, offer) in tightest.items():
        opens, opening = tightest.get(key.replace(LATEST, EARLIEST), (minutes, offer))
        if minutes < NIGHTFALL <= opens < DAY and not (offer.is_own or offer.value[-1].date):
            minutes += DAY
        # The model's own message is the clearer one for a single cell, and for our own columns.
        if opens > minutes + TOLERANCE and opening is not offer and not (opening.is_own and offer.is_own):
            other = f"{text_of(opening.cell)!r} in the column {opening.header!r}"
            faults[offer.header] = f"{text_of(offer.cell)!r} is before {other}"
        values[key] = Offer(offer.header, offer.cell, max(minutes, 0))
    return Windows(values, faults)


def _binds(bound: Bound, bounds: Sequence[Bound], day: datetime.date | None) -> bool:
    if bound.side == EARLIEST:
        return not bound.date or bound.on(day) > 0 or (bound.on(day) == 0 and bound.minutes is not None)
    if bound.side != LATEST or len(ROLES[bound.term].sides) == 1:
        return True
    if bound.minutes is None:
        # A date alone says which day it is. A night shift may still finish the order after midnight.
        return False
    # Beside "From 13:00" and "To 14:00", an appointment of 13:00 only repeats the start.
    others = {other.side: other for other in bounds if other.term == ROLES[bound.term].part + other.side}
    is_repeat = LATEST in others and others.get(EARLIEST, bound).on(day) == bound.on(day)
    return not (is_repeat and len(bound.offer.value) == 1)
