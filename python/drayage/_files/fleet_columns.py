"""The columns of a table of trucks or drivers, under our own names and under the trade's."""

from drayage._files.box_cells import WEIGHT_UNITS, weight
from drayage._files.cells import Cell, flag, number, text_of
from drayage._files.clock_cells import duration, long_duration, shift_time
from drayage._files.columns import Column, Columns
from drayage._files.driver_terms import RATES, hourly_cost
from drayage._files.order_columns import name_or_nothing
from drayage._files.sheet import as_text
from drayage._files.skill_cells import SKILL_TERMS, skill_names
from drayage._files.vocabulary import HOURS, NUMBER, Term, Vocabulary
from drayage._files.when_cells import plain_hours, plain_time
from drayage._model.hours import preset_name

NETWORK_KEYS = ("home", "finish", "returns", "max_weight")
FLEET_DESCRIPTION = "with columns such as driver, or name and count, and start and end"


def _count(cell: Cell, decimal: str | None) -> float | None:
    return None if text_of(cell).lower() == "unlimited" else number(cell, decimal)


_COLUMNS = {
    "name": Column(as_text),
    "count": Column(_count, ["trucks"]),
    "start": Column(shift_time, [], ["start", "begin", "from"]),
    "end": Column(shift_time, [], ["end", "until"]),
    **dict.fromkeys(["max_stops", "capacity", "slots", "max_trips", "fixed_cost"], Column(number)),
    "turn": Column(duration),
    "skills": Column(skill_names, ["skill"]),
    **dict.fromkeys(["home", "finish"], Column(name_or_nothing)),
    "returns": Column(lambda cell, _: flag(cell)),
    "max_weight": Column(weight, [], ["weight"]),
    "driver": Column(as_text, ["driver name"]),
    "latest_start": Column(shift_time),
    "hours": Column(lambda cell, _: preset_name(text_of(cell))),
    "max_duration": Column(long_duration, [], ["hours", "hrs"]),
    **dict.fromkeys(["max_driving", "break_after"], Column(long_duration)),
    "break_minutes": Column(duration),
    "hourly_cost": Column(lambda cell, decimal: hourly_cost(number(cell, decimal))),
    **dict.fromkeys(RATES, Column(number)),
}
_MOST = "(?:max|maximum)"
_TERMS = {
    "driver": Term(as_text, [f"driver{NUMBER}|drivers", f"(?:unit|truck|tractor|vehicle)(?:{NUMBER}|name)"]),
    "count": Term(_count, ["quantity|qty"]),
    "home": Term(name_or_nothing, ["(?:home)?(?:yard|base|terminal|depot)|domicile|(?:start|home)(?:location|site)"]),
    "start": Term(plain_time, ["(?:earliest|shift)start(?:time)?|starttime|availablefrom"]),
    "latest_start": Term(plain_time, ["lateststarttime|startby"]),
    "end": Term(plain_time, ["(?:latest|shift)(?:end|finish)(?:time)?|(?:end|finish)time|available(?:until|to)"]),
    "shift": Term(plain_hours, ["shift(?:hours|time)?|workinghours"], r"\d\D+\d"),
    "max_duration": Term(
        long_duration,
        [f"{_MOST}(?:on)?(?:duty|shift|work|daily|duration)?(?:time)?|duty|hours(?:available|left)"],
        units=HOURS,
    ),
    "max_driving": Term(long_duration, [f"{_MOST}?(?:driving|drive)(?:time)?"], units=HOURS),
    "max_weight": Term(
        weight,
        [f"{_MOST}(?:cargo|load)?(?:weight|wt|load)|{_MOST}?payload|weight(?:limit|capacity)"],
        units=WEIGHT_UNITS,
    ),
    "skills": Term(skill_names, ["endorsements?|qualifications?|certifications?"]),
    "status": Term(as_text, ["(?:driver)?status|active|available|working|onduty"]),
    **SKILL_TERMS,
}
FLEET = Vocabulary(Columns(_COLUMNS), _TERMS)
