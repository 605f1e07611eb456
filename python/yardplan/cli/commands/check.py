"""`yardplan check`: how good the user's own plan is, and whether it can be driven at all."""

import math
from collections.abc import Sequence
from pathlib import Path

import click

from yardplan.analysis import Optima, optima_beside, with_spare_spotters
from yardplan.cli import flags, inputs
from yardplan.cli.console import print_json, progress_bar, say
from yardplan.cli.failures import Status, fail
from yardplan.cli.results import plan_record, print_listing, print_plans, print_summary, save_plan
from yardplan.files import LoadedDay, counted, plan_object
from yardplan.model import Plan, Spotter
from yardplan.reporting import labels_of, spotter_of_job
from yardplan.reporting.broken_rules import impossible_listing


@click.command("check", cls=flags.DayCommand)
@inputs.jobs_input
@inputs.spotters_input(required=False)
@inputs.plan_input
@flags.out_option("the plan with its buffers")
@flags.report_option
@flags.json_option
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter] | None,
    plan: Plan,
    out: Path | None,
    report: Path | None,
    as_json: bool,
) -> None:
    """Score your own plan, list its impossible links, and compare it with the best.

    The exit status is 3 if a spotter cannot reach one of its jobs in time.

    \b
    Examples:
      yardplan check plan.csv --travel travel.csv
      yardplan check jobs.csv --travel travel.csv --plan who-does-what.csv
    """
    if isinstance(spotters, int):
        plan = with_spare_spotters(plan, spotters)
    with progress_bar("Finding the best plans") as progress:
        optima = optima_beside(plan, progress)
    save_plan(plan, loaded, out, report)
    if as_json:
        best = {objective: plan_record(best) for objective, best in optima.plans.items()}
        verdict = {"impossible": _impossible(plan), "min_fleet": optima.min_fleet, "best": best}
        print_json(plan_object(plan) | verdict)
    else:
        _print(plan, loaded, optima)
    if plan.impossible:
        links = counted(len(plan.impossible), "impossible link")
        fail(Status.INFEASIBLE, f"The plan cannot be driven: it has {links}.")


def _impossible(plan: Plan) -> list[dict[str, object]]:
    ids, spotter = plan.problem.ids, spotter_of_job(plan)
    return [
        {
            "spotter": spotter[job],
            "before": ids[plan.predecessors[job]] if plan.predecessors[job] >= 0 else None,
            "after": ids[job],
            "seconds_missing": -plan.buffers[job] if math.isfinite(plan.buffers[job]) else None,
        }
        for job in plan.impossible
    ]


def _print(plan: Plan, loaded: LoadedDay, optima: Optima) -> None:
    print_summary(plan, loaded)
    print_listing(impossible_listing(plan, labels_of(loaded)))
    if optima.plans:
        plans = [plan, *optima.plans.values()]
        print_plans("Beside the best plans", plans, names=["yours", *optima.plans])
    else:
        say("\nNo plan covers every job with these spotters.")
    say(f"\nThe jobs need at least {counted(optima.min_fleet, 'spotter')}.")
    if not plan.impossible:
        say("Every link of your plan is possible.")
