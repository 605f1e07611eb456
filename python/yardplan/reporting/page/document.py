"""A plan as one HTML file that needs no network."""

import os
from typing import TYPE_CHECKING, NamedTuple

from yardplan.files import check_writable, replace_files
from yardplan.files.output.atomic import check_is_path
from yardplan.files.output.input_guard import refuse_files_of
from yardplan.model import InputError, Plan
from yardplan.reporting.broken_rules import fault_listings
from yardplan.reporting.chosen_doors import changed_doors_listing, live_loads_listing
from yardplan.reporting.gantt_bars import (
    JOB_KINDS,
    NO_JOB,
    STYLES,
    Lane,
    Style,
    extent,
    lanes_of,
    legend_of,
    tick_times,
)
from yardplan.reporting.headline import headline
from yardplan.reporting.labels import Labels, labels_of
from yardplan.reporting.listings import (
    late_listing,
    left_out_listing,
    tightest_listing,
)
from yardplan.reporting.page.doors import door_lanes, door_listing
from yardplan.reporting.page.driver_lists import Move, driver_lists, unrevised
from yardplan.reporting.provenance import provenance
from yardplan.reporting.revision import Revision
from yardplan.reporting.tight_links import highlighted_jobs
from yardplan.reporting.workload import workload_listing
from yardplan.terminal import Day

if TYPE_CHECKING:
    import jinja2

REPORT_SUFFIXES = (".html", ".htm")

_ZOOMS = (1, 2, 4, 8, 16)
_TICKS_IN_VIEW = 14


class Chart(NamedTuple):
    """Lanes, with the class that sets their height, and the length of the longest name."""

    lanes: list[Lane]
    legend: dict[str, Style]
    density: str
    characters: int


def write_report(path: str | os.PathLike[str], plan: Plan, day: Day) -> None:
    """Writes a plan as one HTML page that needs no network.

    The page has the plan's figures, what is late, the day by spotter and by door, and a list for
    each driver, which fits a phone and prints on a page of its own.

    Args:
        path: The file to write, ending in .html or .htm. It is replaced whole or not at all.
        plan: The plan.
        day: The day whose jobs were planned. One from `read_day` lends the page the file's own
            names and clock. For any other, such as `Day(problem)`, times count from midnight, or
            are shown in UTC if they are Unix times.

    Raises:
        InputError: The plan is for other jobs, or the path is an input or cannot be written.
    """
    _check_arguments(path, plan, day)
    check_writable(path, REPORT_SUFFIXES)
    refuse_files_of(path, day)
    replace_files({path: html_page(plan, labels_of(day, plan))})


def page_environment() -> "jinja2.Environment":
    """The templates, in which all text is escaped."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("yardplan.reporting.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["label"] = lambda header: header.removeprefix(">")
    environment.tests["figure"] = lambda header: header.startswith(">")
    return environment


def html_page(plan: Plan, labels: Labels, revision: Revision | None = None) -> str:
    """The text of the page that `write_report` writes."""
    labels = labels.on_wall_clock()
    times, lanes, doors = labels.times, lanes_of(plan), door_lanes(plan, labels)
    first, last = extent(lanes + doors)
    environment = page_environment()
    environment.filters["left"] = lambda time: f"{(time - first) / (last - first):.4%}"
    environment.filters["width"] = lambda seconds: f"{seconds / (last - first):.4%}"
    environment.tests["move"] = lambda line: isinstance(line, Move)
    environment.tests["job"] = lambda bar: bar.kind in JOB_KINDS
    environment.tests["of_a_job"] = lambda bar: bar.job != NO_JOB

    def axis(zoom: int) -> list[tuple[float, str]]:
        room_for_label = (last - first) / (20 * zoom)
        ticks = tick_times(
            first, last - room_for_label, _TICKS_IN_VIEW * zoom, times.midnight(first)
        )
        return [(time, times.tick(time)) for time in ticks]

    news = revision or unrevised(plan)
    now, ahead = news.now, news.ahead
    warnings = (*fault_listings(plan, labels), left_out_listing(plan, labels))
    return environment.get_template("report.html").render(
        title=labels.name,
        provenance=provenance(ahead),
        revised=revision and times.when(now),
        lead=news.lead,
        figures=headline(ahead, labels),
        warnings=[warning for warning in warnings if warning.rows],
        late=late_listing(plan, labels),
        ids=plan.problem.ids,
        now=now if first < now < last else None,
        by_spotter=_chart(lanes),
        by_door=_chart(doors),
        door_news=[
            one
            for one in (changed_doors_listing(plan, labels), live_loads_listing(plan, labels))
            if one.rows
        ],
        door_list=door_listing(plan, labels),
        axes={zoom: axis(zoom) for zoom in _ZOOMS},
        styles=STYLES,
        tightest=tightest_listing(plan, labels, highlighted_jobs(plan)),
        workload=workload_listing(plan, labels),
        lists=driver_lists(plan, labels, news),
        has_trailers=any(labels.trailers),
        has_places=any(labels.origins) or any(labels.destinations),
    )


def _check_arguments(path: object, plan: object, day: object) -> None:
    check_is_path(path)
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {type(plan).__name__}")
    if not isinstance(day, Day):
        raise InputError(f"day must be a Day, not {type(day).__name__}; try Day(problem)")
    if plan.problem.ids != day.problem.ids:
        raise InputError("plan was made for other jobs than those of day")


def _chart(lanes: list[Lane]) -> Chart:
    density = "roomy" if len(lanes) <= 16 else "crowded" if len(lanes) <= 32 else "dense"
    return Chart(
        lanes, legend_of(lanes), density, max(len(name) for name, _ in [*lanes, ("Spotter", [])])
    )
