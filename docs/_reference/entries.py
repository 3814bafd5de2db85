"""Finds everything public in the package, with its description.

The package hands out its names lazily from private modules, and some records are reached only through the fields of
others. So the entries come from the imported objects. Only the docstrings of classes and fields are read from the
source, because Python drops those of fields and makes up one for a dataclass that has none.
"""

import ast
import functools
import inspect
import itertools
import sys
import typing
from collections.abc import Iterator
from types import ModuleType
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

import drayage
from drayage._files.options import ReadOptions

Kind = Literal["module", "data", "function", "class", "exception", "attribute", "property", "method"]

# A constant has no docstring of its own.
_CONSTANTS = {"__version__": "The release, as a text such as `1.2.3`."}
# The solver calls these on a method of solving, and users do not.
_SOLVERS_OWN = {"run", "screen", "tuning"}


class Entry(NamedTuple):
    """`thing` is the object itself, or for an attribute its type. `description` is empty if there is none."""

    kind: Kind
    name: str
    thing: Any
    description: str
    members: tuple["Entry", ...] = ()


def public_entries() -> list[Entry]:
    """Returns the package, followed by the classes that appear in its signatures and are not exported."""
    package = entry_of("drayage", drayage)
    exported = {entry.thing for entry in flattened([package]) if entry.kind == "class"}
    inner = {record: None for entry in package.members if entry.kind == "class" for record in _records_in(entry.thing)}
    return [package, *(entry_of(kind.__name__, kind) for kind in (*inner, ReadOptions) if kind not in exported)]


def flattened(entries: typing.Iterable[Entry], prefix: str = "") -> Iterator[Entry]:
    """Yields each entry and all of its members, under their dotted names."""
    for entry in entries:
        yield entry._replace(name=prefix + entry.name)
        yield from flattened(entry.members, f"{prefix}{entry.name}.")


def entry_of(name: str, thing: Any) -> Entry:
    if isinstance(thing, ModuleType):
        members = tuple(entry_of(member, getattr(thing, member)) for member in thing.__all__)
        return Entry("module", name, thing, inspect.getdoc(thing) or "", members)
    if isinstance(thing, type):
        kind: Kind = "exception" if issubclass(thing, Exception) else "class"
        return Entry(kind, name, thing, ast.get_docstring(_source_of(thing)) or "", (*_fields(thing), *_methods(thing)))
    if callable(thing):
        return Entry("function", name, thing, inspect.getdoc(thing) or "")
    return Entry("data", name, thing, _CONSTANTS.get(name, ""))


def _own_bases(kind: type) -> list[type]:
    """Returns the class and its bases from the same package, the most general first."""
    package = kind.__module__.partition(".")[0]
    return [base for base in reversed(kind.__mro__) if base.__module__.partition(".")[0] == package]


def _is_public(name: str) -> bool:
    return not name.startswith(("_", "model_")) and name not in _SOLVERS_OWN


def _fields(kind: type) -> list[Entry]:
    types, fields = typing.get_type_hints(kind), {}
    for base in _own_bases(kind):
        for node, following in itertools.pairwise([*_source_of(base).body, None]):
            if isinstance(node, ast.AnnAssign) and _is_public(name := ast.unparse(node.target)):
                fields[name] = Entry("attribute", name, types[name], _text_of(following))
    return list(fields.values())


def _methods(kind: type) -> Iterator[Entry]:
    for name in filter(_is_public, {name: None for base in _own_bases(kind) for name in vars(base)}):
        member = getattr(kind, name)
        if isinstance(member, property | functools.cached_property):
            yield Entry("property", name, member, inspect.getdoc(member) or "")
        elif inspect.isroutine(member):
            yield Entry("method", name, member, inspect.getdoc(member) or "")


def _text_of(node: ast.stmt | None) -> str:
    match node:
        case ast.Expr(ast.Constant(str(text))):
            return inspect.cleandoc(text)
    return ""


@functools.cache
def _source_of(kind: type) -> ast.ClassDef:
    # The exceptions name the package as their module, so every module below it that holds the class is searched.
    modules = [module for name, module in list(sys.modules.items()) if name.startswith(kind.__module__)]
    return next(
        node
        for module in modules
        if vars(module).get(kind.__name__) is kind
        for node in ast.parse(inspect.getsource(module)).body
        if isinstance(node, ast.ClassDef) and node.name == kind.__name__
    )


def _records_in(annotation: Any) -> Iterator[type]:
    """Yields every record that a value of this type may hold, however deeply."""
    if typing.get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
        for field in annotation.model_fields.values():
            yield from _records_in(field.annotation)
    for argument in typing.get_args(annotation):
        yield from _records_in(argument)
