"""The colours that the page, the plots and the notebook share."""

from typing import Literal, NamedTuple

from drayage._report.roles import Role

Activity = Literal["loaded", "empty", "wait", "break", "serve", "port", "hand-in", "take", "turn"]

# Each activity has a legend and a colour. The colours differ in lightness, so that they stay apart in grey print.
ACTIVITIES: dict[Activity, tuple[str, str]] = {
    "loaded": ("drive", "#2b5c9c"),
    "empty": ("drive empty", "#9dbde4"),
    "wait": ("wait", "#f3d58a"),
    "break": ("break", "#c2527f"),
    "serve": ("serve", "#3aa584"),
    "port": ("turn at port", "#b9bec7"),
    "hand-in": ("hand in", "#6d2a8c"),
    "take": ("take", "#e8710a"),
    "turn": ("turn", "#b9bec7"),
}
_ONLY_ON_NETWORK_DAYS = ("hand-in", "take", "turn")
INK = "#1b2533"
ALARM = "#c62f2f"
CALM = "#8b95a3"


class Mark(NamedTuple):
    """How a map marks a role. The outline is a polygon about the origin, in pixels, with y downwards."""

    legend: str
    colour: str
    outline: tuple[tuple[float, float], ...]


_SQUARE = ((-6, -6), (6, -6), (6, 6), (-6, 6))
# The shapes differ, so that they stay apart in grey print.
MARKS: dict[Role, Mark] = {
    "port": Mark("port", INK, _SQUARE),
    "terminal": Mark("terminal", INK, _SQUARE),
    "depot": Mark("depot", "#6d2a8c", ((0, -8), (8, 6), (-8, 6))),
    "yard": Mark("yard", "#8a5a00", ((0, -8), (7, -2), (5, -2), (5, 6), (-5, 6), (-5, -2), (-7, -2))),
    "customer-end": Mark("customer with exchanges", "#52607a", ((0, -6.5), (6.5, 0), (0, 6.5), (-6.5, 0))),
}
MARK_PITCH = 14
"""The pixels between the marks of a site with several roles, which stand side by side."""

_TRUCKS = ("#2b6cb0", "#d9730d", "#1f8a62", "#b83280", "#6b4fbb", "#0e8fa3", "#8c6239", "#7a8b16", "#52607a", "#d1495b")


def activities_of(*, is_network: bool) -> dict[Activity, tuple[str, str]]:
    """The activities that this kind of day can have."""
    absent = ("port",) if is_network else _ONLY_ON_NETWORK_DAYS
    return {activity: look for activity, look in ACTIVITIES.items() if activity not in absent}


def shifts_of(roles: list[Role]) -> list[tuple[Role, float]]:
    """Each role of a site, with the pixels by which its mark stands to the right of the site."""
    return [(role, MARK_PITCH * (place - (len(roles) - 1) / 2)) for place, role in enumerate(roles)]


def truck_colour(number: int) -> str:
    return _TRUCKS[(number - 1) % len(_TRUCKS)]
