"""The old plan, carried over to the positions of the updated jobs. Times are milliseconds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from yardplan.model import Integers, Plan, Problem, Spotter, fleet_for, in_millis, progress_of
from yardplan.model.arguments import millis

NONE = -1  # in place of the position of a job or of a spotter
UNTOLD = -(2**60)  # in place of a time to set off; it is before every other


def may_be_late(plan: Plan) -> bool:
    """Whether the plan, or its last revision, was made for least-late."""
    progress = progress_of(plan)
    return plan.objective == "least-late" if progress is None else progress.may_be_late


class CarriedPlan:
    """What the old plan says of each updated job. Jobs are matched by id.

    Attributes:
        plan: The old plan itself.
        day: The updated jobs.
        routes: The old routes, less the cancelled jobs.
        route_of: Each job's old route; NONE for one that is new or was left out.
        starts: When each job was to start; its own start if it had no spotter.
        ends: When it was to end, likewise.
        left_out: The jobs that the old plan left out.
        is_rescheduled: Whether a job of the old plan has another `start` now.
        is_edited: Whether it has other times, another weight or other waits.
        cancelled_starts: When the cancelled jobs were to start.
    """

    def __init__(self, plan: Plan, day: Problem) -> None:
        self.plan, self.day = plan, day
        old, new = in_millis(plan.problem), in_millis(day)
        self._position = _positions(plan.problem, day)
        self._positions: list[int] = self._position.tolist()
        self.routes = [self.carried(route) for route in plan.routes]
        self.left_out = self.carried(plan.left_out)
        self.route_of = np.full(len(day), NONE)
        numbers = np.repeat(np.arange(len(self.routes)), list(map(len, self.routes)))
        self.route_of[list(chain.from_iterable(self.routes))] = numbers

        is_kept = self._position != NONE
        kept = self._position[is_kept]
        starts = millis(np.where(np.isnan(plan.starts), plan.problem.start, plan.starts))
        self.starts, self.ends = new.start.copy(), new.end.copy()
        self.starts[kept] = starts[is_kept]
        self.ends[kept] = (starts + old.end - old.start)[is_kept]
        self.cancelled_starts = starts[~is_kept]

        def differs(before: NDArray[np.number], after: NDArray[np.number]) -> NDArray[np.bool_]:
            found = np.zeros(len(day), bool)
            found[kept] = before[is_kept] != after[kept]
            return found

        self.is_rescheduled = differs(old.start, new.start)
        self.is_edited = self.is_rescheduled | differs(old.end, new.end)
        # A later `earliest` is no news where the plan already waits that long.
        was_free, is_free = old.door_rules()[1], new.door_rules()[1]
        self.is_edited[kept] |= is_free[kept] < was_free[is_kept]
        self.is_edited |= differs(was_free, is_free) & (is_free > self.starts)
        self.is_edited |= differs(old.weight, new.weight)
        self.is_edited[self._jobs_with_other_waits(old.all_waits(), new.all_waits())] = True

    def carried(self, jobs: Iterable[int]) -> list[int]:
        """The new positions of those of the old jobs that are not cancelled."""
        return [position for job in jobs if (position := self._positions[job]) != NONE]

    def departures(self, routes: Sequence[Sequence[int]]) -> Integers:
        """When each job's spotter was to leave the job that comes before it in these routes.

        The routes are the old ones, less some jobs or in another order. So the spotter may have
        been due to leave for another job than this one.
        """
        plan, told = self.plan, np.full(len(self.day), UNTOLD)
        leave_by = np.nan_to_num(plan.starts - plan.drives, nan=-np.inf, neginf=-np.inf)
        times = np.maximum(np.rint(1000 * leave_by), UNTOLD).astype(np.int64).tolist()
        for was, route in zip(plan.routes, routes, strict=False):
            jobs = [self._positions[job] for job in was]
            own = [times[job] for job in was]
            if own and not plan.spotters:  # An interchangeable spotter has no place to leave.
                own[0] = UNTOLD
            to, after = (
                dict(zip(jobs, own, strict=True)),
                dict(zip([None, *jobs], own, strict=False)),
            )
            for before, job in zip([None, *route], route, strict=False):
                told[job] = min(to.get(job, UNTOLD), after.get(before, -UNTOLD))
        return told

    def pins(self) -> dict[int, str]:
        pins = ((self._position.item(job), name) for job, name in self.plan.pinned.items())
        return {job: name for job, name in pins if job != NONE}

    def roster(self) -> tuple[Spotter, ...] | None:
        """The old plan's named spotters, at the same places by name, as the table may differ."""
        progress = progress_of(self.plan)
        spotters = progress.roster if progress and progress.roster else self.plan.spotters
        return self._relocated(spotters) if spotters else None

    def _relocated(self, spotters: Sequence[Spotter]) -> tuple[Spotter, ...]:
        old, new = self.plan.problem, self.day
        if in_millis(old).travel.form == "jobs":
            old_names, new_names = old.ids, new.ids
        else:
            old_names, new_names = old.locations or (), new.locations or ()
        if not (old_names and new_names) or old_names == new_names:
            return tuple(spotters)
        rows = {name: row for row, name in enumerate(new_names)}
        return tuple(
            spotter
            if place < 0
            else replace(spotter, location=rows.get(old_names[place], old_names[place]))
            for spotter, place in zip(
                spotters, fleet_for(old, spotters).places.tolist(), strict=True
            )
        )

    def _jobs_with_other_waits(self, old: Integers, new: Integers) -> list[int]:
        carried = np.column_stack((self._position[old[:, :2]], old[:, 2]))
        if carried.shape == new.shape and np.array_equal(carried[:, :2], new[:, :2]):
            return list(new[carried[:, 2] != new[:, 2], 1].tolist())
        different = set(map(tuple, carried.tolist())) ^ set(map(tuple, new.tolist()))
        return [after for _, after, _ in different if after != NONE]


def _positions(old: Problem, new: Problem) -> Integers:
    """Each old job's position among the new; NONE if it is cancelled."""
    if old.ids == new.ids:
        return np.arange(len(old))
    position = {name: job for job, name in enumerate(new.ids)}
    return np.array([position.get(name, NONE) for name in old.ids], np.int64)
