"""Turns the values of a settings file into those that the flags of the same names would give."""

import contextlib
import datetime
import os
import re
from pathlib import Path, PureWindowsPath
from typing import Any

from drayage._files.flags import Flag
from drayage._files.toml_text import BACKSLASH
from drayage._model.faults import shown

_ANSWERS = {"true": True, "yes": True, "false": False, "no": False}
_MAY_NAME_A_SHEET = ("sites", "fleet")
# The name of a sheet cannot have a slash, and is unlikely to end like a file's.
_LIKE_A_FILE = re.compile(r"[/\\]|\.(?:csv|tsv|txt|json|xls[xmb]?|ods|gz)$", re.IGNORECASE)


def value_for(flag: Flag, value: Any, folder: Path) -> Any:
    """Paths are taken from `folder`. A value of the wrong kind raises `ValueError`."""
    if isinstance(value, str) and not value.strip():
        raise ValueError("is empty; to leave it out, put # at the start of its line")
    if flag.name == "column":
        return _columns(value)
    if flag.name == "skills" and isinstance(value, list):
        return ", ".join(map(_text, value))
    if flag.name in _MAY_NAME_A_SHEET and _names_a_sheet(value, folder):
        return value
    if flag.kind == list[Path]:
        return [_path(each, folder) for each in (value if isinstance(value, list) else [value])]
    if flag.kind is Path:
        return _path(value, folder)
    if flag.kind is bool:
        return _answer(value)
    return _text(value) if flag.kind is str else _number(value, flag.kind)


def _text(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if type(value) not in (str, int, float):
        raise ValueError(f"must be text in quotes, not {_shown(value)}")
    return str(value)


def _number(value: Any, kind: type[float]) -> float:
    with contextlib.suppress(ValueError, OverflowError):
        if type(value) in (str, int) or (type(value) is float and (kind is float or value.is_integer())):
            return kind(value)
    raise ValueError(f"must be a {'whole ' * (kind is int)}number, not {_shown(value)}")


def _answer(value: Any) -> bool:
    if (word := str(value).strip().lower()) not in _ANSWERS:
        raise ValueError(f"must be true or false, not {_shown(value)}")
    return _ANSWERS[word]


def _columns(value: Any) -> list[str]:
    if not isinstance(value, dict):
        return [_text(entry) for entry in (value if isinstance(value, list) else [value])]
    for header, key in value.items():
        if not isinstance(key, str):
            raise ValueError(
                f"the header {header!r} needs a key in quotes, not {_shown(key)}; "
                "every line below [column] names a header, so other settings go above it"
            )
    return [f"{header}={key}" for header, key in value.items()]


def _names_a_sheet(value: Any, folder: Path) -> bool:
    return isinstance(value, str) and not _LIKE_A_FILE.search(value) and not os.path.isfile(folder / value)


def _path(value: Any, folder: Path) -> Path:
    if not isinstance(value, str) or not value:
        raise ValueError(f"must be the path of a file in quotes, not {_shown(value)}")
    # In "exports\new.csv", TOML reads \n as the end of a line.
    if re.search("[\0-\x1f]", value):
        raise ValueError(f"{value!r} is no path: {BACKSLASH}")
    if os.name != "nt" and not os.path.lexists(folder / value):
        if PureWindowsPath(value).drive and not value.startswith("/"):
            raise ValueError(f"{value!r} is a path on Windows; write it from the folder of the settings file")
        value = value.replace("\\", "/")
    return Path(folder, os.path.expanduser(value))


def _shown(value: Any) -> str:
    if isinstance(value, bool | datetime.date | datetime.time):
        return str(value).lower()
    return "a table" if isinstance(value, dict) else shown(value)
