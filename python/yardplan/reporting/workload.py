"""Each spotter's duty: its shift, its breaks and its share of the work."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yardplan.model import Plan, busy_routes
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import ends_of, seconds_late
from yardplan.reporting.listings import Listing, listing_of
from yardplan.reporting.phrases import rough

Period = tuple[float, float]


class Duty(NamedTuple):
    """A spotter's part of a plan. `ends` is None for a spotter that never goes home."""

    spotter: str
    route: tuple[int, ...]
    begins: float
    ends: float | None = None
    breaks: tuple[Period, ...] = ()

    @property
    def shift(self) -> Period | None:
        return None if self.ends is None else (self.begins, self.ends)

    @property
    def seconds_on_duty(self) -> float | None:
        """The length of the shift, less its breaks."""
        if self.ends is None:
            return None
        return self.ends - self.begins - sum(end - start for start, end in self.breaks)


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
    for spotter, route, breaks in zip(plan.spotters, plan.routes, plan.breaks, strict=True):
        begins = plan.problem.horizon_start if spotter.available is None else spotter.available
        if route or spotter.until is not None:
            found.append(Duty(spotter.name, route, begins, spotter.until, tuple(sorted(breaks))))
    return found


def with_breaks(plan: Plan, duty: Duty) -> Iterator[tuple[list[Period], int | None]]:
    """Each job of a duty with the breaks just before it, and at last None with the others."""
    breaks, ends = list(duty.breaks), ends_of(plan) if duty.breaks else plan.starts
    for job in duty.route:
        before = [period for period in breaks if period[0] < ends[job]]
        del breaks[: len(before)]
        yield before, job
    yield breaks, None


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
        "Shift": [times.between(*duty.shift) if duty.shift else "" for duty in rota],
        "Break": [", ".join(times.minute(start) for start, _ in duty.breaks) for duty in rota],
        ">Jobs": [f"{part.jobs:,}" for part in parts],
        ">Late": [f"{part.late_jobs:,}" if is_late else "" for part in parts],
        ">Work": [rough(part.work_seconds) for part in parts],
        ">Share": [_percent(part.share_of_work) for part in parts],
        ">Of shift": [_percent(part.share_of_shift) for part in parts],
    }
    return listing_of("Each driver's share of the work", columns)


def _percent(share: float | None) -> str:
    return "" if share is None else f"{share:.0%}"
