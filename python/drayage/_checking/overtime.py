"""The rules on a driver's hours that a route breaks."""

from collections.abc import Iterator, Sequence

from drayage._checking.hours import Clock, Hours
from drayage._checking.journey import Journey
from drayage._checking.sums import running_sum
from drayage._checking.timetable import Breach
from drayage._model.times import TOLERANCE, format_apart
from drayage._model.truck import DEPARTURE_STEP


def clock_of(journey: Journey, legs: Sequence[float], hours: Hours) -> Clock:
    """The sums at the end of the route, with its breaks as they are stated."""
    clock, turns = hours.first(), (0.0, *journey.turns)
    for at, timing in enumerate(journey.timings[:-1]):
        clock = hours.after(clock, turns[at], legs[at], at in journey.breaks, *timing[1:4])
    return hours.at_the_end(clock, turns[-2], legs[-1])


def start_breaches(start: float, hours: Hours) -> Iterator[Breach]:
    if start < hours.start - TOLERANCE:
        yield Breach(
            None, "start", "the truck leaves at {}, and may not before {}".format(*format_apart(start, hours.start))
        )
    elif start > hours.latest_start + TOLERANCE:
        times = format_apart(start, hours.latest_start)
        yield Breach(None, "start", "the truck leaves at {}, and must have left by {}".format(*times))


def step_breaches(start: float, hours: Hours) -> Iterator[Breach]:
    """Under uncertain travel only some of the times between the first and the last start are allowed."""
    if hours.start < start < hours.latest_start + TOLERANCE and start > (step := hours.step_before(start)) + TOLERANCE:
        at, allowed = format_apart(start, step)
        rule = f"under uncertain travel it leaves a multiple of {DEPARTURE_STEP} minutes after its start"
        yield Breach(None, "start", f"the truck leaves at {at}, but {rule}, such as {allowed}")


def overtime_breaches(journey: Journey, legs: Sequence[float], hours: Hours, clock: Clock) -> Iterator[Breach]:
    yield from driving_breaches(journey, legs, hours)
    if hours.is_too_long(clock):
        yield duty_breach(clock.duration(), hours)


def duty_breach(duration: float, hours: Hours) -> Breach:
    minutes = minutes_apart(duration, hours.max_duration)
    return Breach(None, "max_duration", "{} minutes on duty, and the limit is {}".format(*minutes))


def driving_breaches(journey: Journey, legs: Sequence[float], hours: Hours) -> Iterator[Breach]:
    """A stretch without a break is reported once, at the first stop that is too far."""
    since, is_reported = hours.driven, False
    for at, leg in enumerate(legs if hours.returns else legs[:-1]):
        since += leg
        if since > hours.break_after + TOLERANCE and not is_reported:
            where = "arrival" if at < len(legs) - 1 else journey.ending
            driven, limit = minutes_apart(since, hours.break_after)
            message = f"{where} after {driven} minutes of driving without a break, and the limit is {limit}"
            is_reported = True
            yield Breach(at, "breaks", message)
        if at in journey.breaks:
            since, is_reported = 0.0, False
    if (driving := running_sum(legs)) > hours.max_driving + TOLERANCE:
        minutes = minutes_apart(driving, hours.max_driving)
        yield Breach(None, "max_driving", "{} minutes of driving, and the limit is {}".format(*minutes))


def minutes_apart(used: float, limit: float) -> tuple[str, str]:
    """Formats minutes over a limit, with as many digits as it takes to see that."""
    digits = 1 if used - limit > 0.1 else 7
    return f"{round(used, digits):.15g}", f"{round(limit, digits):.15g}"
