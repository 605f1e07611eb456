"""Prints each figure of live re-planning beside its target. The exit status is 1 if one is missed.

    python benchmarks/replan_targets.py [--days N] [--only time|changes|lateness]

Times are CPU times of one thread. Every other figure is the same on every machine.
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from typing import NamedTuple

import numpy as np

import yardplan as yp
from live_events import EVENTS, overrun, planned_day, spread_over
from yardplan.study.dispatchers import Replanner, greedy
from yardplan.study.live_day import live_through
from yardplan.terminal.booked_days import booked_day

FRESH_SEED = 5000  # Re-planning was tuned on seeds below this one.
FLEETS = (3, 4, 6)
STEP, NOTICE = 60, 600


class Figure(NamedTuple):
    name: str
    value: float
    most: float | None = None

    @property
    def is_missed(self):
        return self.most is not None and self.value > self.most

    def __str__(self):
        verdict = "MISSED" if self.is_missed else "met"
        target = "" if self.most is None else f"   at most {self.most:<5g} {verdict}"
        return f"{self.name:<64}{self.value:>8.3g}{target}"


def time_figures(seeds):
    for jobs, spotters, count, most in ((360, 4, 12, 20), (2000, 22, 5, 100)):
        millis = {event: [] for event in EVENTS}
        for seed, event in product(seeds, EVENTS):
            plan = planned_day(jobs, spotters, seed)
            millis[event] += (_millis(plan, event(plan, job)) for job in spread_over(plan, count))
        name = f"Median ms after one event, {jobs:,} jobs and {spotters} spotters"
        yield Figure(name, np.median(list(millis.values())), most)
        for event, own in millis.items():
            yield Figure(f"  {event.__name__.replace('_', ' ')}", np.median(own))


def change_figures(seeds):
    idle, after_overrun = 0, []
    for seed, spotters in product(seeds, FLEETS):
        plan = revised = planned_day(360, spotters, seed)
        for job in spread_over(plan, 60):
            result = yp.replan(plan, **overrun(plan, job), objective="least-late")
            after_overrun.append(len(result.changes))
            result = yp.replan(revised, plan.starts[job], objective="least-late")
            revised = result.plan
            idle += len(result.changes) + np.count_nonzero(revised.starts != plan.starts)
    yield Figure("Jobs with another spotter or start, with nothing new", idle, 0)
    name = f"Most of 360 jobs changed by one of {len(after_overrun)} overruns of 15 min"
    yield Figure(name, max(after_overrun), 8)
    yield Figure("  mean", np.mean(after_overrun))


def lateness_figures(seeds):
    with ProcessPoolExecutor() as pool:
        for doors_in_loop, most in ((False, 0.97), (True, 0.7)):
            days = product([doors_in_loop], FLEETS, seeds)
            awl = np.reshape(list(pool.map(_lived_day, days)), (len(FLEETS), -1, 2)).mean(axis=1)
            name = "Lateness as a share of greedy's" + ", doors in the loop" * doors_in_loop
            # The sums are the sterner test, as the tightest fleet weighs most and gains least.
            yield Figure(name, awl[:, 0].sum() / awl[:, 1].sum(), most)
            for spotters, (own, rival) in zip(FLEETS, awl, strict=True):
                name = f"  {spotters} spotters: AWL {own:.2f} min, and {rival:.2f} under greedy"
                yield Figure(name, own / rival)


def _millis(plan, event):
    began = time.process_time()
    result = yp.replan(plan, **event, objective="least-late")
    millis = 1000 * (time.process_time() - began)
    assert not result.plan.violations
    assert not result.plan.left_out
    return millis


def _lived_day(setting):
    """The AWL in minutes under re-planning and under greedy, with the same delays and notice."""
    doors_in_loop, spotters, seed = setting
    day = booked_day(360, seed, waits=doors_in_loop)
    delays = day.sample_delays(1, seed)[0]
    replanner = Replanner(yp.solve(day.problem, spotters, "least-late"), change_cost=0)
    return [
        np.mean(day.problem.weight * live_through(day, delays, spotters, rule, STEP, NOTICE)) / 60
        for rule in (replanner, greedy)
    ]


PARTS = {"time": time_figures, "changes": change_figures, "lateness": lateness_figures}


def main(parts, description, days):
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("--days", type=int, default=days, help="random days for each figure")
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--seed", type=int, default=FRESH_SEED, help="of the first day")
    options = parser.parse_args()
    missed = False
    for part in [options.only] if options.only else parts:
        for figure in parts[part](range(options.seed, options.seed + options.days)):
            print(figure, flush=True)
            missed |= figure.is_missed
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(PARTS, __doc__, days=3))
