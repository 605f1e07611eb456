"""What is said of chosen doors: which have changed, which live loads wait, and what is short."""

from collections.abc import Sequence

from yardplan.analysis.door_shortage import doors_wanted, short_of
from yardplan.files import counted
from yardplan.model import Plan, Stay, chooses_doors, stays_of
from yardplan.reporting.labels import Labels, door_title
from yardplan.reporting.lateness import late_jobs, lateness_text
from yardplan.reporting.listings import Listing, listing_of
from yardplan.reporting.phrases import late_text


def changed_doors_listing(plan: Plan, labels: Labels) -> Listing:
    """The trailers that are not at their booked doors, in order of time."""
    stays = _by_time([stay for stay in stays_of(plan) if stay.has_changed_door])
    columns = _stay_columns(stays, plan, labels) | {
        "Booked": [door_title(s.booked_door) for s in stays]
    }
    return listing_of(f"{counted(len(stays), 'trailer')} at another door than booked", columns)


def live_loads_listing(plan: Plan, labels: Labels) -> Listing:
    """Each live load whose door was chosen. No driver's list has them."""
    loads = [load for load in plan.live_loads if load.name] if chooses_doors(plan.problem) else []
    columns = _stay_columns(loads, plan, labels) | {
        "Booked": [door_title(load.booked_door) * load.has_changed_door for load in loads],
        "Leaves": [labels.times.when(load.leaves) for load in loads],
        ">Waits": [late_text(s.docks - s.due) if s.docks > s.due else "" for s in loads],
    }
    return listing_of(counted(len(loads), "live load"), columns)


def shortage_text(plans: Sequence[Plan], ample: Plan) -> str:
    """What each of these fleets is short of, and what the doors alone cost."""
    doors, wanted = len(ample.problem.doors or ()), doors_wanted(ample)
    lines = []
    for kind in ("spotters", "doors"):
        if sizes := [len(plan.routes) for plan in plans if short_of(plan, ample) == kind]:
            fleets = (
                counted(sizes[0], "spotter")
                if len(sizes) == 1
                else f"{min(sizes):,} to {max(sizes):,} spotters"
            )
            lines.append(f"With {fleets}, the day is short of {kind}.")
    lines = lines or ["The day is short of neither doors nor spotters."]
    lines.append(f"Its bookings want {counted(wanted, 'door')} at once, and it has {doors:,}.")
    rest = lateness_text(ample) if late_jobs(ample) else "no job is late"
    if waiting := sum(load.docks > load.due for load in ample.live_loads):
        rest += f", and {counted(waiting, 'live load')} must wait"
    return "\n".join([*lines, f"With spotters to spare, {rest}."])


def _by_time(stays: list[Stay]) -> list[Stay]:
    return sorted(stays, key=lambda stay: (max(stay.docks, stay.due), stay.door))


def _stay_columns(stays: Sequence[Stay], plan: Plan, labels: Labels) -> dict[str, list[str]]:
    ids, trailers = plan.problem.ids, labels.for_jobs(plan.problem).trailers
    return {
        "Trailer": [
            (trailers[s.moves[0]] or ids[s.moves[0]]) if s.moves else f"{s.name} (live)"
            for s in stays
        ],
        "Docks": [
            labels.times.when(max(stay.docks, stay.due) if stay.had_docked else stay.docks)
            for stay in stays
        ],
        "Door": [door_title(stay.door) for stay in stays],
    }
