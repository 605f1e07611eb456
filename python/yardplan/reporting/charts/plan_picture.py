"""The picture of one plan that the commands save: the whole day, and its hardest stretch."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yardplan.analysis.staffing import Period
from yardplan.files import counted
from yardplan.model import Plan, busy_routes
from yardplan.reporting.charts.axes import TITLE, prepared
from yardplan.reporting.charts.schedule import (
    LANE_INCHES,
    WIDTH_INCHES,
    draw_lanes,
    legend_patches,
)
from yardplan.reporting.gantt_bars import JOB_KINDS, Lane, extent, lanes_of
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import ends_of, late_jobs, lateness_text
from yardplan.reporting.tight_links import tightest_jobs

_MOST_INCHES = 8  # of the lanes of one panel
_JOBS_ACROSS = 16  # a close-up is as wide as this many typical jobs, so that their names fit
_LEAST_ENLARGEMENT = 4
_MOST_LANES_CLOSE_UP = 16


def plan_picture(plan: Plan, labels: Labels) -> Figure:
    """The day by spotter. Where its jobs are too thin to read, a close-up follows."""
    labels = labels.on_wall_clock()
    lanes = lanes_of(plan)
    panels = [(lanes, extent(lanes), _title(plan))]
    if window := _close_up(plan, extent(lanes)):
        busy = [lane for lane in lanes if _has_job_within(lane, window)]
        what = "the worst lateness" if late_jobs(plan) else "the tightest link"
        if len(busy) <= _MOST_LANES_CLOSE_UP:
            panels.append((busy, window, f"Around {what}: {labels.times.between(*window)}"))

    heights = [min(_MOST_INCHES, LANE_INCHES * max(2, len(shown))) for shown, _, _ in panels]
    size = (WIDTH_INCHES, sum(heights) + 0.65 * len(panels) + 0.4)
    figure = Figure(figsize=size, layout="constrained")
    axes = figure.subplots(len(panels), squeeze=False, height_ratios=heights)[:, 0]
    names = [trailer or job for trailer, job in zip(labels.trailers, plan.problem.ids, strict=True)]
    for ax, (shown, period, title) in zip(axes, panels, strict=True):
        draw_lanes(prepared(ax), shown, period, names, labels.times)
        ax.set_title(title, **TITLE)
    if len(panels) > 1:
        _outline(axes[0], panels[1][1])
    if patches := legend_patches(lanes):
        figure.legend(
            handles=patches,
            loc="outside lower center",
            ncols=len(patches),
            frameon=False,
            fontsize="small",
        )
    return figure


def _title(plan: Plan) -> str:
    left_out = f"; {len(plan.left_out):,} left out" if plan.left_out else ""
    return f"{counted(len(busy_routes(plan)), 'spotter')}: {lateness_text(plan)}{left_out}"


def _close_up(plan: Plan, whole: Period) -> Period | None:
    """The time around the worst lateness, or else the tightest link, if that shows much more."""
    jobs = late_jobs(plan) or tightest_jobs(plan, 1)
    if not jobs:
        return None
    lengths = sorted(plan.problem.end - plan.problem.start)
    width = _JOBS_ACROSS * lengths[len(lengths) // 2]
    if not 0 < width * _LEAST_ENLARGEMENT <= whole[1] - whole[0]:
        return None
    middle = (plan.starts[jobs[0]] + ends_of(plan)[jobs[0]]) / 2
    return middle - width / 2, middle + width / 2


def _has_job_within(lane: Lane, window: Period) -> bool:
    jobs = (bar for bar in lane.bars if bar.kind in JOB_KINDS)
    return any(window[0] - bar.seconds < bar.start < window[1] for bar in jobs)


def _outline(ax: Axes, window: Period) -> None:
    ax.axvspan(*window, fill=False, edgecolor="black", linewidth=0.8, linestyle="dashed")
