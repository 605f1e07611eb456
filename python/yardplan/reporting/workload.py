"""Each spotter's duty: its shift, its breaks and its share of the work."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from yardplan.analysis.staffing import Period, shifts_of
from yardplan.model import Plan, busy_routes
from yardplan.model.rules.off_duty import OffDuty
from yardplan.reporting.labels import Labels, Times
from yardplan.reporting.lateness import ends_of, seconds_late
from yardplan.reporting.listings import Listing, listing_of
from yardplan.reporting.phrases import rough

_BREAKS_SHOWN = 3


class Pause(NamedTuple):
    """A break, or the time off between two shifts."""

    start: float
    end: float
    is_off_duty: bool


class Duty(NamedTuple):
    """A spotter's part of a plan. A spotter that never goes home has no `shifts`."""

    spotter: str
    route: tuple[int, ...]
    begins: float
    shifts: tuple[Period, ...] = ()
    pauses: tuple[Pause, ...] = ()

    @property
    def breaks(self) -> list[Pause]:
        return [pause for pause in self.pauses if not pause.is_off_duty]

    @property
    def seconds_on_duty(self) -> float | None:
        """The length of the shifts, less their breaks."""
        if not self.shifts:
            return None
        resting = sum(pause.end - pause.start for pause in self.breaks)
        return sum(end - start for start, end in self.shifts) - resting


class Share(NamedTuple):
    """A spotter's work, which is its jobs and empty drives. A share is a fraction of 1."""

    spotter: str
    jobs: int
    late_jobs: int
    work_seconds: float
    share_of_work: float | None
    share_of_shift: float | None


def duties(plan: Plan) -> list[Duty]:
    """The duty of each spotter that has jobs or a shift."""
    if plan.spotters is None:
        return [Duty(name, route, plan.problem.horizon_start) for name, route in busy_routes(plan)]
    found = []
    for spotter, route, taken in zip(plan.spotters, plan.routes, plan.breaks, strict=True):
        shifts = shifts_of(spotter, plan.problem)
        pauses = sorted(
            Pause(start, end, isinstance(rule, OffDuty))
            for (start, end), rule in zip(taken, spotter.breaks, strict=True)
        )
        if route or spotter.until is not None:
            ending = () if spotter.until is None else shifts
            found.append(Duty(spotter.name, route, shifts[0][0], ending, tuple(pauses)))
    return found


def with_pauses(plan: Plan, duty: Duty) -> Iterator[tuple[list[Pause], int | None]]:
    """Each job of a duty with the pauses just before it, and at last None with the others."""
    pauses, ends = list(duty.pauses), ends_of(plan) if duty.pauses else plan.starts
    for job in duty.route:
        before = [pause for pause in pauses if pause.start < ends[job]]
        del pauses[: len(before)]
        yield before, job
    yield pauses, None


def shifts_text(shifts: Sequence[Period], times: Times) -> str:
    """For example "05:30 to 14:00", or "Tue 05:30 to 14:00 and 2 more"."""
    if not shifts:
        return ""
    start, end = shifts[0]
    first = f"from {times.when(start)}" if math.isinf(end) else times.between(start, end)
    return first if len(shifts) == 1 else f"{first} and {len(shifts) - 1:,} more"


def shares(plan: Plan) -> list[Share]:
    """How the jobs and the empty drives are shared among the duties."""
    drives = np.where(np.isfinite(plan.drives), plan.drives, 0)
    work, late = plan.problem.end - plan.problem.start + drives, seconds_late(plan)
    total = float(work[~np.isnan(plan.starts)].sum())

    def share(duty: Duty) -> Share:
        route, on_duty = list(duty.route), duty.seconds_on_duty
        worked = round(float(work[route].sum()), 3)
        return Share(
            spotter=duty.spotter,
            jobs=len(route),
            late_jobs=int(np.count_nonzero(late[route])),
            work_seconds=worked,
            share_of_work=worked / total if total else None,
            share_of_shift=worked / on_duty if on_duty else None,
        )

    return list(map(share, duties(plan)))


def workload_listing(plan: Plan, labels: Labels) -> Listing:
    """Each spotter's shift and breaks, and its share of the work."""
    times, rota, parts = labels.times, duties(plan), shares(plan)
    is_late = any(part.late_jobs for part in parts)
    columns = {
        "Spotter": [duty.spotter for duty in rota],
        "Shift": [shifts_text(duty.shifts, times) for duty in rota],
        "Break": [_breaks_text(duty.breaks, times) for duty in rota],
        ">Jobs": [f"{part.jobs:,}" for part in parts],
        ">Late": [f"{part.late_jobs:,}" if is_late else "" for part in parts],
        ">Work": [rough(part.work_seconds) for part in parts],
        ">Share": [_percent(part.share_of_work) for part in parts],
        ">Of shift": [_percent(part.share_of_shift) for part in parts],
    }
    return listing_of("Each driver's share of the work", columns)


def _breaks_text(breaks: Sequence[Pause], times: Times) -> str:
    starts = ", ".join(times.minute(pause.start) for pause in breaks)
    return starts if len(breaks) <= _BREAKS_SHOWN else f"{len(breaks):,} breaks"


def _percent(share: float | None) -> str:
    return "" if share is None else f"{share:.0%}"
