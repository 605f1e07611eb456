"""Hands routes and all their rules to the core, whose one function times any plan."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Floats, Integers
from yardplan.model.fleet import Fleet, native_day
from yardplan.model.problem import Problem, in_millis
from yardplan.model.vector_width import vector_width
from yardplan.model.violations import Violation

Routes: TypeAlias = Sequence[Sequence[int]]
BreakStarts: TypeAlias = Sequence[Sequence[int]]  # milliseconds, by named spotter; or empty


class Timing(NamedTuple):
    """Routes with their times. Starts are milliseconds, and the figures are seconds."""

    starts: Integers
    breaks: BreakStarts
    buffers: Floats
    drives: Floats
    buffer_sum: float
    buffer_min: float
    violations: tuple[Violation, ...]


class RuledDay:
    """A problem and its fleet in the core, with every rule of whole routes.

    Attributes:
        numbers: The position in the fleet of each of the core's routes. Named spotters all have
            one. Of a count, only those that are `wanted` or have a pin do, and as many more as it
            takes to make `routes`, so that a huge count costs no memory.
        native: The day as the core takes it.
    """

    def __init__(
        self,
        problem: Problem,
        fleet: Fleet,
        *,
        routes: int = 0,
        wanted: Iterable[int] = (),
        may_leave_out: bool = False,
    ) -> None:
        self.problem, self.fleet = problem, fleet
        self.numbers = _route_numbers(fleet, routes, wanted)
        jobs = in_millis(problem)
        self.native = native_day(problem, fleet)
        self.native.set_ranks(jobs.id_rank)
        self.native.set_job_rules(jobs.earliest, jobs.waits, jobs.together)
        pins = np.array(fleet.pins, np.int64).reshape(-1, 2)
        pins[:, 1] = np.searchsorted(self.numbers, pins[:, 1])
        self.native.set_fleet(len(self.numbers) if fleet.named is None else 0, may_leave_out, pins)
        if fleet.shifts is not None:
            self.native.set_shifts(*fleet.shifts)
        self._skills = sorted({skill for needs in jobs.needs or () for skill in needs})
        if jobs.needs is not None:
            code = {skill: number for number, skill in enumerate(self._skills)}
            self.native.set_skills(
                [[code[skill] for skill in needs] for needs in jobs.needs],
                [[code[k] for k in spotter.skills if k in code] for spotter in fleet.named or ()],
            )

    def schedule(
        self, routes: Routes, starts: Integers | None = None, breaks: BreakStarts = ()
    ) -> Timing:
        """Judges the routes at the given starts, or else times them, late rather than never."""
        timed = _core.schedule(self.native, routes, starts, breaks)
        return Timing(*timed[:6], tuple(self._violation(*found) for found in timed[6]))

    def replay(self, routes: Routes, breaks: BreakStarts, delays: Floats) -> Floats:
        """The seconds by which each job is late in each scenario; NaN for a job left out."""
        return _core.replay(self.native, routes, breaks, delays, vector_width())

    def _violation(self, rule: Any, job: int, route: int, code: int, millis: int) -> Violation:
        other: int | str | None
        if rule == "skill":
            other = self._skills[code]
        elif rule == "pin":
            other = self.fleet.name_of(self.numbers[code])
        else:
            other = code if rule == "break" or 0 <= code < len(self.problem) else None
        spotter = None if route < 0 else self.fleet.name_of(self.numbers[route])
        return Violation(rule, job, spotter, other, millis / 1000)


def _route_numbers(fleet: Fleet, routes: int, wanted: Iterable[int]) -> Sequence[int]:
    if fleet.named is not None or routes >= fleet.size:
        return range(fleet.size)
    taken = {*wanted, *(number for _, number in fleet.pins)}
    free = (number for number in count() if number not in taken)
    return sorted([*taken, *islice(free, max(0, routes - len(taken)))])
