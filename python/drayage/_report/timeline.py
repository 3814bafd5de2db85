"""A truck's day as stretches of time."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drayage._model.times import TOLERANCE
from drayage._report.call import Call
from drayage._report.exchanges import SITE_HOURS
from drayage._report.palette import Activity
from drayage._report.sheet import Sheet, boxes_of

NOTABLE_RISK = 0.001
ACCEPTED_RISK = "risk within the order's own limit"

_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720)


class Span(NamedTuple):
    """A stretch of one activity. The `call` of a drive is the one that it leads to."""

    activity: Activity
    start: float
    end: float
    call: Call


class Window(NamedTuple):
    start: float
    end: float
    lane: int
    call: Call


class Flag(NamedTuple):
    call: Call
    is_accepted: bool
    """Whether the request's own limit allows this risk."""


class Axis(NamedTuple):
    start: float
    end: float
    ticks: range


def axis_of(sheets: Sequence[Sheet], now: float | None = None) -> Axis:
    """Returns a time axis that covers every route and `now`, with about ten ticks on round times."""
    marked = [] if now is None else [now]
    first = min([*marked, *(sheet.route.start or 0 for sheet in sheets)], default=0)
    last = max([first + 30, *marked, *(sheet.route.end or 0 for sheet in sheets)])
    least = (last - first) / 12
    step = next((step for step in _STEPS if step >= least), 1440 * math.ceil(least / 1440))
    start, end = step * math.floor(first / step), step * math.ceil(last / step)
    return Axis(start, end, range(start, end + 1, step))


def spans_of(sheet: Sheet) -> Iterator[Span]:
    """Yields the truck's activities in order. The only gap is where it stood by, off work, to be sent out again.

    A stop has a span even if it takes no time.
    """
    hauls = any(boxes_of([sheet]))
    for leg, call in zip(sheet.legs, sheet.calls[1:], strict=True):
        stop = call.stop
        left, arrival = leg.origin.departure or 0, stop.arrival or 0
        if arrival > left:
            yield Span("empty" if hauls and leg.is_empty else "loaded", left, arrival, call)
        if stop.start is not None and stop.departure is not None:
            if call.break_minutes is not None:
                yield Span("break", arrival, call.break_end, call)
            if stop.start > call.break_end + (TOLERANCE if call.break_minutes else 0):
                yield Span("wait", call.break_end, stop.start, call)
            if stop.done and not call.request_id:
                continue
            done = max(stop.start, stop.departure - call.turn)
            yield Span(stop.action or ("serve" if stop.request else "port"), stop.start, done, call)
            if call.turn:
                yield Span("turn", done, stop.departure, call)


def windows_of(sheet: Sheet, axis: Axis, lanes: int = 3) -> Iterator[Window]:
    """Yields the stops' windows, cut to the axis. Each takes the first free lane, or the one free soonest.

    A site's own hours are left out, because they would be drawn again for every exchange there.
    """
    busy_until = [-math.inf] * lanes
    for call in sheet.calls:
        opens, closes = call.earliest or 0, math.inf if call.latest is None else call.latest
        # A window that is open along the whole axis is not drawn, because it never constrains the truck.
        if call.request and call.basis != SITE_HOURS and (opens > axis.start or closes <= axis.end):
            start = max(opens, axis.start)
            end = max(start, min(closes, axis.end))
            lane = min(range(lanes), key=lambda lane: 0 if busy_until[lane] < start else 1 + busy_until[lane])
            busy_until[lane] = max(busy_until[lane], end)
            yield Window(start, end, lane, call)


def flags_of(sheet: Sheet) -> Iterator[Flag]:
    """Marks each stop with a notable risk. A smaller one is notable too if it is over its request's own limit."""
    for call in sheet.calls:
        risk = call.stop.risk or 0
        is_over = call.epsilon is not None and risk > call.epsilon
        if is_over or risk >= NOTABLE_RISK:
            yield Flag(call, call.epsilon is not None and not is_over)
