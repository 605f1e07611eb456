"""The Gantt chart."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import Locator

from yardplan.analysis.staffing import Period
from yardplan.files import DateClock
from yardplan.model import Plan
from yardplan.reporting.charts.axes import (
    GRID_COLOUR,
    PLAIN_TEXT,
    check_type,
    legend_above,
    prepared,
)
from yardplan.reporting.gantt_bars import (
    JOB_KINDS,
    STYLES,
    Bar,
    Lane,
    extent,
    lanes_of,
    legend_of,
    tick_times,
)
from yardplan.reporting.labels import Times, labels_of, wall_clock
from yardplan.terminal import Day

WIDTH_INCHES = 11
LANE_INCHES = 0.3

_ID_POINTS = 7
_CHARACTER_POINTS = 0.65 * _ID_POINTS
_NAME_POINTS = 12
_TICK_POINTS = 45
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def gantt(plan: Plan, ax: Axes | None = None, *, day: Day | None = None) -> Axes:
    """Draw each spotter's jobs at their planned times, with its drives, buffers, shift and breaks.

    Late jobs are marked, or the tightest links if no job is late. The x axis is in the problem's
    seconds, labelled as a clock (in UTC for Unix timestamps). Ids are written where they fit.

    Args:
        plan: The plan to draw.
        ax: Where to draw it; by default, a new figure.
        day: The day from `read_day`, to label the axis with the file's own clock and dates.

    Returns:
        The Axes that were drawn on.
    """
    check_type("plan", plan, Plan)
    if day is not None:
        check_type("day", day, Day)
    lanes = lanes_of(plan)
    ax = prepared(ax, size=(WIDTH_INCHES, min(10, 1.5 + LANE_INCHES * len(lanes))))
    times = None if day is None else labels_of(day).on_wall_clock().times
    draw_lanes(ax, lanes, extent(lanes), plan.problem.ids, times)
    ax.set_ylabel("Spotter")
    legend_above(ax, legend_patches(lanes))
    return ax


def draw_lanes(
    ax: Axes, lanes: list[Lane], window: Period, names: Sequence[str], times: Times | None
) -> None:
    """Draw what the lanes hold within a window of time. `names` go onto the jobs that have room."""
    first, last = window
    ax.set(xlim=window, ylim=(max(1, len(lanes)) - 0.5, -0.5))
    width, height = _size_in_points(ax)
    lane_points = height / max(1, len(lanes))
    for kind in STYLES:
        _draw_bars(ax, lanes, kind)
    if lane_points * STYLES["move"].thickness >= _ID_POINTS:
        _write_names(ax, lanes, names, width / (last - first))
    named = range(0, len(lanes), math.ceil(_NAME_POINTS / lane_points))
    ax.set_yticks(named, [lanes[row].name for row in named], **PLAIN_TEXT)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    _label_times(ax, first, last, times)


def legend_patches(lanes: list[Lane]) -> list[Artist]:
    """A patch for each kind of bar that the lanes hold."""
    return [Patch(color=style.colour, label=style.meaning) for style in legend_of(lanes).values()]


def _size_in_points(ax: Axes) -> tuple[float, float]:
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def _draw_bars(ax: Axes, lanes: list[Lane], kind: str) -> None:
    style = STYLES[kind]

    def corners(row: int, bar: Bar) -> list[tuple[float, float]]:
        top, bottom = row - style.thickness / 2, row + style.thickness / 2
        end = bar.start + bar.seconds
        return [(bar.start, top), (end, top), (end, bottom), (bar.start, bottom)]

    boxes = [
        corners(row, bar) for row, lane in enumerate(lanes) for bar in lane.bars if bar.kind == kind
    ]
    # An edge keeps a warning visible even if it has no length.
    edge = 1 if kind in ("tight", "impossible") else 0
    bars = PolyCollection(
        boxes, color=style.colour, linewidth=edge, snap=False, label=style.meaning
    )
    ax.add_collection(bars, autolim=False)


def _write_names(ax: Axes, lanes: list[Lane], names: Sequence[str], scale: float) -> None:
    """`scale` is in points a second."""
    first, last = ax.get_xlim()
    for row, lane in enumerate(lanes):
        for kind, job, start, seconds, _ in lane.bars:
            is_whole = kind in JOB_KINDS and first <= start <= last - seconds
            if is_whole and seconds * scale > len(names[job]) * _CHARACTER_POINTS:
                ax.text(
                    start + seconds / 2,
                    row,
                    names[job],
                    color="white",
                    fontsize=_ID_POINTS,
                    ha="center",
                    va="center_baseline",
                    clip_on=True,
                    **PLAIN_TEXT,
                )


class _ClockLocator(Locator):
    """Ticks at round clock times, also after the caller zooms in."""

    def __init__(self, ax: Axes, midnight: float = 0) -> None:
        self._ax, self._midnight = ax, midnight

    def __call__(self) -> list[float]:
        width, _ = _size_in_points(self._ax)
        first, last = sorted(self._ax.get_xlim())
        return tick_times(first, last, int(width / _TICK_POINTS), self._midnight)


def _label_times(ax: Axes, first: float, last: float, times: Times | None) -> None:
    ax.grid(axis="x", color=GRID_COLOUR)
    if times is not None and times.clock.unit is None:
        ax.xaxis.set_major_locator(_ClockLocator(ax, times.midnight(first)))
        ax.xaxis.set_major_formatter(lambda seconds, _: times.tick(seconds))
    elif last - first < 1800:
        ax.set_xlabel("Time (s)")
    else:
        is_unix = isinstance(wall_clock(first, last), DateClock)
        ax.xaxis.set_major_locator(_ClockLocator(ax))
        ax.xaxis.set_major_formatter(_utc_label if is_unix else _clock_label)
        ax.set_xlabel("Time (UTC)" if is_unix else "Time")


def _utc_label(seconds: float, _: float) -> str:
    moment = _EPOCH + timedelta(seconds=seconds)
    return f"{moment:%H:%M}" if seconds % 86_400 else f"{moment:%d %b}"


def _clock_label(seconds: float, _: float) -> str:
    minutes, rest = divmod(round(abs(seconds)), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{rest:02}" if rest else text
