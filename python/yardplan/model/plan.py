"""Routes for the spotters, with their times and buffers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeAlias, overload

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Floats, Integers
from yardplan.model.fleet import Fleet
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.limits import MAX_SPOTTERS
from yardplan.model.problem import Problem, in_millis
from yardplan.model.progress import Progress
from yardplan.model.rules.spotter import Spotter
from yardplan.model.rules.timing import Routes, RuledDay, Timing
from yardplan.model.rules.waits import path_among
from yardplan.model.stays import Stay, stays_at
from yardplan.model.violations import OBSTACLES_WITH_A_TIME, Violation

Route: TypeAlias = tuple[int, ...]

# What comes before a job is coded as one integer: another job's position, the number of jobs
# plus a named spotter's position, FIRST, or the job's own position if it is left out.
FIRST = -1


@dataclass(frozen=True)
class Work:
    """What a solve did. The counts depend on the input alone, not on the machine.

    Attributes:
        row_scans: How often an exact engine went through one job's links.
        bids: Of the assignment engine's auction.
        augmentations: Paths along which an exact engine changed its plan.
        probes: Floors that were tried.
        moves: Changes of the routes that the route search tried.
    """

    row_scans: int = 0
    bids: int = 0
    augmentations: int = 0
    probes: int = 0
    moves: int = 0


class Plan(Frozen):
    """An assignment of jobs to spotters, from `solve` or `evaluate`. Times are seconds.

    Buffers are those at the jobs' own times. For least-late, and where `evaluate` was given
    `starts`, they are those at the planned starts. A break is no part of a buffer.

    Attributes:
        problem: The jobs that it covers. Where doors were chosen, each move has the place and the
            length for its door, and a move in starts so that it ends at the same time.
        routes: One tuple of job positions for each spotter; empty for an idle one.
        spotters: The named spotters, in the order of `routes`, or None for a plain count.
        names: The spotters' names, where they have any, likewise.
        buffers: Each job's buffer, by job position; NaN for a job left out.
        drives: The empty drive before each job, likewise.
        predecessors: The job before each job, or -1.
        buffer_sum: F_sum, the sum of weight times buffer.
        buffer_min: F_min, the least buffer divided by weight; inf without a link.
        left_out: The jobs that no spotter does.
        objective: What it was solved for, or None.
        optimal: Whether it is proven that no plan is better for that objective.
        bound: A proven limit on the objective's first figure, which no plan of the same jobs can
            beat: F_min, F_sum, the cost, the seconds of empty driving, or the sum of weight times
            lateness (with delays, its mean over the scenarios), with the costs of chosen doors.
            None where there is no such figure or no proof.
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
    objective: str | None = None
    optimal: bool = False
    bound: float | None = None
    work: Work = Work()

    _fleet: Fleet
    _certificate: object = None
    _value: float | None = None
    _has_planned_starts: bool = False
    _progress: Progress | None = None
    _made_for: str | None = None
    _best_floor: tuple[float, bool] | None = None

    def __init__(self, problem: Problem, fleet: Fleet, figures: Mapping[str, Any]) -> None:
        vars(self).update(
            figures, problem=problem, spotters=fleet.named, names=fleet.names, _fleet=fleet
        )

    @cached_property
    def starts(self) -> Floats:
        """When each job starts; NaN for a job left out."""
        return self._of_jobs_done(self._timing.starts)

    @cached_property
    def lateness(self) -> Floats:
        """By how much each job starts after its `start`, or 0; NaN for a job left out."""
        late = self._timing.starts - in_millis(self.problem).start
        return self._of_jobs_done(np.maximum(late, 0))

    @cached_property
    def breaks(self) -> Sequence[tuple[tuple[float, float], ...]]:
        """For each route, the (start, end) of each break, in the order of `Spotter.breaks`."""
        shifts = self._fleet.shifts
        if shifts is None:
            return _padded({}, self._fleet.size, MAX_SPOTTERS)
        lengths = iter(shifts.breaks[:, 3].tolist())
        return tuple(
            tuple((start / 1000, (start + next(lengths)) / 1000) for start in starts)
            for starts in self._timing.breaks
        )

    @property
    def violations(self) -> tuple[Violation, ...]:
        """The rules that it breaks, at its `starts`. Lateness is none. `solve` leaves none."""
        return self._still_open(self._timing.violations)

    @cached_property
    def impossible(self) -> tuple[int, ...]:
        """The jobs whose buffer is negative. `solve` leaves none.

        In a plan without planned starts, so are those that an earliest time, a wait or a live load
        keeps from their own.
        """
        jobs = set(np.flatnonzero(self.buffers < 0).tolist())
        if self._is_untimed and in_millis(self.problem).has_time_rules:
            jobs.update(one.job for one in self.broken_rules if one.rule in OBSTACLES_WITH_A_TIME)
        return tuple(sorted(jobs))

    @cached_property
    def broken_rules(self) -> tuple[Violation, ...]:
        """What `yardplan check` lists: the rules that it breaks at the times of its buffers.

        For a plan without planned starts those are the jobs' own times, whereas `violations` lets
        jobs start late. Without a roster nobody's skills are known, so none counts as lacking.
        """
        found = self.violations
        if self._is_untimed:
            day, routes = ruled_routes(self)
            at_own_times = day.schedule(routes, in_millis(self.problem).start).violations
            found = self._still_open(at_own_times) + _circle_in(self, found)
        return tuple(one for one in found if self.spotters is not None or one.rule != "skill")

    @property
    def _is_untimed(self) -> bool:
        """Whether it is the caller's own routes, without starts."""
        return not self._has_planned_starts and self.objective is None

    def _still_open(self, violations: Iterable[Violation]) -> tuple[Violation, ...]:
        if not (violations := tuple(violations)):
            return ()
        begun = set(self._progress.begun if self._progress else ())
        # A trailer that has docked may have to stay on while its door closes.
        pairs = in_millis(self.problem).bookings.pairs.tolist() if begun else ()
        docked = {move_out for move_in, move_out in pairs if move_in in begun}
        return tuple(
            found
            for found in violations
            if found.job not in begun and not (found.rule == "closed" and found.job in docked)
        )

    @property
    def pinned(self) -> dict[int, str]:
        """The name of the spotter to which a job is pinned, by job position."""
        return {job: self._fleet.name_of(number) for job, number in self._fleet.pins}

    @property
    def doors(self) -> dict[str, str]:
        """The door of each move of an appointment, by job id. A job left out has none."""
        door_of = {job: stay.door for stay in self._stays for job in stay.moves}
        return {name: door_of[job] for job, name in enumerate(self.problem.ids) if job in door_of}

    @property
    def live_loads(self) -> tuple[Stay, ...]:
        """Each live load: its `name`, `door` and `booked_door`, and `due`, `docks` and `leaves`."""
        loads = (stay for stay in self._stays if stay.is_live)
        return tuple(sorted(loads, key=lambda load: (load.docks, load.door)))

    @cached_property
    def _stays(self) -> tuple[Stay, ...]:
        return stays_at(self.problem, self._timing.starts, self.left_out)

    @cached_property
    def _timing(self) -> Timing:
        """Where the buffers do not depend on it, a plan is timed only when asked."""
        day, routes = ruled_routes(self)
        own_starts = None if self.objective is None else in_millis(self.problem).start
        return day.schedule(routes, own_starts)

    def _of_jobs_done(self, millis: Integers) -> Floats:
        seconds = millis / 1000
        seconds[list(self.left_out)] = np.nan
        return read_only(seconds)

    def _with(self, **attributes: object) -> Plan:
        changed = object.__new__(Plan)
        vars(changed).update(vars(self) | attributes)
        for verdict in ("impossible", "broken_rules"):
            vars(changed).pop(verdict, None)
        return changed

    def __repr__(self) -> str:
        late = ""
        if self._has_planned_starts:
            late = f", lateness={np.nansum(self.lateness * self.problem.weight):.10g}"
        return (
            f"Plan({len(self.problem)} jobs, {len(self.routes)} spotters{late}, "
            f"buffer_sum={self.buffer_sum:.10g}, buffer_min={self.buffer_min:.6g})"
        )


def plan_of_sources(
    day: _core.DayBuilder,
    problem: Problem,
    fleet: Fleet,
    sources: Integers,
    routes: Sequence[Route] | None = None,
) -> Plan:
    """The plan in which each job keeps its time and follows the given source, without breaks.

    Unless the routes are given, interchangeable spotters are in the order of their first jobs.
    """
    figures = _core.describe_plan(day, sources)
    for name in ("buffers", "drives", "predecessors"):
        figures[name] = read_only(figures[name])
    if routes is not None:
        figures["routes"] = routes
    elif len(busy := figures["routes"]) < fleet.size:
        figures["routes"] = _Padded(busy, fleet.size)
    return Plan(problem, fleet, figures)


def plan_of_routes(day: RuledDay, routes: Routes, timing: Timing, planned_starts: bool) -> Plan:
    """The plan of timed routes. Its buffers are at the planned starts, or at the jobs' own."""
    problem, fleet, jobs = day.problem, day.fleet, len(day.problem)
    busy = {n: tuple(route) for n, route in zip(day.numbers, routes, strict=True) if route}
    sources = sources_of(busy, jobs, fleet)
    figures = _core.describe_plan(day.native, sources)
    own_starts = in_millis(problem).start
    is_moved = planned_starts and not np.array_equal(timing.starts, own_starts)
    if is_moved or any(timing.breaks):
        is_judged = planned_starts or np.array_equal(timing.starts, own_starts)
        judged = timing if is_judged else day.schedule(routes, own_starts, timing.breaks)
        figures.update(
            buffers=judged.buffers.copy(),
            buffer_sum=judged.buffer_sum,
            buffer_min=judged.buffer_min,
        )
    for name in ("buffers", "drives", "predecessors"):
        figures[name] = read_only(figures[name])
    figures.update(
        routes=_padded(busy, fleet.size, len(routes)),
        _timing=timing,
        _has_planned_starts=planned_starts,
    )
    return Plan(problem, fleet, figures)


def solved(
    plan: Plan,
    objective: str,
    work: Work,
    *,
    value: float | None = None,
    bound: float | None = None,
    optimal: bool = False,
    certificate: object = None,
) -> Plan:
    """The plan with what a solve can say of it."""
    return plan._with(
        objective=objective,
        work=work,
        bound=bound,
        optimal=optimal,
        _value=value,
        _certificate=certificate,
    )


def with_progress(plan: Plan, progress: Progress) -> Plan:
    """A copy that remembers where the day stands."""
    return plan._with(_progress=progress)


def with_made_for(plan: Plan, objective: str | None) -> Plan:
    """A copy that remembers the objective behind it, and claims nothing by that."""
    return plan._with(_made_for=objective)


def made_for(plan: Plan) -> str | None:
    """The objective that it, its file or its last revision was made for."""
    return plan.objective or plan._made_for


def with_best_floor(plan: Plan, widest: Plan) -> Plan:
    """A copy that remembers the floor that this max-min plan reached."""
    return plan._with(_best_floor=(widest.buffer_min, widest.optimal))


def best_floor_of(plan: Plan) -> tuple[float, bool] | None:
    """Where the best floor was asked for: that floor, and whether it is proven the best."""
    return plan._best_floor


def fleet_of(plan: Plan) -> Fleet:
    """The plan's spotters and pins, in milliseconds and positions."""
    return plan._fleet


def timing_of(plan: Plan) -> Timing:
    """The plan's starts and breaks in milliseconds. A job left out keeps its own start."""
    return plan._timing


def stays_of(plan: Plan) -> tuple[Stay, ...]:
    """Each trailer that the plan has at a known door. Those of one door are in their order."""
    return plan._stays


def certificate_of(plan: Plan) -> object:
    """What the solve kept for `verify`, or None."""
    return plan._certificate


def value_of(plan: Plan) -> float | None:
    """The first figure of the plan's objective, which `Plan.bound` limits, if it has one."""
    return plan._value


def has_planned_starts(plan: Plan) -> bool:
    """Whether its buffers are those at `Plan.starts`, rather than at the jobs' own times."""
    return plan._has_planned_starts


def progress_of(plan: Plan) -> Progress | None:
    """Where the day stood when the plan was revised, if it was."""
    return plan._progress


def past_violations(plan: Plan) -> tuple[Violation, ...]:
    """The rules that jobs broke which have begun. They are facts, and not in `Plan.violations`."""
    still_open = set(plan.violations)
    return tuple(found for found in plan._timing.violations if found not in still_open)


def numbered_routes(plan: Plan) -> dict[int, Route]:
    """The route of each spotter that has work, by its position in the fleet."""
    routes = plan.routes
    pairs = routes.entries.items() if isinstance(routes, _Padded) else enumerate(routes)
    return {number: route for number, route in pairs if route}


def busy_routes(plan: Plan) -> list[tuple[str, Route]]:
    """The name and route of each spotter that has work. Unnamed ones are numbered from 1."""
    return [(plan._fleet.name_of(n), route) for n, route in numbered_routes(plan).items()]


def replayer(plan: Plan) -> Callable[[Floats], Floats]:
    """A function from scenarios of delay to the lateness of the plan's jobs in each."""
    day, routes = ruled_routes(plan)
    return partial(day.replay, routes, plan._timing.breaks if plan._fleet.shifts else ())


def ruled_routes(plan: Plan) -> tuple[RuledDay, Routes]:
    """The plan's day and routes, as the core takes them."""
    busy = numbered_routes(plan)
    day = RuledDay(plan.problem, plan._fleet, wanted=busy)
    return day, [busy.get(number, ()) for number in day.numbers]


def sources_of(routes: Mapping[int, Route], jobs: int, fleet: Fleet) -> Integers:
    """What comes before each job, given the routes by their spotters' positions."""
    sources = list(range(jobs))
    for number, route in routes.items():
        before = FIRST if fleet.named is None else jobs + number
        for job in route:
            sources[job], before = before, job
    return np.array(sources, np.int64)


def _circle_in(plan: Plan, violations: Iterable[Violation]) -> tuple[Violation, ...]:
    """A wait that is broken although jobs may start late closes a circle with the routes."""
    wait = next((found for found in violations if found.rule == "wait"), None)
    if wait is None or not isinstance(wait.other, int):
        return ()
    linked = np.flatnonzero(plan.predecessors >= 0)
    links = np.column_stack((plan.predecessors[linked], linked))
    pairs = np.concatenate((links, in_millis(plan.problem).all_waits()[:, :2]))
    circle = path_among(pairs, wait.job, wait.other)
    spotter = {job: name for name, route in busy_routes(plan) for job in route}
    return tuple(
        Violation("circle", job, spotter.get(job), circle[turn - 1])
        for turn, job in enumerate(circle)
    )


def _padded(entries: Mapping[int, Any], size: int, affordable: int = 0) -> Sequence[Any]:
    """A tuple for each spotter. Up to an affordable number of spotters, it is a tuple itself."""
    if size <= max(affordable, len(entries)):
        return tuple(entries.get(number, ()) for number in range(size))
    return _Padded(tuple(entries.values()), size, tuple(entries))


@dataclass(frozen=True, eq=False)
class _Padded(Sequence[Route]):
    """Some routes among empty ones, which take no memory however many spotters are idle."""

    busy: Sequence[Route]
    size: int
    numbers: tuple[int, ...] = ()  # the positions of the busy routes; by default the first ones

    @cached_property
    def entries(self) -> dict[int, Route]:
        return dict(zip(self.numbers or range(len(self.busy)), self.busy, strict=True))

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Route]:
        return (self.entries.get(number, ()) for number in range(self.size))

    @overload
    def __getitem__(self, index: int) -> Route: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Route]: ...
    def __getitem__(self, index: int | slice) -> Route | Sequence[Route]:
        if isinstance(index, slice):
            return tuple(self[number] for number in range(self.size)[index])
        return self.entries.get(range(self.size)[index], ())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Padded):
            return (self.entries, self.size) == (other.entries, other.size)
        return isinstance(other, tuple) and len(other) == self.size and tuple(self) == other

    def __repr__(self) -> str:
        are_first = list(self.entries) == list(range(len(self.busy)))
        busy = tuple(self.busy) if are_first else self.entries
        return f"{busy} and {self.size - len(self.busy):,} empty routes"
