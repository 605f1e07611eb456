"""`yardplan replan`: a new plan for the rest of a day that has begun."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import LEAST_LATE, Scenarios, glance_at_revision
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say, warn
from yardplan.cli.live.crew_change import crew_change, note_roster_effects
from yardplan.cli.live.live_inputs import old_plan_input, read_now, update_input
from yardplan.cli.results import print_headline, print_listing, save
from yardplan.cli.shortage import explaining_shortage
from yardplan.files import LoadedDay, plan_file, plan_object
from yardplan.files.findings import first_few
from yardplan.files.jobs.loaded_day import checked_loaded
from yardplan.live.replan import replan
from yardplan.live.replan_policy import AUTO, ReplanFlags, policy_for
from yardplan.model import Plan, Spotter, obstacle_text
from yardplan.reporting import html_page, labels_of, provenance
from yardplan.reporting.listings import left_out_listing
from yardplan.reporting.plan_tables import lateness_record, plan_record
from yardplan.reporting.revision import Wording, revision_of
from yardplan.solving import Replan
from yardplan.solving.replanning.crew import CrewChange
from yardplan.solving.replanning.revision import notices_of

_ADVICE = "Add spotters with --spotters, or use --leave-out to drop the jobs that matter least."


@click.command("replan", cls=flags.DayCommand, replaces=("jobs", "plan"))
@inputs.jobs_input
@click.option("--now", required=True, metavar="TIME", help="The time, written as in the jobs.")
@update_input
@click.option("--events", metavar="FILE", help="The day's log of events, as JSON Lines.")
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
@click.option(
    "--best-effort",
    is_flag=True,
    help="Always give a plan, with overtime or jobs that wait if need be. --events implies it.",
)
@flags.door_change_cost_option
@inputs.links_input
@flags.effort_option
@flags.delay_options
def command(
    booked: LoadedDay,
    loaded: LoadedDay,
    old: Plan,
    now: str,
    events: str | None,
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
    are taken to have kept to the plan. A log of --events goes on top of all that.

    Without --objective or --stability, only what needs to change does. A plan at fixed times keeps
    them, unless some job cannot be on time whoever does it. Any other is revised for least-late.

    \b
    Examples:
      yardplan replan plan.csv --travel travel.csv --now 10:30 --jobs new.csv
      yardplan replan plan.csv --travel travel.csv --now 10:30 --out-of-service 3
      yardplan replan plan.json --travel travel.csv --now 10:30 --events log.jsonl
    """
    floor, seconds = settings["floor"], read_now(now, loaded.clock, old)
    typed = CrewChange(spotters, out_of_service, back_in_service)
    crew, pinned = crew_change(old, loaded, seconds, typed)
    so_far = loaded.so_far(old, seconds, **crew._asdict(), events=events)
    if so_far.problem.ids != loaded.problem.ids:
        reason = "cannot go with events that add or cancel jobs; give those jobs with --jobs"
        flags.refuse_flags(["forbidden", "forced", "delays"], reason)
    loaded = checked_loaded(so_far.day)
    given = ReplanFlags(objective, change_cost, stability, floor)
    policy = policy_for(given, old, so_far.problem, seconds, so_far.begun is not None)

    searches = flags.may_search(loaded, crew.spotters or old.spotters)
    searches |= bool(policy.change_cost or old.pinned)
    settings |= flags.solver_settings(policy.objective, scenarios, loaded, searches)
    # "auto" cannot tell a stability of 0 from none, so where one is given the objective is named.
    settings["objective"] = objective or (AUTO if stability is None else policy.objective)
    settings |= {"change_cost": change_cost, "stability": stability or 0, **crew._asdict()}
    settings |= {"begun": so_far.begun, "pinned": pinned, **so_far.arguments}
    note_roster_effects(old, loaded, seconds, CrewChange(*(settings[f] for f in crew._fields)))
    revise = partial(replan, old, seconds, so_far.problem, **settings)
    glance = None if policy.objective == LEAST_LATE else partial(glance_at_revision, revise)
    with explaining_shortage(loaded, _ADVICE, floor, glance), progress_bar("Solving") as progress:
        result = revise(progress=progress)
    if result.late_because:
        reason = obstacle_text(result.late_because, loaded.problem, loaded.clock.format)
        note(f"Jobs may now start late, as {reason}.")
    _present(so_far.as_booked(result), booked, loaded, out, report, as_json)
    if result.warnings:
        warn("\n".join(f"WARNING: {text}" for text in result.warnings))


def _present(
    result: Replan,
    booked: LoadedDay,
    loaded: LoadedDay,
    out: Path | None,
    report: Path | None,
    as_json: bool,
) -> None:
    labels = labels_of(loaded, result.plan)
    notices = notices_of(result, (booked.places_for_drivers(), loaded.places_for_drivers()))
    wording = Wording(result, labels, labels_of(booked, result.previous))
    revision = revision_of(result, notices, wording)
    if result.overlaps:
        pairs = first_few(f"{first!r} with {second!r}" for first, second in result.overlaps)
        note(f"Begun jobs of one spotter overlap, and are taken as they are: {pairs}.")
    files: dict[Path, bytes | str] = {}
    if out:
        files[out] = plan_file(result.plan, loaded, out)
    if report:
        files[report] = html_page(result.plan, labels, revision)
    save(files)

    if as_json:
        told = [asdict(notice) | {"text": wording.call(notice)} for notice in notices]
        print_json(_record(result, loaded) | {"notices": told, "warnings": result.warnings})
        return
    say(f"Revised at {loaded.clock.format(revision.now)}.")
    for listing in revision.lead:
        print_listing(listing)
    if not result.changes:
        say("\nNo job changes its spotter.")
    print_listing(left_out_listing(result.plan, labels))
    say(f"\nThe rest of the day. {provenance(result.ahead)}")
    print_headline(result.ahead, labels)


def _record(result: Replan, loaded: LoadedDay) -> dict[str, object]:
    """The whole day's plan. Its objective and proof are those of the work ahead."""
    ahead = result.ahead
    claims = {"objective": ahead.objective, "optimal": ahead.optimal}
    figures = {"jobs": len(ahead.problem)} | plan_record(ahead) | lateness_record(ahead, loaded)
    changes = [asdict(change) for change in result.changes]
    return plan_object(result.plan) | claims | {"ahead": claims | figures, "changes": changes}
