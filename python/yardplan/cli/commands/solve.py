"""`yardplan solve`: from a file of jobs to a plan."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import Scenarios
from yardplan.cli import flags, inputs
from yardplan.cli.console import print_json, progress_bar
from yardplan.cli.results import explaining_shortage, plan_so_far, print_summary, save_plan
from yardplan.files import LoadedDay, plan_object
from yardplan.model import Spotter, StoppedError
from yardplan.solving import solve

_ADVICE = "Add spotters, or use --leave-out for a plan without the jobs that matter least."


@click.command("solve", cls=flags.DayCommand)
@inputs.jobs_input
@inputs.spotters_input(required=True)
@click.option(
    "--objective", type=flags.OBJECTIVE, default="max-min", metavar="NAME", help="See above."
)
@flags.out_option("the plan")
@flags.report_option
@flags.json_option
@flags.floor_option
@flags.leave_out_option
@inputs.links_input
@click.option("--scale", type=inputs.DURATION, help="For balanced: the buffer that is not short.")
@flags.time_limit_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter],
    objective: str,
    scenarios: Scenarios,
    out: Path | None,
    report: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Assign the jobs of a day to spotters.

    JOBS is a list of moves or of dock appointments: CSV, xlsx or JSON, or - for standard input.

    \b
    Objectives:
      max-min         make the tightest link as wide as it can be (the default)
      balanced        the same, and then keep the other buffers wide too
      expected-delay  pass on the least delay, given the delays below
      max-sum         make the weighted sum of buffers greatest
      feasible        any plan that covers the jobs

    \b
    Example:
      yardplan solve jobs.csv --travel travel.csv --spotters 12 --report plan.html
    """
    settings["delays"] = flags.delays_to_solve_for(objective, scenarios, loaded)
    try:
        with (
            explaining_shortage(loaded, _ADVICE, settings["floor"]),
            progress_bar("Solving") as progress,
        ):
            plan = solve(loaded.problem, spotters, objective, progress=progress, **settings)
    except StoppedError as stop:
        plan = plan_so_far(stop)
    save_plan(plan, loaded, out, report)
    if as_json:
        print_json(plan_object(plan))
    else:
        print_summary(plan, loaded)
