"""`yardplan replan`: a new plan for the rest of a day that has begun."""

import functools
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import Scenarios, with_spare_spotters
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.results import (
    explaining_shortage,
    plan_record,
    print_headline,
    print_listing,
    save_plan,
)
from yardplan.files import LoadedDay, find_spotters, load_update, plan_object
from yardplan.model import Plan, Spotter
from yardplan.reporting import changes_listing, impossible_listing, left_out_listing, provenance
from yardplan.solving import Replan, replan

_ADVICE = "Add spotters with --spotters, or use --leave-out to drop the jobs that matter least."


def _update_input(command: inputs.Command) -> inputs.Command:
    """Replaces `loaded` with the updated jobs, which the options below this one then refer to."""

    @click.option(
        "--jobs",
        "update",
        metavar="FILE",
        help="All of the day's jobs as they now stand; one that is missing is cancelled.",
    )
    @functools.wraps(command)
    def wrapper(loaded: LoadedDay, update: str | None, **values: Any) -> None:
        command(loaded=loaded if update is None else load_update(update, loaded), **values)

    return wrapper


@click.command("replan", cls=flags.DayCommand, replaces=("jobs", "plan"))
@inputs.jobs_input
@click.option("--now", required=True, metavar="TIME", help="The time, written as in the jobs.")
@inputs.spotters_input(required=False)
@inputs.plan_input
@_update_input
@click.option(
    "--out-of-service",
    multiple=True,
    metavar="SPOTTER",
    help="It finishes the job in hand and takes no other; may be repeated.",
)
@click.option(
    "--stability",
    type=inputs.DURATION,
    default="0",
    help="Count each old link as this much longer, like 10min, so that fewer jobs move.",
)
@click.option(
    "--objective",
    type=flags.OBJECTIVE,
    default="balanced",
    show_default=True,
    metavar="NAME",
    help="As for solve.",
)
@flags.out_option("the new plan of the whole day")
@flags.report_option
@flags.json_option
@flags.floor_option
@flags.leave_out_option
@inputs.links_input
@flags.delay_options
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter] | None,
    plan: Plan,
    now: str,
    out_of_service: Sequence[str],
    scenarios: Scenarios,
    out: Path | None,
    report: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Revise a plan during the day. Jobs under way keep their spotter.

    JOBS is a plan that yardplan wrote, or the jobs that --plan was made for.

    \b
    Examples:
      yardplan replan plan.csv --travel travel.csv --now 10:30 --jobs new.csv
      yardplan replan plan.csv --travel travel.csv --now 10:30 --out-of-service 3
    """
    if isinstance(spotters, int):
        plan = with_spare_spotters(plan, spotters)
    seconds = loaded.clock.parse(now, "--now")
    if remark := loaded.clock.remark(seconds):
        note(f"--now {now} is read as {remark}.")
    names = plan.names or ()
    settings["out_of_service"] = find_spotters(out_of_service, names, "--out-of-service")
    settings["delays"] = flags.delays_to_solve_for(settings["objective"], scenarios, loaded)
    with (
        explaining_shortage(loaded, _ADVICE, settings["floor"]),
        progress_bar("Solving") as progress,
    ):
        result = replan(plan, seconds, loaded.problem, progress=progress, **settings)

    heading = f"Revised at {loaded.clock.format(seconds)}. {provenance(result.ahead)}"
    save_plan(result.plan, loaded, out, report, heading, seconds)
    if as_json:
        ahead = {"jobs": len(result.ahead.problem), **plan_record(result.ahead)}
        changes = [asdict(change) for change in result.changes]
        print_json(plan_object(result.plan) | {"ahead": ahead, "changes": changes})
    else:
        say(f"{heading}\nThe rest of the day:")
        _print(result, loaded)


def _print(result: Replan, loaded: LoadedDay) -> None:
    print_headline(result.ahead, loaded.clock)
    late = impossible_listing(result.plan, loaded.clock)
    print_listing(late._replace(title="Jobs done or under way that their spotter reached late"))
    print_listing(left_out_listing(result.plan, loaded))
    print_listing(changes_listing(result, loaded.clock))
    if not result.changes:
        say("\nNo job changes its spotter.")
