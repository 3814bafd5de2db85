"""Parses TOML, and says how to mend the slips that people make in typing it."""

import re
from typing import Any

from drayage._errors import Fault, InputError

# TOML 1.1 allows a time without seconds, but Python's parser does not.
_BARE_TIME = re.compile(r"^([ \t]*[\w-]+[ \t]*=[ \t]*)(\d\d?:\d\d)(?=[ \t]*(?:#.*)?$)", re.MULTILINE)
# Text that was pasted from a page or a mail has no-break spaces, which look like any other.
_BEFORE_VALUE = re.compile(r"^[\w \t\xa0-]*=[ \t\xa0]*", re.MULTILINE)
_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_ENTRY = re.compile(r"\s*([\w -]{1,60})([=:])(.*)")
_CURLY_QUOTES = "\u2018\u2019\u201c\u201d\u201e"

BACKSLASH = (
    "in double quotes a backslash starts an escape; write a Windows path with /, or in single quotes, "
    r"as in 'C:\exports\orders.csv'"
)


def parse_toml(text: str) -> dict[str, Any]:
    # The import is here, because most runs have no settings file.
    import tomllib

    text = _BEFORE_VALUE.sub(lambda start: start[0].replace("\xa0", " "), text)
    try:
        return tomllib.loads(_BARE_TIME.sub(r'\1"\2"', text))
    except tomllib.TOMLDecodeError as error:
        raise InputError([_fault(str(error), text.rstrip().split("\n"))]) from None
    except (RecursionError, ValueError):
        raise InputError("is not valid TOML: a value is nested too deeply, or a number is too long") from None


def _fault(message: str, lines: list[str]) -> Fault:
    position = _POSITION.search(message)
    number = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    line, complaint = lines[number - 1], _POSITION.sub("", message)
    entry = _ENTRY.match(line)
    place = f"line {number}, {entry[1].strip()}" if entry else f"line {number}"
    return Fault(place, _advice(line, entry, complaint) or f"is not valid TOML: {complaint[:1].lower()}{complaint[1:]}")


def _advice(line: str, entry: re.Match[str] | None, complaint: str) -> str | None:
    if "overwrite" in complaint or "twice" in complaint:
        return "is given twice"
    if re.search(r'"[^"]*\\', line):
        return BACKSLASH
    if any(quote in line for quote in _CURLY_QUOTES):
        return 'has curly quotes; write straight ones, as in "06:00"'
    if not entry or entry[2] == ":":
        return 'must be a key, = and a value, as in start = "06:00"' if "Expected '='" in complaint else None
    key, value = entry[1].strip(), entry[3].partition("#")[0].strip()
    if " " in key:
        return f'a key with a space needs quotes, as in "{key}"'
    if not value:
        return "has no value; to leave it out, put # at the start of its line"
    if value.lower() in ("true", "false"):
        return f"write {value.lower()} in lower case"
    if re.fullmatch(r"[\d.]+,[\d,.]+", value):
        return f"write a number with a decimal point and no commas, not {value!r}"
    if value[0] not in "\"'[{":
        quote = "'" if "\\" in value else '"'
        return f"text needs quotes, as in {key} = {quote}{value[:100]}{quote}"
    return None
