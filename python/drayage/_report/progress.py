"""Sets apart what is done, in a plan that was made during the day."""

from drayage._report.call import Call


def with_progress(calls: tuple[Call, ...], now: float | None) -> tuple[Call, ...]:
    """`calls` are a route's stops between its two ends. Without `now`, all that is fixed is called done."""
    if now is None:
        is_begun = any(call.stop.done for call in calls)
        return tuple(c._replace(progress="done") if c.stop.done or (is_begun and c is calls[0]) else c for c in calls)
    first, *stops, last = calls
    is_fixed = [(first.stop.departure or 0) < now, *(call.stop.done for call in stops)]
    is_fixed.append(all(is_fixed) and (calls[-2].stop.departure or 0) < now)
    ends = [*(call.stop.departure or 0 for call in calls[:-1]), last.stop.arrival or 0]
    return tuple(
        call._replace(progress="done" if end <= now else "now") if fixed else call
        for call, fixed, end in zip(calls, is_fixed, ends, strict=True)
    )
