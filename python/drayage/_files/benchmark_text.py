"""Parses the text of a Solomon or VRPLIB instance into its keywords and sections."""

import re
from typing import Any

import numpy as np

from drayage._errors import Fault, InputError
from drayage._model.matrix import Floats

Instance = dict[str, Any]
"""The keywords and the sections, by their names in lower case and without "_SECTION"."""

# The numbers run up to the next keyword or the end of the text.
_EDGE_WEIGHTS = re.compile(
    r"^[ \t]*EDGE_WEIGHT_SECTION[ \t:]*(.*?)(?=^[ \t]*(?:[A-Z][A-Z_]{2}|\w+_SECTION)|\bEOF\b|\Z)", re.M | re.S
)
_UNNUMBERED = ("edge_weight", "depot", "display_data")


def is_benchmark(text: str) -> bool:
    return (
        is_solomon(text)
        or re.search(r"^ *(DIMENSION|EDGE_WEIGHT_TYPE|TYPE)[ \t]*:[^,;\n]*$", text[:2000], re.M) is not None
    )


def is_solomon(text: str) -> bool:
    return re.search(r"^ *VEHICLE\s+NUMBER\s+CAPACITY", text[:2000], re.M) is not None


def parsed(text: str) -> Instance:
    """`edge_weight` is left as text, because vrplib knows only two of its layouts."""
    from vrplib.parse import parse_solomon, parse_vrplib

    solomon = is_solomon(text)
    _check_lines(text, solomon)
    weights = {}
    if section := _EDGE_WEIGHTS.search(text):
        weights, text = {"edge_weight": section[1]}, text[: section.start()] + text[section.end() :]
    try:
        instance: Instance = (parse_solomon if solomon else parse_vrplib)(text, compute_edge_weights=False)
    except (ValueError, RuntimeError, IndexError, TypeError, OverflowError) as error:
        raise InputError(f"is not a valid {'Solomon' if solomon else 'VRPLIB'} file: {error}") from None
    return instance | weights | ({"dimension": len(instance["node_coord"])} if solomon else {})


def place_of(instance: Instance, key: str) -> str:
    """The name that the file has for a keyword or a section."""
    return key.upper() if np.isscalar(instance.get(key)) else f"{key.upper()}_SECTION"


def numbers_of(instance: Instance, key: str, count: int, unit: str, width: int = 1) -> Floats:
    """A row of `width` numbers for each of `count` nodes or vehicles. A keyword gives all of them the same number."""
    value = instance[key]
    try:
        return np.array([value] * count if np.isscalar(value) else value, dtype=np.float64).reshape(count, width)
    except (ValueError, OverflowError):
        cause = f"must have {width} number{'s' * (width > 1)} for each of the {count} {unit}"
        raise InputError([Fault(place_of(instance, key), cause)]) from None


def _check_lines(text: str, solomon: bool) -> None:
    """Refuses what vrplib would misread.

    It ignores the number that begins a line, keeps the last of two keywords, and reads a Solomon non-integer as -1.
    """
    expected, unit, seen = None, "node", set()
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if not words or words[0].startswith("#"):
            continue
        if solomon and "XCOORD." in words:
            expected = 0
        elif not solomon and words[0] == "EOF":
            break
        elif not solomon and (":" in line or "_SECTION" in line):
            name = line.split(":")[0].split(maxsplit=1)[:1]
            key = "".join(name).lower().removesuffix("_section")
            if key in seen and key not in ("comment", "name"):
                raise InputError([Fault(f"line {number}", f"gives {key.upper()} a second time")])
            seen.add(key)
            expected = 1 if "_SECTION" in words[0] and key not in _UNNUMBERED else None
            unit = "vehicle" if key.startswith("vehicles") or key == "capacity" else "node"
        elif expected is not None:
            if words[0] != str(expected):
                raise InputError([Fault(f"line {number}", f"must be that of {unit} {expected}, not {words[0]!r}")])
            if solomon and (len(words) != 7 or not all(re.fullmatch(r"-?[0-9]{1,15}", word) for word in words)):
                raise InputError([Fault(f"line {number}", "must have seven whole numbers")])
            expected += 1
    if solomon and (expected or 0) < 2:
        raise InputError("is not a valid Solomon file: it needs a line for the depot, and one for each customer")
