"""Which box sits where on the chassis."""

from collections.abc import Iterator

from drayage._model.plan import Box
from drayage._report.sheet import Sheet


def slots_of(sheet: Sheet) -> Iterator[list[Box | None]]:
    """Yields the boxes and free slots (None) after each call. A box keeps its slot, and one of 40 ft fills both."""
    places: list[Box | None] = []
    for call in sheet.calls:
        boxes = list(call.stop.load)
        free = sheet.slots - sum(box.size // 20 for box in boxes)
        fresh: list[Box | None] = [*boxes, *[None] * free]
        moved = len(fresh) == len(places) == 2 and _kept(fresh[::-1], places) > _kept(fresh, places)
        places = fresh[::-1] if moved else fresh
        yield places


def _kept(now: list[Box | None], before: list[Box | None]) -> int:
    return sum(new == old for new, old in zip(now, before, strict=True))
