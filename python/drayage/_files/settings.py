"""Reads a settings file, and fills in from it the options that were not given."""

import functools
import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from drayage._errors import Fault, InputError
from drayage._files.cells import spelling_aside
from drayage._files.flags import FLAGS, SOLVE_FLAGS
from drayage._files.options import is_path
from drayage._files.setting_values import value_for
from drayage._files.toml_text import parse_toml
from drayage._io.notes import Note, collecting_notes, note
from drayage._io.source import as_path, located, read_bytes
from drayage._io.text import decode
from drayage._model.faults import suggestion
from drayage._model.problem import Problem, account_of, with_account

_Reader = Callable[[Any, Mapping[str, Any]], tuple[Problem, list[Path]]]

_KEYS = {name: flag for name, flag in FLAGS.items() if flag.example is not None}
_OF_SOLVE = frozenset(flag.name for flag in SOLVE_FLAGS)
_OF_ONE_RUN = ("initial", "lock", "now", "late", "json")
# Each gives the travel times, so either one overrides the other.
_RIVALS = {"matrix": "traffic", "traffic": "matrix"}


@dataclass(frozen=True)
class SettingsFile:
    path: Path
    values: Mapping[str, Any]
    notes: tuple[Note, ...]
    """Those on how the file was read."""
    wanted: Collection[str] = ()
    """The keys of solve that the command takes."""
    overridden: Collection[str] = ()
    """The keys that the file has, but one of the command's own flags has replaced."""

    def for_command(self, wanted: Collection[str], typed: Collection[str]) -> Self:
        values = {name: value for name, value in self.values.items() if name not in typed}
        return replace(self, values=values, wanted=wanted, overridden=[name for name in typed if name in self.values])

    @contextmanager
    def blamed_for(self, taken: Mapping[str, Any]) -> Iterator[None]:
        """A fault in one of these settings then names the file and the key, in place of a flag that nobody typed."""
        try:
            yield
        except InputError as error:
            raise type(error)(self._blamed(fault, taken) for fault in error.faults) from None

    def _blamed(self, fault: Fault, taken: Mapping[str, Any]) -> Fault:
        for name, value in taken.items():
            if spelt := re.match(rf"(?:option {name}|--{name.replace('_', '-')})(?![\w-])", fault.place):
                return Fault(f"{self.path}, {name}{fault.place[spelt.end() :]}", fault.cause)
            if fault.cause.startswith(f"the option {name} "):
                return Fault(f"{self.path}, {name}", fault.cause.removeprefix(f"the option {name} "))
            # What is wrong inside an input is that file's own fault.
            is_named = fault.place in map(str, value if name == "output" else [value]) and _is_for_files(name)
            if is_named and (name == "output" or not os.path.isfile(fault.place)):
                return Fault(f"{self.path}, {name}, {fault.place}", fault.cause)
        return fault


def read_settings(source: Any, encoding: Any = None) -> SettingsFile:
    path = as_path(source, "option settings")
    with collecting_notes() as notes, located(path):
        values = _values(parse_toml(_text(path, encoding)), path.parent)
    return SettingsFile(path, values, tuple(notes))


def takes_settings(read: _Reader) -> _Reader:
    """Gives a reader of problems the option `settings`."""

    @functools.wraps(read)
    def with_settings(source: Any, options: Mapping[str, Any]) -> tuple[Problem, list[Path]]:
        if is_path(source) and os.fsdecode(source).lower().endswith(".toml"):
            raise InputError([Fault(os.fsdecode(source), "is a settings file; give it with the option settings")])
        given = {name: value for name, value in options.items() if value is not None}
        if (settings := given.pop("settings", None)) is None:
            return read(source, given)
        if not isinstance(settings, SettingsFile):
            settings = read_settings(settings, given.get("encoding"))
        return _read_with(settings, read, source, given)

    return with_settings


def _read_with(settings: SettingsFile, read: _Reader, source: Any, given: dict[str, Any]) -> tuple[Problem, list[Path]]:
    if source is None and "orders" not in settings.values:
        cause = 'names no orders; add a line such as orders = "orders.csv", or give their file beside the settings'
        raise InputError([Fault(str(settings.path), cause)])
    inputs = {name: value for name, value in settings.values.items() if name not in _OF_SOLVE}
    stated = {*given, *(_RIVALS.get(name) for name in given), None if source is None else "orders"} - {"column"}
    taken = {name: value for name, value in inputs.items() if name not in stated}
    options = taken | given
    if "column" in taken and "column" in given:
        options["column"] = _columns_added(taken["column"], given["column"])
    with collecting_notes() as notes:
        note(_account(settings, [name for name in inputs if name not in taken]))
    with settings.blamed_for({name: value for name, value in taken.items() if name not in given}):
        problem, paths = read(options.pop("orders") if source is None else source, options)
    account = account_of(problem)
    problem = with_account(problem, account._replace(notes=(*settings.notes, *notes, *account.notes)))
    # A file that a flag has replaced today is needed again tomorrow.
    return problem, [*paths, settings.path, *(path for value in inputs.values() for path in _paths_in(value))]


def _account(settings: SettingsFile, overridden: list[str]) -> str:
    unused = [name for name in settings.values if name in _OF_SOLVE and name not in settings.wanted]
    taken = [
        f"{name} = {_shown(value, settings.path.parent)}"
        for name, value in settings.values.items()
        if name not in unused and name not in overridden
    ]
    rest = {"Overridden": [*overridden, *settings.overridden], "Not used here": unused}
    sentences = [f"Taken from {settings.path}: {', '.join(taken) or 'nothing'}."]
    return " ".join(sentences + [f"{label}: {', '.join(names)}." for label, names in rest.items() if names])


def _shown(value: Any, folder: Path) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_shown(each, folder) for each in value)}]"
    if isinstance(value, Path):
        return repr((value.relative_to(folder) if value.is_relative_to(folder) else value).as_posix())
    return repr(value) if isinstance(value, str) else repr(value).lower().removesuffix(".0")


def _is_for_files(name: str) -> bool:
    return _KEYS[name].kind in (Path, list[Path])


def _paths_in(value: Any) -> list[Path]:
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, Path)]


def _columns_added(own: list[str], given: Any) -> Any:
    """A header that is in both takes the given key. What is no list of columns is left for the reader to refuse."""
    if isinstance(given, Mapping):
        given = [f"{header}={key}" for header, key in given.items()]
    elif isinstance(given, str):
        given = [given]
    elif not isinstance(given, list | tuple):
        return given
    headers = {spelling_aside(str(entry).rpartition("=")[0]) for entry in given}
    return [*(entry for entry in own if spelling_aside(entry.rpartition("=")[0]) not in headers), *given]


def _text(path: Path, encoding: Any) -> str:
    """TOML is UTF-8, even beside tables that are not. So `encoding` serves only a file that cannot be."""
    data = read_bytes(path)
    try:
        data.decode()
    except UnicodeError:
        try:
            return decode(data, encoding, path)
        except (LookupError, TypeError):
            pass  # The reader of the orders says what is wrong with this encoding.
    return decode(data, None, path)


def _values(table: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    values: dict[str, Any] = {}
    faults = []
    for written, value in table.items():
        name = re.sub(r"[-\s]", "_", written.strip(" -").lower())
        try:
            if name not in _KEYS:
                raise ValueError(_why_unknown(name, value))
            if name in values:
                raise ValueError("is given twice")
            values[name] = value_for(_KEYS[name], value, folder)
        except ValueError as error:
            faults.append(Fault(written if written.isprintable() and written else repr(written), str(error)))
    if faults:
        raise InputError(faults)
    return values


def _why_unknown(name: str, value: Any) -> str:
    if name in _OF_ONE_RUN:
        return f"is about one run, so give it as the flag --{name}"
    if name == "settings":
        return "one settings file cannot name another"
    if isinstance(value, dict):
        return "unknown table" + (suggestion(name, ["column"]) or "; settings stand at the top, under no heading")
    if name.startswith("no_") and name[3:] in _KEYS:
        return f"unknown key; write {name[3:]} = false"
    if name in ("drivers", "roster"):
        return "unknown key; did you mean 'fleet'?"
    return "unknown key" + (suggestion(name, _KEYS) or "; the file that drayage init writes lists every key")
