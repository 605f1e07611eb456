"""`yardplan solve`: from a file of jobs to a plan."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import click

from yardplan.analysis import LEAST_LATE, Scenarios
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.results import plan_so_far, print_summary, save_plan
from yardplan.cli.shortage import explaining_shortage, least_late_glance
from yardplan.files import LoadedDay, pins_for, plan_object
from yardplan.model import Plan, Spotter, StoppedError
from yardplan.model.plan import best_floor_of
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
time. It plans for delays if a flag under Delays is given, and chooses doors with --choose-doors.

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
@flags.door_change_cost_option
@inputs.links_input
@click.option("--scale", type=inputs.DURATION, help="For balanced: the buffer that is not short.")
@flags.time_limit_option
@flags.effort_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter],
    objective: str,
    floor: float | Literal["best"] | None,
    scenarios: Scenarios,
    out: Path | None,
    report: Path | None,
    plot: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    settings |= flags.solver_settings(
        objective, scenarios, loaded, flags.may_search(loaded, spotters)
    )
    settings["pinned"] = pins_for(loaded, spotters)
    least = None if isinstance(floor, str) else floor
    glance = None if objective == LEAST_LATE else least_late_glance(loaded, spotters, settings)
    try:
        with (
            explaining_shortage(loaded, _ADVICE, least, glance, spotters),
            progress_bar("Solving") as progress,
        ):
            plan = solve(
                loaded.problem, spotters, objective, floor=floor, progress=progress, **settings
            )
    except StoppedError as stop:
        plan = plan_so_far(stop)
    _note_best_floor(plan, objective)
    save_plan(plan, loaded, out, report, plot)
    if as_json:
        print_json(plan_object(plan) | summary_object(plan, loaded))
    else:
        print_summary(plan, loaded)
        if late_jobs(plan) and not (plan.problem.earliest < plan.problem.start).any():
            say("\nNo job may start early. If they can, say by how much, like --early 15min.")


def _note_best_floor(plan: Plan, objective: str) -> None:
    floor, is_proven = best_floor_of(plan) or (math.inf, True)
    if math.isfinite(floor):
        found = "" if is_proven else " that was found"
        note(f"The best floor{found} is {weighted(floor)} per unit of weight.")
    if plan.objective != objective:
        note(f"No {objective} plan was found over that floor, so this is the max-min plan.")
