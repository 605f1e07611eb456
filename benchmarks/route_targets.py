"""Prints each figure of the route search beside its target, and exits with 1 if one is missed.

    python benchmarks/route_targets.py                   # all that needs no peer, in 5 minutes
    python benchmarks/route_targets.py routing cp-sat    # the peers, which take as long as given

Times are processor time, which other programs disturb less than the clock. The peers' limits are by
the clock, so they need a quiet machine.
"""

import argparse
import sys
import time
from itertools import product
from statistics import fmean, geometric_mean, median
from typing import NamedTuple

import numpy as np

import route_workloads as days
import tardiness
import yardplan as yp
from memory import peak_memory
from workloads import FRESH_SEED
from yardplan.study.greedy import dispatch_greedily

EARLY = 900
NEGLIGIBLE_AWL = 0.01  # minutes; added to each AWL, so that days with hardly any count as ties
SLACKS = (30, 120, 15, 60)  # the less, the fewer plans come near the hidden one
PAPER_DAYS = ((20, 2, 20), (20, 5, 20), (20, 5, 30), (50, 3, 50))  # doors, lines and spotters


class Figure(NamedTuple):
    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def is_missed(self):
        is_low = self.at_least is not None and self.value < self.at_least
        return is_low or (self.at_most is not None and self.value > self.at_most)

    def __str__(self):
        limits = {"at least": self.at_least, "at most": self.at_most}
        target = "".join(f"{word} {limit:g}" for word, limit in limits.items() if limit is not None)
        return f"  {self.name:<66}{self.value:8.3f}  {target}{'  MISSED' * self.is_missed}".rstrip()


def timed(function, *arguments):
    began = time.process_time()
    result = function(*arguments)
    return result, time.process_time() - began


def lateness(problem, starts):
    return float(problem.weight @ np.maximum(starts - problem.start, 0))


def least_late(problem, spotters):
    """The plan's weighted lateness, and the seconds that it took."""
    plan, seconds = timed(yp.solve, problem, spotters, "least-late")
    yp.verify(plan)
    return lateness(problem, plan.starts), seconds


def booked_days(options):
    """Booked days of 360 jobs with waits, for 3 to 8 spotters"""
    times, spoiled = [], 0
    for hours in (23, 14):
        ratios = {0: [], EARLY: []}
        for early, spotters, turn in product(ratios, range(3, 9), range(options.days)):
            problem = days.booked(options.seed + 10 * turn + spotters, early=early, hours=hours)
            ours, seconds = least_late(problem, spotters)
            times.append(seconds)
            # A ratio of 0 would decide the geometric mean alone, so none counts for under 0.1.
            if greedy := lateness(problem, dispatch_greedily(problem, spotters).starts):
                ratios[early].append(max(ours / greedy, 0.1))
            else:
                spoiled += ours > 0
        for early, found in ratios.items():
            name = f"booked over {hours} hours, {early} s early: lateness against greedy's"
            yield Figure(name, geometric_mean(found))
        yield Figure("over both", geometric_mean(ratios[0] + ratios[EARLY]), at_most=0.55)
    yield Figure("days on which greedy has no lateness, and the search has", spoiled, at_most=0)
    yield Figure("seconds, median", median(times))
    yield Figure("seconds, longest", max(times), at_most=0.5)


def scaling(options):
    """Larger booked days"""

    def seconds(jobs, spotters, hours=23):
        problems = (days.booked(options.seed, jobs, early, hours=hours) for early in (0, EARLY))
        return max(least_late(problem, spotters)[1] for problem in problems)

    small = seconds(360, 4)
    yield Figure("seconds for 2,000 jobs, 22 spotters", seconds(2000, 22), at_most=3)
    yield Figure("seconds for 2,000 jobs in six days, 4 spotters", seconds(2000, 4, 143), at_most=3)
    yield Figure(
        "time of 3,600 jobs against 360, a larger yard", seconds(3600, 40) / small, None, 15
    )
    yield Figure("the same, ten days", seconds(3600, 4, 239) / small, at_most=15)


def chosen_doors(options):
    """Booked days whose doors are chosen, at no cost of change"""

    def longest(jobs, seeds=1, **size):
        kinds = product(range(options.seed, options.seed + seeds), (True, False))
        found = [timed(days.door_day(seed, jobs, kept, **size).solve) for seed, kept in kinds]
        assert all(yp.verify(plan) for plan, _ in found)
        return max(seconds for _, seconds in found)

    small = longest(400, options.days)
    yield Figure("seconds for 400 jobs, longest", small, at_most=1)
    yield Figure("seconds for 2,000 jobs", longest(2000), at_most=5)
    yield Figure("time of 4,000 jobs against 400, a larger yard", longest(4000) / small, None, 15)
    yield Figure("the same, ten days", longest(4000, days=10) / small, at_most=15)
    peak = peak_memory(days.door_day(options.seed, 4000), "least-late")
    yield Figure("megabytes for 4,000 jobs, with Python", peak.megabytes, at_most=400)


def weighted_tardiness(options):
    """Weighted tardiness, 125 instances of 40 jobs"""
    pairs = zip(tardiness.instances(options.seed), tardiness.optima(options.seed), strict=True)
    share = fmean(instance.solve() == optimum for instance, optimum in pairs)
    yield Figure("share that reach the proven optimum", share, at_least=0.96)


def delays(options):
    """AWL of least-late on unseen scenarios, planned on 500 others"""
    seeds = range(options.seed, options.seed + options.days)
    paper = [days.paper_day(seed, *sizes) for seed in seeds[:2] for sizes in PAPER_DAYS]
    long = [days.long_routes(seed) for seed in seeds]
    kinds = {"the paper's days": paper, "routes of 60 jobs": long}
    for minutes in (15, 60):
        kinds[f"independent, up to {minutes} minutes"] = [
            days.with_independent_delays(day, seed, 60 * minutes)
            for seed, day in enumerate(paper[1::2] + long[:2], options.seed)
        ]
    means, times = [], []
    for kind, sample in kinds.items():
        rows = []
        for day in sample:
            plan, seconds = timed(day.solve, "least-late")
            plans = plan, day.solve("expected-delay"), day.solve("balanced")
            ours, *theirs = (day.awl(each) + NEGLIGIBLE_AWL for each in plans)
            rows.append([ours / other for other in theirs])
            times += [seconds] * (len(day.day.problem) == 600)
        means.append(fmean(row[0] for row in rows))
        yield Figure(f"{kind}: mean against expected-delay's", means[-1])
        yield Figure(f"{kind}: worst against balanced's", max(row[1] for row in rows), at_most=1)
    yield Figure("all kinds: mean against expected-delay's", fmean(means), at_most=0.87)
    yield Figure("seconds for 600 jobs, longest", max(times), at_most=3)


def rosters(options):
    """max-min on days laid along a hidden plan, three shifts of 3 to 12 drivers"""
    shares, times = [], []
    for drivers, turn in product((3, 4, 5, 7, 9, 12), range(options.days)):
        day = days.roster_day(options.seed + turn, drivers, SLACKS[turn % len(SLACKS)])
        try:
            plan, seconds = timed(day.solve)
        except yp.InfeasibleError:
            shares.append(0)
            continue
        yp.verify(plan)
        shares.append(plan.buffer_min / day.hidden.buffer_min)
        times.append(seconds)
    yield Figure("share of days with a plan", len(times) / len(shares), at_least=1)
    yield Figure("F_min against the hidden plan's, mean", fmean(shares))
    yield Figure("the same, worst", min(shares), at_least=0.9)
    yield Figure("seconds, longest", max(times), at_most=3)


def against_routing(options):
    """Booked days without waits: OR-Tools routing from greedy's plan, given 60 times as long"""
    import route_peers

    cases = ((4, 0, 23), (3, EARLY, 14), (7, 0, 23), (3, 0, 14))
    for spotters, early, hours in cases[: options.days]:
        problem = days.booked(options.seed + spotters, early=early, waits=False, hours=hours)
        ours, seconds = least_late(problem, spotters)
        first = dispatch_greedily(problem, spotters).routes
        theirs = min(
            lateness(problem, route_peers.routing(problem, first, 60 * seconds, method).starts)
            for method in route_peers.ROUTING_METHODS
        )
        name = f"lateness against theirs, {spotters} spotters, {early} s early"
        yield Figure(name, (ours + 1) / (theirs + 1), at_most=1)  # both may be 0


def against_cp_sat(options):
    """Rosters: F_min against the hidden plan's, beside CP-SAT given 60 s (0 for no plan)"""
    import route_peers

    for drivers in (3, 12, 5, 8)[: options.days]:
        day = days.roster_day(options.seed, drivers)
        ours, seconds = timed(day.solve)
        theirs = route_peers.cp_sat(day.problem, day.crew, ours.bound, 60, options.workers)
        assert theirs is None or not theirs.violations
        jobs, hidden = len(day.problem), day.hidden.buffer_min
        yield Figure(f"{jobs} jobs: yardplan, in {seconds:.2f} s", ours.buffer_min / hidden, 0.9)
        yield Figure(f"{jobs} jobs: CP-SAT", 0 if theirs is None else theirs.buffer_min / hidden)


OWN = {
    "booked": booked_days,
    "scaling": scaling,
    "doors": chosen_doors,
    "tardiness": weighted_tardiness,
    "delays": delays,
    "rosters": rosters,
}
PEERS = {"routing": against_routing, "cp-sat": against_cp_sat}


def main():
    parts = OWN | PEERS
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}, or all")
    parser.add_argument("--seed", type=int, default=FRESH_SEED, help="tune on seeds below 900")
    parser.add_argument("--days", type=int, default=4, help="how many of each kind")
    parser.add_argument("--workers", type=int, default=0, help="of CP-SAT; 0 for every core")
    options = parser.parse_args()
    names = parts if options.parts == ["all"] else options.parts or OWN
    if unknown := set(names) - parts.keys():
        parser.error(f"there is no part named {min(unknown)}")

    is_missed = False
    for name in names:
        print(parts[name].__doc__)
        for figure in parts[name](options):
            print(figure, flush=True)
            is_missed |= figure.is_missed
    return int(is_missed)


if __name__ == "__main__":
    sys.exit(main())
