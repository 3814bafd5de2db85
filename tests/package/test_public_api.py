"""Guards the promise that public names stay. `python tests/package/test_public_api.py` records additions.

Recording cannot hide a removal, because test_release_0_1_0.py compares the list with a frozen one.
"""

import ast
import dataclasses
import inspect
import typing
from pathlib import Path

import pytest
import typer.main
from pydantic import BaseModel

import drayage
from drayage._cli.app import app
from drayage._files.options import ReadOptions

SNAPSHOT = Path(__file__).with_name("public_api.txt")
SOLVERS_OWN = {"run", "screen", "tuning"}


def parameters(function):
    signature = inspect.signature(function)
    return signature.replace(
        parameters=[each.replace(annotation=each.empty) for each in signature.parameters.values()],
        return_annotation=signature.empty,
    )


def records_in(annotation):
    if typing.get_origin(annotation) is None and inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from records_in(argument)


def describe(name, thing):
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from describe(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        yield from describe_class(name, thing)
    else:
        yield f"{name}{parameters(thing)}" if callable(thing) else name


def describe_class(name, kind):
    if issubclass(kind, Exception):
        yield f"{name} < {kind.__base__.__name__}"
    fields = getattr(kind, "model_fields", {})
    for key, field in fields.items():
        default = field.get_default(call_default_factory=True)
        yield f"{name}.{key}" + ("" if field.is_required() or isinstance(default, BaseModel) else f" = {default!r}")
        for inner in records_in(field.annotation):
            if inner.__name__ not in drayage.__all__:
                yield from describe_class(f"{name}.{key}", inner)
    if dataclasses.is_dataclass(kind):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(kind))
    own = {member for base in kind.__mro__ if base.__module__.startswith("drayage") for member in vars(base)}
    for member in own - SOLVERS_OWN:
        if not member.startswith(("_", "model_")):
            yield from describe(f"{name}.{member}", getattr(kind, member))


def public_api():
    lines = {*describe("drayage", drayage), *(f"drayage.read({option}=)" for option in ReadOptions.__annotations__)}
    for name, command in typer.main.get_command(app).commands.items():
        lines |= {f"$ drayage {name} {' '.join(flag.opts)}" for flag in command.params}
    return lines


def test_nothing_public_has_gone_or_changed():
    assert set(SNAPSHOT.read_text("utf-8").splitlines()) - public_api() == set()


def test_nothing_has_become_public_unnoticed():
    assert public_api() - set(SNAPSHOT.read_text("utf-8").splitlines()) == set()


@pytest.mark.parametrize("record", [drayage.Problem, drayage.Request, drayage.Travel, drayage.Truck])
def test_a_constructor_spelt_out_for_type_checkers_has_the_fields(record):
    nodes = ast.walk(ast.parse(inspect.getsource(record)))
    [arguments] = [node.args for node in nodes if getattr(node, "name", "") == "__init__"]
    spelt = {each.arg: not default for each, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)}
    assert spelt == {name: field.is_required() for name, field in record.model_fields.items()}


if __name__ == "__main__":
    SNAPSHOT.write_text("".join(f"{line}\n" for line in sorted(public_api())), "utf-8", newline="\n")
