"""Printing and saving plans, and tables of plans."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Literal

from yardplan.cli.console import note, print_table, say
from yardplan.cli.failures import Status, fail
from yardplan.files import Clock, LoadedDay, plan_file, replace_files, table_file
from yardplan.model import InfeasibleError, Plan, StoppedError
from yardplan.reporting import (
    Listing,
    buffer_text,
    headline,
    html_page,
    labels_of,
    labels_on,
    least_buffer,
    provenance,
    shortage_text,
    sum_text,
    tightest_jobs,
    tightest_listing,
    weighted,
)
from yardplan.reporting.lateness import late_jobs
from yardplan.reporting.listings import late_listing, left_out_listing
from yardplan.reporting.revision import Revision
from yardplan.reporting.workload import workload_listing
from yardplan.terminal import Simulation

Record = dict[str, str | float | None]

_JOBS_SHOWN = 5
_DRIVERS_SHOWN = 40
_MEASURES = {
    "awl": "AWL: lateness times weight, per job",
    "trl": "TRL: lateness in leaving a door, per truck",
    "drl": "DRL: lateness in reaching a door, summed, per door",
}


@contextmanager
def explaining_shortage(
    loaded: LoadedDay, advice: str, floor: float | None = None
) -> Iterator[None]:
    """End the command if the spotters are too few, in the user's ids and clock."""
    try:
        yield
    except InfeasibleError as error:
        remedy = "" if error.spotters_needed is None else f"\n{advice}"
        fail(Status.INFEASIBLE, f"No feasible plan: {shortage_text(error, loaded, floor)}{remedy}")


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
    plan: Plan,
    loaded: LoadedDay,
    out: Path | None,
    report: Path | None,
    subtitle: str = "",
    now: float | None = None,
) -> None:
    files: dict[Path, bytes | str] = {}
    if out:
        files[out] = plan_file(plan, loaded, out)
    if report:
        revision = None if now is None else Revision(now, plan, (), frozenset())
        files[report] = html_page(plan, labels_of(loaded), revision)
    save(files)


def save_curve(
    chart: Literal["frontier", "fleet_curve"],
    plans: Sequence[Plan],
    simulations: Sequence[Simulation] | None,
    records: Sequence[Record],
    out: Path | None,
    plot: Path | None,
) -> None:
    files = {out: records_file(records, out)} if out else {}
    if plot:
        from yardplan.reporting import charts

        image_format = plot.suffix.lower().removeprefix(".")
        files[plot] = charts.curve_image(getattr(charts, chart), plans, simulations, image_format)
    save(files)


def records_file(records: Sequence[Record], path: Path) -> bytes:
    return table_file(list(records[0]), [list(record.values()) for record in records], path)


def print_summary(plan: Plan, loaded: LoadedDay) -> None:
    """The headline, the jobs left out, and each driver's share where drivers are known."""
    labels = labels_of(loaded)
    say(provenance(plan))
    print_headline(plan, loaded)
    print_listing(left_out_listing(plan, labels))
    if plan.spotters is not None or late_jobs(plan):
        print_listing(workload_listing(plan, labels).first(_DRIVERS_SHOWN))


def print_headline(plan: Plan, loaded: LoadedDay | Clock) -> None:
    """The figures of a plan, then its latest jobs or, if none is late, its tightest links."""
    labels = labels_on(plan, loaded) if isinstance(loaded, Clock) else labels_of(loaded)
    say()
    figures = headline(plan, labels)
    width = max(len(figure.value) for figure in figures)
    for name, value, detail in figures:
        say(f"  {name:<14} {value:<{width}}   {detail}")
    if late_jobs(plan):
        print_listing(late_listing(plan, labels).first(_JOBS_SHOWN))
    else:
        print_listing(tightest_listing(plan, labels, tightest_jobs(plan, _JOBS_SHOWN)))


def print_listing(listing: Listing) -> None:
    if listing.rows:
        print_table(listing.title, listing.headers, listing.rows)
        if listing.caption:
            say(f"  {listing.caption}")


def plan_record(plan: Plan, simulation: Simulation | None = None) -> Record:
    """A plan's figures for JSON and files, in seconds; lateness is in minutes, as in the paper."""
    figures = {
        "buffer_min": plan.buffer_min,
        "buffer_sum": plan.buffer_sum,
        "least_buffer": least_buffer(plan),
    }
    record: Record = {"spotters": len(plan.routes)}
    record |= {key: value if math.isfinite(value) else None for key, value in figures.items()}
    if simulation:
        record |= {key: value for key, value in asdict(simulation).items() if key != "runs"}
    return record


def print_plans(
    title: str,
    plans: Sequence[Plan],
    simulations: Sequence[Simulation] | None = None,
    names: Sequence[str] | None = None,
) -> None:
    """A row of figures for each plan, with its lateness if it was simulated."""
    columns = {} if names is None else {"Plan": names}
    columns[">Spotters"] = [f"{len(plan.routes):,}" for plan in plans]
    if any(plan.left_out for plan in plans):
        columns[">Left out"] = [f"{len(plan.left_out):,}" for plan in plans]
    columns[">Least buffer"] = [buffer_text(least_buffer(plan)) for plan in plans]
    columns[">F_min"] = [weighted(plan.buffer_min) for plan in plans]
    columns[">F_sum"] = [sum_text(plan) for plan in plans]
    measures = [m for m in _MEASURES if simulations and getattr(simulations[0], m) is not None]
    for measure in measures:
        columns[f">{measure.upper()} (min)"] = [_lateness(s, measure) for s in simulations or ()]
    print_table(title, list(columns), zip(*columns.values(), strict=True))
    say("\n  F_min: the least buffer per unit of weight. F_sum: buffer times weight, summed.")
    for measure in measures:
        say(f"  {_MEASURES[measure]}.")
    if measures:
        say("  Lateness is what waiting for the spotter adds to a job's own delay.")
        say("  Each measure is the mean over the scenarios, ± its 95% confidence interval.")


def _lateness(simulation: Simulation, measure: str) -> str:
    mean, margin = getattr(simulation, measure), getattr(simulation, f"{measure}_margin")
    return f"{mean:,.2f}" if margin is None else f"{mean:,.2f} ± {margin:,.2f}"
