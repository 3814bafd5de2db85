"""Which box sits where on the chassis."""

from collections.abc import Iterator

from drayage._model.plan import Box
from drayage._model.request import slots_for
from drayage._report.sheet import Sheet


def slots_of(sheet: Sheet) -> Iterator[list[Box | None]]:
    """Yields the boxes and free slots (None) after each line. A box keeps its slot, and a long one fills both."""
    places: list[Box | None] = []
    for call in sheet.lines:
        boxes = list(call.stop.load)
        free = sheet.truck.slots - sum(slots_for(box.size) for box in boxes)
        fresh: list[Box | None] = [*boxes, *[None] * free]
        moved = len(fresh) == len(places) == 2 and _kept(fresh[::-1], places) > _kept(fresh, places)
        places = fresh[::-1] if moved else fresh
        yield places


def _kept(now: list[Box | None], before: list[Box | None]) -> int:
    return sum(new == old for new, old in zip(now, before, strict=True))
