"""Printing and saving plans, and tables of plans."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from yardplan.cli.console import note, print_table, say
from yardplan.files import LoadedDay, plan_file, replace_files, table_file
from yardplan.model import Plan, StoppedError, has_planned_starts
from yardplan.reporting import (
    Labels,
    Listing,
    headline,
    html_page,
    labels_of,
    provenance,
    tightest_jobs,
    tightest_listing,
)
from yardplan.reporting.chosen_doors import changed_doors_listing, live_loads_listing
from yardplan.reporting.lateness import late_jobs
from yardplan.reporting.listings import late_listing, left_out_listing
from yardplan.reporting.plan_tables import Record
from yardplan.reporting.workload import workload_listing

JOBS_SHOWN = 5
_DOORS_SHOWN = 10
_DRIVERS_SHOWN = 40


def plan_so_far(stop: StoppedError) -> Plan:
    """The plan in hand when time ran out. Without one, the error stands."""
    if stop.plan is None:
        raise stop
    note("The time limit passed. This plan is feasible, but not proven optimal.")
    return stop.plan


def save(files: Mapping[Path, bytes | str]) -> None:
    """Replace all of the files or none. Call it before printing, which a closed pipe may end."""
    replace_files(files)
    for path in files:
        note(f"Wrote {path}")


def save_plan(
    plan: Plan, loaded: LoadedDay, out: Path | None, report: Path | None, plot: Path | None
) -> None:
    """Write those of the plan's table, page and picture that are wanted."""
    files: dict[Path, bytes | str] = {}
    if out:
        files[out] = plan_file(plan, loaded, out)
    if report:
        files[report] = html_page(plan, labels_of(loaded, plan))
    if plot:
        # Imported here, because matplotlib is optional and slow to load.
        from yardplan.reporting.charts.images import file_of
        from yardplan.reporting.charts.plan_picture import plan_picture

        files[plot] = file_of(plan_picture(plan, labels_of(loaded, plan)), plot)
    save(files)


def save_table(
    records: Sequence[Record], out: Path | None, pictures: Mapping[Path, bytes] = {}
) -> None:
    """Write a row for each record, together with the pictures of the table."""
    rows = [list(record.values()) for record in records]
    table = {out: table_file(list(records[0]), rows, out, on_note=note)} if out else {}
    save({**table, **pictures})


def print_summary(plan: Plan, loaded: LoadedDay) -> None:
    """The headline, the jobs left out, and each driver's share of the work."""
    labels = labels_of(loaded, plan)
    say(provenance(plan))
    print_headline(plan, labels)
    print_listing(changed_doors_listing(plan, labels).first(_DOORS_SHOWN))
    print_listing(live_loads_listing(plan, labels).first(_DOORS_SHOWN))
    print_listing(left_out_listing(plan, labels))
    if plan.spotters is not None or has_planned_starts(plan):
        print_listing(workload_listing(plan, labels.on_wall_clock()).first(_DRIVERS_SHOWN))


def print_headline(plan: Plan, labels: Labels) -> None:
    """The figures of a plan, then its worst late jobs or, if none is late, its tightest links."""
    print_figures(plan, labels)
    if late_jobs(plan):
        print_listing(late_listing(plan, labels).first(JOBS_SHOWN))
    else:
        print_listing(tightest_listing(plan, labels, tightest_jobs(plan, JOBS_SHOWN)))


def print_figures(plan: Plan, labels: Labels) -> None:
    """A line for each figure of the headline."""
    say()
    figures = headline(plan, labels)
    width = max(len(figure.value) for figure in figures)
    for name, value, detail in figures:
        say(f"  {name:<14} {value:<{width}}   {detail}")


def print_listing(listing: Listing) -> None:
    """A table with its caption below it, unless it has no rows."""
    if listing.rows:
        print_table(listing.title, listing.headers, listing.rows)
        for line in listing.caption.splitlines():
            say(f"  {line}")
