"""Presets for the usual legal limits on a driver's day. `docs/drivers.md` has their sources and what they leave out."""

from collections.abc import Mapping
from typing import Any

from drayage._errors import Fault, InputError
from drayage._model.faults import shown
from drayage._model.truck import Truck

PRESETS: Mapping[str, Mapping[str, Any]] = {
    # 49 CFR 395.3(a)(2) and (a)(3).
    "us": {"max_duration": 14 * 60, "max_driving": 11 * 60, "breaks": {"after": 8 * 60, "minutes": 30}},
    # 49 CFR 395.1(e)(1). Section 395.3(a)(3)(ii) spares these drivers the break.
    "us-short-haul": {"max_duration": 14 * 60, "max_driving": 11 * 60},
    # Regulation (EC) 561/2006, articles 6(1) and 7. The daily rest of article 8(2) leaves 13 of 24 hours.
    "eu": {"max_duration": 13 * 60, "max_driving": 9 * 60, "breaks": {"after": 270, "minutes": 45}},
}


def with_hours(truck: Truck, preset: str) -> Truck:
    """A copy of the truck with the usual legal limits on a driver's day: "us", "us-short-haul" or "eu".

    The preset gives `max_duration`, `max_driving` and `breaks`. Any of these that the truck already has is kept. It is
    a planning aid for one day of a rested driver, and leaves out weekly limits and rules on working time.
    """
    if not isinstance(truck, Truck):
        raise InputError([Fault("truck", f"must be a Truck, not {type(truck).__name__}")])
    try:
        limits = PRESETS[preset_name(preset)]
    except ValueError as error:
        raise InputError([Fault("preset", str(error))]) from None
    return truck.replace(**{key: value for key, value in limits.items() if getattr(truck, key) is None})


def preset_name(given: object) -> str:
    """The key in `PRESETS` for a name such as "US short haul"."""
    name = "-".join(given.lower().replace("_", " ").split()) if isinstance(given, str) else ""
    if name not in PRESETS:
        names = " or ".join(map(repr, PRESETS))
        raise ValueError(f"must be {names}, not {shown(given)}; other limits are max_duration, max_driving and breaks")
    return name
