"""Finds the places in a plan that may have room for more pieces, so that the core need not try each of them."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage._model.roads import Roads
from drayage._solver.compiled import Compiled
from drayage._solver.instance import Node, Truck

_MARGIN = 1e-3
# In place of infinity, so that no difference is undefined.
_FAR = 1e15

_Pieces = Sequence[Sequence[int]]


class _Times(NamedTuple):
    """For nodes in a row: when each is done at the earliest and starts at the latest, and the leg that follows it."""

    done: list[float]
    due: list[float]
    legs: list[float]
    busy: float


class Gaps:
    """Only windows, shifts, driving, service and counts are looked at, so no gap that has room is left out."""

    def __init__(self, compiled: Compiled, roads: Roads, count: int) -> None:
        self._compiled, self._roads, self._nodes = compiled, roads, compiled.instance.nodes
        self._is_port_day = compiled.problem.port is not None
        self._figures = np.zeros((5, count))
        self._opens, self._closes, self._minutes_left, self._stops_left, self._trips_left = self._figures
        self._sites = np.zeros((2, count), dtype=np.intp)
        """The sites before and after each gap. An open route ends at -1."""

    def open(self, gaps: list[int], truck: Truck, pieces: _Pieces) -> None:
        """These are the gaps of a route: one before each of its pieces, and one at its end."""
        nodes = [self._nodes[truck.source], *self._in_a_row(pieces, truck.turn), self._nodes[truck.sink]]
        times = self._times(nodes, truck.start, min(truck.end, _FAR))
        stops_left = truck.max_stops - self._stops(pieces)
        trips_left = truck.max_trips - len(pieces) if self._is_port_day else math.inf
        figures, sites = [], []
        # On a port day a gap is at one of the truck's own nodes. On a network day it takes the place of a leg.
        for last in itertools.accumulate((len(piece) + self._is_port_day for piece in pieces), initial=0):
            following, leg = (last, 0.0) if self._is_port_day else (last + 1, times.legs[last])
            minutes_left = truck.max_duration - times.busy + leg
            figures.append((times.done[last], times.due[following], minutes_left, stops_left, trips_left))
            sites.append((nodes[last].site, -1 if nodes[following].is_anywhere else nodes[following].site))
        self._figures.T[gaps], self._sites.T[gaps] = figures, sites

    def close(self, gaps: list[int]) -> None:
        self._stops_left[gaps] = -1

    def with_room_for(self, pieces: _Pieces) -> NDArray[np.intp]:
        """The gaps that may have room for these pieces in a row, the tightest first."""
        is_open = (self._stops_left >= self._stops(pieces)) & (self._trips_left >= len(pieces))
        nodes = self._in_a_row(pieces, 0.0)
        times = self._times(nodes, -_FAR, _FAR)
        gaps = np.flatnonzero(is_open & (self._closes - self._opens >= times.busy - _MARGIN))
        if not len(gaps):
            return gaps
        # On a port day all gaps are at the port.
        before, after = self._sites[:, gaps[:1] if self._is_port_day else gaps]
        there = self._roads.minutes(before, nodes[0].site)
        back = np.where(after < 0, 0.0, self._roads.minutes(nodes[-1].site, after))
        arrival = self._opens[gaps] + there
        slack = self._closes[gaps] - np.maximum(arrival + times.busy, times.done[-1]) - back
        has_room = (slack >= -_MARGIN) & (arrival <= times.due[0] + _MARGIN)
        has_room &= there + times.busy + back <= self._minutes_left[gaps] + _MARGIN
        return gaps[has_room][np.argsort(slack[has_room], kind="stable")]

    def _stops(self, pieces: _Pieces) -> int:
        return sum(self._compiled.is_request(node) for piece in pieces for node in piece)

    def _in_a_row(self, pieces: _Pieces, turn: float) -> list[Node]:
        if not self._is_port_day:
            return [self._nodes[node] for piece in pieces for node in piece]
        reload = Node("reload", self._nodes[self._compiled.instance.trucks[0].source].site, turn)
        return [node for piece in pieces for node in (reload, *map(self._nodes.__getitem__, piece))][1:]

    def _times(self, nodes: Sequence[Node], start: float, end: float) -> _Times:
        sites = np.array([node.site for node in nodes])
        legs: list[float] = self._roads.minutes(sites[:-1], sites[1:]).tolist()
        for position, (node, following) in enumerate(itertools.pairwise(nodes)):
            turn = node.turn if node.site != following.site else 0.0
            legs[position] = 0.0 if following.is_anywhere else legs[position] + turn
        done, due = [], []
        for node, leg in zip(nodes, [0.0, *legs], strict=True):
            start = max(start + leg, node.earliest) + node.service
            done.append(start)
        for node, leg in zip(nodes[::-1], [0.0, *legs[::-1]], strict=True):
            end = min(end - leg - node.service, node.latest)
            due.append(end)
        return _Times(done, due[::-1], legs, sum(legs) + sum(node.service for node in nodes))
