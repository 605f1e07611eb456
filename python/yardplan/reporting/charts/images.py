"""The pictures that the commands save: a few charts side by side."""

import io
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yardplan.analysis.staffing import HOUR, Hour
from yardplan.model import Plan
from yardplan.reporting.charts.axes import GRID_COLOUR, TITLE, prepared
from yardplan.reporting.charts.curves import fleet_curve, frontier
from yardplan.reporting.gantt_bars import STYLES, tick_times
from yardplan.reporting.labels import Times
from yardplan.reporting.lateness import planned_awl
from yardplan.terminal import Simulation

Panel = Callable[[Axes], object]

_STEEP = 30  # minutes of AWL above which a straight axis would flatten the fleets worth having


def image(panels: Sequence[Panel], path: Path) -> bytes:
    """A figure with these panels in a row, in the format that the suffix of `path` names."""
    figure = Figure(figsize=(5.6 * len(panels), 4), layout="constrained")
    for ax, draw in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        draw(ax)
    return file_of(figure, path)


def file_of(figure: Figure, path: Path) -> bytes:
    """A figure in the format that the suffix of `path` names."""
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix.lower().removeprefix("."), dpi=150)
    return content.getvalue()


def frontier_panels(plans: Sequence[Plan], simulations: Sequence[Simulation] | None) -> list[Panel]:
    """The frontier, and beside it the simulated lateness."""
    choices = [None] if simulations is None else [None, simulations]
    return [partial(frontier, plans, simulations=each) for each in choices]


def fleet_panels(plans: Sequence[Plan], simulations: Sequence[Simulation]) -> list[Panel]:
    """Against fleet size: planned lateness, F_min of the plans on time, and simulated lateness."""
    on_time = [plan for plan in plans if not planned_awl(plan)]

    def lateness(ax: Axes, results: Sequence[Simulation] | None = None) -> None:
        fleet_curve(plans, ax, simulations=results)
        _entitle(ax, "Lateness as planned" if results is None else "Lateness under delays")
        if on_time and len(on_time) < len(plans):
            least = len(on_time[0].routes)
            ax.axvline(least, color="grey", linestyle="dashed", label=f"On time with {least:,}")
            ax.legend(frameon=False)
        if (top := ax.get_ylim()[1]) > _STEEP:
            ax.set_yscale("symlog", linthresh=1)
            ax.set_ylim(0, 1.5 * top)
            ax.yaxis.set_major_formatter("{x:,g}")

    def buffers(ax: Axes) -> None:
        _entitle(fleet_curve(on_time, ax), "Room for delay in the plans that are on time")

    panels: list[Panel] = [lateness] if len(on_time) < len(plans) else []
    if on_time:
        panels.append(buffers)
    return [*panels, partial(lateness, results=simulations)]


def roster_panels(hours: Sequence[Hour], times: Times) -> list[Panel]:
    """Hour by hour: the jobs that are due at once beside the drivers, and the lateness."""
    starts = [hour.start for hour in hours]

    def bars(ax: Axes, heights: list[float], kind: str, label: str) -> None:
        colour = STYLES[kind].colour
        prepared(ax).bar(starts, heights, 0.9 * HOUR, align="edge", color=colour, label=label)
        first, last = ax.get_xlim()
        ticks = tick_times(first, last, 8, times.midnight(first)) if hours else []
        ax.set_xticks(ticks, list(map(times.tick, ticks)))
        ax.grid(axis="y", color=GRID_COLOUR)

    def demand(ax: Axes) -> None:
        bars(ax, [hour.at_once for hour in hours], "stay", "Jobs due at once")
        drivers, ends = [hour.drivers for hour in hours], [start + HOUR for start in starts]
        ax.hlines(drivers, starts, ends, color="black", label="Drivers")
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
        ax.margins(y=0.15)  # room for the legend
        ax.legend(frameon=False, loc="upper right", ncols=2)
        _entitle(ax, "Demand and drivers, hour by hour")

    def lateness(ax: Axes) -> None:
        bars(ax, [hour.seconds_late / 60 for hour in hours], "late", "")
        ax.set_ylabel("Lateness of the hour's jobs, summed (min)")
        _entitle(ax, "Lateness, hour by hour")

    return [demand, lateness]


def _entitle(ax: Axes, title: str) -> None:
    ax.set_title(title, **TITLE)
