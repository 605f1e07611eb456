"""`yardplan solve`: from a file of jobs to a plan."""

import math
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import LEAST_LATE, Scenarios
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.results import plan_so_far, print_summary, save_plan
from yardplan.cli.shortage import explaining_shortage, least_late_glance
from yardplan.files import LoadedDay, pins_for, plan_object
from yardplan.model import InfeasibleError, Plan, Problem, Spotter, StoppedError
from yardplan.reporting import weighted
from yardplan.reporting.lateness import late_jobs
from yardplan.reporting.plan_tables import summary_object
from yardplan.solving import solve

_ADVICE = "To keep every time, add spotters, or use --leave-out to drop the jobs that matter least."
_OBJECTIVES = "\n".join(f"  {name:<16}{each.aim}" for name, each in flags.OFFERED.items())
_HELP = f"""Assign the jobs of a day to spotters.

JOBS is a list of moves or of dock appointments: CSV, xlsx or JSON, or - for standard input.

\b
Objectives (max-min is the default):
{_OBJECTIVES}

Only least-late moves jobs in time, so use it where the spotters are too few to start every job on
time. It plans for delays if a flag under Delays is given.

\b
Examples:
  yardplan solve jobs.csv --travel travel.csv --spotters 12 --report plan.html
  yardplan solve jobs.csv --travel 90s --spotters crew.csv --objective least-late
"""


@click.command("solve", cls=flags.DayCommand, help=_HELP)
@inputs.jobs_input
@inputs.spotters_input(required=True)
@click.option(
    "--objective", type=flags.OBJECTIVE, default="max-min", metavar="NAME", help="See above."
)
@flags.out_option("the plan")
@flags.report_option
@flags.plot_option("the day by spotter")
@flags.json_option
@flags.floor_or_best_option
@flags.leave_out_option
@inputs.links_input
@click.option("--scale", type=inputs.DURATION, help="For balanced: the buffer that is not short.")
@flags.time_limit_option
@flags.effort_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter],
    objective: str,
    floor: float | str | None,
    scenarios: Scenarios,
    out: Path | None,
    report: Path | None,
    plot: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    has_rules = flags.has_route_rules(loaded, spotters)
    settings |= flags.solver_settings(objective, scenarios, loaded, has_rules)
    settings["pinned"] = pins_for(loaded, spotters)
    settings["floor"] = None if floor == flags.BEST else floor
    run = _solve_over_best_floor if floor == flags.BEST else solve
    glance = None if objective == LEAST_LATE else least_late_glance(loaded, spotters, settings)
    try:
        with (
            explaining_shortage(loaded, _ADVICE, settings["floor"], glance, spotters),
            progress_bar("Solving") as progress,
        ):
            plan = run(loaded.problem, spotters, objective, progress=progress, **settings)
    except StoppedError as stop:
        plan = plan_so_far(stop)
    save_plan(plan, loaded, out, report, plot)
    if as_json:
        print_json(plan_object(plan) | summary_object(plan, loaded))
    else:
        print_summary(plan, loaded)
        if late_jobs(plan) and not (plan.problem.earliest < plan.problem.start).any():
            say("\nNo job may start early. If they can, say by how much, like --early 15min.")


def _solve_over_best_floor(
    problem: Problem, spotters: int | Sequence[Spotter], objective: str, **settings: Any
) -> Plan:
    """Find the highest floor, and then the best plan over it, within one time limit."""
    began = time.monotonic()
    shared = {name: value for name, value in settings.items() if name not in ("delays", "scale")}
    widest = solve(problem, spotters, "max-min", **shared)
    if math.isfinite(widest.buffer_min):
        settings["floor"] = widest.buffer_min
        found = "" if widest.optimal else " that was found"
        note(f"The best floor{found} is {weighted(widest.buffer_min)} per unit of weight.")
    if settings["time_limit"] is not None:
        settings["time_limit"] = max(0, settings["time_limit"] - (time.monotonic() - began))
    try:
        return solve(problem, spotters, objective, **settings)
    except StoppedError as stop:
        raise StoppedError(str(stop), stop.plan or widest) from None
    except InfeasibleError:  # a search may fail to reach the same floor twice
        note(f"No {objective} plan was found over that floor, so this is the max-min plan.")
        return widest
