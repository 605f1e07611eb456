"""`yardplan replan`: a new plan for the rest of a day that has begun."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import LEAST_LATE, Scenarios
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.live.crew_change import crew_change
from yardplan.cli.live.live_inputs import old_plan_input, read_now, update_input
from yardplan.cli.live.usual_objective import (
    Told,
    aim_for,
    glance_at_least_late,
    needs_least_late,
    on_time_if_possible,
)
from yardplan.cli.results import print_headline, print_listing, save
from yardplan.cli.shortage import explaining_shortage
from yardplan.files import LoadedDay, plan_file, plan_object
from yardplan.files.companions.plan_reader import PlanFile
from yardplan.files.findings import first_few
from yardplan.model import Spotter
from yardplan.reporting import html_page, labels_of, provenance
from yardplan.reporting.listings import left_out_listing
from yardplan.reporting.plan_tables import lateness_record, plan_record
from yardplan.reporting.revision import revision_of
from yardplan.solving import Replan, replan

_ADVICE = "Add spotters with --spotters, or use --leave-out to drop the jobs that matter least."


@click.command("replan", cls=flags.DayCommand, replaces=("jobs", "plan"))
@inputs.jobs_input
@click.option("--now", required=True, metavar="TIME", help="The time, written as in the jobs.")
@update_input
@inputs.spotters_input(required=False)
@old_plan_input
@click.option(
    "--out-of-service",
    multiple=True,
    metavar="SPOTTER",
    help="It finishes the job in hand and takes no other, until it is back; may be repeated.",
)
@click.option(
    "--back-in-service", multiple=True, metavar="SPOTTER", help="It works again; may be repeated."
)
@click.option("--objective", type=flags.OBJECTIVE, metavar="NAME", help="As for solve; see above.")
@click.option(
    "--change-cost",
    type=inputs.DURATION,
    help="Give a job to another driver only to gain this much, like 10min, at a weight of 1.",
)
@click.option(
    "--stability",
    type=inputs.DURATION,
    help="Count each old link as this much longer, like 10min, so that more of them stay.",
)
@flags.out_option("the new plan of the whole day")
@flags.report_option
@flags.json_option
@flags.floor_option
@flags.leave_out_option
@inputs.links_input
@flags.effort_option
@flags.delay_options
def command(
    booked: LoadedDay,
    loaded: LoadedDay,
    old: PlanFile,
    now: str,
    spotters: int | Sequence[Spotter] | None,
    out_of_service: Sequence[str],
    back_in_service: Sequence[str],
    objective: str | None,
    change_cost: float | None,
    stability: float | None,
    scenarios: Scenarios,
    out: Path | None,
    report: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Revise a plan during the day. Work that has begun stays as it is.

    JOBS is a plan that yardplan wrote, or the jobs that --plan was made for. A plan in xlsx or JSON
    remembers its roster and who is out of service. A file of --spotters is the roster from now on.

    If the jobs have a real start, a real end or a status, those say what has begun. Every other
    job is still to do, unless its driver is on the way to it as planned. Without them, the drivers
    are taken to have kept to the plan.

    Without --objective or --stability, only what needs to change does. A plan at fixed times keeps
    them, unless some job cannot be on time whoever does it. Any other is revised for least-late.

    \b
    Examples:
      yardplan replan plan.csv --travel travel.csv --now 10:30 --jobs new.csv
      yardplan replan plan.csv --travel travel.csv --now 10:30 --out-of-service 3
    """
    plan, floor = old.plan, settings["floor"]
    seconds = read_now(now, loaded.clock, plan)
    crew = crew_change(plan, loaded, seconds, spotters, out_of_service, back_in_service)
    so_far = loaded.so_far(
        plan, seconds, spotters=crew.spotters, out_of_service=crew.out_of_service
    )
    told = Told(objective, change_cost, stability, floor)
    aim = aim_for(told, old, needs_least_late(plan, so_far, seconds))

    searches = flags.has_route_rules(loaded, crew.spotters or plan.spotters)
    searches |= bool(aim.change_cost or plan.pinned)
    settings |= flags.solver_settings(aim.objective, scenarios, loaded, searches)
    revise = partial(
        replan,
        plan,
        seconds,
        so_far.problem,
        objective=aim.objective,
        begun=so_far.begun,
        spotters=crew.spotters,
        out_of_service=crew.out_of_service,
        pinned=crew.pinned,
        change_cost=aim.change_cost,
        stability=stability or 0,
        **settings,
    )
    glance = None if aim.objective == LEAST_LATE else partial(glance_at_least_late, revise)
    with explaining_shortage(loaded, _ADVICE, floor, glance), progress_bar("Solving") as progress:
        revise = partial(revise, progress=progress)
        if aim.may_give_up_times:
            result = on_time_if_possible(revise, loaded, change_cost, settings["leave_out"])
        else:
            result = revise()
    _present(so_far.as_booked(result), loaded, out, report, as_json)


def _present(
    result: Replan, loaded: LoadedDay, out: Path | None, report: Path | None, as_json: bool
) -> None:
    labels = labels_of(loaded)
    revision = revision_of(result, labels)
    if result.overlaps:
        pairs = first_few(f"{first!r} with {second!r}" for first, second in result.overlaps)
        note(f"Begun jobs of one spotter overlap, and are taken as they are: {pairs}.")
    files: dict[Path, bytes | str] = {}
    if out:
        files[out] = plan_file(result.plan, loaded, out, result.ahead.objective)
    if report:
        files[report] = html_page(result.plan, labels, revision)
    save(files)

    if as_json:
        print_json(_record(result, loaded))
        return
    say(f"Revised at {loaded.clock.format(revision.now)}.")
    for listing in revision.lead:
        print_listing(listing)
    if not result.changes:
        say("\nNo job changes its spotter.")
    print_listing(left_out_listing(result.plan, labels))
    say(f"\nThe rest of the day. {provenance(result.ahead)}")
    print_headline(result.ahead, loaded)


def _record(result: Replan, loaded: LoadedDay) -> dict[str, object]:
    """The whole day's plan. Its objective and proof are those of the work ahead."""
    ahead = result.ahead
    claims = {"objective": ahead.objective, "optimal": ahead.optimal}
    figures = {"jobs": len(ahead.problem)} | plan_record(ahead) | lateness_record(ahead, loaded)
    changes = [asdict(change) for change in result.changes]
    return plan_object(result.plan) | claims | {"ahead": claims | figures, "changes": changes}
