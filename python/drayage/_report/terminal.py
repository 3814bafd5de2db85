"""Plans and verdicts as text for a dispatcher."""

import re
from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from drayage._checking.check import Verdict
from drayage._model.plan import Plan, Unserved
from drayage._model.problem import Problem
from drayage._report.call import Call
from drayage._report.columns import Column, lay_out
from drayage._report.report import report_of
from drayage._report.sheet import Sheet, boxes_of, sheets_of
from drayage._report.totals import Total, reservations, route_totals, status_of, totals_of
from drayage._report.words import CAUSES, NO_CHANGES, box_words, clock, counted, visible, weight, window
from drayage._under_way.port_day import changed_rules

_STATUS_STYLES = {"optimal": "green", "valid": "green", "feasible": "yellow"}


def print_plan(problem: Problem, plan: Plan, console: Console) -> None:
    report, printer = report_of(problem, plan), _Printer(console)
    printer.sheets(report.sheets)
    printer.changes(plan)
    printer.unserved(report.unserved)
    printer.section("Broken rules", [("-", str(violation)) for violation in report.violations])
    # The problem's own notes are on the screen already, as they went to standard error when it was read.
    printer.section("Notes", [("-", note) for note in plan.notes if note not in problem.notes])
    printer.totals(totals_of(report))


def print_in_haste(problem: Problem, plan: Plan, console: Console, *, with_routes: bool) -> None:
    """Prints the solver's plan after Ctrl-C. To end quickly, it skips the second check and the saving."""
    sheets, printer = sheets_of(plan.routes, problem, plan.now), _Printer(console)
    if with_routes:
        printer.sheets(sheets)
        printer.changes(plan)
        printer.unserved(plan.unserved)
    unserved = [entry.request for entry in plan.unserved]
    printer.totals([*route_totals(problem, sheets, unserved, plan.cost), status_of(plan)])


def print_verdict(problem: Problem, verdict: Verdict, console: Console) -> None:
    # A route on an unknown truck is left out of the verdict, and the rest must keep the numbers that messages use.
    missing = {violation.route for violation in verdict.violations if violation.rule == "fleet"}
    numbers = [index + 1 for index in range(len(verdict.routes) + len(missing)) if index not in missing]
    sheets = [sheet._replace(number=n) for n, sheet in zip(numbers, sheets_of(verdict.routes, problem), strict=True)]
    penalties = {request.id: request.penalty for request in problem.requests}
    printer = _Printer(console)
    printer.sheets(sheets)
    printer.section(
        "Unserved",
        [
            (name, "required" if penalties[name] is None else f"penalty {penalties[name]:,.2f}")
            for name in verdict.unserved
        ],
    )
    printer.section("Broken rules", [("-", str(violation)) for violation in verdict.violations])
    printer.totals([*route_totals(problem, sheets, verdict.unserved, verdict.cost), _status_of(problem, verdict)])


def _status_of(problem: Problem, verdict: Verdict) -> Total:
    # A valid plan of a port day has exchanges only if it was made during the day.
    stops = (stop for route in verdict.routes for stop in route.stops)
    if verdict.valid and any(stop.done or (stop.action and problem.port) for stop in stops):
        caveat = reservations(verdict.routes, is_restated=any(changed_rules(problem)))
        return Total("Status", "valid", f"what is not done keeps every rule that can still be kept{caveat}")
    if verdict.valid:
        return Total("Status", "valid", "the plan keeps every rule")
    # The faults of such a route are those of the exchanges that the check tried, and others may have none.
    undecided = {violation.route for violation in verdict.violations if violation.rule == "undecided"}
    if all(violation.route in undecided for violation in verdict.violations):
        return Total("Status", "undecided", f"no valid exchanges were found for {counted(len(undecided), 'route')}")
    return Total("Status", "invalid", f"the plan breaks {counted(len(verdict.violations), 'rule')}")


class _Printer:
    """Prints rich's segments and not strings, so that a user's text such as [red] is never read as markup."""

    def __init__(self, console: Console) -> None:
        self._console = console

    def sheets(self, sheets: Sequence[Sheet]) -> None:
        sizes = {box.size for box in boxes_of(sheets)}
        columns = _NETWORK_COLUMNS if any(sheet.is_network for sheet in sheets) else _PORT_COLUMNS
        cells = (row for sheet in sheets for row in _rows_of_sheet(sheet, sizes))
        rows = [self._cells(row[column.title] for column in columns) for row in cells]
        # One layout for all trucks, so that the eye finds each column in the same place.
        header, *lines = lay_out(columns, rows, self._console.width)
        remaining = iter(lines)
        segments = []
        for sheet in sheets:
            segments += _styled(self._list([[[f"{sheet.title}:", *_with_commas(sheet.facts)]]]), "bold")
            segments += _styled(header, "dim")
            for call in sheet.lines:
                segments += _styled(next(remaining), "dim" if call.progress == "done" else "none")
            segments += _styled([""])
        self._print(segments)

    def changes(self, plan: Plan) -> None:
        if plan.now is not None:
            rows = [(change.request, change.message) for change in plan.changes]
            self.section(f"Changes at {clock(plan.now)}", rows or [("-", NO_CHANGES)])

    def unserved(self, entries: Sequence[Unserved]) -> None:
        self.section("Unserved", [(entry.request, f"{CAUSES[entry.cause]}: {entry.reason}") for entry in entries])

    def section(self, title: str, rows: Sequence[tuple[str, str]]) -> None:
        if rows:
            self._print(_styled([title], "bold") + _styled([*self._list(rows), ""]))

    def totals(self, totals: Sequence[Total]) -> None:
        cells = [self._cells(row) for total in totals for row in _rows_of_total(total)]
        _, *rows, status = lay_out([Column("")] * 3, cells, self._console.width)
        self._print(_styled([line for row in rows for line in row]))
        self._print(_styled(status, f"bold {_STATUS_STYLES.get(totals[-1].value, 'red')}"))

    def _list(self, rows: Sequence[Sequence[str | list[str]]]) -> list[str]:
        _, *lines = lay_out([Column("")] * len(rows[0]), [self._cells(row) for row in rows], self._console.width)
        return [line for row in lines for line in row]

    def _print(self, lines: list[Segment]) -> None:
        self._console.print(Segments(lines, new_lines=True), crop=False)

    def _cells(self, row: Iterable[str | list[str]]) -> list[list[str]]:
        return [[self._safe(part) for part in ([cell] if isinstance(cell, str) else cell) if part] for cell in row]

    def _safe(self, text: str) -> str:
        if text.isascii() and text.isprintable():
            return text
        encoding = self._console.encoding
        return visible(text).encode(encoding, "backslashreplace").decode(encoding)


def _rows_of_total(total: Total) -> list[tuple[str, str, str | list[str]]]:
    parts = [("", value.rjust(len(total.value)), label) for label, value in total.parts]
    remark = ", ".join(filter(None, [total.remark, "of which" if parts else ""]))
    # What is in brackets is a phrase of its own, so that no line ends in the middle of it.
    return [(total.label, total.value, re.split(r" (?=\()", remark)), *parts]


def _styled(lines: Sequence[str], style: str = "none") -> list[Segment]:
    return [Segment(line, Style.parse(style)) for line in lines]


_FIRST_COLUMNS = [Column(""), Column("Arrive"), Column("Start"), Column("Leave"), Column("Site"), Column("Action")]
_PORT_COLUMNS = [*_FIRST_COLUMNS, Column("On board"), Column("Window", optional=True), Column("Risk", right=True)]
# The exchanges already say what is on board, so that column gives way to their deadlines.
_NETWORK_COLUMNS = [
    *_FIRST_COLUMNS,
    Column("Window"),
    Column("Set by", optional=True),
    Column("On board", optional=True),
    Column("Risk", right=True),
]


def _rows_of_sheet(sheet: Sheet, sizes: set[int]) -> Iterator[dict[str, str | list[str]]]:
    """Room is short, so a box's weight is given only on the first line that moves it."""
    weighed: set[str | None] = set()
    for call in sheet.lines:
        yield _row(call, sizes, None if call.request_id in weighed else call.weight)
        if call.weight:
            weighed.add(call.request_id)


def _row(call: Call, sizes: set[int], box_weight: float | None) -> dict[str, str | list[str]]:
    stop = call.stop
    load = _with_commas([box_words(box, with_size=sizes != {20}) for box in stop.load]) or ["-" if sizes else ""]
    needs = call.request.needs if call.request and stop.request else ()
    remarks = [
        f"needs {' + '.join(needs)}" if needs else "",
        f"weighs {weight(box_weight)}" if box_weight else "",
        call.chosen_window,
        call.street_turn,
    ]
    deed = _with_commas(call.deed.split(", ")) if call.is_break else [call.deed]
    return {
        "": call.progress,
        **dict(zip(("Arrive", "Start", "Leave"), map(clock, call.times), strict=True)),
        "Site": call.site,
        "Action": [*deed, call.request_id or "", *(f"({remark})" for remark in remarks if remark)],
        "On board": load,
        "Window": window(call.earliest, call.latest),
        "Set by": call.basis,
        "Risk": [call.risk, f"({call.own_limit})" if call.epsilon else ""],
    }


def _with_commas(phrases: list[str]) -> list[str]:
    return [f"{phrase}," for phrase in phrases[:-1]] + phrases[-1:]
