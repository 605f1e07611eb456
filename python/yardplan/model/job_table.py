"""All that a problem holds, in whole milliseconds. `in_millis` gives it to other packages."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from yardplan.model.arguments import Floats, Integers
from yardplan.model.frozen import read_only
from yardplan.model.travel import Travel

Skills: TypeAlias = tuple[str, ...]

NO_WAITS: Integers = read_only(np.empty((0, 3), np.int64))
NO_PAIRS: Integers = read_only(np.empty((0, 2), np.int64))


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
    waits: Integers  # rows of (before, after, lag)
    inferred: Integers  # the pairs among them that nobody stated, and that a replay passes over
    needs: tuple[Skills, ...] | None  # None where no job needs anything
    together: Integers  # pairs of jobs that are left out both or neither
    guessed: frozenset[str]  # the rules that bind only where they can apply; see rules/guesses.py

    @property
    def has_time_rules(self) -> bool:
        """Whether there are earliest times or waits."""
        return self.earliest is not self.start or len(self.waits) > 0

    @property
    def stated_waits(self) -> Integers:
        """The waits along which a replay passes delay."""
        cell = (len(self.start), 1)
        return self.waits.compress(~np.isin(self.waits[:, :2] @ cell, self.inferred @ cell), axis=0)

    def locked(self) -> JobTable:
        """The same table with read-only arrays."""
        table = JobTable._make(read_only(v) if isinstance(v, np.ndarray) else v for v in self)
        is_default = np.array_equal(self.earliest, self.start)
        return table._replace(earliest=table.start) if is_default else table

    def subset(self, jobs: Integers) -> JobTable:
        """Some of the jobs, under their ids. Waits and pairs that reach outside are dropped."""
        chosen = jobs.tolist()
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
            waits=rows_within(self.waits, jobs, len(self.start)),
            inferred=rows_within(self.inferred, jobs, len(self.start)),
            needs=needs if any(needs) else None,
            together=rows_within(self.together, jobs, len(self.start)),
            guessed=self.guessed,
        )


def rows_within(rows: Integers, chosen: Integers, count: int) -> Integers:
    """The rows whose first two entries are both chosen out of `count`, renumbered to match."""
    position = np.full(count, -1)
    position[chosen] = np.arange(len(chosen))
    renumbered = rows.copy()
    renumbered[:, :2] = position[rows[:, :2]]
    return renumbered.compress((renumbered[:, :2] >= 0).all(axis=1), axis=0)
