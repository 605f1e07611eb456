"""`yardplan fleet`: how many spotters a day needs, and what one more or one fewer would do."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from yardplan.analysis import (
    LEAST_LATE,
    Scenarios,
    fleet_on_time,
    fleet_plans,
    modest_effort,
    simulate_all,
    smallest_useful_fleet,
    spread_out,
)
from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, progress_bar, say
from yardplan.cli.door_shortage import ample_plan, ample_record, shortage_record
from yardplan.cli.failures import Status, fail
from yardplan.cli.results import print_listing, save_table
from yardplan.cli.roster_review import review_roster
from yardplan.files import FORMAT_VERSION, LoadedDay, counted, format_duration
from yardplan.model import Spotter, without_needs
from yardplan.reporting.chosen_doors import shortage_text
from yardplan.reporting.lateness import late_jobs
from yardplan.reporting.plan_tables import lateness_record, plan_record, plans_listing

_FURTHER_SIZES = 10
_FOR_SIZES = ("floor", "smallest", "up_to", "step", "objective", *flags.DELAY_PARAMETERS)
_WIDENING = [name for name, objective in flags.OFFERED.items() if objective.raises_floor]


class _Answers(NamedTuple):
    """Named as in the JSON. `fleet_without_lateness` is the smallest such among those tried."""

    min_fleet: int | None
    fleet_without_lateness: int | None
    floor: float | None
    fleet_for_floor: int | None


@click.command("fleet", cls=flags.DayCommand)
@inputs.jobs_input
@inputs.spotters_input(required=False)
@click.option(
    "--floor",
    type=inputs.DURATION,
    help="Also find the smallest fleet with this buffer per unit of weight, like 5min.",
)
@click.option(
    "--from",
    "smallest",
    type=click.IntRange(min=1),
    metavar="N",
    help="The smallest fleet to try.  [default: the fewest whose hours cover the work]",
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
    type=click.Choice(_WIDENING),
    default="balanced",
    show_default=True,
    help="From the minimum up. Each gives the best F_min; balanced tends to be less late.",
)
@flags.out_option("the table")
@flags.plot_option("the table")
@flags.json_option
@flags.door_change_cost_option
@flags.effort_option
@flags.delay_options
def command(
    loaded: LoadedDay,
    spotters: int | Sequence[Spotter] | None,
    door_change_cost: float,
    effort: float,
    scenarios: Scenarios,
    out: Path | None,
    plot: Path | None,
    as_json: bool,
    **sizes: Any,
) -> None:
    """Show lateness against the number of spotters, and how many it takes to be on time.

    With a roster as --spotters, show in which hours it is short, and what one driver more or fewer
    on each shift would do. With --choose-doors, say whether it is short of doors or of spotters.

    \b
    Examples:
      yardplan fleet jobs.csv --travel travel.csv --floor 5min --plot fleet.png
      yardplan fleet jobs.csv --travel travel.csv --spotters crew.csv
    """
    if isinstance(spotters, int):
        raise click.UsageError("--spotters takes a roster here; choose sizes with --from, --up-to.")
    if not flags.is_typed(["effort"]) and (effort := modest_effort(loaded.problem)) < 1:
        note(f"The day is large, so each search has an --effort of {effort:.2g}.")
    search = {"effort": effort, "seed": scenarios.seed, "door_change_cost": door_change_cost}
    if spotters is None:
        _compare_sizes(loaded, scenarios, search, out, plot, as_json, **sizes)
    else:
        flags.refuse_flags(_FOR_SIZES, "is for comparing fleet sizes; leave it out with --spotters")
        review_roster(loaded, spotters, search, out, plot, as_json)


def _compare_sizes(
    loaded: LoadedDay,
    scenarios: Scenarios,
    search: dict[str, Any],
    out: Path | None,
    plot: Path | None,
    as_json: bool,
    *,
    floor: float | None,
    objective: str,
    **limits: Any,
) -> None:
    if any(loaded.problem.needs) or loaded.pinned:
        note("Skills and pins are set aside here. To count them, give a roster as --spotters.")
    if loaded.site is not None:
        flags.refuse_flags(("floor", "objective"), "does not go with --choose-doors")
    problem = without_needs(loaded.problem)
    least = fleet_on_time(problem)
    for_floor = None if floor is None else fleet_on_time(problem, floor)
    too_few, enough = _sizes(loaded, least, **limits)
    if not too_few:
        flags.search_seed(scenarios, searches=False)
    with progress_bar("Solving") as progress:
        on_time = fleet_plans(problem, enough, objective, progress)
    with progress_bar("Solving with fewer") as progress:
        late = fleet_plans(problem, too_few, LEAST_LATE, progress, **search)
    if not (plans := late + on_time):
        needed = "more spotters" if least is None else counted(least, "spotter")
        fail(Status.INFEASIBLE, f"The jobs need {needed}: raise --up-to.")
    with progress_bar("Simulating") as progress:
        simulations = simulate_all(loaded, plans, scenarios, progress)
    ample = ample_plan(loaded, search)
    records = [
        plan_record(plan, simulation)
        | {"objective": plan.objective, "optimal": plan.optimal}
        | lateness_record(plan, loaded)
        | shortage_record(plan, ample)
        for plan, simulation in zip(plans, simulations, strict=True)
    ]
    pictures = {}
    if plot:
        from yardplan.reporting.charts.images import fleet_panels, image

        pictures[plot] = image(fleet_panels(plans, simulations), plot)
    save_table(records, out, pictures)

    never_late = next((len(plan.routes) for plan in plans if not late_jobs(plan)), None)
    answers = _Answers(least, never_late, floor, for_floor)
    if as_json:
        table = {
            "objective": objective,
            "delays": scenarios.as_object(loaded),
            "plans": records[len(late) :],
            "below_minimum": records[: len(late)],
        }
        print_json(
            {
                "format_version": FORMAT_VERSION,
                **answers._asdict(),
                **table,
                **ample_record(ample, loaded),
            }
        )
        return
    if ample is None:
        _print_answers(answers)
    else:
        say(shortage_text(plans, ample))
    proof = "" if all(plan.optimal for plan in late) else ", not proven optimal"
    title = f"Lateness with {'each fleet' if least is None else 'fewer'} ({LEAST_LATE}{proof})"
    fewer = plans_listing(title, late, loaded, simulations[: len(late)])
    print_listing(fewer._replace(caption=fewer.caption.splitlines()[0]) if on_time else fewer)
    title = f"The {objective} plan for each fleet that is on time"
    print_listing(plans_listing(title, on_time, loaded, simulations[len(late) :]))
    say(f"\n{scenarios.description(loaded)}")


def _print_answers(answers: _Answers) -> None:
    least, never_late, floor, for_floor = answers
    if least is None:
        say("No fleet starts every job at its own time.")
    else:
        say(f"To start on time, the jobs need at least {counted(least, 'spotter')}.")
    if never_late is not None and (least is None or never_late < least):
        say(f"If jobs start early, {counted(never_late, 'spotter')} can leave none late.")
    if floor is not None:
        needs = "is out of reach" if for_floor is None else f"needs {for_floor:,}"
        say(f"A floor of {format_duration(floor)} per unit of weight {needs}.")


def _sizes(
    loaded: LoadedDay, least: int | None, smallest: int | None, up_to: int | None, step: int
) -> tuple[Sequence[int], Sequence[int]]:
    """The sizes to try below the minimum fleet, and from it up. Steps are counted from it."""
    jobs = len(loaded.problem)  # any more spotters would stand idle
    if smallest is not None and smallest > min(jobs, jobs if up_to is None else up_to):
        raise click.UsageError("--from is above --up-to, or above the number of jobs.")
    first = smallest or max(1, min(smallest_useful_fleet(loaded.problem), up_to or jobs))
    pivot = first if least is None else least
    last = min(jobs, max(pivot, first) + _FURTHER_SIZES * step if up_to is None else up_to)
    if not smallest and least:
        first = max(1, min(first, least - step))
    sizes = (
        range(first + (pivot - first) % step if jobs else 0, last + 1, step)
        or range(first, last + 1)[:1]
    )
    too_few = [size for size in sizes if least is None or size < least]
    return too_few if smallest else spread_out(too_few, jobs), sizes[len(too_few) :]
