"""Notices when cutting no longer pays."""

import math

from drayage._solver.parameters import Parameters


class TailingOff:
    """Allows `weak_rounds` rounds of cuts that close too little of the gap."""

    def __init__(self, parameters: Parameters, weak_rounds: int) -> None:
        self._parameters, self._rounds_left = parameters, weak_rounds
        self._bound = -math.inf

    def update(self, bound: float, gap: float) -> bool:
        """Takes the bound after a round of cuts, and returns whether it is time to branch."""
        gap = min(gap, self._parameters.tailing_off_gap * abs(bound))
        if bound - self._bound <= self._parameters.tailing_off_share * gap:
            self._rounds_left -= 1
        self._bound = bound
        return self._rounds_left <= 0
