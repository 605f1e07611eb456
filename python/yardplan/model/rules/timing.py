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
from yardplan.model.violations import OBSTACLES_WITH_A_TIME, Obstacle, Violation

Routes: TypeAlias = Sequence[Sequence[int]]
BreakStarts: TypeAlias = Sequence[Sequence[int]]  # milliseconds, by named spotter; or empty

_NO_PINS = np.empty((0, 2), np.int64)


class Timing(NamedTuple):
    """Routes with their times. Starts are milliseconds, and the figures are seconds."""

    starts: Integers
    breaks: BreakStarts
    buffers: Floats
    drives: Floats
    buffer_sum: float
    buffer_min: float
    violations: tuple[Violation, ...] = ()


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
        if jobs.ids is not None:
            self.native.set_ranks(jobs.id_rank)
        if jobs.has_time_rules:
            self.native.set_job_rules(jobs.earliest, jobs.stated_waits, jobs.inferred_waits)
        interchangeable = len(self.numbers) if fleet.named is None else 0
        self.native.set_fleet(interchangeable, may_leave_out, self._pins())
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
        return Timing(*timed[:6], self.violations(timed[6]))

    def replay(self, routes: Routes, breaks: BreakStarts, delays: Floats) -> Floats:
        """The seconds by which each job is late in each scenario; NaN for a job left out."""
        return _core.replay(self.native, routes, breaks, delays, vector_width())

    def violations(self, rows: Iterable[tuple[Any, ...]]) -> tuple[Violation, ...]:
        """The core's violations, with the names of spotters and skills."""
        return tuple(self._violation(*row) for row in rows)

    def obstacles(self, rows: Iterable[tuple[Any, ...]]) -> list[Obstacle]:
        """The core's obstacles, likewise."""
        return [
            Obstacle(
                rule,
                job,
                self._name_of(route),
                None if other < 0 else other,
                millis / 1000 if rule in OBSTACLES_WITH_A_TIME else None,
            )
            for rule, job, route, other, millis in rows
        ]

    def _name_of(self, route: int) -> str | None:
        return None if route < 0 else self.fleet.name_of(self.numbers[route])

    def _pins(self) -> Integers:
        if not self.fleet.pins:
            return _NO_PINS
        pins = np.array(self.fleet.pins, np.int64)
        pins[:, 1] = np.searchsorted(self.numbers, pins[:, 1])
        return pins

    def _violation(self, rule: Any, job: int, route: int, code: int, millis: int) -> Violation:
        other: int | str | None
        if rule == "skill":
            other = self._skills[code]
        elif rule == "pin":
            other = self._name_of(code)
        else:
            other = code if rule == "break" or 0 <= code < len(self.problem) else None
        return Violation(rule, job, self._name_of(route), other, millis / 1000)


def _route_numbers(fleet: Fleet, routes: int, wanted: Iterable[int]) -> Sequence[int]:
    if fleet.named is not None or routes >= fleet.size:
        return range(fleet.size)
    taken = {*wanted, *(number for _, number in fleet.pins)}
    if not taken:
        return range(routes)
    free = (number for number in count() if number not in taken)
    return sorted([*taken, *islice(free, max(0, routes - len(taken)))])
