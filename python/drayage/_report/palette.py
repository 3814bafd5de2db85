"""The colours that the page, the plots and the notebook share."""

from typing import Literal

Activity = Literal["loaded", "empty", "wait", "serve", "port"]

# Each activity has a legend and a colour. The colours differ in lightness, so that they stay apart in grey print.
ACTIVITIES: dict[Activity, tuple[str, str]] = {
    "loaded": ("drive", "#2b5c9c"),
    "empty": ("drive empty", "#9dbde4"),
    "wait": ("wait", "#f3d58a"),
    "serve": ("serve", "#3aa584"),
    "port": ("turn at port", "#b9bec7"),
}
INK = "#1b2533"
ALARM = "#c62f2f"

_TRUCKS = ("#2b6cb0", "#d9730d", "#1f8a62", "#b83280", "#6b4fbb", "#0e8fa3", "#8c6239", "#7a8b16", "#52607a", "#d1495b")


def truck_colour(number: int) -> str:
    return _TRUCKS[(number - 1) % len(_TRUCKS)]
