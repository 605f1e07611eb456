"""The Gantt chart."""

import math
from datetime import UTC, datetime, timedelta

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import Locator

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
from yardplan.reporting.labels import wall_clock

_ID_POINTS = 7
_CHARACTER_POINTS = 0.65 * _ID_POINTS
_NAME_POINTS = 12
_TICK_POINTS = 45
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def gantt(plan: Plan, ax: Axes | None = None) -> Axes:
    """Draw each spotter's jobs at their planned times, with its drives, buffers, shift and breaks.

    Late jobs are marked, or the tightest links if no job is late. The x axis is in the problem's
    seconds, labelled as a clock (in UTC for Unix timestamps). Ids are written where they fit.

    Args:
        plan: The plan to draw.
        ax: Where to draw it; by default, a new figure.

    Returns:
        The Axes that were drawn on.
    """
    check_type("plan", plan, Plan)
    lanes = lanes_of(plan)
    ax = prepared(ax, size=(11, min(10, 1.5 + 0.3 * len(lanes))))
    first, last = extent(lanes)
    ax.set(xlim=(first, last), ylim=(max(1, len(lanes)) - 0.5, -0.5), ylabel="Spotter")
    width, height = _size_in_points(ax)
    lane_points = height / max(1, len(lanes))

    for kind in STYLES:
        _draw_bars(ax, lanes, kind)
    if lane_points * STYLES["move"].thickness >= _ID_POINTS:
        _write_ids(ax, lanes, plan.problem.ids, width / (last - first))
    named = range(0, len(lanes), math.ceil(_NAME_POINTS / lane_points))
    ax.set_yticks(named, [lanes[row].name for row in named], **PLAIN_TEXT)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    _label_times(ax, first, last)
    legend_above(ax, [Patch(color=s.colour, label=s.meaning) for s in legend_of(lanes).values()])
    return ax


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


def _write_ids(ax: Axes, lanes: list[Lane], ids: tuple[str, ...], points_a_second: float) -> None:
    for row, lane in enumerate(lanes):
        for kind, job, start, seconds in lane.bars:
            if kind in JOB_KINDS and seconds * points_a_second > len(ids[job]) * _CHARACTER_POINTS:
                ax.text(
                    start + seconds / 2,
                    row,
                    ids[job],
                    color="white",
                    fontsize=_ID_POINTS,
                    ha="center",
                    va="center_baseline",
                    clip_on=True,
                    **PLAIN_TEXT,
                )


class _ClockLocator(Locator):
    """Ticks at round clock times, also after the caller zooms in."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax

    def __call__(self) -> list[float]:
        width, _ = _size_in_points(self._ax)
        first, last = sorted(self._ax.get_xlim())
        return tick_times(first, last, int(width / _TICK_POINTS))


def _label_times(ax: Axes, first: float, last: float) -> None:
    ax.grid(axis="x", color=GRID_COLOUR)
    if last - first < 1800:
        ax.set_xlabel("Time (s)")
        return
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
