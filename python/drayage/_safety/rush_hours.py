"""Turns a synthetic day into one with windows, rush hours and correlated traffic."""

import math
import random

import numpy as np

from drayage._limits import MAX_TRAVEL_TIMES, enforce
from drayage._model.problem import Problem

# Each period has a start, a factor on the times of free roads, and a standard deviation as a share of the mean.
_PERIODS = (
    ("06:00", 1.0, 0.10),
    ("07:00", 1.5, 0.25),
    ("10:00", 1.1, 0.15),
    ("15:00", 1.6, 0.25),
    ("19:00", 1.0, 0.10),
)
_MINUTES_PER_UNIT = 0.04


def with_rush_hours(day: Problem, seed: int) -> Problem:
    """Adds traffic and windows to a day with `x` and `y`. Each window is an hour that a lone truck can safely meet."""
    enforce("requests", len(day.requests), math.isqrt(MAX_TRAVEL_TIMES // len(_PERIODS)) - 1, "requests with traffic")
    generator = random.Random(f"windows {seed}")
    openings = [8 * 60 + 30 * int(17 * generator.random()) for _ in day.requests]
    x, y = np.array([(site.x, site.y) for site in day.sites], dtype=np.float64).T
    free = _MINUTES_PER_UNIT * np.hypot(x[:, None] - x, y[:, None] - y)
    periods = [
        {"from": start, "minutes": (slowdown * free).round(1), "sd": (spread * slowdown * free).round(1)}
        for start, slowdown, spread in _PERIODS
    ]
    return day.replace(
        name=f"{day.name}-uncertain",
        requests=[
            request.replace(service=30, earliest=opening, latest=opening + 60)
            for request, opening in zip(day.requests, openings, strict=True)
        ],
        fleet=[{"start": "07:00", "end": "20:00", "max_trips": 3, "turn": 15, "fixed_cost": 100}],
        travel={"periods": periods, "correlation": 0.6},
    )
