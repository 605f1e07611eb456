"""Scoring of a caller's own routes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from yardplan.model.arguments import is_whole, listed, shown
from yardplan.model.errors import InputError
from yardplan.model.fleet import Fleet, fleet_for, repeated_names
from yardplan.model.plan import FIRST, Plan, Route
from yardplan.model.problem import Problem, checked_problem
from yardplan.model.rules.spotter import Spotter


def evaluate(
    problem: Problem,
    routes: Iterable[Iterable[int]],
    *,
    spotters: Sequence[Spotter] | None = None,
    names: Iterable[object] | None = None,
    left_out: Iterable[int] = (),
) -> Plan:
    """Scores the caller's own routes.

    A link that leaves too little time is no error: it gets a negative buffer, the seconds that
    are missing, and its job is listed in `Plan.impossible`.

    Args:
        problem: The jobs.
        routes: For each spotter, the positions of its jobs in the order in which it does them.
        spotters: The spotter of each route, where they have their own starting states.
        names: A name for each route's spotter, where they are interchangeable.
        left_out: The jobs that are in no route on purpose.

    Raises:
        InputError: A job is unknown, is in two places, or is in none.

    >>> evaluate(Problem([0, 100], [60, 160], travel=30), [[0, 1]]).buffers
    array([ 0., 10.])
    """
    jobs = len(checked_problem(problem))
    given = [listed(f"route {n}", route) for n, route in enumerate(listed("routes", routes))]
    skipped = listed("left_out", left_out)
    _check_cover(problem, given, skipped)
    fleet = fleet_for(problem, len(given) if spotters is None else spotters)
    if names is not None:
        fleet = _with_names(fleet, tuple(map(str, listed("names", names))))
    if fleet.size != len(given):
        raise InputError(f"there are {len(given)} routes for {fleet.size} spotters")

    own: list[Route] = [tuple(map(int, route)) for route in given]
    sources = np.arange(jobs)
    for number, route in enumerate(own):
        if route:
            sources[list(route)] = (FIRST if fleet.named is None else jobs + number, *route[:-1])
    return Plan(problem, fleet, sources, own)


def _with_names(fleet: Fleet, names: tuple[str, ...]) -> Fleet:
    if fleet.named is not None:
        raise InputError("give spotters or names, not both")
    if len(names) != fleet.size:
        raise InputError(f"there are {len(names)} names for {fleet.size} routes")
    if faults := repeated_names(names):
        raise InputError(*faults)
    return replace(fleet, names=names)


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
