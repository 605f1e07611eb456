"""Finds the jobs that no plan can do, each with the rule that prevents it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from yardplan.model import (
    NEVER,
    InfeasibleError,
    InputError,
    Integers,
    Obstacle,
    in_millis,
    obstacle_text,
)
from yardplan.model.faults import Message, option
from yardplan.solving.links import LinkRules, link_buffers
from yardplan.solving.routes.soonest import arrivals, permissions

_OBSTACLES_SHOWN = 5
# A spotter is put to these tests in turn. A job's obstacle is the furthest that any comes.
_TESTS: tuple[Any, ...] = ("skill", "shift", "break", "reach")
_MOST_PINS_PAIRED = 2000


def held_back_jobs(rules: LinkRules) -> list[Obstacle]:
    """The jobs that their earliest time or a wait keeps from starting at their own time."""
    jobs = in_millis(rules.problem)
    if not jobs.has_time_rules:
        return []
    found = [
        Obstacle("earliest", job, time=jobs.earliest.item(job) / 1000)
        for job in np.flatnonzero(jobs.earliest > jobs.start).tolist()
    ]
    before, after, lag = jobs.waits.T
    over = jobs.end[before] + lag
    return found + [
        Obstacle("wait", after.item(row), other=before.item(row), time=over.item(row) / 1000)
        for row in np.flatnonzero(over > jobs.start[after]).tolist()
    ]


def unstaffed_jobs(rules: LinkRules, ready: Integers | None = None) -> list[Obstacle]:
    """The jobs that no spotter could do, even if it had no others.

    Args:
        rules: The jobs and the fleet.
        ready: The soonest that each job may start, in milliseconds; None if jobs keep their times.
    """
    jobs, fleet = in_millis(rules.problem), rules.fleet
    pinned = {job: fleet.name_of(number) for job, number in fleet.pins}
    if not fleet.named:
        needy = (job for job, needs in enumerate(jobs.needs or ()) if needs)
        return [Obstacle("skill", job, pinned.get(job)) for job in needy]

    passed = np.zeros(len(jobs.start), np.int64)
    reached = np.full(len(jobs.start), NEVER)
    for number, may_do in enumerate(permissions(rules)):
        tests, arrival = _tests_passed(rules, number, ready)
        np.maximum(passed, 1 + tests, out=passed, where=may_do)
        np.minimum(reached, arrival, out=reached, where=may_do & (tests == 2))
        if (passed == len(_TESTS)).all():
            return []
    found = []
    for job in np.flatnonzero(passed < len(_TESTS)).tolist():
        rule = _TESTS[passed[job]]
        time = None
        if rule == "reach":
            rule, time = (
                ("no-route", None) if reached[job] == NEVER else (rule, reached.item(job) / 1000)
            )
        found.append(Obstacle(rule, job, pinned.get(job), time=time))
    return found


def clashing_pins(rules: LinkRules, ready: Integers | None = None) -> list[Obstacle]:
    """Pairs of jobs that are pinned to one spotter, which cannot do both."""
    jobs_of = defaultdict(list)
    for job, number in rules.fleet.pins:
        jobs_of[number].append(job)
    return [
        Obstacle("pin", second, rules.fleet.name_of(number), first)
        for number, own in jobs_of.items()
        for first, second in (
            _unlinkable(rules, np.array(own))
            if ready is None
            else _too_long_together(rules, number, np.array(own), ready)
        )
    ]


def torn_forced_links(rules: LinkRules) -> list[Obstacle]:
    """Jobs that forced links put into one route, although they are pinned to two spotters."""
    pinned, successor = dict(rules.fleet.pins), dict(rules.forced.tolist())
    found = []
    for job, number in rules.fleet.pins:
        follower = successor.get(job)
        while follower is not None and follower not in pinned:
            follower = successor.get(follower)
        if follower is not None and pinned[follower] != number:
            found.append(Obstacle("forced", follower, other=job))
    return found


def with_partners(rules: LinkRules, obstacles: Sequence[Obstacle]) -> Integers:
    """The jobs of these obstacles, and those that must be left out together with them."""
    is_out = np.zeros(len(rules.problem), bool)
    is_out[[obstacle.job for obstacle in obstacles]] = True
    pairs = in_millis(rules.problem).together
    while (is_split := is_out[pairs[:, 0]] != is_out[pairs[:, 1]]).any():
        is_out[pairs[is_split]] = True
    return np.flatnonzero(is_out)


def blocked(rules: LinkRules, obstacles: Sequence[Obstacle]) -> InfeasibleError:
    """The error for obstacles, of which there must be one at least."""
    problem = rules.problem
    obstacles = sorted(obstacles, key=lambda obstacle: (problem.start[obstacle.job], obstacle.job))
    named = {job for o in obstacles for job in (o.job, o.other) if job is not None}
    jobs = sorted(named, key=lambda job: (problem.start[job], job))
    lines = [obstacle_text(obstacle, problem) for obstacle in obstacles[:_OBSTACLES_SHOWN]]
    if len(obstacles) > _OBSTACLES_SHOWN:
        lines.append(f"and {len(obstacles) - _OBSTACLES_SHOWN:,} more")
    remedy = f"{option('leave_out', True)} sets such jobs aside"
    if any(obstacle.rule in ("earliest", "wait", "reach") for obstacle in obstacles):
        remedy = f"{option('objective', 'least-late')} lets jobs start late"
    elif any(obstacle.rule in ("pin", "forced") for obstacle in obstacles):
        remedy = "take a pin away"
    return InfeasibleError(
        Message(f"no plan exists: {'; '.join(lines)}", remedy=remedy),
        jobs=tuple(jobs),
        window=(float(problem.start[jobs].min()), float(problem.end[jobs].max())),
        obstacles=tuple(obstacles),
    )


def check_links_suffice(rules: LinkRules, function: str) -> None:
    """For what only the exact engines can answer: no rule of whole routes may go unheeded."""
    if rules.restricts_spotters:
        raise InputError(
            f"{function} is exact, and so cannot take ends of shifts, breaks or jobs that need "
            "skills; leave them out, or use solve"
        )
    if found := held_back_jobs(rules):
        raise blocked(rules, found)


def _tests_passed(
    rules: LinkRules, number: int, ready: Integers | None
) -> tuple[Integers, Integers]:
    """How many of the tests after the first a spotter passes for each job, and when it arrives."""
    jobs, shifts = in_millis(rules.problem), rules.fleet.shifts
    available = rules.fleet.available_ms[number]
    until = NEVER if shifts is None else shifts.until[number]
    if ready is not None:
        length = jobs.end - jobs.start
        arrival = arrivals(rules, number, np.maximum(ready, available) + length)
        is_on_shift = np.maximum(ready, arrival) + length <= until
        return np.where(arrival == NEVER, 2, 3 * is_on_shift), arrival

    arrival = arrivals(rules, number, np.where(jobs.start >= available, jobs.end, NEVER))
    is_on_shift = (jobs.end <= until) & ((jobs.end >= available) | (until == NEVER))
    is_free = is_on_shift.copy()
    if shifts is not None:
        for _, earliest, latest, duration in shifts.breaks[shifts.breaks[:, 0] == number].tolist():
            is_free &= (earliest + duration <= jobs.start) | (jobs.end <= latest)
    return np.sum([is_on_shift, is_free, is_free & (arrival <= jobs.start)], axis=0), arrival


def _unlinkable(rules: LinkRules, own: Integers) -> Iterator[tuple[int, int]]:
    """Neighbours in time, of which no chain of links leads from the first to the second."""
    jobs = in_millis(rules.problem)
    in_order = own[np.lexsort((jobs.id_rank[own], jobs.end[own], jobs.start[own]))]
    for first, second in pairwise(in_order.tolist()):
        if not _leads_to(rules, first, second) and not _leads_to(rules, second, first):
            yield first, second


def _leads_to(rules: LinkRules, first: int, last: int) -> bool:
    jobs = in_millis(rules.problem)
    is_between = (jobs.start >= jobs.end[first]) & (jobs.end <= jobs.start[last])
    unseen, reached = np.union1d(np.flatnonzero(is_between), [last]), [first]
    for source in reached:  # it grows as jobs are reached
        buffers = link_buffers(rules.problem, rules.fleet, np.array([source]), unseen)
        is_linked = buffers / jobs.weight[unseen] >= rules.floor
        if last in unseen[is_linked]:
            return True
        reached += unseen[is_linked].tolist()
        unseen = unseen[~is_linked]
    return False


def _too_long_together(
    rules: LinkRules, number: int, own: Integers, ready: Integers
) -> Iterator[tuple[int, int]]:
    """Pairs that run past the end of the shift in either order."""
    jobs, fleet = in_millis(rules.problem), rules.fleet
    if fleet.shifts is None or len(own) > _MOST_PINS_PAIRED:
        return
    start, length = np.maximum(ready[own], fleet.available_ms[number]), (jobs.end - jobs.start)[own]
    overruns = np.maximum((start + length)[:, None], start) + length > fleet.shifts.until[number]
    clashes = np.tril(overruns & overruns.T, -1)
    for second in np.flatnonzero(clashes.any(axis=1)).tolist():
        yield own.item(clashes[second].argmax()), own.item(second)
