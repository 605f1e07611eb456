"""Where a roster is short, and what a driver more or fewer would change."""

from collections.abc import Sequence

from yardplan.analysis.staffing import HOUR, Hour, Shift
from yardplan.files import counted
from yardplan.files.findings import first_few
from yardplan.model import Plan
from yardplan.reporting.labels import Times
from yardplan.reporting.lateness import waiting
from yardplan.reporting.listings import Listing, listing_of
from yardplan.reporting.phrases import late_text, rough
from yardplan.reporting.workload import shifts_text

_HOURS_SHOWN = 8
_STRETCHES_SHOWN = 6


def short_hours_text(hours: Sequence[Hour], times: Times) -> str:
    """When the roster is short, with hours that follow each other joined."""
    short = [hour.start for hour in hours if hour.is_short]
    if not short:
        return "The roster is short in no hour: no job starts late."
    firsts = [start for start in short if start - HOUR not in short]
    lasts = [start + HOUR for start in short if start + HOUR not in short]
    stretches = first_few(map(times.between, firsts, lasts), _STRETCHES_SHOWN)
    among = f"{len(short):,} of the {counted(len(hours), 'hour')} with jobs"
    return f"The roster is short in {among}: {stretches}."


def best_addition_text(plan: Plan, shifts: Sequence[Shift], times: Times) -> str:
    """The shift on which one more driver does the most good, or "" if none does any."""

    def harm(plan: Plan) -> tuple[int, float]:
        return len(plan.left_out), waiting(plan).total

    best = min(shifts, key=lambda shift: harm(shift.one_more), default=None)
    if best is None or harm(best.one_more) >= harm(plan):
        return ""
    return f"One more driver helps most on the shift {shifts_text(best.hours, times)}."


def short_hours_listing(hours: Sequence[Hour], times: Times) -> Listing:
    """The worst of the hours in which jobs are late or left out."""
    short = [hour for hour in hours if hour.is_short]
    shown = sorted(short, key=lambda hour: (-hour.left_out, -hour.seconds_late))[:_HOURS_SHOWN]
    columns = {
        "Hour": [times.between(hour.start, hour.start + HOUR) for hour in shown],
        ">Drivers": [f"{hour.drivers:,}" for hour in shown],
        ">Jobs": [f"{hour.jobs:,}" for hour in shown],
        ">At once": [f"{hour.at_once:,}" for hour in shown],
        ">Left out": [f"{hour.left_out:,}" if hour.left_out else "" for hour in shown],
        ">Late": [f"{hour.late_jobs:,}" for hour in shown],
        ">At worst": [late_text(hour.worst_seconds_late) for hour in shown],
        ">In all": [rough(hour.seconds_late) for hour in shown],
    }
    title = "Short hours, worst first"
    more = f"and {len(short) - len(shown):,} more\n" if len(shown) < len(short) else ""
    caption = f"{more}At once: the most jobs that are due at the same time."
    return listing_of(title, columns, caption)


def shifts_listing(plan: Plan, shifts: Sequence[Shift], times: Times) -> Listing:
    """The day's lateness with one driver more, and one fewer, on each shift."""
    rows = [
        [
            shifts_text(shift.hours, times),
            f"{len(shift.drivers):,}",
            _outcome(shift.one_more, plan),
            "(all have pinned jobs)"
            if shift.one_fewer is None
            else _outcome(shift.one_fewer, plan),
        ]
        for shift in shifts
    ]
    title = f"The whole day's lateness, now {rough(waiting(plan).total)}, with a shift changed"
    headers = ["Shift", ">Drivers", "With one more", "With one fewer"]
    plans = (each for shift in shifts for each in (shift.one_more, shift.one_fewer) if each)
    is_proven = all(each.optimal for each in (plan, *plans))
    caption = "" if is_proven else "These come from a search, so a small difference means little."
    return Listing(title, headers, rows, caption=caption)


def _outcome(changed: Plan, plan: Plan) -> str:
    total = waiting(changed).total
    difference = total - waiting(plan).total
    change = f"{'-+'[difference > 0]}{rough(abs(difference))}" if round(difference) else "the same"
    left_out = f", {len(changed.left_out):,} left out" if changed.left_out or plan.left_out else ""
    return f"{rough(total)} ({change}){left_out}"
