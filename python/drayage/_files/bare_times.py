"""Judges the numbers that stand alone where a time belongs. They could be minutes, hours or clock times."""

import re
from collections.abc import Sequence

from drayage._files.cells import text_of
from drayage._files.clock_cells import hours_or_minutes, military_time
from drayage._files.offers import Offer
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named
from drayage._io.notes import note
from drayage._model.times import format_time

# 8.30 and 08.15 look like clock times, because nobody writes a number of minutes with such a zero.
_DOTTED_CLOCK = re.compile(r"\d\d?[.,][0-5]0|0\d[.,][0-5]\d")
_AS_CLOCK = " If they are clock times, write them like 8:00."


def _bare(cells: Sequence[tuple[int, Offer]]) -> list[tuple[int, Offer, float]]:
    return [(row, offer, offer.value[0].minutes) for row, offer in cells if offer.value[0].is_bare]


def check_own_numbers(sheet: TradeSheet, cells: Sequence[tuple[int, Offer]]) -> None:
    """Under our own headers a number is minutes. It is refused if it may be an hour."""
    bare = _bare(cells)
    # A textbook day has x and y, whole numbers and no clock times. Only there does a small number surely mean minutes.
    is_real_day = (
        "lat" in sheet.keys or sheet.is_export or len(bare) < len(cells) or any(value % 1 for *_, value in bare)
    )
    all_are_small = all(value <= 24 for *_, value in bare)
    for row, offer, value in bare:
        if 0 < value <= 24 and ((is_real_day and all_are_small) or _DOTTED_CLOCK.fullmatch(text_of(offer.cell))):
            sheet.complain(row, offer.header, hours_or_minutes(offer.cell))
    if _could_be_military(bare):
        _note_numbers(bare, "minutes after midnight", _AS_CLOCK)


def are_military(sheet: TradeSheet, cells: Sequence[tuple[int, Offer]]) -> bool:
    """Under the trade's headers, 800 is 08:00 if every number could be a clock time."""
    bare = _bare(cells)
    is_military = _could_be_military(bare) and "x" not in sheet.keys
    if is_military:
        _note_numbers([(row, offer, military_time(value) or 0) for row, offer, value in bare], "clock times")
    elif any(text_of(offer.cell)[0] == "0" and len(text_of(offer.cell)) == 4 for _, offer in cells):
        for row, offer, value in bare:
            if military_time(value) is None:
                sheet.complain(row, offer.header, f"{text_of(offer.cell)!r} is no clock time like the others")
        return True
    elif bare:
        _note_numbers(bare, "minutes after midnight", _AS_CLOCK)
    return is_military


def _could_be_military(bare: Sequence[tuple[int, Offer, float]]) -> bool:
    return any(value >= 100 for *_, value in bare) and all(military_time(value) is not None for *_, value in bare)


def _note_numbers(bare: Sequence[tuple[int, Offer, float]], meaning: str, advice: str = "") -> None:
    _, offer, minutes = next((each for each in bare if each[2] >= 100), bare[0])
    rows = rows_named({row: None for row, *_ in bare})
    note(f"The numbers in {rows} are read as {meaning}: {text_of(offer.cell)} is {format_time(minutes)}.{advice}")
