"""The checker's own proof that a job can be in no plan. Times are milliseconds."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from yardplan.model import NEVER, Integers, in_millis
from yardplan.solving.links import LinkRules
from yardplan.solving.proof.doors import time_rules
from yardplan.solving.proof.soonest import arrivals, permissions


def impossible_jobs(rules: LinkRules) -> NDArray[np.bool_]:
    """Which jobs every plan leaves out.

    Of the waits, only that between a trailer's two moves counts. Any other is void if the job that
    is waited for is left out.
    """
    jobs = in_millis(rules.problem)
    waits, ready = time_rules(jobs)
    move_in, move_out = jobs.bookings.pairs.T
    partner = np.full(len(ready), -1)
    partner[move_in], partner[move_out] = move_out, move_in
    before, after, lag = waits[partner[waits[:, 0]] == waits[:, 1]].T
    begins = jobs.start if rules.keeps_times else ready.copy()
    np.maximum.at(ready, after, (begins + jobs.end - jobs.start)[before] + lag)

    if rules.keeps_times:
        is_impossible = (ready > jobs.start) | ~_are_staffed(rules, None)
    else:
        is_impossible = ~_are_staffed(rules, ready)
    is_impossible[partner[is_impossible & (partner >= 0)]] = True
    return is_impossible


def weight_lost_to_waits(rules: LinkRules, kept: Integers) -> float:
    """What every plan of the kept jobs leaves out, as their own times break some waits.

    One job of each such pair must go, with its partner. Each pair claims the weight that the
    lighter side has left, so that no weight counts twice.
    """
    jobs = in_millis(rules.part(kept).problem)
    group = np.arange(len(kept))
    move_in, move_out = jobs.bookings.pairs.T
    group[move_out] = move_in
    unclaimed, lost = np.bincount(group, jobs.weight), 0.0
    waits = time_rules(jobs)[0]
    before, after, lag = waits.T
    missed = group[waits[jobs.end[before] + lag > jobs.start[after], :2]]
    for pair in np.unique(missed, axis=0):
        lost += (claimed := float(unclaimed[pair].min()))
        unclaimed[pair] -= claimed
    return lost


def _are_staffed(rules: LinkRules, ready: Integers | None) -> NDArray[np.bool_]:
    """Whether some spotter could do each job if it had no others: from `ready` on, or on time."""
    if not rules.fleet.named:
        return np.array([not needs for needs in rules.problem.needs], bool)
    is_staffed = np.zeros(len(rules.problem), bool)
    for number, may_do in enumerate(permissions(rules)):
        is_staffed |= may_do & _has_time(rules, number, ready)
        if is_staffed.all():
            break
    return is_staffed


def _has_time(rules: LinkRules, number: int, ready: Integers | None) -> NDArray[np.bool_]:
    jobs, shifts = in_millis(rules.problem), rules.fleet.shifts
    available, length = rules.fleet.available_ms[number], jobs.end - jobs.start
    until = NEVER if shifts is None else shifts.until[number]
    if ready is not None:
        arrival = arrivals(rules, number, np.maximum(ready, available) + length)
        return np.asarray((arrival < NEVER) & (np.maximum(ready, arrival) + length <= until))
    arrival = arrivals(rules, number, np.where(jobs.start >= available, jobs.end, NEVER))
    has_time: NDArray[np.bool_] = (arrival <= jobs.start) & (jobs.end <= until)
    if shifts is not None:
        for _, earliest, latest, duration in shifts.breaks[shifts.breaks[:, 0] == number].tolist():
            has_time &= (earliest + duration <= jobs.start) | (jobs.end <= latest)
    return has_time
