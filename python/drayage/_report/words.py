"""How every output says the same thing."""

import re
from collections.abc import Iterable

from drayage._model.plan import Action, Box, Cause, Stop
from drayage._model.request import Request
from drayage._model.times import format_time

ACTIONS = {
    "visit": "visit",
    "empty-pickup": "pick up empty",
    "empty-drop": "drop empty",
    "export-pickup": "pick up export",
    "import-drop": "drop import",
    "export-live": "live load",
    "import-live": "live unload",
}

EXCHANGES: dict[Action, str] = {"take": "take", "hand-in": "hand in"}

NO_CHANGES = "no order has changed its truck, and none is new, cancelled or late"
CAUSES: dict[Cause, str] = {
    "impossible": "proven impossible",
    "no-truck": "no truck left",
    "penalty": "penalty paid",
    "not-placed": "not placed",
}

_LONGEST_LABEL = 22

# This matches controls, line separators, marks that reorder the text around them, and what UTF-8 or XML cannot hold.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str, keep: str = "") -> str:
    """Spells control characters as escapes, so that they cannot act on a terminal or a file. Those in `keep` stay."""
    return _UNSAFE.sub(lambda match: match[0] if match[0] in keep else ascii(match[0])[1:-1], text)


def cell_text(text: str) -> str:
    """The text for a cell of a file, which keeps tabs and line breaks, those of Windows too."""
    return visible(text.replace("\r\n", "\n"), keep="\n\t")


def shortened(name: str) -> str:
    """Cuts a name to what a label in a picture has room for."""
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"


def clock(minutes: float | None) -> str:
    return "" if minutes is None else format_time(minutes)


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,} h {rest:02} min" if hours else f"{rest} min"


def distance(km: float) -> str:
    return f"{km:,.1f} km"


def window(earliest: float | None, latest: float | None) -> str:
    if earliest is None:
        return "" if latest is None else f"by {clock(latest)}"
    return f"from {clock(earliest)}" if latest is None else f"{clock(earliest)}-{clock(latest)}"


def windows(request: Request) -> list[str]:
    """Each of the request's `windows`, or else its one window, which is blank if it has none."""
    if request.windows is None:
        return [window(request.earliest, request.latest)]
    return [window(*times) or "any time" for times in request.windows]


def weight(amount: float) -> str:
    return f"{amount:,.12g}"


def percent(share: float | None, digits: int = 1) -> str:
    """Formats a share. A tiny one reads "<0.1%", because "0.0%" would claim that there is none."""
    if share is None:
        return ""
    least = 10.0**-digits
    return f"<{least:.{digits}f}%" if 0 < 100 * share < least else f"{share:.{digits}%}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def box_words(box: Box, with_size: bool = True) -> str:
    """Describes a container. A loaded one is named by its request, and an empty by its line and any request."""
    name = box.request and f"({box.request})" if box.content == "empty" else box.request
    return " ".join(filter(None, [_kind_of(box, with_size), name]))


def exchanged_words(stop: Stop) -> str:
    """Describes the container that an exchange moves, in words that the id of its request completes."""
    if stop.box is None:
        return ""
    is_named_empty = stop.box.content == "empty" and stop.box.request
    return _kind_of(stop.box, True) + ((" for" if stop.action == "take" else " from") if is_named_empty else "")


def _kind_of(box: Box, with_size: bool) -> str:
    line = box.line if box.content == "empty" else None
    words = [
        f"{box.size}'" if with_size else None,
        "special" if box.special else None,
        box.equipment,
        box.content,
        line,
    ]
    return " ".join(filter(None, words))


def load_words(load: Iterable[Box]) -> str:
    return " + ".join(map(box_words, load))
