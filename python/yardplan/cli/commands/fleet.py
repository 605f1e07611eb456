"""`yardplan fleet`: how many spotters a day needs, and what each further one buys."""

from pathlib import Path

import click

from yardplan.analysis import Scenarios, fleet_plans, simulate_all
from yardplan.cli import flags, inputs
from yardplan.cli.console import print_json, progress_bar, say
from yardplan.cli.failures import Status, fail
from yardplan.cli.results import plan_record, print_plans, save_curve
from yardplan.files import FORMAT_VERSION, LoadedDay, counted, format_duration
from yardplan.solving import min_fleet

_FURTHER_SIZES = 10


@click.command("fleet", cls=flags.DayCommand)
@inputs.jobs_input
@click.option(
    "--floor",
    type=inputs.DURATION,
    help="Also find the smallest fleet with this buffer per unit of weight, like 5min.",
)
@click.option(
    "--up-to",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"The largest fleet to try.  [default: {_FURTHER_SIZES} steps above the minimum]",
)
@click.option(
    "--step", type=click.IntRange(min=1), default=1, metavar="N", help="Spotters between rows."
)
@click.option(
    "--objective",
    type=click.Choice(["balanced", "max-min"]),
    default="balanced",
    show_default=True,
    help="Of the plans. Both give the best F_min; balanced tends to be less late.",
)
@flags.out_option("the table")
@flags.plot_option
@flags.json_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    floor: float | None,
    up_to: int | None,
    step: int,
    objective: str,
    scenarios: Scenarios,
    out: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Find how many spotters a day needs, and the buffer and lateness of each larger fleet.

    \b
    Example:
      yardplan fleet jobs.csv --travel travel.csv --floor 5min --plot fleet.png
    """
    least = min_fleet(loaded.problem)
    for_floor = None if floor is None else min_fleet(loaded.problem, floor=floor)
    most = least + _FURTHER_SIZES * step if up_to is None else up_to
    if most < least:
        fail(Status.INFEASIBLE, f"The jobs need {counted(least, 'spotter')}: raise --up-to.")
    sizes = range(least, min(most, len(loaded.problem)) + 1, step)  # any more would stand idle
    with progress_bar("Solving") as progress:
        plans = fleet_plans(loaded.problem, sizes, objective, progress)
    with progress_bar("Simulating") as progress:
        simulations = simulate_all(loaded.day, plans, scenarios, progress)
    records = list(map(plan_record, plans, simulations))
    save_curve("fleet_curve", plans, simulations, records, out, plot)

    if as_json:
        answers = {"min_fleet": least, "floor": floor, "fleet_for_floor": for_floor}
        table = {
            "objective": objective,
            "delays": scenarios.as_object(loaded.day),
            "plans": records,
        }
        print_json({"format_version": FORMAT_VERSION, **answers, **table})
        return
    say(f"The jobs need at least {counted(least, 'spotter')}.")
    if floor is not None:
        say(f"A floor of {format_duration(floor)} per unit of weight needs {for_floor:,}.")
    say(f"\n{scenarios.description(loaded.day)}")
    print_plans(f"The {objective} plan for each fleet", plans, simulations)
