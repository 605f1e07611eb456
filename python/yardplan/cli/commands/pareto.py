"""`yardplan pareto`: the plans between max-sum and max-min."""

from collections.abc import Sequence
from pathlib import Path

import click

from yardplan.analysis import Scenarios, simulate_all
from yardplan.cli import flags, inputs
from yardplan.cli.console import print_json, progress_bar, say
from yardplan.cli.results import print_listing, save_table
from yardplan.cli.shortage import explaining_shortage, least_late_glance
from yardplan.files import FORMAT_VERSION, LoadedDay, counted, pins_for, plan_object
from yardplan.model import InputError, Spotter
from yardplan.reporting.plan_tables import plan_record, plans_listing
from yardplan.solving import pareto


@click.command("pareto", cls=flags.DayCommand)
@inputs.jobs_input
@inputs.spotters_input(required=True)
@click.option(
    "--step",
    type=inputs.DURATION,
    help="Raise the floor by this much at a time.  [default: find every efficient plan]",
)
@click.option("--simulate", is_flag=True, help="Add each plan's lateness under the delays below.")
@flags.out_option("the table")
@flags.plot_option("the table")
@flags.json_option
@flags.time_limit_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter],
    step: float | None,
    simulate: bool,
    scenarios: Scenarios,
    time_limit: float | None,
    out: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Trade the least buffer against the sum of buffers.

    Each row is the plan with the greatest sum among those that reach its least buffer.

    \b
    Example:
      yardplan pareto jobs.csv --travel travel.csv --spotters 12 --step 10s
    """
    if not simulate:
        flags.refuse_flags(("seed", "early", *flags.DELAY_PARAMETERS), "needs --simulate")
    flags.search_seed(scenarios, searches=False)
    if pins_for(loaded, spotters):
        raise InputError(
            f"{loaded.name}: pins jobs to spotters, which pareto cannot honour; use solve"
        )
    glance = least_late_glance(loaded, spotters, {"time_limit": time_limit})
    with (
        explaining_shortage(loaded, "Add spotters.", glance=glance),
        progress_bar("Solving") as progress,
    ):
        plans = pareto(loaded.problem, spotters, step, time_limit=time_limit, progress=progress)
    with progress_bar("Simulating") as progress:
        simulations = simulate_all(loaded, plans, scenarios, progress) if simulate else None
    records = list(map(plan_record, plans, simulations) if simulations else map(plan_record, plans))
    pictures = {}
    if plot:
        from yardplan.reporting.charts.images import frontier_panels, image

        pictures[plot] = image(frontier_panels(plans, simulations), plot)
    save_table(records, out, pictures)

    if as_json:
        points = [
            r | {"routes": plan_object(p)["routes"]} for r, p in zip(records, plans, strict=True)
        ]
        delays = scenarios.as_object(loaded) if simulate else None
        print_json({"format_version": FORMAT_VERSION, "delays": delays, "plans": points})
        return
    say("For the plan of a row, solve with --objective max-sum and a --floor just below its F_min.")
    if simulate:
        say(scenarios.description(loaded))
    title = f"{counted(len(plans), 'plan')}, by rising floor"
    print_listing(plans_listing(title, plans, loaded, simulations))
