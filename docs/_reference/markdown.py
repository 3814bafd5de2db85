"""Writes the entries as Markdown, in the directives of Sphinx's Python domain."""

import dataclasses
import inspect
import re
import typing
from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import BaseModel

from _reference.entries import Entry, public_entries

_SECTIONS = {"Functions": ("function", "data"), "Classes": ("class",), "Errors": ("exception",)}
_MODULE_PATH = re.compile(r"\b(?:[a-z_]\w*\.)+(?=[A-Za-z])")
# Python 3.11 prints Unpack[X] in this way.
_UNPACKED = re.compile(r"\*<class '(\w+)'>")
_ARRAY = re.compile(r"(?:ndarray\[tuple\[[^]]*\], dtype\[\w+\]\]|NDArray\[\w+\])")


def reference() -> str:
    return "\n\n".join(_blocks()) + "\n"


def _blocks() -> Iterator[str]:
    package, *inner = public_entries()
    yield "```{py:module} drayage\n```"
    for title, kinds in _SECTIONS.items():
        yield f"## {title}"
        yield from _directives(member for member in package.members if member.kind in kinds)
    yield "## Parts without a public name"
    yield "These appear in the fields and keywords above. They cannot be imported; give a dictionary in their place."
    yield from _directives(inner)
    for module in (member for member in package.members if member.kind == "module"):
        yield f"## drayage.{module.name}"
        yield f"```{{py:module}} drayage.{module.name}\n```"
        yield module.description
        yield from _directives(module.members)


def _directives(entries: Iterable[Entry], owner: Any = None) -> Iterator[str]:
    # A directive that holds others needs a longer fence than theirs.
    fence = ":::" if owner else "::::"
    for entry in entries:
        head = [f"{fence}{{py:{entry.kind}}} {entry.name}{_signature(entry)}", *_options(entry, owner)]
        body = [entry.description, *_remarks(entry, owner), *_directives(entry.members, entry.thing)]
        yield "\n\n".join(["\n".join(head), *body, fence])


def _signature(entry: Entry) -> str:
    if entry.kind not in ("function", "method"):
        return ""
    signature = inspect.signature(entry.thing)
    parameters = [parameter for name, parameter in signature.parameters.items() if name != "self"]
    return _short(str(signature.replace(parameters=parameters)))


def _options(entry: Entry, owner: Any) -> Iterator[str]:
    if entry.kind == "method" and inspect.ismethod(entry.thing):
        yield ":classmethod:"
    if entry.kind == "attribute":
        yield f":type: {_type(entry.thing)}"
        if (default := _default(owner, entry.name)) is not dataclasses.MISSING:
            yield f":value: {_shown(default)}"


def _remarks(entry: Entry, owner: Any) -> Iterator[str]:
    if entry.kind == "exception":
        yield f"It is a subclass of `{entry.thing.__base__.__name__}`."
    if alias := getattr(getattr(owner, "model_fields", {}).get(entry.name), "alias", None):
        yield f"In a dictionary its key is `{alias}`."


def _default(owner: Any, name: str) -> object:
    if issubclass(owner, BaseModel) and not (field := owner.model_fields[name]).is_required():
        return field.get_default(call_default_factory=True)
    return owner.__dataclass_fields__[name].default if dataclasses.is_dataclass(owner) else dataclasses.MISSING


def _shown(default: object) -> str:
    if isinstance(default, tuple) and default:
        return f"({', '.join(map(_shown, default))},)"
    return f"{type(default).__name__}()" if isinstance(default, BaseModel) else repr(default)


def _type(annotation: Any) -> str:
    if typing.get_origin(annotation) is typing.Union:
        return " | ".join(map(_type, typing.get_args(annotation)))
    return _short(inspect.formatannotation(annotation))


def _short(text: str) -> str:
    """Drops the modules from the names of types, since most of them are private."""
    text = _UNPACKED.sub(r"Unpack[\1]", _MODULE_PATH.sub("", text))
    return _ARRAY.sub("ndarray", text).replace("NoneType", "None")
