"""The offline page, and the short form that a notebook shows."""

import base64
import hashlib
import re
from typing import Any

from drayage._model.plan import Plan
from drayage._model.request import slots_for
from drayage._report import palette, timeline, words
from drayage._report.canvas import Canvas
from drayage._report.exchanges import SITE_HOURS
from drayage._report.particulars import Particulars
from drayage._report.report import Report
from drayage._report.roles import roles_of
from drayage._report.sheet import Sheet, boxes_of, sheets_of
from drayage._report.slots import slots_of
from drayage._report.totals import route_totals, status_of, totals_of

_MOST_NOTEBOOK_ROWS = 40
# People write a container's number with or without a space after its letters, and a hyphen before its check digit.
_CONTAINER_NUMBER = re.compile(r"(?<![A-Za-z])([A-Za-z]{4}[ -]?\d{3} ?\d{3}(?:[ -]?\d)?)(?!\d)")


def as_page(report: Report) -> bytes:
    problem, positions = report.problem, report.positions
    requests = {request.id: request for request in problem.requests}
    # The page's security policy allows only the script with this hash, in case a user's text ever escapes its quoting.
    script = _render("page.js")
    axis = timeline.axis_of(report.sheets, report.plan.now)
    *totals, status = totals_of(report)

    def canvas_of(sheet: Sheet) -> Canvas:
        return Canvas(
            {site: positions.points[site] for site in sheet.sites_among(positions.points)}, 220, 190, margin=30
        )

    return _render(
        "page.html",
        report=report,
        name=problem.name or "Drayage plan",
        totals=totals,
        status=status,
        unserved=[(entry, requests[entry.request]) for entry in report.unserved],
        # A plan that was read from a file may lack the problem's notes.
        notes=list(dict.fromkeys([*problem.notes, *report.plan.notes])),
        particulars=Particulars(problem),
        axis=axis,
        now=report.plan.now,
        canvas=Canvas(positions.points, 520, 400 if len(report.sheets) < 5 else 500, margin=36),
        canvas_of=canvas_of,
        SITE_HOURS=SITE_HOURS,
        unit=positions.unit,
        roles=roles_of(problem),
        hauls=any(boxes_of(report.sheets)),
        activities={span.activity for sheet in report.sheets for span in timeline.spans_of(sheet)},
        has_windows=any(any(timeline.windows_of(sheet, axis)) for sheet in report.sheets),
        has_drivers=any(sheet.driver for sheet in report.sheets),
        is_risky=any(sheet.route.risk is not None for sheet in report.sheets),
        has_accepted_risks=any(flag.is_accepted for sheet in report.sheets for flag in timeline.flags_of(sheet)),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    ).encode()


def as_notebook_cell(plan: Plan) -> str:
    sheets = sheets_of(plan.routes, None, plan.now)
    return _render(
        "notebook.html",
        plan=plan,
        sheets=sheets,
        is_network=any(sheet.is_network for sheet in sheets),
        has_drivers=any(sheet.driver for sheet in sheets),
        has_breaks=any(stop.after_break for route in plan.routes for stop in route.stops),
        most=_MOST_NOTEBOOK_ROWS,
        totals=route_totals(None, sheets, [entry.request for entry in plan.unserved], plan.cost),
        status=status_of(plan),
        axis=timeline.axis_of(sheets, plan.now),
    )


def _render(template: str, **values: Any) -> str:
    import jinja2

    def finalize(value: Any) -> Any:
        # Only a plain str is cleaned. A macro's result is a subclass of str, and its parts were cleaned already.
        return words.visible(value, keep="\n") if type(value) is str else value

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("drayage._report"),
        autoescape=True,
        finalize=finalize,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(values, words=words, palette=palette, timeline=timeline)
    environment.globals.update(slots_of=slots_of, slots_for=slots_for, split_at_containers=_CONTAINER_NUMBER.split)
    return environment.get_template(template).render()
