"""`yardplan check`: how good the user's own plan is, and whether it can be driven at all."""

import math
from collections.abc import Sequence
from pathlib import Path

import click
import numpy as np

from yardplan.analysis import LEAST_LATE, Optima, optima_beside, with_spare_spotters
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.failures import Status, fail
from yardplan.cli.results import print_listing, print_summary, save_plan
from yardplan.files import LoadedDay, counted, plan_object
from yardplan.files.findings import first_few
from yardplan.files.output.plan_record import violation_record
from yardplan.model import Plan, Spotter, has_planned_starts, past_violations, progress_of
from yardplan.reporting import Listing, labels_of, spotter_of_job
from yardplan.reporting.broken_rules import (
    circle_in,
    fault_listings,
    impossible_jobs,
    violation_listing,
)
from yardplan.reporting.lateness import late_jobs, lateness_text
from yardplan.reporting.plan_tables import (
    lateness_record,
    plan_record,
    plans_listing,
    summary_object,
)


@click.command("check", cls=flags.DayCommand)
@inputs.jobs_input
@inputs.spotters_input(required=False)
@inputs.plan_input
@flags.out_option("the plan with its buffers")
@flags.report_option
@flags.plot_option("the day by spotter")
@flags.json_option
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter] | None,
    plan: Plan,
    out: Path | None,
    report: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Score your own plan, list the rules that it breaks, and compare it with the best.

    A plan with planned times is judged at them, and may be late. Any other is judged at the jobs'
    own times. The exit status is 3 if a spotter cannot reach a job in time, or a rule is broken.

    \b
    Examples:
      yardplan check plan.csv --travel travel.csv
      yardplan check jobs.csv --travel travel.csv --plan who-does-what.csv --spotters crew.csv
    """
    if isinstance(spotters, int):
        plan = with_spare_spotters(plan, spotters)
    if plan.spotters is None and any(loaded.problem.needs):
        note("Skills are not checked. To check them, give the roster as --spotters.")
    _note_unused_real_times(plan, loaded)
    with progress_bar("Finding the best plans") as progress:
        optima = optima_beside(plan, progress)
    save_plan(plan, loaded, out, report, plot)
    faults = [listing for listing in fault_listings(plan, labels_of(loaded, plan)) if listing.rows]
    if as_json:
        print_json(
            plan_object(plan) | summary_object(plan, loaded) | _verdict(plan, loaded, optima)
        )
    else:
        _print_verdict(plan, loaded, faults)
        if not circle_in(plan):  # its times, and so its figures, would mean nothing
            print_summary(plan, loaded)
            _print_comparison(plan, loaded, optima)
    if faults:
        found = " and ".join(listing.title for listing in faults)
        fail(Status.INFEASIBLE, f"The plan cannot be driven: it has {found}.")


def _note_unused_real_times(plan: Plan, loaded: LoadedDay) -> None:
    """A revised plan holds the real times of the jobs that had begun by then."""
    progress = progress_of(plan)
    reported = () if loaded.actuals is None else np.flatnonzero(loaded.actuals.begun).tolist()
    if unused := set(reported).difference(progress.begun if progress else ()):
        note(
            f"{loaded.name}: the real times and statuses of {counted(len(unused), 'job')} are not "
            "used, as check scores the plan. To see what really happened, use `yardplan review`."
        )


def _print_verdict(plan: Plan, loaded: LoadedDay, faults: Sequence[Listing]) -> None:
    has_every_route = not np.isinf(plan.drives).any()
    if not faults:
        say("Every link of your plan is possible, and it breaks no rule.")
    elif circle := circle_in(plan):
        names = first_few((repr(plan.problem.ids[job]) for job in circle), most=20)
        say("Your plan cannot be driven, however late. Its routes and the waits form a circle, in")
        say(f"which each job comes after the one before, and the first after the last: {names}.")
    elif late_jobs(plan) and has_every_route and not has_planned_starts(plan):
        say("Your plan cannot be driven at the jobs' own times. If each driver keeps to its order,")
        say(f"{lateness_text(plan)}.")
    else:
        say("Your plan cannot be driven as it stands.")
    past = "Already past, and so no fault of the plan"
    for listing in (
        *faults,
        violation_listing(past, past_violations(plan), plan, labels_of(loaded, plan)),
    ):
        print_listing(listing)
    say()


def _verdict(plan: Plan, loaded: LoadedDay, optima: Optima) -> dict[str, object]:
    late = optima.least_late
    return {
        "impossible": _impossible(plan),
        "violations": [violation_record(violation, plan) for violation in plan.broken_rules],
        "min_fleet": optima.min_fleet,
        "best": {
            name: plan_record(best) | {"optimal": best.optimal}
            for name, best in optima.plans.items()
        },
        "least_late": late
        and plan_record(late) | {"optimal": late.optimal} | lateness_record(late, loaded),
    }


def _impossible(plan: Plan) -> list[dict[str, object]]:
    ids, spotter = plan.problem.ids, spotter_of_job(plan)
    return [
        {
            "spotter": spotter[job],
            "before": ids[plan.predecessors[job]] if plan.predecessors[job] >= 0 else None,
            "after": ids[job],
            "seconds_missing": -plan.buffers[job] if math.isfinite(plan.buffers[job]) else None,
        }
        for job in impossible_jobs(plan)
    ]


def _print_comparison(plan: Plan, loaded: LoadedDay, optima: Optima) -> None:
    others = optima.plans
    if optima.least_late and (not others or has_planned_starts(plan)):
        others = {LEAST_LATE: optima.least_late}
    if others:
        is_proven = all(other.optimal for other in others.values())
        title = "Beside the best plans" if is_proven else "Beside the best that was found"
        names = ["yours", *others]
        print_listing(plans_listing(title, [plan, *others.values()], loaded, names=names))
    else:
        say("\nNo plan was found that covers every job with these spotters.")
    say()
    if optima.min_fleet is not None:
        say(f"To start on time, the jobs need at least {counted(optima.min_fleet, 'spotter')}.")
