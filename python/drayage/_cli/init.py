"""`drayage init`"""

import json
import os
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from drayage import Fault, InputError
from drayage._cli.streams import complain
from drayage._files.flags import FLAGS, READ_PANELS, SOLVE_FLAGS, Flag

_TEMPLATES = Path(__file__).with_name("templates")
_TABLES = ("orders", "sites", "fleet")
_SWITCHED_ON = (*_TABLES, "output")
_FOR_TRAFFIC = ("traffic", "law")
_PREFACE = r"""# Settings for drayage. To plan a day: drayage solve --settings settings.toml
#
# Each key is a flag of that command, and a flag overrides it. To use a line, remove the # in front of it;
# its value is only an example. Paths start at the folder of this file. Write a Windows path in single
# quotes, as in 'C:\exports\orders.csv'.
#
# The tables that drayage init wrote are synthetic. Put your own in their place. If the orders are in a
# workbook, sites and fleet may name its other sheets.
"""


def init(folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="It is made if need be.")]) -> None:
    """Write a settings file, and synthetic orders, sites and drivers to start from. No file is overwritten."""
    files = {name: (_TEMPLATES / name).read_text("utf-8") for name in (FLAGS[key].example for key in _TABLES)}
    files["settings.toml"] = settings_text()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        written = [name for name, text in files.items() if _create(folder / name, text)]
    except OSError as error:
        cause = "is a file, not a folder" if os.path.isfile(folder) else f"cannot be written: {error.strerror}"
        raise InputError([Fault(str(folder), cause)]) from None
    if written:
        complain("wrote", ", ".join(str(folder / name) for name in written))
    for name in files:
        if name not in written:
            complain("note", f"{folder / name} exists, and was left as it is")
    print(f"To plan the day: drayage solve --settings {_for_shell(folder / 'settings.toml')}", flush=True)


def settings_text() -> str:
    parts = [_PREFACE, *_entries(FLAGS[name] for name in _SWITCHED_ON)]
    parts += [
        "# ---- To limit the risk of being late, use both ----\n",
        *_entries(FLAGS[name] for name in _FOR_TRAFFIC),
    ]
    for panel, flags in {"Solving": SOLVE_FLAGS, **READ_PANELS}.items():
        others = (flag for flag in flags if flag.name not in (*_SWITCHED_ON, *_FOR_TRAFFIC))
        parts += [f"# ---- {panel} ----\n", *_entries(others)]
    return "\n".join(parts)


def _entries(flags: Iterable[Flag]) -> list[str]:
    return [
        f"# {flag.help.removesuffix(' Repeatable.')}\n"
        f"{'' if flag.name in _SWITCHED_ON else '# '}{flag.name} = {_as_toml(flag.example)}\n"
        for flag in flags
        if flag.example is not None
    ]


def _as_toml(value: Any) -> str:
    """For these simple values, TOML differs from JSON only in the sign between a key and its value."""
    return json.dumps(value, separators=(", ", " = "))


def _create(path: Path, text: str) -> bool:
    """Returns False if something has that name already. A file that could not be finished is removed."""
    if os.path.lexists(path):
        return False
    file = path.open("x", encoding="utf-8")
    try:
        with file:
            file.write(text)
    except OSError:
        path.unlink()
        raise
    return True


def _for_shell(path: Path) -> str:
    return f'"{path}"' if os.name == "nt" else shlex.quote(str(path))
