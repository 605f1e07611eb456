"""Scoring of a caller's own routes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yardplan import _core
from yardplan.model.arguments import Integers, is_whole, job_label, listed, moment, shown
from yardplan.model.door_plans import as_driven, chooses_doors
from yardplan.model.errors import InputError
from yardplan.model.fleet import Fleet, fleet_for, native_day, repeated_names, with_pins
from yardplan.model.limits import MAX_SECONDS
from yardplan.model.plan import Plan, plan_of_routes, plan_of_sources, sources_of
from yardplan.model.problem import Problem, in_millis, job_column
from yardplan.model.rules.guesses import settled
from yardplan.model.rules.spotter import Spotter
from yardplan.model.rules.timing import RuledDay
from yardplan.model.stays import stays_at


def evaluate(
    problem: Problem,
    routes: Iterable[Iterable[int]],
    *,
    spotters: Sequence[Spotter] | None = None,
    names: Iterable[object] | None = None,
    left_out: Iterable[int] = (),
    starts: ArrayLike | None = None,
    breaks: Iterable[Iterable[tuple[float, float]] | None] | None = None,
    pinned: Mapping[int, str] | None = None,
    doors: Mapping[str, str] | None = None,
) -> Plan:
    """Scores the caller's own routes, and lists the rules that they break.

    A link that leaves too little time is no error: it gets a negative buffer, the seconds that
    are missing, and its job is listed in `Plan.impossible`. `Plan.starts` and `Plan.lateness` show
    what would then happen, with every job done late rather than never.

    Args:
        problem: The jobs.
        routes: For each spotter, the positions of its jobs in the order in which it does them.
        spotters: The spotter of each route, where they have their own starting states.
        names: A name for each route's spotter, where they are interchangeable.
        left_out: The jobs that are in no route on purpose.
        starts: When each job is planned to start. The routes are then judged at these times, and
            so are the buffers. The entries of jobs left out are ignored.
        breaks: When each spotter takes its breaks, as in `Plan.breaks`. With `starts`, each is put
            as near to its given start as its window and the route allow. Without, it keeps its
            place in the route. By default, and for a route whose entry is None or empty, they go
            where there is most room.
        pinned: The name of the only spotter that may do a job, by job position.
        doors: Where the problem's doors are chosen, those of its moves, as in `Plan.doors`. By
            default each trailer has its planned door, or else its booked one. Trailers take a door
            in the order of `starts`, or else in that of their times.

    Returns:
        The plan, which has no objective and claims no optimality.

    Raises:
        InputError: An argument is malformed, or a job is unknown, is in two places, or is in none.

    Examples:
        >>> evaluate(Problem([0, 100], [60, 160], travel=30), [[0, 1]]).buffers
        array([ 0., 10.])
        >>> evaluate(Problem([0, 100], [60, 160], travel=50), [[0, 1]]).lateness
        array([ 0., 10.])
    """
    problem = settled(problem, spotters, fixed_times=starts is None)
    given = [listed(f"route {n}", route) for n, route in enumerate(listed("routes", routes))]
    skipped = listed("left_out", left_out)
    if not _is_plain_cover(len(problem), [*chain.from_iterable(given), *skipped]):
        _check_cover(problem, given, skipped)
        given = [list(map(int, route)) for route in given]
    starts_ms = None if starts is None else _checked_starts(problem, starts, skipped)
    if chooses_doors(problem):
        problem = as_driven(problem, doors, starts_ms)
    elif doors is not None:
        _check_doors_are_kept(problem, doors)
    fleet = fleet_for(problem, len(given) if spotters is None else spotters)
    if names is not None:
        fleet = _with_names(fleet, tuple(map(str, listed("names", names))))
    if fleet.size != len(given):
        raise InputError(f"there are {len(given)} routes for {fleet.size} spotters")

    fleet = with_pins(fleet, problem, pinned)
    if starts is None and breaks is None and fleet.shifts is None:
        own = tuple(map(tuple, given))
        sources = sources_of(dict(enumerate(own)), len(problem), fleet)
        return plan_of_sources(native_day(problem, fleet), problem, fleet, sources, own)

    day = RuledDay(problem, fleet, routes=fleet.size)
    wanted = [] if breaks is None else _checked_breaks(fleet, breaks)
    if None in wanted:
        roomiest = day.schedule(given, starts_ms).breaks
        wanted = [own or list(found) for own, found in zip(wanted, roomiest, strict=True)]
    timing = day.schedule(given, starts_ms, [own or [] for own in wanted])
    return plan_of_routes(day, given, timing, planned_starts=starts is not None)


def _check_doors_are_kept(problem: Problem, doors: Any) -> None:
    own = stays_at(problem, in_millis(problem).start, ())
    door_of = {problem.ids[j]: s.door for s in own for j in s.moves}
    if not isinstance(doors, Mapping) or not doors.items() <= door_of.items():
        raise InputError("doors must be the booked ones, since the problem has none to choose from")


def _checked_starts(problem: Problem, starts: Any, left_out: list[int]) -> Integers:
    ids = in_millis(problem).ids
    seconds = job_column("starts", starts, len(problem), ids).copy()
    seconds[left_out] = problem.start[left_out]
    if broken := np.flatnonzero(~(np.abs(seconds) <= MAX_SECONDS)).tolist():
        no_time = f"is not a time within {MAX_SECONDS:g} seconds of zero"
        raise InputError(
            *(f"starts, {job_label(ids, job)}: {shown(seconds[job])} {no_time}" for job in broken)
        )
    return _core.floor_millis(seconds)


def _checked_breaks(fleet: Fleet, breaks: Any) -> list[list[int] | None]:
    """The milliseconds at which each named spotter's breaks start; None where that is open."""
    by_route = listed("breaks", breaks)
    if len(by_route) != fleet.size:
        raise InputError(f"breaks must have an entry for each of {fleet.size} routes")
    checked: list[list[int] | None] = []
    for number, entry in enumerate(by_route):
        name = f"breaks of spotter {fleet.name_of(number)!r}"
        pairs = [listed(name, pair) for pair in ([] if entry is None else listed(name, entry))]
        due = len(fleet.named[number].breaks) if fleet.named else 0
        if len(pairs) not in (0, due) or any(len(pair) != 2 for pair in pairs):
            raise InputError(f"{name} must be {due} pairs of (start, end), not {shown(entry)}")
        times = np.array([moment(name, start) for start, _ in pairs], np.float64)
        checked.append(_core.floor_millis(times).tolist() if len(pairs) == due else None)
    return checked if fleet.named else []


def _with_names(fleet: Fleet, names: tuple[str, ...]) -> Fleet:
    if fleet.named is not None:
        raise InputError("give spotters or names, not both")
    if len(names) != fleet.size:
        raise InputError(f"there are {len(names)} names for {fleet.size} routes")
    if faults := repeated_names(names):
        raise InputError(*faults)
    return replace(fleet, names=names)


def _is_plain_cover(jobs: int, entries: list[Any]) -> bool:
    """The quick test that valid routes of Python integers pass."""
    return set(map(type, entries)) <= {int} and sorted(entries) == list(range(jobs))


def _check_cover(problem: Problem, routes: list[list[Any]], left_out: list[Any]) -> None:
    jobs = len(problem)
    faults = []
    uses = [0] * jobs
    places = chain(((f"route {n}", r) for n, r in enumerate(routes)), [("left_out", left_out)])
    for place, entries in places:
        for job in entries:
            if is_whole(job) and 0 <= job < jobs:
                uses[job] += 1
            else:
                faults.append(f"{place}: {shown(job)} is not the position of one of {jobs} jobs")
    for job, name in enumerate(problem.ids):
        if uses[job] != 1:
            fault = f"is listed {uses[job]} times" if uses[job] else "is in no route"
            faults.append(f"job {name!r} (position {job}) {fault}")
    if faults:
        raise InputError(*faults)
