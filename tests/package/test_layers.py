"""Imports run down the table in docs/architecture.md, and in no circle. Those in functions or for types count too."""

import ast
import graphlib
import re
from pathlib import Path

import drayage
from support.examples import ROOT

PACKAGE = Path(drayage.__file__).parent
TREES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text("utf-8")
    )
    for path in [*PACKAGE.rglob("*.py"), PACKAGE / "_core.pyi"]
}

INPUT_AND_OUTPUT = {"csv", "datetime", "glob", "gzip", "io", "json", "pathlib", "shutil", "tempfile", "zipfile"}
FILE_CALLS = {
    "open",
    "read_text",
    "read_bytes",
    "write_text",
    "write_bytes",
    "load",
    "loadtxt",
    "genfromtxt",
    "fromfile",
}


def imports(module):
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import, which these tests cannot follow"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in TREES else node.module for name in names)


def own_imports():
    return {(module, name) for module in TREES for name in imports(module) if name.split(".")[0] == "drayage"}


def layer(module):
    return [*module.split("."), "__init__"][1]


def test_no_import_goes_up_the_layers():
    rows = re.findall(r"^\| (`_.*?) \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.MULTILINE)
    order = ["_core", *re.findall(r"`(\w+)`", " ".join(rows)), "__main__"]
    # The package itself hands out the names of `_public`, and the commands use them.
    order.insert(order.index("_public") + 1, "__init__")
    upwards = {
        (module, name) for module, name in own_imports() if order.index(layer(name)) > order.index(layer(module))
    }
    assert not upwards


def test_no_modules_import_each_other_in_a_circle():
    graph = graphlib.TopologicalSorter()
    for module, name in own_imports():
        graph.add(module, name)
    # This raises `CycleError`, which lists the modules of a circle.
    graph.prepare()


def test_the_model_touches_no_files():
    model = [module for module in TREES if layer(module) == "_model"]
    assert "drayage._model.problem" in model
    for module in model:
        names = set(imports(module))
        assert not {name for name in names if name.startswith("drayage._io") or name == "drayage._core"}, module
        assert not {name.split(".")[0] for name in names} & INPUT_AND_OUTPUT, module
        calls = [node.func for node in ast.walk(TREES[module]) if isinstance(node, ast.Call)]
        assert not {getattr(call, "id", None) or getattr(call, "attr", None) for call in calls} & FILE_CALLS, module
