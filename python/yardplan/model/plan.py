"""Routes for the spotters, with their buffers."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import TypeAlias, overload

from yardplan import _core
from yardplan.model.arguments import Floats, Integers
from yardplan.model.fleet import Fleet, native_day
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.problem import Problem
from yardplan.model.progress import Progress
from yardplan.model.rules.spotter import Spotter

Route: TypeAlias = tuple[int, ...]

# What comes before a job is coded as one integer: another job's position, the number of jobs
# plus a named spotter's position, FIRST, or the job's own position if it is left out.
FIRST = -1


@dataclass(frozen=True)
class Work:
    """What a solve did. The counts depend on the input alone, not on the machine."""

    row_scans: int = 0
    bids: int = 0
    augmentations: int = 0
    probes: int = 0


class Plan(Frozen):
    """An assignment of jobs to spotters, from `solve` or `evaluate`. Times are seconds.

    Attributes:
        problem: The jobs that it covers.
        routes: One tuple of job positions for each spotter; empty for an idle one.
        spotters: The named spotters, in the order of `routes`, or None for a plain count.
        names: The spotters' names, where they have any, likewise.
        buffers: Each job's buffer, by job position; NaN for a job left out.
        drives: The empty drive before each job, likewise.
        predecessors: The job before each job, or -1.
        buffer_sum: F_sum, the sum of weight times buffer.
        buffer_min: F_min, the least buffer divided by weight; inf without a link.
        left_out: The jobs that no spotter does.
        impossible: The jobs that their spotter cannot reach in time. `solve` leaves none.
        objective: What it was solved for, or None.
        optimal: Whether it is the best plan for that objective.
        work: What the solve did.
    """

    problem: Problem
    routes: Sequence[Route]
    spotters: tuple[Spotter, ...] | None
    names: tuple[str, ...] | None
    buffers: Floats
    drives: Floats
    predecessors: Integers
    buffer_sum: float
    buffer_min: float
    left_out: tuple[int, ...]
    impossible: tuple[int, ...]
    objective: str | None
    optimal: bool
    work: Work

    _fleet: Fleet
    _certificate: object
    _progress: Progress | None = None

    def __init__(
        self,
        problem: Problem,
        fleet: Fleet,
        sources: Integers,
        routes: Sequence[Route] | None = None,
        *,
        objective: str | None = None,
        work: Work | None = None,
        certificate: object = None,
    ) -> None:
        figures = _core.describe_plan(native_day(problem, fleet), sources)
        for name in ("buffers", "drives", "predecessors"):
            figures[name] = read_only(figures[name])
        routes = figures["routes"] if routes is None else tuple(routes)
        vars(self).update(
            figures,
            problem=problem,
            routes=routes if len(routes) == fleet.size else _Padded(routes, fleet.size),
            spotters=fleet.named,
            names=fleet.names,
            objective=objective,
            optimal=certificate is not None,
            work=work or Work(),
            _fleet=fleet,
            _certificate=certificate,
        )

    def __repr__(self) -> str:
        return (
            f"Plan({len(self.problem)} jobs, {len(self.routes)} spotters, "
            f"buffer_sum={self.buffer_sum:.10g}, buffer_min={self.buffer_min:.6g})"
        )


def fleet_of(plan: Plan) -> Fleet:
    """The plan's spotters and pins, in milliseconds and positions."""
    return plan._fleet


def certificate_of(plan: Plan) -> object:
    """What the solve kept for `verify`, or None."""
    return plan._certificate


def progress_of(plan: Plan) -> Progress | None:
    """Where the day stood when the plan was revised, if it was."""
    return plan._progress


def with_progress(plan: Plan, progress: Progress) -> Plan:
    """A copy that remembers where the day stands."""
    revised = copy.copy(plan)
    vars(revised)["_progress"] = progress
    return revised


def busy_routes(plan: Plan) -> list[tuple[str, Route]]:
    """The name and route of each spotter that has work. Unnamed ones are numbered from 1."""
    routes = plan.routes.busy if isinstance(plan.routes, _Padded) else plan.routes
    names = plan.names or map(str, range(1, len(routes) + 1))
    return [(name, route) for name, route in zip(names, routes, strict=False) if route]


@dataclass(frozen=True, eq=False)
class _Padded(Sequence[Route]):
    """Routes followed by empty ones, which take no memory however many spotters are idle."""

    busy: Sequence[Route]
    size: int

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Route]:
        return chain(self.busy, repeat((), self.size - len(self.busy)))

    @overload
    def __getitem__(self, index: int) -> Route: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Route]: ...
    def __getitem__(self, index: int | slice) -> Route | Sequence[Route]:
        if isinstance(index, slice):
            return tuple(self[number] for number in range(self.size)[index])
        number = range(self.size)[index]
        return self.busy[number] if number < len(self.busy) else ()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Padded):
            return (self.busy, self.size) == (other.busy, other.size)
        return isinstance(other, tuple) and len(other) == self.size and tuple(self) == other

    def __repr__(self) -> str:
        return f"{tuple(self.busy)} and {self.size - len(self.busy):,} empty routes"
