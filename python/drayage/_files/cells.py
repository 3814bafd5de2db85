"""Reads the values in a table's cells, as people type them. What could mean two things raises `ValueError`."""

import math
import re
import unicodedata
from collections.abc import Iterable

Cell = str | float
"""Text without outer spaces, or a number that the file itself marks as one."""

_NOTHING = {"", "-", "\u2013", "\u2014", "n/a", "na", "none", "null"}
_FLAGS = {
    **dict.fromkeys(["true", "yes", "y", "x", "1", "wahr", "ja", "vrai", "oui", "vero", "verdadero", "si", "sì"], True),
    **dict.fromkeys(["false", "no", "n", "0", "falsch", "nein", "faux", "non", "falso"], False),
}
_SIGNS = str.maketrans({"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'", "\uff0e": "."})
# Each decimal mark has its pattern: digits, perhaps in groups of three, then perhaps a fraction and an exponent.
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d+|(?=[{mark}]\d))(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
# Most numbers are digits around one mark. Only with three digits after it could the mark separate thousands.
_PLAIN_DECIMAL = re.compile(r"\d{1,15}([.,])(?:\d{4,}|\d\d?)", re.ASCII)
THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
"""A number that has a value under either decimal mark."""
_FORMULA_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|UNCALCULATED)!)")


def is_blank(cell: Cell) -> bool:
    """Whether the cell is empty, or has a dash or a word that says so."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def formula_error(cell: Cell) -> str | None:
    """The cause to report, if the cell holds what a spreadsheet shows for a formula that failed."""
    if _FORMULA_ERROR.fullmatch(text_of(cell)):
        return f"has a formula without a result ({cell}); put it right and save from a spreadsheet"
    return None


def text_of(cell: Cell) -> str:
    """A number as a spreadsheet shows it: 7, not 7.0."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"


def spelling_aside(name: str) -> str:
    """What is left of a name without its case, its spaces, a closing full stop, and the way its accents are stored."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def flag(cell: Cell) -> bool:
    if (value := _FLAGS.get(text_of(cell).lower())) is None:
        raise ValueError(f"must be yes or no, not {text_of(cell)!r}")
    return value


def plain_decimal(text: str) -> float | None:
    """The value of a text such as 24.58 or 24,58, or None for any other. It spares long tables the full rules."""
    return float(text.replace(",", ".")) if _PLAIN_DECIMAL.fullmatch(text) else None


def number(cell: Cell, decimal: str | None) -> float:
    """The cell's value. `decimal` is the file's decimal mark, if known, and decides only cases such as 1,234."""
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return float(cell)
    if (plain := plain_decimal(cell.removeprefix("-"))) is not None:
        return -plain if cell[0] == "-" else plain
    readings = _readings(cell)
    if not readings:
        raise ValueError(f"must be a number, not {cell!r}")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal is None:
        low, high = sorted(readings.values(), key=abs)
        raise ValueError(f"{cell!r} could be {low:g} or {high:g}; name the decimal mark with the option decimal")
    return readings[decimal]


def degrees(cell: Cell, decimal: str | None) -> float:
    """A latitude or longitude. Degrees never reach a thousand, so any mark in the cell is the decimal one."""
    return number(cell.removesuffix("°"), "," if "," in cell else ".") if isinstance(cell, str) else cell


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marks: set[str] = set()
    for text in (cell for cell in cells if isinstance(cell, str)):
        if plain := _PLAIN_DECIMAL.fullmatch(text.removeprefix("-")):
            marks.add(plain[1])
        elif not THOUSANDS_OR_DECIMAL.fullmatch(text) and len(readings := _readings(text)) == 1:
            marks.update(readings)
    return marks


def _readings(text: str) -> dict[str, float]:
    """The value that the text has under each decimal mark with which it is a number."""
    text = text.translate(_SIGNS).strip("$€£ ")
    values = {
        mark: float(re.sub(rf"[^\deE+{mark}-]", "", text).replace(",", "."))
        for mark, pattern in _NUMBER.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}
