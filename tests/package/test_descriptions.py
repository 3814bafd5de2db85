"""The API reference is generated from the docstrings, so everything public needs one."""

from dataclasses import dataclass
from pathlib import Path

import pytest
from pydantic import BaseModel

from _reference.entries import entry_of, flattened, public_entries

ENTRIES = list(flattened(public_entries()))


class Described(BaseModel):
    """It has a description."""

    told: int
    """So has this field."""
    untold: int = 0


class Derived(Described):
    @property
    def bare(self):
        return self.told

    def explained(self):
        """So has this method."""


@dataclass
class Plain:
    field: int


def undescribed(entries):
    return [entry.name for entry in entries if not entry.description]


def test_everything_public_has_a_description():
    assert undescribed(ENTRIES) == []


@pytest.mark.parametrize(
    ("kind", "missing"),
    [(Described, ["It.untold"]), (Derived, ["It", "It.untold", "It.bare"]), (Plain, ["It", "It.field"])],
)
def test_a_missing_description_is_noticed(kind, missing):
    assert undescribed(flattened([entry_of("It", kind)])) == missing


def test_the_reference_has_everything_that_is_promised():
    names = {entry.name for entry in ENTRIES}
    inner = {entry.name.rpartition(".")[2] for entry in ENTRIES if not entry.name.startswith("drayage")}
    for line in Path(__file__).with_name("public_api.txt").read_text("utf-8").splitlines():
        if line.startswith("drayage.read(") and line.endswith("=)"):
            assert f"ReadOptions.{line.removeprefix('drayage.read(').removesuffix('=)')}" in names
        elif line.startswith("drayage"):
            name = line.split()[0].partition("(")[0]
            # A record without a public name is promised by its path, such as drayage.Simulation.routes.end.
            assert name in names or (name.count(".") > 2 and name.rpartition(".")[2] in inner), name
