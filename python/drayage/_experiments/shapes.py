"""Appendix B: the share of arcs that fail the test of normality, and the figures of one arc."""

import io

from drayage._experiments.design import Design
from drayage._experiments.normality import normality
from drayage._experiments.region import RUSH_HOUR, region_of
from drayage._experiments.runs import Runner
from drayage._experiments.table import Table

_PUBLISHED = {"arcs": 380, "failing": 369, "share": "0.971", "one arc's W": "0.947", "one arc's p": "0.026"}


def normality_study(design: Design, run: Runner) -> Table:
    region = region_of(design)
    study = normality(region.problem, at=RUSH_HOUR)
    origin, destination = design.arc or next(iter(study.p_values))
    picture = io.BytesIO()
    study.plot(origin, destination).savefig(picture, format="png", dpi=120)
    arcs, arc = len(study.p_values), (origin, destination)
    figures = (f"{study.share_failing:.3f}", f"{study.statistics[arc]:.3f}", f"{study.p_values[arc]:.2g}")
    ours = dict(zip(_PUBLISHED, (arcs, round(arcs * study.share_failing), *figures), strict=True))
    notes = [
        region.description,
        f"An arc fails if the Shapiro-Wilk test of its readings at 15:00 gives p <= {study.level}.",
        "The one arc is that of the picture.",
    ]
    rows = [{"source": "ours", **ours}, {"source": "thesis", **_PUBLISHED}]
    seeds = "none" if design.traffic else str(design.seed)
    return Table("Appendix B: are travel times normal?", rows, notes, seeds, {".png": picture.getvalue()})
