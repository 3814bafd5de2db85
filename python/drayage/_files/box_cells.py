"""Reads a container's size, equipment and weight from the trade's codes and words."""

import re
from typing import NamedTuple

from drayage._files.cells import THOUSANDS_OR_DECIMAL, Cell, number, text_of

# The carriers' usual codes and words for each kind of equipment. A dry container has none, high cubes included.
_NAMES = {
    None: "dry van standard std general purpose high cube hi highcube st sd dv dc dr dy gp hc hq hw pw h d",
    "reefer": "reefer refrigerated ref rf rh re rt rq rs rc hr rfh rfr hcr rhc hcrf reef nor r",
    "tank": "tank tanker isotank tk tn tg td tnk t",
    "open top": "opentop ot oh ut op oq",
    "flat rack": "flatrack flat platform fr fl fh fq pf pl pc ff flt",
    "hard top": "hardtop ht",
    "open side": "openside os",
    "bulk": "bulk bu bk",
    "ventilated": "ventilated vh vt ve",
    "insulated": "insulated",
}
_EQUIPMENT = {word: kind for kind, words in reversed(_NAMES.items()) for word in words.split()}
_FILLERS = ("container", "cntr", "box", "iso", "x")
_UNITS_OF_TRADE = {"teu": "20", "feu": "40"}
_LONG_CODES = ("hc", "hq", "pw", "dry")
_LENGTH = re.compile(r"(?<![\d.,a-z])(\d\d)(?:[.,]0+)?(?!\d)[ -]?(['\u2019\u2032\xb4]|f(?:ee|oo)?t\b\.?|ft)?")
_CODE_FIRST = re.compile(r"([a-z]{1,2})(\d\d)")
# In ISO 6346 the first character gives the length and the third the kind. Until 1995 the third was a digit.
_ISO = re.compile(r"([1-4lm])[0-9c-flmnp]([a-z])\d")
_ISO_GROUP = re.compile(r"([24lm])[2-9](?=gp|r[ets]|ut|p[flc]|t[ndg]|vh|bu)([a-z])[a-z]")
_OLD_ISO = re.compile(r"([24])[0-5](\d)\d")
_ISO_LENGTHS = {"1": 10, "2": 20, "3": 30, "4": 40, "l": 45, "m": 48}
_ISO_KINDS = {
    **dict.fromkeys("g01"),
    **dict.fromkeys("rh34", "reefer"),
    **dict.fromkeys("tk7", "tank"),
    **dict.fromkeys("u5", "open top"),
    **dict.fromkeys("p6", "flat rack"),
    **dict.fromkeys("bn", "bulk"),
    **{"v": "ventilated", "2": "insulated"},
}

KILOGRAMS = {"kg": 1.0, "lb": 0.45359237, "t": 1000.0}
WEIGHT_UNITS = "kgs?|kilos?|kilograms?|lbs?|pounds?|tonnes?|tons?|mt|t"
_WEIGHT = re.compile(rf"(.*?\d) ?({WEIGHT_UNITS}|#)\.?", re.I)


class Box(NamedTuple):
    size: int | None
    """The length in feet, if the cell has one."""
    equipment: str | None
    """None for a dry container, and if the cell does not say."""
    unknown: str = ""
    """The letters after the size, if they are no known code."""


class Weight(NamedTuple):
    amount: float
    """The number."""
    unit: str | None
    """A key of `KILOGRAMS`, or None if it is not stated."""

    def converted(self, unit: str | None) -> float:
        """Without two units to compare, the amount is taken to be in `unit` already."""
        if unit is None or self.unit in (None, unit):
            return self.amount
        return self.amount * KILOGRAMS[self.unit or unit] / KILOGRAMS[unit]


def box(cell: Cell, decimal: str | None = None) -> Box:
    """Reads a size, a kind of equipment, or both: 40, 40RH, 22G1, "20' open top", "reefer"."""
    text = " ".join(text_of(cell)[:100].lower().split())
    text = _UNITS_OF_TRADE.get(text, re.sub(r"^1 ?x ?", "", text).replace("h/c", "hc"))
    if found := _iso(text, _ISO) or (text[:2] not in ("45", "48") and _iso(text, _ISO_GROUP)):
        return found
    text = " ".join(reversed(code.groups())) if (code := _CODE_FIRST.fullmatch(text)) else text
    length = _LENGTH.search(text)
    rest = text.replace(length[0], " ", 1) if length else text
    rest = re.sub(r"(open|flat|hard)[ -]", r"\1", rest)
    words = [word for word in re.findall(r"[^\W_]+", rest) if word not in _FILLERS]
    kinds = {_EQUIPMENT[word] for word in words if word in _EQUIPMENT} - {None}
    unknown = "".join(word for word in words if word not in _EQUIPMENT)
    feet = int(length[1]) if length else None
    is_code = feet is not None and words == [unknown] and re.fullmatch("[a-z]{1,3}", unknown)
    if (
        len(kinds) > 1
        or (unknown and not is_code)
        or not (len("".join(words)) > 1 if feet is None else 10 <= feet <= 53)
    ):
        expected = "a size from 10 to 53 ft or a kind of container, such as 20, 40HC, 45R1 or reefer"
        raise ValueError(f"must be {expected}, not {text_of(cell)!r}")
    # 45GP and 45RT are ISO codes too, of containers of 40 ft.
    has_code = length and not length[2] and len(words) == 1 and len(words[0]) <= 3
    if has_code and feet not in (10, 20, 30, 40, 53) and not (feet in (45, 48) and words[0] in _LONG_CODES):
        raise ValueError(f"{text_of(cell)!r} may not mean {feet} ft; write the length in feet, such as 20 or 45'")
    return Box(feet, kinds.pop() if kinds else None, unknown.upper())


def sized_box(cell: Cell, decimal: str | None = None) -> Box:
    if (found := box(cell)).size is None:
        raise ValueError(f"must be a size from 10 to 53 ft, such as 20, 40' or 40HC, not {text_of(cell)!r}")
    return found


def usual_box(cell: Cell, decimal: str | None = None) -> Box:
    """Under a header such as Equipment, a number that is no usual length is more likely a unit's."""
    if text_of(cell).isdecimal() and text_of(cell) not in ("10", "20", "30", "40", "45", "48", "53"):
        raise ValueError(f"must be a usual length in feet, such as 20 or 40, not {text_of(cell)!r}")
    return box(cell)


def iso_box(cell: Cell, decimal: str | None = None) -> Box:
    """Under a header that says ISO, 45GP is a container of 40 ft, and 4510 is too."""
    text = text_of(cell).lower()
    return _iso(text, _OLD_ISO) or _iso(text, _ISO_GROUP) or box(cell)


def weight(cell: Cell, decimal: str | None) -> Weight:
    """Reads a number, perhaps with its unit: "42,000 lbs"."""
    if not isinstance(cell, str):
        return Weight(cell, None)
    digits, name = match.groups() if (match := _WEIGHT.fullmatch(cell)) else (cell, "")
    unit = weight_unit(name)
    # No load is weighed to a thousandth of a pound or a kilogram, so in those units 42,000 and 42.000 are thousands.
    if THOUSANDS_OR_DECIMAL.fullmatch(digits) and (unit in ("kg", "lb") or (unit is None and decimal is None)):
        digits = re.sub("[.,]", "", digits)
    return Weight(number(digits, decimal), unit)


def unit_of_weight(cell: Cell, decimal: str | None) -> str | None:
    if not re.fullmatch(rf"(?i)(?:{WEIGHT_UNITS})\.?", text_of(cell)):
        raise ValueError(f"must be kg, lb or t, not {text_of(cell)!r}")
    return weight_unit(text_of(cell))


def weight_unit(name: str) -> str | None:
    return {"": None, "k": "kg", "l": "lb", "p": "lb", "#": "lb"}.get(name[:1].lower(), "t")


def _iso(text: str, form: re.Pattern[str]) -> Box | None:
    if (code := form.fullmatch(text)) is None:
        return None
    is_known = code[2] in _ISO_KINDS
    return Box(_ISO_LENGTHS[code[1]], _ISO_KINDS.get(code[2]), "" if is_known else text[2:].upper())
