"""The files and names that docs/architecture.md points to exist."""

import re

from support.examples import ROOT

FOLDERS = [ROOT / folder for folder in ("", "python/drayage", "python/drayage/_solver", "rust/core/src")]
PAGE = (ROOT / "docs/architecture.md").read_text("utf-8")


def find(name):
    """A bare name may be in any folder, since the text around it says which."""
    folders = [*FOLDERS, ROOT / "rust/core/src/resources"] if "/" not in name else FOLDERS
    return [folder / name for folder in folders if (folder / name).exists()]


def test_every_file_exists():
    names = re.findall(r"`([\w./]+(?:\.pyi?|\.rs|\.md|\.toml|/))`", PAGE)
    assert len(names) > 50
    assert [name for name in names if not find(name)] == []


def test_every_function_is_in_the_file_that_is_named_with_it():
    pairs = re.findall(r"`(\w+)` in `([\w./]+\.(?:py|rs))`", PAGE)
    assert len(pairs) > 3
    assert [
        pair for pair in pairs if not re.search(rf"(fn|def|enum) {pair[0]}\b", find(pair[1])[0].read_text("utf-8"))
    ] == []


def test_the_table_of_resources_is_the_bundle():
    [bundle] = re.findall(
        r"\nbundle! \{(.*?)\}", (ROOT / "rust/core/src/resources/rules.rs").read_text("utf-8"), re.DOTALL
    )
    assert re.findall(r"^\| `([A-Z]\w+)` \|", PAGE, re.MULTILINE) == re.findall(r": (\w+),", bundle)
