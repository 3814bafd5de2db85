"""Runs the examples of each page in their order, and compares what they print with what the page shows."""

import json
import re
import shlex
import shutil
from pathlib import Path

import matplotlib
import pytest
from matplotlib import pyplot

import drayage
from drayage._cli.app import COMMANDS, run
from drayage._files.settings import read_settings
from support.examples import EXAMPLES, ROOT

TOPICS = (
    "start",
    "exports",
    "model",
    "drivers",
    "under_way",
    "uncertain",
    "backtest",
    "files",
    "outputs",
    "cli",
    "python",
    "embedding",
)
PAGES = {name: (ROOT / name).read_text("utf-8") for name in ("README.md", *(f"docs/{topic}.md" for topic in TOPICS))}


def commands_in(block):
    """The arguments of each, and the output that is shown."""
    return re.findall(r"^(?:\$ )?drayage (.*)\n((?:(?!(?:\$ )?drayage ).*\n)*)", block, re.MULTILINE)


def trimmed(text):
    return [line.rstrip() for line in text.strip().splitlines()]


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    # On Windows, rich takes a pipe for an old console, and makes its lines one column shorter.
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: False)
    matplotlib.use("agg")
    names, blocks = {}, re.findall(r"(?:`(\S+)`:\n\n)?^```(\w+)\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)
    assert blocks
    for file, language, block in blocks:
        printed = capsys.readouterr().out
        match language:
            case "csv":
                Path(file).write_text(block, "utf-8")
            case "json":
                assert drayage.solve(drayage.Problem.from_dict(json.loads(block))).status == "optimal"
            case "toml":
                Path("shown.toml").write_text(block, "utf-8")
                assert read_settings("shown.toml").values
            case "python":
                exec(block, names)
            case "text":
                assert trimmed(printed) == trimmed(block)
            case _:
                for line, shown in commands_in(block):
                    assert run(shlex.split(line, comments=True)) == 0, line
                    printed = capsys.readouterr().out
                    assert not shown or trimmed(printed) == trimmed(shown)
    pyplot.close("all")


def test_the_first_page_fits_a_screen_and_leads_to_the_drivers_sheets(tmp_path, monkeypatch, capsys):
    page = PAGES["docs/start.md"]
    assert len(page.splitlines()) <= 40
    typed = [line for block in re.findall(r"(?ms)^```console\n(.*?)^```", page) for line in block.splitlines()]
    assert typed == [f"$ drayage {line}" for line, _ in commands_in(page)]
    monkeypatch.chdir(tmp_path)
    [export] = re.findall(r"(?ms)^```csv\n(.*?)^```", page)
    Path("export.csv").write_text(export, "utf-8")
    assert [run(shlex.split(line)[2:]) for line in typed[:2]] == [0, 0]
    assert re.search(r"Served +3 of 3 .*Street turns +1 .*Status +optimal", capsys.readouterr().out, re.DOTALL)
    sheets = Path("office/plan.html").read_text("utf-8")
    assert [word for word in ("Truck 1", *re.findall(r"DEMU\d+", export)) if word not in sheets] == []


def test_every_command_has_an_example():
    shown = {line.split()[0] for text in PAGES.values() for line, _ in commands_in(text)}
    assert shown >= {command.__name__ for command in COMMANDS}


def test_the_reference_has_every_public_name():
    named = set(re.findall(r"`(\w+)", PAGES["docs/python.md"]))
    assert {*drayage.__all__, *drayage.thesis.__all__} <= named


def test_the_citation_names_this_release():
    assert f"\nversion: {drayage.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
