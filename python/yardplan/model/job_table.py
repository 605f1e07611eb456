"""All that a problem holds, in whole milliseconds. `in_millis` gives it to other packages."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Floats, Integers
from yardplan.model.frozen import read_only
from yardplan.model.rules.appointments import ABSENT, Bookings
from yardplan.model.travel import Travel

Skills: TypeAlias = tuple[str, ...]

NO_WAITS: Integers = read_only(np.empty((0, 3), np.int64))


class JobTable(NamedTuple):
    """The jobs of a problem. No field has a default, so that no copy can forget one."""

    start: Integers
    end: Integers
    earliest: Integers  # the very array `start` where no earliest times were given
    weight: Floats
    horizon: int
    travel: Travel
    locations: tuple[str, ...] | None
    ids: tuple[str, ...] | None  # None where none were given
    id_rank: Integers  # each job's place in the order of ids, which settles ties in time
    stated_waits: Integers  # rows of (before, after, lag)
    inferred_waits: Integers  # likewise, of those that a replay passes over
    needs: tuple[Skills, ...] | None  # None where no job needs anything
    bookings: Bookings
    guessed: frozenset[str]  # the rules that bind only where they can apply; see rules/guesses.py

    @property
    def has_time_rules(self) -> bool:
        """Whether there are earliest times, waits or appointments."""
        rows = len(self.stated_waits) + len(self.inferred_waits) + len(self.bookings.rows)
        return rows > 0 or self.earliest is not self.start

    def native(self) -> _core.DayBuilder:
        """The jobs and their appointments, as the core takes them."""
        travel = self.travel
        day = _core.DayBuilder(travel.drives, travel.longest, self.horizon)
        day.set_jobs(self.start, self.end, self.weight, travel.origin, travel.destination)
        self.bookings.add_to(day)
        return day

    def door_rules(self) -> tuple[Integers, Integers]:
        """The waits that the appointments imply, and `earliest` as live loads raise it."""
        if not len(self.bookings.rows):
            return NO_WAITS, self.earliest
        waits, soonest = _core.door_rules(self.native())
        return waits, np.maximum(self.earliest, soonest)

    def all_waits(self) -> Integers:
        """Every wait that binds a plan: the stated, the implied and the inferred."""
        return np.concatenate((self.stated_waits, self.door_rules()[0], self.inferred_waits))

    def locked(self) -> JobTable:
        """The same table with read-only arrays."""
        table = JobTable._make(
            read_only(v) if isinstance(v, np.ndarray) and v.flags.writeable else v for v in self
        )
        is_default = np.array_equal(self.earliest, self.start)
        return table._replace(earliest=table.start) if is_default else table

    def subset(self, jobs: Integers) -> JobTable:
        """Some of the jobs, under their ids. Waits that reach outside are dropped."""
        chosen, count = jobs.tolist(), len(self.start)
        needs = () if self.needs is None else tuple(self.needs[job] for job in chosen)
        return JobTable(
            start=self.start[jobs],
            end=self.end[jobs],
            earliest=self.earliest[jobs],
            weight=self.weight[jobs],
            horizon=self.horizon,
            travel=self.travel.subset(jobs),
            locations=self.locations,
            ids=tuple(map(str if self.ids is None else self.ids.__getitem__, chosen)),
            id_rank=self.id_rank[jobs],
            stated_waits=rows_within(self.stated_waits, jobs, count),
            inferred_waits=rows_within(self.inferred_waits, jobs, count),
            needs=needs if any(needs) else None,
            bookings=self.bookings.within(_positions(jobs, count)),
            guessed=self.guessed,
        )


def rows_within(rows: Integers, chosen: Integers, count: int) -> Integers:
    """The rows whose first two entries are both chosen out of `count`, renumbered to match."""
    if not len(rows):
        return rows
    renumbered = rows.copy()
    renumbered[:, :2] = _positions(chosen, count)[rows[:, :2]]
    return renumbered.compress((renumbered[:, :2] != ABSENT).all(axis=1), axis=0)


def _positions(chosen: Integers, count: int) -> Integers:
    position = np.full(count, ABSENT)
    position[chosen] = np.arange(len(chosen))
    return position
