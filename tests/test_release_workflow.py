"""The release workflow has fewer libraries than a developer, and is seldom run. So it could break unnoticed."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from support.examples import ROOT

WORKFLOW = (ROOT / ".github/workflows/release.yml").read_text("utf-8")
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
EXTRAS = PYPROJECT["project"]["optional-dependencies"]
TESTS = sorted((ROOT / "tests/package").rglob("*.py"))
PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


def plain(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def libraries_of(source, followed):
    """Those that the code imports, also by way of the project's helpers for tests and docs."""
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        for name in [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]:
            helpers = [ROOT / folder / f"{name.replace('.', '/')}.py" for folder in ("tests", "docs")]
            if not (helper := next(filter(lambda path: path.exists(), helpers), None)):
                yield name.partition(".")[0]
            elif helper not in followed:
                followed.add(helper)
                yield from libraries_of(helper.read_text("utf-8"), followed)


def test_it_installs_every_extra_and_its_group():
    assert f'--group release "drayage-routing[{",".join(sorted(EXTRAS))}]"' in WORKFLOW
    assert "pytest tests/package\n" in WORKFLOW


def test_that_is_all_that_its_tests_and_the_manual_import():
    sources = [path.read_text("utf-8") for path in TESTS]
    sources += [code for page in PAGES for code in re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text("utf-8"))]
    followed = set()
    needed = {name for source in sources for name in libraries_of(source, followed)}
    assert needed >= {"pytest", "pandas", "pydantic"}
    lists = [PYPROJECT["project"]["dependencies"], PYPROJECT["dependency-groups"]["release"], *EXTRAS.values()]
    installed, providers = {plain(each) for names in lists for each in names}, packages_distributions()
    foreign = needed - sys.stdlib_module_names - {"drayage"}
    assert {name for name in foreign if installed.isdisjoint(map(plain, providers.get(name, [name])))} == set()


def test_its_tests_name_their_encodings_as_windows_has_another_default():
    assert [path.name for path in TESTS if path.match("test_*.py") and "read_text()" in path.read_text("utf-8")] == []
