"""Where a roster is short, and what a driver more or fewer would change."""

from collections.abc import Sequence

from yardplan.analysis.staffing import HOUR, Hour, Shift
from yardplan.model import Plan
from yardplan.reporting.labels import Times
from yardplan.reporting.lateness import waiting
from yardplan.reporting.listings import Listing, listing_of
from yardplan.reporting.phrases import rough

_HOURS_SHOWN = 24


def short_hours_listing(hours: Sequence[Hour], times: Times) -> Listing:
    """The hours in which jobs are late or left out; of a long file, the worst."""
    short = [hour for hour in hours if hour.is_short]
    by_harm = sorted(short, key=lambda hour: (hour.left_out, hour.seconds_late), reverse=True)
    shown = sorted(by_harm[:_HOURS_SHOWN])
    columns = {
        "Hour": [times.between(hour.start, hour.start + HOUR) for hour in shown],
        ">Drivers": [f"{hour.drivers:,}" for hour in shown],
        ">Jobs": [f"{hour.jobs:,}" for hour in shown],
        ">At once": [f"{hour.at_once:,}" for hour in shown],
        ">Left out": [f"{hour.left_out:,}" if hour.left_out else "" for hour in shown],
        ">Late": [f"{hour.late_jobs:,}" for hour in shown],
        ">At worst": [rough(hour.worst_seconds_late) for hour in shown],
        ">In all": [rough(hour.seconds_late) for hour in shown],
        "": ["worst" if hour is by_harm[0] and len(shown) > 2 else "" for hour in shown],
    }
    title = f"The roster is short in {len(short):,} of the {len(hours):,} hours with jobs"
    if len(shown) < len(short):
        title += f"; the worst {len(shown)}"
    caption = "At once: the most jobs that are due at the same time."
    return listing_of(title, columns, caption)


def shifts_listing(plan: Plan, shifts: Sequence[Shift], times: Times) -> Listing:
    """The day's lateness with one driver more, and one fewer, on each shift."""
    rows = [
        [
            shift_text(shift, times),
            f"{len(shift.drivers):,}",
            _outcome(shift.one_more, plan),
            "(all have pinned jobs)"
            if shift.one_fewer is None
            else _outcome(shift.one_fewer, plan),
        ]
        for shift in shifts
    ]
    title = f"The whole day's lateness, now {rough(waiting(plan).total)}, with a shift changed"
    return Listing(title, ["Shift", ">Drivers", "With one more", "With one fewer"], rows)


def shift_text(shift: Shift, times: Times) -> str:
    """For example "05:30 to 14:00"."""
    if shift.ends is None:
        return f"from {times.when(shift.begins)}"
    return times.between(shift.begins, shift.ends)


def _outcome(changed: Plan, plan: Plan) -> str:
    total = waiting(changed).total
    difference = total - waiting(plan).total
    change = f"{'-+'[difference > 0]}{rough(abs(difference))}" if round(difference) else "the same"
    left_out = f", {len(changed.left_out):,} left out" if changed.left_out or plan.left_out else ""
    return f"{rough(total)} ({change}){left_out}"
