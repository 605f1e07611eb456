"""The checker's own view of which links there are, worked out afresh from the problem."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from yardplan.model import FIRST, Floats, Integers, in_millis
from yardplan.solving.certificate import OldLinks
from yardplan.solving.links import LinkRules
from yardplan.solving.proof.doors import barred_links


class Choices:
    """The choices that the rules leave: the jobs whose source is open, and the sources open.

    Old links count as longer, but must still reach `old_floor`, the floor that the caller gave.
    """

    def __init__(
        self,
        rules: LinkRules,
        old_links: OldLinks | None = None,
        old_floor: float = 0.0,
        may_leave_out: bool = False,
    ) -> None:
        problem, fleet = rules.problem, rules.fleet
        table = self._table = in_millis(problem)
        self.rules, self._may_leave_out = rules, may_leave_out
        self._old_links, self._old_floor = old_links, old_floor
        self.settled = {after: before for before, after in rules.forced.tolist()}
        self.settled.update((job, job) for job in rules.left_out.tolist())
        self.jobs = [job for job in range(len(problem)) if job not in self.settled]
        self.starts = min(fleet.size, len(self.jobs)) if fleet.named is None else 0

        # Spotters come before all jobs, and jobs in the order of start, end and id.
        order = np.lexsort((table.id_rank, problem.end, problem.start))
        order = np.concatenate((len(problem) + np.arange(len(fleet.places)), order))
        self._turn = np.argsort(order)
        self._ready = np.concatenate((table.end, fleet.available_ms))
        self._places = np.concatenate((table.travel.destination, fleet.places))
        self.sources = order[~np.isin(order, list(self.settled.values()))]
        self._earlier = np.searchsorted(self._turn[self.sources], self._turn)
        self._forbidden = defaultdict(list)
        for before, after in [*rules.forbidden.tolist(), *barred_links(table)]:
            self._forbidden[after].append(before)
        self._has_successor = set(self.settled.values())

    def links_into(self, job: int) -> tuple[Integers, Floats]:
        """The sources of the job's admissible links, and the buffers that they leave."""
        sources = self.sources[: self._earlier[job]]
        buffers, allowed = self._buffers(sources, job)
        return sources[allowed], buffers[allowed]

    def all_of(self, job: int) -> tuple[Integers, Floats]:
        """Its links, and being first or left out where that is open to it."""
        others = [FIRST] * (self.starts > 0)
        others += [job] * (self._may_leave_out and job not in self._has_successor)
        sources, buffers = self.links_into(job)
        first_buffers = [self.first_buffer(job)] * len(others)
        return np.append(sources, np.array(others, np.int64)), np.append(buffers, first_buffers)

    def buffer(self, source: int, job: int) -> float | None:
        """The buffer of one link, or None if the rules do not admit it."""
        (buffer,), (allowed,) = self._buffers(np.array([source]), job)
        return float(buffer) if allowed and self._turn[source] < self._turn[job] else None

    def first_buffer(self, job: int) -> float:
        return float(self._table.start[job] - self._table.horizon) / 1000

    def _buffers(self, sources: Integers, job: int) -> tuple[Floats, NDArray[np.bool_]]:
        table, floor, old = self._table, self.rules.floor, self._old_links
        weight = table.weight[job]
        drives = table.travel.drives[table.travel.origin[job]][self._places[sources]]
        buffers = (table.start[job] - self._ready[sources] - drives) / 1000
        allowed = buffers / weight >= floor
        if old is not None:
            is_old = (sources == old.sources[job]) & (buffers / weight >= self._old_floor)
            allowed |= is_old & ((buffers + old.stability) / weight >= floor)
        if job in self._forbidden:
            allowed &= ~np.isin(sources, self._forbidden[job])
        return buffers, allowed & (drives >= 0)
