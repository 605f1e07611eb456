"""The soonest that jobs can start in any plan, in plain NumPy. Times are milliseconds."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from yardplan.model import NEVER, Floats, Integers, in_millis
from yardplan.model.rules.waits import waiting_order
from yardplan.solving.links import LinkRules
from yardplan.solving.proof.doors import time_rules


def permissions(rules: LinkRules) -> Iterator[NDArray[np.bool_]]:
    """For each named spotter, the jobs that its skills and the pins let it do."""
    jobs, fleet = in_millis(rules.problem), rules.fleet
    pinned_to = np.full(len(jobs.start), -1)
    for job, number in fleet.pins:
        pinned_to[job] = number
    kinds: dict[tuple[str, ...], int] = {}
    kind_of = np.array([kinds.setdefault(needs, len(kinds)) for needs in rules.problem.needs], int)
    for number, spotter in enumerate(fleet.named or ()):
        is_skilled = np.array([set(needs) <= set(spotter.skills) for needs in kinds], bool)
        yield is_skilled[kind_of] & ((pinned_to < 0) | (pinned_to == number))


def arrivals(rules: LinkRules, number: int, ends: Integers) -> Integers:
    """The soonest that a named spotter can be at each job, given its soonest end of each.

    The way through other jobs may be quicker than the direct drive, but then it does one of them.
    """
    travel, fleet = in_millis(rules.problem).travel, rules.fleet
    drives = travel.drives[travel.origin, fleet.places[number]].astype(np.int64)
    direct = np.where(drives < 0, NEVER, fleet.available_ms[number] + drives)
    first, second = np.partition(np.append(ends, (NEVER, NEVER)), 1)[:2]
    soonest: Integers = np.minimum(direct, np.where(ends == first, second, first))
    return soonest


def _first_arrivals(rules: LinkRules, earliest: Integers) -> Integers:
    """The soonest that any spotter that may do a job can be there."""
    jobs, fleet = in_millis(rules.problem), rules.fleet
    if fleet.named is None:
        return np.full(len(jobs.start), jobs.horizon)
    soonest = np.full(len(jobs.start), NEVER)
    for number, may_do in enumerate(permissions(rules)):
        ends = np.maximum(earliest, fleet.available_ms[number]) + jobs.end - jobs.start
        np.minimum(soonest, arrivals(rules, number, ends), out=soonest, where=may_do)
    return soonest


def _after_waits(rules: LinkRules, waits: Integers, starts: Floats) -> Floats:
    """Raises starts, given as (jobs, scenarios), until every wait is kept."""
    jobs = in_millis(rules.problem)
    turn = np.argsort(waiting_order(waits, len(starts)))
    lengths = (jobs.end - jobs.start).tolist()
    for before, after, lag in waits[np.argsort(turn[waits[:, 1]])].tolist():
        np.maximum(starts[after], starts[before] + (lengths[before] + lag), out=starts[after])
    return starts


def least_lateness(rules: LinkRules, delays: Floats | None) -> Floats:
    """The seconds by which each job is late in any plan; with delays, on average over them."""
    jobs = in_millis(rules.problem)
    delayed = np.zeros((len(jobs.start), 1)) if delays is None else delays.T * 1000
    # Delays only hold a spotter up, so it arrives no sooner than it would without them.
    waits, earliest = time_rules(jobs, in_replay=delays is not None)
    ready = np.maximum(earliest[:, None] + delayed, _first_arrivals(rules, earliest)[:, None])
    late = _after_waits(rules, waits, ready) - (jobs.start[:, None] + delayed)
    mean: Floats = np.maximum(late, 0).mean(axis=1)
    return mean / 1000
