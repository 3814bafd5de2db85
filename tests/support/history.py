"""Days with a synthetic history of traffic, for backtests."""

import numpy as np

from support.traffic import everywhere, line_day


def readings(legs, sites=3):
    """On each day, every leg takes that day's entry of `legs`."""
    return np.multiply.outer(np.array(legs, dtype=float), everywhere(1, sites)[None])


def day_with(minutes, latest=80, **risk):
    """A request at each site but the port. With legs of 30, one truck for two costs 90 and is at the second at 60."""
    windows = [(None, latest)] * (minutes.shape[-1] - 1)
    return line_day({"observations": {"from": [0], "minutes": minutes}}, windows, **risk)


def calm(days):
    return [29, 31] * (days // 2)
