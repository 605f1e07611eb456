"""`yardplan simulate`: what the same delays do to different plans."""

from collections.abc import Sequence
from pathlib import Path

import click

from yardplan.analysis import Scenarios, objective_plans, simulate_all
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.results import explaining_shortage, plan_record, print_plans, records_file, save
from yardplan.files import FORMAT_VERSION, LoadedDay, counted, read_plan
from yardplan.model import Plan, Spotter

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
    help=f"Solve for this too; may be repeated.  [default with --spotters: {', '.join(_USUAL)}]",
)
@flags.out_option("the table")
@flags.json_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    plan_files: Sequence[str],
    spotters: int | Sequence[Spotter] | None,
    objectives: Sequence[str],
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
    plans = _given_plans(loaded, plan_files, None if isinstance(spotters, int) else spotters)
    if spotters is not None:
        with explaining_shortage(loaded, "Add spotters."), progress_bar("Solving") as progress:
            solved = objective_plans(
                loaded.day, spotters, objectives or _USUAL, scenarios, progress
            )
        plans += solved.items()
        if scenarios.history is not None and "expected-delay" in solved:
            note(
                "expected-delay is judged on the delays that it was solved for, which flatters it."
            )
    elif objectives or not plans:
        raise click.UsageError("Give --spotters to have plans made, or only your own with --plan.")

    names, compared = zip(*plans, strict=True)
    with progress_bar("Simulating") as progress:
        simulations = simulate_all(loaded.day, compared, scenarios, progress)
    records = [
        {"plan": name, **plan_record(plan, simulation)}
        for name, plan, simulation in zip(names, compared, simulations, strict=True)
    ]
    save({out: records_file(records, out)} if out else {})
    if as_json:
        delays = scenarios.as_object(loaded.day)
        print_json({"format_version": FORMAT_VERSION, "delays": delays, "plans": records})
    else:
        say(scenarios.description(loaded.day))
        print_plans("Lateness of each plan", compared, simulations, names)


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
