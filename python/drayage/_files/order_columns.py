"""The columns of a spreadsheet of orders, under our own names and under the trade's."""

import re
from typing import Any

from drayage._files.box_cells import WEIGHT_UNITS, Box, iso_box, sized_box, unit_of_weight, usual_box, weight
from drayage._files.cells import Cell, degrees, flag, number, text_of
from drayage._files.clock_cells import duration
from drayage._files.columns import Column, Columns
from drayage._files.order_limits import chance
from drayage._files.sheet import as_text
from drayage._files.skill_cells import SKILL_TERMS, skill_names
from drayage._files.type_cells import known_type, live_or_drop, type_name, words_of
from drayage._files.vocabulary import HOURS, NUMBER, REMARKS, TIME, Term, Vocabulary
from drayage._files.when_cells import moment, when
from drayage._files.window_cells import windows

ENDS = ("origin", "destination")
END_KEYS = ("earliest", "latest", "service")
"""Each end has these columns, such as `origin_latest`."""
SITE_KEYS = ("turn", "opens", "closes")


def name_or_nothing(cell: Cell, decimal: str | None) -> str:
    """In a column read by `as_text` a dash would be a name, and here it means that there is none."""
    return text_of(cell)


def _alternatives(cell: Cell, decimal: str | None) -> list[dict[str, Any]]:
    """Reads a list such as "import-drop 15; DLO", in which each type may have its own minutes of service."""
    ways = []
    for part in filter(str.strip, re.split(r"[;|/\n]|,(?!\d)", text_of(cell))):
        name, *service = re.split(r"(?=-?\d)", part, maxsplit=1)
        way: dict[str, Any] = {"type": type_name(name.strip(" :=("))}
        ways.append(way | {"service": duration(service[0].strip(" )"), decimal)} if service else way)
    return ways


def _reefer(cell: Cell, decimal: str | None) -> Box:
    return Box(None, "reefer" if flag(cell) else None)


def _quantity(cell: Cell, decimal: str | None) -> int:
    count = number(re.sub(r"(?i) ?x$", "", cell) if isinstance(cell, str) else cell, decimal)
    if count < 0 or count % 1:
        raise ValueError(f"must be a whole number of containers, not {text_of(cell)!r}")
    return int(count)


COORDINATE_COLUMNS = {
    "x": Column(number),
    "y": Column(number),
    "lat": Column(degrees, ["latitude"]),
    "lon": Column(degrees, ["longitude", "lng", "long"]),
}
_PORT_COLUMNS = {
    "id": Column(as_text, ["order id", "request id", "request"]),
    "site": Column(as_text, ["site id"]),
    "type": Column(type_name, ["request type", "order type"]),
    **COORDINATE_COLUMNS,
    "service": Column(duration, ["service time"], ["service", "duration", "dwell"]),
    "earliest": Column(moment, ["earliest time"], ["earliest", "window", "ready", "opens", "open", "start"]),
    "latest": Column(moment, ["latest time"], ["latest", "window", "due", "deadline", "closes", "close", "end"]),
    "demand": Column(number, [], ["demand"]),
    "size": Column(sized_box, ["container size"], ["size"]),
    "line": Column(name_or_nothing, ["shipping line"]),
    "special": Column(lambda cell, _: flag(cell), ["special load"]),
    "alternatives": Column(_alternatives, ["alternative"], ["alternatives", "alternative"]),
    "penalty": Column(number, [], ["penalty"]),
    # It has no other names, because an export's Risk or Service Level means something else.
    "epsilon": Column(chance, [], ["epsilon"]),
}


def _end_column(end: str, key: str) -> Column:
    """It is read like the order's own column, and has that one's other names behind the end's."""
    read, aliases, hints = _PORT_COLUMNS[key]
    return Column(read, [f"{end} {alias}" for alias in aliases], [f"{end} {hint}" for hint in hints])


_NETWORK_COLUMNS = {
    # These come first, so that the header "origin due" is taken to resemble origin_latest, and not latest.
    **{f"{end}_{key}": _end_column(end, key) for end in ENDS for key in END_KEYS},
    **_PORT_COLUMNS,
    "origin": Column(as_text, [], ["origin"]),
    "destination": Column(as_text, [], ["destination"]),
    "weight": Column(weight, [], ["weight"]),
    "turn": Column(duration, ["turn time"], ["turnaround"]),
    "opens": Column(moment, [], ["opens", "open", "opening", "hours"]),
    "closes": Column(moment, [], ["closes", "close", "closing", "hours"]),
}

_APPOINTMENT = "(?:appointment|appt|apt)"
_CONTAINER = "(?:container|cntr|ctr|cont|box)"
_DELIVERY = "(?:delivery|deliver|deliv|del|dlv|(?:customer|consignee|shipper)(?=ap)|(?:un)?loading(?!time$))"
_WEIGHT = "(?:weight|wt|wgt)"
_RETURN = "(?:(?:container|empty)?return|destination|dest)"
_PLACE = "(?:location|loc|site|place|facility|name)"
_RUNNING_GEAR = "(?:chassis|trailer|axle)"
_FROM, _TO = "(?:from|start|begin|open|opens|earliest)", "(?:to|until|end|close|closes|latest|by)"
# A cell like one of these was meant as a time. "Call ahead" and "9 Oak Avenue" were not.
_TIME_LIKE = "|".join(
    [
        r"^\d{1,4}(?:[.,]\d+)?$|^\d{10,13}$",  # 830, or a timestamp
        r"\d[:.h]\d\d|\d ?[ap]\.?m\b",  # 8:30, 8 AM
        r"\d ?[-/] ?\d|\d \w+\.? 20\d\d",  # 8-10, 28 Dez 2026
        r"\b(?:by|at|after|before|from|until) \d",
    ]
)


def _times(*headers: str) -> Term:
    return Term(when, [f"(?:{header}){TIME}" for header in headers], _TIME_LIKE, yields=False)


def _window(prefix: str, place: str, *, is_implied: bool = False) -> dict[str, Term]:
    """The three columns of an appointment. If the place `is_implied`, a header need not name it."""
    alone = f"|{_APPOINTMENT}|(?:time)?window|timeslot" if is_implied else ""
    head, whole = f"{place}{TIME}{_APPOINTMENT}?{alone}", f"{place}(?:{_APPOINTMENT}|date|time|dt|window|slot){alone}"
    return {
        f"{prefix}earliest": _times(f"(?:{head}){TIME}{_FROM}", f"earliest(?:{head})"),
        f"{prefix}latest": _times(f"(?:{head}){TIME}{_TO}", f"latest(?:{head})"),
        f"{prefix}appointment": _times(whole),
    }


_PORT_TERMS = {
    "id": Term(
        as_text, [f"(?:{name}){NUMBER}" for name in (_CONTAINER, "load", "ref|reference", "order|job|shipment")]
    ),
    "type": Term(
        known_type,
        ["(?:load|move|movement|job|shipment)type|move", "direction|imp(?:ort)?(?:or)?exp(?:ort)?|ie"],
        REMARKS,
        yields=False,
    ),
    "live_drop": Term(words_of, ["live(?:or)?drop|drop(?:or)?live|ld|(?:delivery|unload|service)type"], REMARKS),
    "live": Term(lambda cell, _: live_or_drop(cell, "live", "drop"), ["live(?:unload|load)?"], REMARKS),
    "drop": Term(lambda cell, _: live_or_drop(cell, "drop", "live"), ["drop(?:and)?(?:hook|pick)?"], REMARKS),
    "site": Term(as_text, [f"(?:delivery|del|dlv){_PLACE}|warehouse{_PLACE}?|(?:ship|deliver)to{_PLACE}?"]),
    "consignee": Term(as_text, [f"(?:consignee|receiver){_PLACE}?"]),
    "shipper": Term(as_text, [f"shipper{_PLACE}?"]),
    "customer": Term(as_text, [f"(?:consignee(?:or)?shipper|shipper(?:or)?consignee){_PLACE}?", f"customer{_PLACE}?"]),
    "service": Term(duration, ["(?:service|dwell)(?:time|duration)?"], r"^\d", HOURS),
    "date": Term(
        when, [f"(?:service|move|dispatch|plan|planned|scheduled?|work)?date{TIME}"], REMARKS, among_values=r"\d"
    ),
    "deliver_by": _times(f"{_DELIVERY}by"),
    **_window("", _DELIVERY, is_implied=True),
    "iso_code": Term(iso_box, ["iso(?:code|type|sizetype)?"], r"^\d\d[a-z]\w$", among_values="."),
    "reefer": Term(_reefer, ["reefer|refrigerated"], REMARKS),
    "equipment": Term(
        usual_box,
        [f"{_CONTAINER}?(?:size|sz)(?:and)?(?:type|tp)?|{_CONTAINER}type|(?:equipment|equip|eq)(?:size)?(?:type)?"],
        rf"^(?!.*{_RUNNING_GEAR})(?:[24][05]|53)(?!\d)",
        among_values=rf"^(?!.*{_RUNNING_GEAR}).*\d",
    ),
    "line": Term(
        name_or_nothing,
        [
            "(?:ssl|ssco|steamship|(?:steamship|ss)line|oceancarrier|shippingline)(?:name|code|scac)?",
            f"{_CONTAINER}?owner",
        ],
    ),
    "status": Term(as_text, ["(?:order|load|job|move|dispatch|container)?status"]),
    "cancelled": Term(lambda cell, _: "cancelled" * flag(cell), ["(?:is)?(?:cancell?ed|void)"], REMARKS),
    "hold": Term(lambda cell, _: "on hold" * flag(cell), ["(?:on|customs|freight)?hold"], REMARKS),
    "quantity": Term(_quantity, [f"(?:{_CONTAINER})?(?:quantity|qty)|(?:no|number)ofcontainers"], REMARKS),
    "windows": Term(lambda cell, _: windows(text_of(cell)), ["(?:time)?windows"], REMARKS, among_values=r"\d"),
    "street_turn": Term(lambda cell, _: flag(cell), ["streetturn(?:allowed)?"], REMARKS),
    "needs": Term(skill_names, ["needs?|requires|(?:required)?skills?|skills(?:required|needed)"]),
    **SKILL_TERMS,
}
_NETWORK_TERMS = {
    **_PORT_TERMS,
    "origin": Term(as_text, [f"(?:pickup|pu|origin)(?:{_PLACE}|terminal)?"]),
    "destination": Term(as_text, [f"{_RETURN}(?:{_PLACE}|terminal|depot)?"]),
    "terminal": Term(as_text, [f"(?:marine|port|rail)?terminal{_PLACE}?|pier|ramp"]),
    "empty_depot": Term(as_text, [f"(?:empty)?depot{_PLACE}?|emptypickup{_PLACE}?"]),
    **_window("origin_", "(?:pickup|pu|origin)"),
    **_window("destination_", _RETURN),
    "terminal_appointment": _times(f"(?:terminal|gate|port){_APPOINTMENT}"),
    "available": _times("(?:available|avail|availability|release|released)(?:from|on)?"),
    "last_free_day": _times("lastfreeday|lastfree|lfd"),
    "earliest_return": _times("erd|earliestreceiving"),
    "cut_off": _times("(?:port|cargo|cy|gate|vessel)?(?:cutoff|closing)"),
    "weight": Term(
        weight, [f"(?:gross|total){_WEIGHT}|vgm", f"(?:cargo|{_CONTAINER})?{_WEIGHT}|(?=lb|kg)"], r"\d", WEIGHT_UNITS
    ),
    "weight_unit": Term(unit_of_weight, [f"{_WEIGHT}(?:units?|uom)|uom"], REMARKS),
}

PORT_DAY = Vocabulary(Columns(_PORT_COLUMNS), _PORT_TERMS)
NETWORK_DAY = Vocabulary(Columns(_NETWORK_COLUMNS), _NETWORK_TERMS)
