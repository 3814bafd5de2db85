"""The experiments by name, and the files that each leaves."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from drayage._errors import Fault, InputError
from drayage._experiments.comparisons import COMPARISONS
from drayage._experiments.counts import route_counts
from drayage._experiments.design import Design
from drayage._experiments.grid import exact_methods, heuristics
from drayage._experiments.provenance import provenance
from drayage._experiments.runs import Journal, Runner
from drayage._experiments.shapes import normality_study
from drayage._experiments.table import Table, as_csv
from drayage._io.destination import write_atomically


class Experiment(NamedTuple):
    measure: Callable[[Design, Runner], Table]
    options: tuple[str, ...] = ()
    """Those that it takes, of the ones that not all do."""


_SOLVING, _TRAFFIC = ("days", "time_limit"), ("traffic", "port", "service")
EXPERIMENTS = {
    "table-2.3": Experiment(route_counts),
    "table-2.5": Experiment(exact_methods, _SOLVING),
    "table-2.6": Experiment(heuristics, _SOLVING),
    **{name: Experiment(comparison.measure, _SOLVING + _TRAFFIC) for name, comparison in COMPARISONS.items()},
    "normality": Experiment(normality_study, ("traffic", "arc")),
}


def conduct(name: str, design: Design, folder: Path, report: Callable[[int, int], None]) -> tuple[str, list[Path]]:
    """Runs an experiment, or the rest of it. Returns its table as Markdown, and the files written."""
    experiment = _experiment(name, design)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "journal.jsonl").touch()
    except (OSError, ValueError) as error:
        raise InputError(
            [Fault(str(folder), f"cannot hold the results: {getattr(error, 'strerror', error)}")]
        ) from None
    journal, facts = Journal(folder / "journal.jsonl", design.processes, report), provenance()
    table = experiment.measure(design, journal.run)
    markdown = table.markdown(facts)
    contents = {".md": markdown.encode(), ".csv": as_csv(table.rows, {"seeds": table.seeds, **facts}), **table.pictures}
    if journal.results:
        contents["-runs.csv"] = as_csv(journal.results, facts)
    stem = name + "-observed" * bool(design.traffic) + "-quick" * design.quick
    paths = {folder / (stem + ending): content for ending, content in contents.items()}
    for path, content in paths.items():
        if design.traffic and path.exists() and path.samefile(design.traffic):
            raise InputError([Fault(str(path), "is an input, and would be overwritten; choose another folder")])
        write_atomically(path, content)
    return markdown, list(paths)


def _experiment(name: str, design: Design) -> Experiment:
    if name not in EXPERIMENTS:
        raise InputError(f"unknown experiment {name!r}; the experiments are {', '.join(EXPERIMENTS)}")
    unused = [option for option in (*_SOLVING, *_TRAFFIC, "arc") if option not in EXPERIMENTS[name].options]
    given = [option.replace("_", "-") for option in unused if getattr(design, option) is not None]
    if given:
        raise InputError(Fault(f"--{option}", f"does not apply to {name}") for option in given)
    return EXPERIMENTS[name]
