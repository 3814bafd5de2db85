"""Each synthetic file here stands for a kind of input that is easy to misread."""

import json
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from drayage._cli.app import run


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def plan(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in a fresh folder, which gets each file of this one that the line names."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more):
        for word in line.split():
            if (sample := Path(__file__).parent / word).is_file() and not Path(word).exists():
                shutil.copy(sample, word)
        return Outcome(run([*line.split(), *more]), *capsys.readouterr())

    return invoke
