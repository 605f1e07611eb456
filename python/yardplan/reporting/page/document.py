"""A plan as one HTML file that needs no network."""

import math
from pathlib import PurePath

from yardplan.files import LoadedDay
from yardplan.model import Plan
from yardplan.reporting.gantt_bars import STYLES, extent, lanes_of, legend_of, tick_times
from yardplan.reporting.headline import headline
from yardplan.reporting.labels import Times
from yardplan.reporting.listings import (
    driver_listings,
    impossible_listing,
    left_out_listing,
    tightest_listing,
)
from yardplan.reporting.tight_links import highlighted_jobs

_ZOOMS = (1, 2, 4, 8, 16)
_TICKS_IN_VIEW = 14


def html_page(plan: Plan, loaded: LoadedDay, subtitle: str, now: float | None = None) -> str:
    """Headline figures, a Gantt chart, the tightest links and a printable list for each driver.

    `now` is marked in the chart, and the jobs that ended before it are struck out in the lists.
    """
    import jinja2

    lanes = lanes_of(plan)
    first, last = extent(lanes)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("yardplan.reporting.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["left"] = lambda time: f"{(time - first) / (last - first):.4%}"
    environment.filters["width"] = lambda seconds: f"{seconds / (last - first):.4%}"
    environment.filters["label"] = lambda header: header.removeprefix(">")
    environment.tests["figure"] = lambda header: header.startswith(">")

    labels = Times(loaded.clock, plan.problem)

    def axis(zoom: int) -> list[tuple[float, str]]:
        room_for_label = (last - first) / (20 * zoom)
        times = tick_times(first, last - room_for_label, _TICKS_IN_VIEW * zoom)
        return [(time, labels.tick(time)) for time in times]

    warnings = (impossible_listing(plan, loaded.clock), left_out_listing(plan, loaded))
    return environment.get_template("report.html").render(
        title=PurePath(loaded.name).name,
        subtitle=subtitle,
        figures=headline(plan, loaded.clock),
        warnings=[warning for warning in warnings if warning.rows],
        ids=plan.problem.ids,
        now=now if now is not None and first < now < last else None,
        is_done=plan.problem.end <= (-math.inf if now is None else now),
        stamp="" if now is None else f", revised at {labels.brief(now)}",
        lanes=lanes,
        density="roomy" if len(lanes) <= 16 else "crowded" if len(lanes) <= 40 else "dense",
        axes={zoom: axis(zoom) for zoom in _ZOOMS},
        styles=STYLES,
        legend=legend_of(lanes),
        tightest=tightest_listing(plan, loaded.clock, highlighted_jobs(plan)),
        lists=driver_listings(plan, loaded),
    )
