"""`yardplan simulate`: what the same delays do to different plans."""

from collections.abc import Sequence
from pathlib import Path

import click

from yardplan.analysis import LEAST_LATE, Scenarios, objective_plans, simulate_all
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.results import JOBS_SHOWN, print_listing, save_table
from yardplan.cli.shortage import explaining_shortage, least_late_glance
from yardplan.files import FORMAT_VERSION, LoadedDay, counted, pins_for, read_plan
from yardplan.model import Plan, Spotter, has_planned_starts
from yardplan.reporting import labels_of
from yardplan.reporting.lateness import late_jobs
from yardplan.reporting.listings import delayed_listing
from yardplan.reporting.plan_tables import lateness_record, plan_record, plans_listing
from yardplan.solving import OBJECTIVES

_USUAL = ("max-sum", "max-min", "balanced", "expected-delay")


@click.command("simulate", cls=flags.DayCommand)
@inputs.jobs_input
@click.option(
    "--plan",
    "plan_files",
    multiple=True,
    metavar="FILE",
    help="A plan to compare; may be repeated.  [default: the spotter column of JOBS]",
)
@inputs.spotters_input(required=False)
@click.option(
    "--objective",
    "objectives",
    type=flags.OBJECTIVE,
    multiple=True,
    metavar="NAME",
    help="Solve for this too; may be repeated.  "
    f"[default with --spotters: {', '.join(_USUAL)}; "
    f"beside a late plan, {LEAST_LATE}]",
)
@flags.out_option("the table")
@flags.json_option
@flags.effort_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    plan_files: Sequence[str],
    spotters: int | Sequence[Spotter] | None,
    objectives: Sequence[str],
    effort: float,
    scenarios: Scenarios,
    out: Path | None,
    as_json: bool,
) -> None:
    """Compare plans under the same delays: your own, and those that --spotters allows.

    \b
    Examples:
      yardplan simulate jobs.csv --travel travel.csv --spotters 12
      yardplan simulate plan.csv --travel travel.csv --late-arrival 10% 30min
    """
    given = _given_plans(loaded, plan_files, None if isinstance(spotters, int) else spotters)
    plans = list(given)
    if spotters is not None:
        is_late = any(late_jobs(plan) and has_planned_starts(plan) for _, plan in plans)
        wanted = objectives or ([LEAST_LATE] if is_late or loaded.site else _USUAL)
        plans += _solved_plans(loaded, spotters, wanted, effort, scenarios).items()
    elif objectives or not plans:
        raise click.UsageError("Give --spotters to have plans made, or only your own with --plan.")
    else:
        flags.search_seed(scenarios, searches=False)

    names, compared = zip(*plans, strict=True)
    with progress_bar("Simulating") as progress:
        simulations = simulate_all(loaded, compared, scenarios, progress)
    records = [
        {"plan": name, **plan_record(plan, simulation), **lateness_record(plan, loaded)}
        for name, plan, simulation in zip(names, compared, simulations, strict=True)
    ]
    save_table(records, out)
    if as_json:
        delays = scenarios.as_object(loaded)
        print_json({"format_version": FORMAT_VERSION, "delays": delays, "plans": records})
    else:
        print_listing(plans_listing("Lateness of each plan", compared, loaded, simulations, names))
        # List the latest jobs of the user's first plan, or else of the plan with the least AWL.
        shown = 0 if given else min(range(len(plans)), key=lambda row: simulations[row].awl)
        name, plan = plans[shown]
        means = scenarios.mean_lateness(loaded, plan)
        print_listing(delayed_listing(name, plan, labels_of(loaded, plan), means, JOBS_SHOWN))
        say(f"\n{scenarios.description(loaded)}")


def _solved_plans(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter],
    wanted: Sequence[str],
    effort: float,
    scenarios: Scenarios,
) -> dict[str, Plan]:
    searches = flags.may_search(loaded, spotters) or any(
        not OBJECTIVES[name].fixed_times for name in wanted
    )
    settings = flags.search_seed(scenarios, searches)
    settings |= {"effort": effort, "pinned": pins_for(loaded, spotters)}
    glance = None if set(wanted) == {LEAST_LATE} else least_late_glance(loaded, spotters, settings)
    with (
        explaining_shortage(loaded, "Add spotters.", glance=glance, spotters=spotters),
        progress_bar("Solving") as progress,
    ):
        solved = objective_plans(loaded, spotters, wanted, scenarios, progress, **settings)
    for name in solved:
        if "delays" not in OBJECTIVES[name].takes:
            continue
        if scenarios.history is not None:
            note(f"{name} is judged on the delays that it was solved for, which flatters it.")
        if "delays" not in OBJECTIVES[name].needs:
            note(f"{name} is solved for such delays here, so it may plan more lateness.")
    return solved


def _given_plans(
    loaded: LoadedDay, files: Sequence[str], spotters: Sequence[Spotter] | None
) -> list[tuple[str, Plan]]:
    plans = [(name, read_plan(name, loaded, spotters)) for name in files]
    if not plans and loaded.has_assignment:
        plans = [(loaded.name, read_plan(None, loaded, spotters))]
    for name, plan in plans:
        if plan.impossible:
            links = counted(len(plan.impossible), "impossible link")
            note(f"{name}: has {links}, so it runs late without any delay. See yardplan check.")
    return plans
