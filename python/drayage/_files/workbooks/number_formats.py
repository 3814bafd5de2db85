"""Turns a stored number into a cell, by its number format.

A format that only rounds or decorates a number is passed over, so that no digit is lost. One that changes what the
number means is followed: a date, a time, leading zeros, a pattern such as 00":"00, a unit of time or weight, or
a per-cent sign that is only text.
"""

import datetime
import operator
import re
from collections.abc import Callable
from functools import lru_cache, partial

from drayage._files.box_cells import WEIGHT_UNITS
from drayage._files.cells import THOUSANDS_OR_DECIMAL, Cell, text_of
from drayage._files.table import cell_of

Format = Callable[[float], Cell]
_Case = tuple[Callable[[float, float], bool], float, Format]
"""A comparison, its bound, and the format of the numbers that pass it."""

DAY_ZERO = datetime.datetime(1899, 12, 30)
DAY_ZERO_1904 = datetime.datetime(1904, 1, 1)
LONGEST_CODE = 255

# Files name these formats only by number. Those from 27 to 36 and from 50 on are East Asian and Thai.
BUILT_IN = {
    **dict.fromkeys([*range(14, 18), *range(27, 32), 34, 35, 36, *range(50, 59), *range(71, 75), 81], "yyyy-mm-dd"),
    **dict.fromkeys([*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80], "h:mm"),
    **dict.fromkeys([22, 77], "yyyy-mm-dd h:mm"),
    **dict.fromkeys([46, 79], "[h]:mm"),
}

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d+(?:\.\d+)?)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?")
# A bare number is taken for minutes, so these units must stay beside it.
_TIME_UNIT = re.compile(r"(h|hrs?|hours?|std|s|secs?|seconds?|d|days?|[ap]\.?m)\.?", re.IGNORECASE)
_WEIGHT_UNIT = re.compile(rf"({WEIGHT_UNITS})\.?", re.IGNORECASE)
# Thousands may be set apart by a fixed text, in India also in pairs. With leading zeros it is the pattern of an id.
_GROUPED = re.compile(r"(?:#+|0)(?:[\s'\u2019.,][#0]{2,3})*[\s'\u2019.,][#0]{3}")
# Nobody plans in the first year of the calendar, so a number within it is a time that may run past midnight.
_FIRST_YEAR = 367


@lru_cache(maxsize=512)
def number_format(code: str, day_zero: datetime.datetime = DAY_ZERO) -> Format:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code if len(code) <= LONGEST_CODE else ""):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    cases: list[_Case] = []
    for tokens in sections:
        condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        if condition is None:
            # Any further sections only say how negative numbers, zero and text look.
            return partial(_by_case, cases, _section(tokens, day_zero))
        cases.append((_COMPARISONS[condition[1]], float(condition[2]), _section(tokens, day_zero)))
    return partial(_by_case, cases, _plain)


@lru_cache(maxsize=4096)
def iso_days(text: str, day_zero: datetime.datetime) -> float:
    """The number that stands for an ISO 8601 date, time or duration."""
    if span := re.fullmatch(r"(-?)P(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?", text):
        days, hours, minutes, seconds = (float(part or 0) for part in span.groups()[1:])
        return (days + hours / 24 + minutes / 1440 + seconds / 86_400) * (-1 if span[1] else 1)
    if re.match(r"T?\d\d:", text):
        text = f"{day_zero.date()}T{text.removeprefix('T')}"
    # A spreadsheet has no time zones: it shows the clock time as it is written.
    moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
    return (moment - day_zero) / datetime.timedelta(days=1)


def iso_cell(text: str, shown: Format, day_zero: datetime.datetime) -> Cell:
    """A date or a time that Excel stored as text. It is one even if its format is that of a number."""
    days = iso_days(text, DAY_ZERO if text.startswith(("1899", "1900")) else day_zero)
    # Excel counts a 29 February 1900, so its days before that date are off by one.
    days -= text.startswith(("1899-12-31", "1900-01", "1900-02"))
    cell = shown(days)
    return _moment(day_zero, False, days) if cell == _plain(days) else cell


def _by_case(cases: list[_Case], other: Format, number: float) -> Cell:
    if not abs(number) < 1e308:
        return "#NUM!"
    for compare, bound, shown in cases:
        if compare(number, bound):
            return shown(number)
    return other(number)


def _section(tokens: list[str], day_zero: datetime.datetime) -> Format:
    codes = {token.lower() for token in tokens}
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", code) for code in codes):
        return _duration
    places = [index for index, token in enumerate(tokens) if token in _DIGITS or token.lower() == "general"]
    # After a digit, a letter is a unit that lacks its quotes.
    if any(token.lower() in ("y", "m", "d", "h", "s") for token in tokens[: places[0] if places else None]):
        return partial(_moment, day_zero, bool(codes & set("hs")))
    if not places:
        return _plain
    pieces = [_literal(token) for token in tokens]
    before, after = "".join(pieces[: places[0]]), "".join(pieces[places[-1] + 1 :])
    inner = tokens[places[0] : places[-1] + 1]
    # A comma after the digits shows thousands, and the code % hundredths, so the unit is not that of the stored number.
    unit = "" if "," in tokens[places[-1] :] or "%" in codes else _unit(before, after)
    is_whole = not codes & {".", ",", "/", "%", "e+", "e-", "general"}
    shape = "".join(token if token in _DIGITS else _literal(token) for token in inner)
    has_pattern = bool(shape.strip("0#?"))
    # A word that stands apart from the digits, as in "EUR 000", makes them an amount and no id.
    is_amount = bool(after.strip() or (before.strip() and before[-1].isspace()))
    has_zeros = inner.count("0") > 1 and (not is_amount or bool(_TIME_UNIT.fullmatch(after.strip())))
    is_spelt_out = is_whole and (has_pattern or has_zeros) and not _GROUPED.fullmatch(shape)

    def shown(number: float) -> Cell:
        if is_spelt_out and number >= 0 and number % 1 == 0:
            return f"{before}{_in_pattern(int(number), inner)}{after}".strip() or "0"
        return _with_unit(number, unit) if unit else _plain(number)

    return shown


def _unit(before: str, after: str) -> str:
    """The unit among the texts around a number, as it would be typed after it. Empty if there is none."""
    if _TIME_UNIT.fullmatch(after.strip()) or after.strip() == "%":
        return after.rstrip()
    return next((f" {text.strip()}" for text in (after, before) if _WEIGHT_UNIT.fullmatch(text.strip())), "")


def _with_unit(number: float, unit: str) -> str:
    # An added 0 keeps 19.125 from looking like thousands.
    text = text_of(float(number))
    return text + "0" * bool(THOUSANDS_OR_DECIMAL.fullmatch(text)) + unit


def _literal(token: str) -> str:
    """The text that a token shows as it is. Colours, padding and the like show none."""
    if token[0] in "[_*":
        return ""
    return token.strip('"') if token[0] == '"' else token[-1]


def _plain(number: float) -> Cell:
    """A whole number becomes text, so that a long booking number keeps every digit."""
    if isinstance(number, int) or (number.is_integer() and abs(number) < 1e15):
        return str(int(number))
    return number


def _in_pattern(number: int, tokens: list[str]) -> str:
    digits, shown = list(str(number).lstrip("0")), []
    for token in reversed(tokens):
        if token not in _DIGITS:
            shown.append(_literal(token))
        elif digits or token == "0":
            shown.append(digits.pop() if digits else "0")
    return "".join([*digits, *reversed(shown)])


def _duration(days: float) -> Cell:
    try:
        return "-" * (days < 0) + text_of(cell_of(datetime.timedelta(days=abs(days))))
    except OverflowError:
        return "#VALUE!"


@lru_cache(maxsize=4096)
def _moment(day_zero: datetime.datetime, has_time: bool, days: float) -> Cell:
    is_date = not has_time and days >= 1 and days % 1 == 0
    if days < _FIRST_YEAR and not is_date:
        return _duration(days)
    try:
        moment = day_zero + datetime.timedelta(seconds=round(days * 86_400))
    except OverflowError:
        return "#VALUE!"
    return cell_of(moment) if has_time or moment.time() != datetime.time() else str(moment.date())
