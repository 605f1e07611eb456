"""The figures of the study, numbered as in the paper. Needs the plot extra."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yardplan.study.result_tables import MEASURES, ResultTable, Row, column, groups, mean, select

# Okabe and Ito's colours, and a marker each, so that the plans differ in grey too.
_STYLE = {
    "random": ("#7f7f7f", "x"),
    "packed": ("#000000", "+"),
    "max-sum": ("#E69F00", "s"),
    "max-min": ("#0072B2", "o"),
    "balanced": ("#CC79A7", "v"),
    "expected-delay": ("#009E73", "D"),
}
_MARKER_SIZE = 4


def draw_figures(tables: Iterable[ResultTable]) -> dict[str, bytes]:
    """Return, by file name, a PNG of each figure whose table is among ``tables``."""
    rows_of = {table.name: table.rows for table in tables}
    images = {}
    for name, (source, draw) in _FIGURES.items():
        if rows_of.get(source):
            image = io.BytesIO()
            draw(rows_of[source]).savefig(image, format="png", dpi=90)
            images[f"{name}.png"] = image.getvalue()
    return images


def _seconds_by_terminal(rows: list[Row]) -> Figure:
    figure, (axes,) = _panels("Mean time to solve, by size of terminal", 1, 1)
    terminals = [own for _, own in groups(rows, "doors")]
    for place, (label, objective, key, is_ours) in enumerate(_timed_series()):
        bars = axes.bar(
            [number + 0.21 * (place - 1.5) for number in range(len(terminals))],
            [mean(own, key) for own in terminals],
            width=0.2,
            color=_STYLE[objective][0],
            alpha=1 if is_ours else 0.35,
            label=label,
        )
        axes.bar_label(bars, fmt=lambda seconds: f"{float(f'{seconds:.2g}'):g}", fontsize=8)
    axes.set_xticks(range(len(terminals)), [f"{own[0]['doors']} doors" for own in terminals])
    axes.set(yscale="log", ylabel="Seconds")
    axes.margins(y=0.1)
    axes.grid(visible=False, axis="x")
    return _with_legend(figure, axes)


def _seconds_by_jobs(rows: list[Row]) -> Figure:
    terminals = groups(rows, "doors")
    figure, panels = _panels("Mean time to solve, by number of jobs", 1, len(terminals))
    for axes, (terminal, own) in zip(panels, terminals, strict=True):
        sizes = groups(own, "jobs")
        jobs = [size["jobs"] for size, _ in sizes]
        for label, objective, key, is_ours in _timed_series():
            seconds = [mean(same_size, key) for _, same_size in sizes]
            _line(axes, jobs, seconds, objective, label, dashed=not is_ours)
        axes.set(title=f"{terminal['doors']} doors", xlabel="Jobs", xticks=jobs, yscale="log")
    panels[0].set_ylabel("Seconds")
    return _with_legend(figure, panels[0])


def _timed_series() -> Iterable[tuple[str, str, str, bool]]:
    for objective in ("max-sum", "max-min"):
        prefix = objective.replace("-", "_")
        yield f"{objective}, paper", objective, f"paper_{prefix}_cpu_s", False
        yield f"{objective}, yardplan", objective, f"{prefix}_seconds", True


def _lateness_by_disturbance(kind: str, title: str, rows: list[Row]) -> Figure:
    chances = groups(select(rows, kind=kind), "percent")
    figure, panels = _panels(title, len(MEASURES), len(chances), height=7.2, sharey="row")
    for number, axes in enumerate(panels):
        line, place = divmod(number, len(chances))
        chance, own = chances[place]
        _plan_lines(axes, own, "minutes", MEASURES[line])
        if line == 0:
            axes.set_title(f"{chance['percent']}% of trucks")
        if line == len(MEASURES) - 1:
            axes.set_xlabel("Longest delay (min)")
        if place == 0:
            axes.set_ylabel(_axis_label(MEASURES[line]))
    for axes in panels:
        axes.set_ylim(bottom=0)
    return _with_legend(figure, panels[0])


def _lateness_by_fleet(rows: list[Row]) -> Figure:
    figure, panels = _panels("Lateness by fleet size, mean of all disturbances", 1, len(MEASURES))
    for axes, measure in zip(panels, MEASURES, strict=True):
        _plan_lines(axes, rows, "spotters", measure)
        axes.set(xlabel="Spotters", ylabel=_axis_label(measure), ylim=(0, None))
    return _with_legend(figure, panels[0])


def _frontier(rows: list[Row]) -> Figure:
    title = "The Pareto frontier of one day, and its lateness in the worst case"
    figure, panels = _panels(title, 2, 2, height=5.4)
    floors = column(rows, "f_min")
    _line(panels[0], floors, [row["f_sum"] / 1e6 for row in rows], "max-sum")
    panels[0].set_ylabel("F_sum (millions)")
    for axes, measure in zip(panels[1:], MEASURES, strict=True):
        _line(axes, floors, column(rows, measure), "max-min")
        axes.set(ylabel=_axis_label(measure), ylim=(0, None))
    for axes in panels[2:]:
        axes.set_xlabel("F_min (seconds per unit of weight)")
    return figure


_FIGURES: dict[str, tuple[str, Callable[[list[Row]], Figure]]] = {
    "fig06-time-by-terminal": ("table3_means", _seconds_by_terminal),
    "fig07-time-by-jobs": ("table3_means", _seconds_by_jobs),
    "fig08-late-arrival": (
        "lateness_by_disturbance",
        partial(_lateness_by_disturbance, "late arrival", "Late arrivals"),
    ),
    "fig09-slow-handling": (
        "lateness_by_disturbance",
        partial(_lateness_by_disturbance, "slow handling", "Slow handling"),
    ),
    "fig10-both-delays": (
        "lateness_by_disturbance",
        partial(_lateness_by_disturbance, "both", "Late arrivals and slow handling"),
    ),
    "fig11-fleet-size": ("lateness_by_fleet", _lateness_by_fleet),
    "fig12-frontier": ("frontier", _frontier),
}


def _panels(
    title: str,
    lines: int,
    places: int,
    height: float = 3.6,
    sharey: Literal["none", "row"] = "none",
) -> tuple[Figure, list[Axes]]:
    # A bare Figure needs no display, and leaves the state of the caller's pyplot alone.
    figure = Figure(figsize=(9.5, height), layout="constrained")
    figure.suptitle(title)
    panels = list(figure.subplots(lines, places, sharey=sharey, squeeze=False).flat)
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_axisbelow(True)
        axes.grid(color="#e6e6e6")
    return figure, panels


def _plan_lines(axes: Axes, rows: list[Row], along: str, measure: str) -> None:
    for shared, own in groups(rows, "plan"):
        _line(axes, column(own, along), column(own, measure), shared["plan"], shared["plan"])


def _line(
    axes: Axes, x: list[float], y: list[float], plan: str, label: str = "", dashed: bool = False
) -> None:
    colour, marker = _STYLE[plan]
    style = "--" if dashed else "-"
    axes.plot(x, y, style, color=colour, marker=marker, markersize=_MARKER_SIZE, label=label)


def _with_legend(figure: Figure, axes: Axes) -> Figure:
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
    return figure


def _axis_label(measure: str) -> str:
    return f"{measure.upper()} (min)"
