"""Parses JSON, refusing what the standard parser lets pass or chokes on."""

import json
import re
from pathlib import Path
from typing import Any

from drayage._errors import Fault, InputError
from drayage._io.text import line_and_column
from drayage._limits import MAX_JSON_DEPTH, MAX_JSON_PARTS, enforce

# The closing quote is optional. Otherwise a string that never ends would be scanned again from each quote in it.
_STRING_OR_BRACKET = re.compile(r'("(?:[^"\\]++|\\.)*+"?)(\s*+:)?|[\[\]{}]', re.DOTALL)
_MOST_DUPLICATES_LISTED = 50
_HINTS = {
    "'": "JSON needs double quotes",
    "\u201c": "JSON needs straight double quotes",
    "/": "JSON has no comments",
    "#": "JSON has no comments",
    "": "the file ends too early",
}


def is_json(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".json" or re.match(r'\s*+(\{|\[\s*+[\[\]{"])', text) is not None


def parse_json(text: str) -> Any:
    """The parsed data. NaN is let through, because the model refuses it and can say which request it belongs to."""
    enforce("", text.count("[") + text.count("{") + text.count('"') // 2, MAX_JSON_PARTS, "lists, objects and texts")
    duplicates = _scan(text)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError([Fault(line_and_column(text, error.pos), _cause(text, error))]) from None
    except ValueError:
        raise InputError("has a number with thousands of digits") from None
    if duplicates:
        raise InputError(duplicates)
    return data


def _scan(text: str) -> list[Fault]:
    """Bounds the nesting, and finds keys that are given twice, of which the parser would keep only the last."""
    open_keys: list[set[str]] = []
    duplicates: list[Fault] = []
    for token in _STRING_OR_BRACKET.finditer(text):
        if token[0] in "[{":
            open_keys.append(set())
            if len(open_keys) > MAX_JSON_DEPTH:
                enforce(line_and_column(text, token.start()), len(open_keys), MAX_JSON_DEPTH, "levels of nesting")
        elif token[0] in "]}":
            del open_keys[-1:]
        elif token[2] and open_keys:
            key = _unescaped(token[1])
            if key in open_keys[-1] and len(duplicates) < _MOST_DUPLICATES_LISTED:
                duplicates.append(Fault(line_and_column(text, token.start()), f"the key {key!r} is given twice"))
            open_keys[-1].add(key)
    return duplicates


def _unescaped(string: str) -> str:
    try:
        return str(json.loads(string)) if "\\" in string else string[1:-1]
    except ValueError:
        return string


def _cause(text: str, error: json.JSONDecodeError) -> str:
    found = text[error.pos : error.pos + 1]
    if found in ("]", "}") and text[: error.pos].rstrip().endswith(","):
        return f"not valid JSON: no comma is allowed before {found!r}"
    message = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"not valid JSON: {_HINTS.get(found) or message[0].lower() + message[1:]}"
