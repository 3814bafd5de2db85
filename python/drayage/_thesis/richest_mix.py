"""The mix of types that has the most routes (section 2.4.4)."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from drayage._limits import MAX_REQUESTS, enforce
from drayage._model.fields import Count
from drayage._model.matrix import Floats
from drayage._model.record import Record
from drayage._thesis.formula import terms
from drayage._thesis.slot_rules import TYPES

_CLIMBS = 6


class _Options(Record):
    requests: Count
    max_stops: Count | None
    lim: Count | None


def richest_mix(requests: int, *, max_stops: int | None = None, lim: int | None = None) -> dict[str, int]:
    """Shares this many requests among the ten types so that the thesis' count of routes is greatest.

    Returns the number of requests for each code. It climbs from the best mixes of one, two or all types until no
    transfer between two types helps, which is not a proof. `max_stops` and `lim` are those of `count_routes`, and
    `lim=0` leaves PE and DE out.
    """
    options = _Options.from_dict({"requests": requests, "max_stops": max_stops, "lim": lim})
    total = options.requests
    enforce("requests", total, MAX_REQUESTS, "requests")
    polynomial = terms((total,) * len(TYPES), min(total, total if max_stops is None else max_stops), options.lim)
    if not polynomial:
        return {TYPES[-1]: total} if total else {}
    used = np.array(list(polynomial))
    log_coefficients = np.array([math.log(term.starts) for term in polynomial.values()])
    # Indexed by requests less stops, where a negative index means that there is no way to fill the stops.
    log_factorials = np.array([*(math.lgamma(n + 1) for n in range(total + 1)), *[math.inf] * total])

    def log_counts(mixes: NDArray[np.int64]) -> Floats:
        logs = [log_factorials[mix].sum() + log_coefficients - log_factorials[mix - used].sum(axis=1) for mix in mixes]
        return np.asarray(np.logaddexp.reduce(logs, axis=1))

    one = np.eye(len(TYPES), dtype=np.int64)
    transfers = np.array([to - source for to, source in itertools.permutations(one, 2)])

    def climb(mix: NDArray[np.int64]) -> NDArray[np.int64]:
        step = max(total // 4, 1)
        while step:
            moved = mix + step * transfers
            choices = np.vstack([mix, moved[(moved >= 0).all(axis=1)]])
            values = log_counts(choices)
            mix, step = (choices[values.argmax()], step) if values.max() > values[0] + 1e-10 else (mix, step // 2)
        return mix

    pairs = [total // 2 * a + (total - total // 2) * b for a, b in itertools.combinations_with_replacement(one, 2)]
    starts = np.array([*pairs, np.bincount(np.arange(total) % len(TYPES), minlength=len(TYPES))])
    peaks = np.array([climb(mix) for mix in starts[np.argsort(-log_counts(starts), kind="stable")[:_CLIMBS]]])
    best = peaks[log_counts(peaks).round(10).argmax()]
    return {code: int(count) for code, count in zip(TYPES, best, strict=True) if count}
