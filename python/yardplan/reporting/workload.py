"""Each spotter's duty: its shift, its breaks and its share of the work."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yardplan.model import Plan, busy_routes
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import ends_of, seconds_late
from yardplan.reporting.listings import Listing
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


def workload_listing(plan: Plan, labels: Labels) -> Listing:
    """How the jobs and the empty drives are shared among the spotters."""
    times, late = labels.times, seconds_late(plan)
    work = (
        plan.problem.end - plan.problem.start + np.where(np.isfinite(plan.drives), plan.drives, 0)
    )
    rota = duties(plan)
    worked = [float(work[list(duty.route)].sum()) for duty in rota]
    total = sum(worked)
    columns = {
        "Spotter": [duty.spotter for duty in rota],
        "Shift": [times.between(*duty.shift) if duty.shift else "" for duty in rota],
        "Break": [", ".join(times.minute(start) for start, _ in duty.breaks) for duty in rota],
        ">Jobs": [f"{len(duty.route):,}" for duty in rota],
        ">Late": [f"{np.count_nonzero(late[list(d.route)]):,}" for d in rota] if late.any() else [],
        ">Work": list(map(rough, worked)),
        ">Share": [f"{seconds / total:.0%}" if total else "" for seconds in worked],
        ">Of shift": list(map(_share_of_shift, rota, worked)),
    }
    shown = {header: cells for header, cells in columns.items() if any(cells)}
    rows = list(zip(*shown.values(), strict=True))
    return Listing("Each driver's share of the work", list(shown), rows)


def _share_of_shift(duty: Duty, worked: float) -> str:
    if duty.shift is None:
        return ""
    on_duty = duty.shift[1] - duty.shift[0] - sum(end - start for start, end in duty.breaks)
    return f"{worked / on_duty:.0%}" if on_duty > 0 else ""
