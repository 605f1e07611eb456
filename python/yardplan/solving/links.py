"""Which links a plan may use: the filter that the core applies while it scans."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from yardplan.model import (
    Fleet,
    Floats,
    InputError,
    Integers,
    Problem,
    chooses_doors,
    fleet_for,
    in_millis,
    is_whole,
    listed,
    real_number,
    shown,
    subset,
    with_pins,
)
from yardplan.model.door_plans import refuse_choice_of_doors
from yardplan.model.job_table import rows_within
from yardplan.model.rules.guesses import settled
from yardplan.model.rules.waits import circle_among

NO_LINKS: Integers = np.empty((0, 2), np.int64)
NO_JOBS: Integers = np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class LinkRules:
    """Everything that decides whether a link is admissible. Links are rows of (before, after)."""

    problem: Problem
    fleet: Fleet
    floor: float
    forbidden: Integers
    forced: Integers
    left_out: Integers = field(default_factory=lambda: NO_JOBS)
    keeps_times: bool = True  # otherwise jobs may move, so that a link need not leave time

    def part(self, jobs: Integers) -> LinkRules:
        """The rules for some of the jobs, which are given in ascending order."""
        count, fleet = len(self.problem), self.fleet
        if len(jobs) == count:
            return self
        sources = np.concatenate((jobs, count + np.arange(len(fleet.places))))
        position = {job: new for new, job in enumerate(jobs.tolist())}
        pins = tuple((position[job], number) for job, number in fleet.pins if job in position)
        return replace(
            self,
            problem=subset(self.problem, jobs),
            fleet=replace(fleet, pins=pins),
            forbidden=rows_within(self.forbidden, sources, count + len(fleet.places)),
            forced=rows_within(self.forced, sources, count + len(fleet.places)),
        )

    def worst_forced_link(self) -> float:
        """No plan's F_min is above this."""
        if not len(self.forced):
            return math.inf
        before, after = self.forced.T
        ratings = link_buffers(self.problem, self.fleet, before, after) / self.problem.weight[after]
        return float(ratings.min())


def link_rules(
    problem: Problem,
    spotters: Any,
    floor: Any = None,
    forbidden: Any = (),
    forced: Any = (),
    pinned: Any = None,
    keeps_times: bool = True,
) -> LinkRules:
    """Checks a caller's arguments."""
    problem = settled(problem, spotters, keeps_times)
    if keeps_times:
        refuse_choice_of_doors(problem)
    jobs = len(problem)
    rules = LinkRules(
        problem,
        with_pins(fleet_for(problem, spotters), problem, pinned),
        _checked_floor(floor),
        _checked_links("forbidden", forbidden, jobs),
        _checked_links("forced", forced, jobs),
        keeps_times=keeps_times,
    )
    if len(rules.forced) and (faults := _clashes(rules) + _impossible_forced_links(rules)):
        raise InputError(*faults)
    return rules


def link_buffers(problem: Problem, fleet: Fleet, sources: Integers, jobs: Integers) -> Floats:
    """The buffer of each job after its source, a job or a named spotter; -inf without a route."""
    table = in_millis(problem)
    travel = table.travel
    ready = np.concatenate((table.end, fleet.available_ms))[sources]
    places = np.concatenate((travel.destination, fleet.places))[sources]
    drives = travel.drives[travel.origin[jobs], places]
    return np.where(drives < 0, -np.inf, (table.start[jobs] - ready - drives) / 1000)


def _checked_floor(floor: Any) -> float:
    if floor is None:
        return 0.0
    # F_min of a plan without links is inf, and any plan's F_min must serve as a floor.
    if isinstance(floor, float) and floor == math.inf:
        return math.inf
    return real_number("floor", floor, least=0)


def _checked_links(name: str, links: Any, jobs: int) -> Integers:
    pairs = links if type(links) is tuple else [] if links is None else listed(name, links)
    if not pairs:
        return NO_LINKS
    faults = [
        f"{name}, row {row}: {shown(pair)} is not a pair of positions among {jobs} jobs"
        for row, pair in enumerate(pairs)
        if not _is_link(pair, jobs)
    ]
    if faults:
        raise InputError(*faults)
    return np.unique(np.array(pairs, np.int64), axis=0)


def _is_link(pair: Any, jobs: int) -> bool:
    if isinstance(pair, np.ndarray):
        pair = pair.tolist()
    is_pair = isinstance(pair, tuple | list) and len(pair) == 2
    return is_pair and all(is_whole(job) and 0 <= job < jobs for job in pair)


def link_name(problem: Problem, link: Any) -> str:
    return f"{problem.ids[link[0]]!r} -> {problem.ids[link[1]]!r}"


def _clashes(rules: LinkRules) -> list[str]:
    problem, forced = rules.problem, rules.forced
    faults = []
    for side, neighbour in enumerate(("successor", "predecessor")):
        for job, uses in Counter(forced[:, side].tolist()).items():
            if uses > 1:
                links = " and ".join(link_name(problem, k) for k in forced[forced[:, side] == job])
                name = problem.ids[job]
                faults.append(f"the forced links {links} clash: job {name!r} has one {neighbour}")
    cell = (len(problem), 1)
    both = forced[np.isin(forced @ cell, rules.forbidden @ cell)]
    return faults + [
        f"the link {link_name(problem, link)} is forced and forbidden" for link in both
    ]


def _impossible_forced_links(rules: LinkRules) -> list[str]:
    problem, rank = rules.problem, in_millis(rules.problem).id_rank
    buffers = link_buffers(problem, rules.fleet, *rules.forced.T)
    faults = []
    for link, buffer in zip(rules.forced, buffers, strict=True):
        first, second = ((problem.start[j], problem.end[j], rank[j]) for j in link)
        if buffer == -math.inf and not chooses_doors(problem):
            faults.append(f"the forced link {link_name(problem, link)} has no route")
        elif rules.keeps_times and buffer < 0:
            faults.append(f"the forced link {link_name(problem, link)} is {-buffer:.15g} s short")
        elif rules.keeps_times and first >= second:
            faults.append(
                f"the forced link {link_name(problem, link)} runs against the order of ids"
            )
    if not rules.keeps_times and (circle := circle_among(rules.forced, len(problem))):
        names = " -> ".join(repr(problem.ids[job]) for job in [circle[0], *circle[::-1]])
        faults.append(f"the forced links form a circle: {names}")
    return faults
