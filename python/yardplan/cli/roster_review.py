"""`yardplan fleet` with a roster: where it is short, and what a change to a shift would do."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from yardplan.analysis import Shift, fleet_on_time, hours_of, staffing
from yardplan.cli.console import print_json, progress_bar, say
from yardplan.cli.door_shortage import ample_plan, ample_record, shortage_record
from yardplan.cli.results import print_figures, print_listing, save_table
from yardplan.files import FORMAT_VERSION, LoadedDay, pins_for
from yardplan.model import Plan, Spotter, without_needs
from yardplan.reporting import labels_of, provenance
from yardplan.reporting.chosen_doors import shortage_text
from yardplan.reporting.listings import left_out_listing
from yardplan.reporting.plan_tables import Record, lateness_record
from yardplan.reporting.roster_fit import (
    best_addition_text,
    shifts_listing,
    short_hours_listing,
    short_hours_text,
)
from yardplan.reporting.workload import shifts_text

_LEFT_OUT_SHOWN = 10


def review_roster(
    loaded: LoadedDay,
    roster: Sequence[Spotter],
    search: dict[str, Any],
    out: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Print and save the review. `search` holds the effort and the seed of each solve."""
    pinned = pins_for(loaded, roster)
    with progress_bar("Solving") as progress:
        plan, shifts = staffing(loaded.problem, roster, progress, pinned=pinned, **search)
    labels, ample = labels_of(loaded, plan).on_wall_clock(), ample_plan(loaded, search)
    hours, times = hours_of(plan), labels.times

    def figures(plan: Plan) -> Record:
        counts = {"spotters": len(plan.routes), "left_out": len(plan.left_out)}
        return {
            **counts,
            "optimal": plan.optimal,
            **lateness_record(plan, loaded),
            **shortage_record(plan, ample),
        }

    def changes(shift: Shift) -> list[Record]:
        plans = {1: shift.one_more, -1: shift.one_fewer}
        head: Record = {"shift": shifts_text(shift.hours, times), "drivers": len(shift.drivers)}
        return [{**head, "change": by, **figures(plan)} for by, plan in plans.items() if plan]

    changed = [record for shift in shifts for record in changes(shift)]
    as_it_is: Record = {"shift": None, "drivers": len(roster), "change": 0, **figures(plan)}
    pictures = {}
    if plot:
        from yardplan.reporting.charts.images import image, roster_panels

        pictures[plot] = image(roster_panels(hours, times), plot)
    save_table([as_it_is, *changed], out, pictures)
    if as_json:
        short = [
            {"hour": times.clock.format(hour.start), **hour._asdict()}
            for hour in hours
            if hour.is_short
        ]
        answers = {"roster": figures(plan), "short_hours": short, "shifts": changed}
        least = fleet_on_time(without_needs(loaded.problem))
        print_json(
            {
                "format_version": FORMAT_VERSION,
                "min_fleet": least,
                **answers,
                **ample_record(ample, loaded),
            }
        )
        return
    if ample is not None:
        say(shortage_text([plan], ample))
    say(f"{short_hours_text(hours, times)}\n{best_addition_text(plan, shifts, times)}".rstrip())
    print_listing(shifts_listing(plan, shifts, times))
    print_listing(short_hours_listing(hours, times))
    print_listing(left_out_listing(plan, labels).first(_LEFT_OUT_SHOWN))
    say(f"\nThe roster as it is. {provenance(plan)}")
    print_figures(plan, labels)
