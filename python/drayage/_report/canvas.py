"""Fits sites into a picture."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from drayage._report.palette import MARK_PITCH
from drayage._report.positions import Point
from drayage._report.roles import Role
from drayage._report.sheet import Sheet
from drayage._report.words import shortened

_MOST_LABELS = 40
_LETTER_WIDTH, _LINE_HEIGHT = 6.2, 12


class Label(NamedTuple):
    text: str
    point: Point
    offset: Point
    """The pixels from the site to the middle of the text."""


class Pin(NamedTuple):
    point: Point
    text: str
    has_request: bool


class _Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "_Area") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


class Canvas:
    """Pixels for each site, north up and at one scale in both directions."""

    def __init__(self, points: Mapping[str, Point], width: int, height: int, margin: int) -> None:
        self.width, self.height = width, height
        xs, ys = zip(*points.values() or [(0, 0)], strict=True)
        units = max((max(xs) - min(xs)) / (width - 2 * margin), (max(ys) - min(ys)) / (height - 2 * margin))
        self._units_a_pixel = units if units > 1e-12 else 1.0
        middle_x, middle_y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
        self.pixels = {
            name: (
                round(width / 2 + (x - middle_x) / self._units_a_pixel, 2),
                round(height / 2 - (y - middle_y) / self._units_a_pixel, 2),
            )
            for name, (x, y) in points.items()
        }

    def path(self, sheet: Sheet) -> str:
        """Returns the route as an SVG path. Each truck's legs bow differently, so two on the same road both show."""
        points, bow = [self.pixels[site] for site in sheet.sites_among(self.pixels)], 0.03 + 0.02 * (sheet.number % 5)
        curves = (
            f"Q{(x0 + x1) / 2 - bow * (y1 - y0):.2f},{(y0 + y1) / 2 + bow * (x1 - x0):.2f} {x1},{y1}"
            for (x0, y0), (x1, y1) in pairwise(points)
        )
        return "M{},{}".format(*points[0]) + "".join(curves)

    def pins(self, sheet: Sheet) -> list[Pin]:
        """Each site of the route with the numbers of its stops."""
        numbers: dict[str, list[str]] = {}
        for site, number in dict.fromkeys((call.site, call.number) for call in sheet.calls if call.number):
            numbers.setdefault(site, []).append(str(number))
        served = {stop.site for stop in sheet.route.stops if stop.request}
        return [
            Pin(self.pixels[site], ",".join(stops if len(stops) < 4 else [*stops[:2], "…"]), site in served)
            for site, stops in numbers.items()
            if site in self.pixels
        ]

    def ruler(self) -> tuple[float, float]:
        """A round distance, and its length in pixels."""
        most = self._units_a_pixel * self.width / 5
        power = 10.0 ** math.floor(math.log10(most))
        distance = max((step * power for step in (2, 5) if step * power <= most), default=power)
        return distance, round(distance / self._units_a_pixel, 2)

    def labels(self, roles: Mapping[str, list[Role]]) -> Iterator[Label]:
        """Places the sites' names where they overlap nothing. On a large day only those with a role are named."""
        is_small = len(self.pixels) <= _MOST_LABELS
        named = [(name, point) for name, point in self.pixels.items() if is_small or name in roles][:_MOST_LABELS]
        wider = {name: MARK_PITCH * (len(own) - 1) / 2 for name, own in roles.items()}
        taken = [_Area(x - 5 - wider.get(name, 0), y - 5, x + 5 + wider.get(name, 0), y + 5) for name, (x, y) in named]
        for name, (x, y) in named:
            text = shortened(name)
            across, up = _LETTER_WIDTH * len(text) / 2, _LINE_HEIGHT / 2
            aside = across + 9 + wider.get(name, 0)
            for right, down in ((aside, 0), (-aside, 0), (0, -up - 7), (0, up + 7)):
                area = _Area(x + right - across, y + down - up, x + right + across, y + down + up)
                if area.left >= 0 and area.right <= self.width and not any(map(area.overlaps, taken)):
                    taken.append(area)
                    yield Label(text, (x, y), (round(right, 1), down))
                    break
