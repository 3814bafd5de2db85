"""What `drayage.plot` draws. Importing this needs matplotlib."""

from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.path import Path
from matplotlib.ticker import PercentFormatter
from matplotlib.transforms import ScaledTranslation

from drayage._report.palette import ACTIVITIES, ALARM, CALM, INK, MARKS, Activity, shifts_of, truck_colour
from drayage._report.positions import Point
from drayage._report.report import Report
from drayage._report.risk_limits import limit_words, own_limits_words, risk_of, terms_words
from drayage._report.roles import Role, roles_of
from drayage._report.sheet import Sheet
from drayage._report.timeline import ACCEPTED_RISK, NOTABLE_RISK, axis_of, flags_of, spans_of, windows_of
from drayage._report.words import clock, percent, shortened, visible
from drayage._safety.results import FrontierPoint

_MOST_NAMED_TRUCKS = 10
_MOST_NAMED_SITES = 30
_AXIS_NAMES = {
    "": ("x", "y"),
    "km": ("km east{}", "km north{}"),
    "min": ("minutes (sites placed by travel time)", "minutes"),
}
# A hand-in and a take often happen at one moment, so each has half of the bar.
_HALF_BARS: dict[Activity, tuple[float, float]] = {"hand-in": (-0.3, -0.075), "take": (-0.075, 0.15)}


def draw_routes(report: Report, ax: Axes) -> None:
    problem, (points, unit) = report.problem, report.positions
    roles = roles_of(problem)
    is_small = len(report.sheets) <= _MOST_NAMED_TRUCKS
    for sheet in report.sheets:
        xs, ys = zip(*(points[site] for site in sheet.sites_among(points)), strict=True)
        label = _name_of(sheet) if is_small else None
        ax.plot(xs, ys, color=truck_colour(sheet.number), linewidth=1.6 if is_small else 0.8, alpha=0.8, label=label)
    xs, ys = tuple(x for x, _ in points.values()), tuple(y for _, y in points.values())
    ax.scatter(xs, ys, s=16 if len(points) < 200 else 4, color="white", edgecolors=INK, linewidths=0.8, zorder=3)
    _draw_roles(roles, points, ax)
    if left := {entry.request for entry in report.unserved}:
        xs, ys = zip(*(points[request.site] for request in problem.requests if request.id in left), strict=True)
        ax.scatter(xs, ys, s=90, color="none", edgecolors=ALARM, zorder=4, label="unserved")
    named = points if len(points) <= _MOST_NAMED_SITES else roles if report.is_network else {}
    for name in list(named)[:_MOST_NAMED_SITES]:
        ax.annotate(visible(name), points[name], (6, 4), textcoords="offset points", fontsize=8, parse_math=False)
    ax.margins(0.1)
    ax.set_aspect("equal", adjustable="datalim")
    across, up = (name.format("" if report.is_network else " of the port") for name in _AXIS_NAMES[unit])
    ax.set(xlabel=across, ylabel=up)
    _finish(report, ax)


def _draw_roles(roles: Mapping[str, list[Role]], points: Mapping[str, Point], ax: Axes) -> None:
    places: dict[tuple[Role, float], list[Point]] = {}
    for name, own in roles.items():
        for role_and_shift in shifts_of(own):
            places.setdefault(role_and_shift, []).append(points[name])
    for role, mark in MARKS.items():
        outline = Path([(x, -y) for x, y in (*mark.outline, mark.outline[0])], closed=True)
        # Matplotlib scales every marker to one width, and `s` is the square of that.
        size = 60 * (max(abs(x) for x, _ in mark.outline) / 6) ** 2
        for count, shift in enumerate(shift for own, shift in places if own == role):
            xs, ys = zip(*places[role, shift], strict=True)
            label = None if count else mark.legend
            drawn = ax.scatter(xs, ys, s=size, marker=outline, color=mark.colour, zorder=4, label=label)
            drawn.set_offset_transform(ax.transData + ScaledTranslation(shift / 96, 0, ax.figure.dpi_scale_trans))


def draw_timeline(report: Report, ax: Axes) -> None:
    sheets, axis = report.sheets, axis_of(report.sheets, report.plan.now)
    spans = [(sheet.number, span) for sheet in sheets for span in spans_of(sheet)]
    for activity, (label, colour) in ACTIVITIES.items():
        top, bottom = _HALF_BARS.get(activity, (-0.3, 0.15))
        bars = [
            [(span.start, row + top), (span.end, row + top), (span.end, row + bottom), (span.start, row + bottom)]
            for row, span in spans
            if span.activity == activity
        ]
        if bars:
            # The outline tells two stops in a row apart, and keeps one that takes no time in sight.
            edge, width, layer = (INK, 0.5, 2) if activity == "serve" else ("none", 0.5, 1.0)
            if activity in _HALF_BARS:
                edge, width, layer = colour, 2.5, 2.5
            ax.add_collection(PolyCollection(bars, fc=colour, ec=edge, linewidth=width, zorder=layer, label=label))
    windows = [
        [(edge, sheet.number + 0.27 + 0.1 * window.lane) for edge in (window.start, window.end)]
        for sheet in sheets
        for window in windows_of(sheet, axis)
    ]
    if windows:
        ax.add_collection(LineCollection(windows, color=INK, linewidth=0.7, alpha=0.6, label="window"))
    _draw_risks(report, ax)
    if (now := report.plan.now) is not None:
        ax.axvspan(axis.start, now, color="white", alpha=0.5, linewidth=0, zorder=2.8)
        ax.axvline(now, color=ALARM, linewidth=1.2, zorder=3, label=f"now, {clock(now)}")
    named = sheets[:: 1 + len(sheets) // 120]
    labels = [_name_of(s) + ("" if s.route.risk is None else f" ({s.figure(s.route.risk)})") for s in named]
    ax.set_yticks([sheet.number for sheet in named], labels, parse_math=False)
    # The marks of risk stand between a bar and its hours.
    lift = 0.44 if risk_of(report.problem) else 0.32
    for sheet in named if report.has_hours else ():
        ax.text(0.003, sheet.number - lift, sheet.hours, fontsize=7, va="bottom", transform=ax.get_yaxis_transform())
    ax.set_xticks(axis.ticks, map(clock, axis.ticks))
    ax.set(xlim=(axis.start, axis.end), ylim=(len(sheets) + 0.7, 0.4), axisbelow=True)
    ax.grid(axis="x", alpha=0.3)
    _finish(report, ax)


def _draw_risks(report: Report, ax: Axes) -> None:
    flags = [(sheet.number - 0.38, flag) for sheet in report.sheets for flag in flags_of(sheet)]
    for is_accepted, colour, label in ((False, ALARM, f"risk ≥ {percent(NOTABLE_RISK)}"), (True, CALM, ACCEPTED_RISK)):
        if marks := [(flag.call.stop.arrival or 0, row) for row, flag in flags if flag.is_accepted == is_accepted]:
            xs, ys = zip(*marks, strict=True)
            ax.scatter(xs, ys, s=22, marker="v", color=colour, zorder=3, label=label)
    if risk := risk_of(report.problem):
        limit = f"risk limit {limit_words(risk.epsilon)} {terms_words(risk)}{own_limits_words(report.problem)}"
        ax.set_xlabel(limit, fontsize=9)


def _name_of(sheet: Sheet) -> str:
    """A long name would squeeze the picture. Matplotlib keeps a label that starts with _ out of the legend."""
    name = shortened(visible(sheet.label))
    return f" {name}" if name.startswith("_") else name


def draw_frontier(points: Iterable[FrontierPoint], ax: Axes) -> None:
    # Several values of epsilon often give one plan, and then share a label.
    epsilons: dict[tuple[float, float], list[float]] = {}
    partial: set[tuple[float, float]] = set()
    for point in points:
        if point.plan.status in ("infeasible", "unknown"):
            partial.add((point.miss_rate, point.cost))
        if point.epsilon is None:
            ax.scatter(point.miss_rate, point.cost, marker="D", color=ALARM, label="planned on mean times")
        else:
            epsilons.setdefault((point.miss_rate, point.cost), []).append(point.epsilon)
    # A plan that leaves out required requests looks cheap, and is no part of the curve.
    if partial:
        rates, costs = zip(*partial, strict=True)
        ax.scatter(rates, costs, marker="x", color=INK, zorder=3, label="leaves out required requests")
    if whole := sorted(epsilons.keys() - partial, key=lambda place: min(epsilons[place])):
        rates, costs = zip(*whole, strict=True)
        ax.plot(rates, costs, marker="o", color=truck_colour(1), label="planned with a risk limit ε")
    for place, values in epsilons.items():
        text = ", ".join(f"{100 * value:g}%" for value in sorted(values))
        ax.annotate(f"ε = {text}", place, (6, 5), textcoords="offset points", fontsize=8)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.set(xlabel="miss rate", ylabel="cost")
    ax.margins(0.1)
    ax.grid(alpha=0.3)
    ax.spines[["top", "right"]].set_visible(False)
    if ax.has_data():
        ax.legend(frameon=False)


def _finish(report: Report, ax: Axes) -> None:
    title = [visible(report.problem.name or ""), "(invalid plan)" if report.violations else ""]
    ax.set_title(" ".join(filter(None, title)), loc="left", parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    if ax.get_legend_handles_labels()[0]:
        for text in ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9).get_texts():
            text.set_parse_math(False)
