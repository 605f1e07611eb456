"""Prints each figure of a live day beside its target. The exit status is 1 if one is missed.

    python benchmarks/live_targets.py [--days N] [--only time|week|lateness]

Times are CPU times of one thread. Every other figure is the same on every machine.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np

import yardplan as yp
from live_shift import AnyFreeDoor, Run, Shift
from replan_targets import Figure, main

YARDS = ((4, 12), (4, 2), (6, 2), (5, 0))  # spotters, and doors beyond what the bookings need
NOTICE = 600
HOUR = 3600
NOON = 12 * HOUR
DAY = 24 * HOUR


def time_figures(seeds):
    for jobs, spotters, most in ((400, 5, 10), (2000, 25, 30)):
        millis = []
        for seed in seeds:
            shift = Shift(seed, jobs, spotters, spare_doors=jobs // 100)
            millis += (1000 * s for s in shift.run(shift.live_day(), NOTICE, NOON).timings)
        yield Figure(
            f"Median ms for events and orders, {jobs:,} jobs a day", np.median(millis), most
        )
        yield Figure("  slowest 1%", np.quantile(millis, 0.99))
    one_day = _breakdown_millis(seeds[0], days=1)
    yield Figure("Ms for a breakdown and the orders, in a day's file", one_day)
    yield Figure("  in a month's file, as a multiple", _breakdown_millis(seeds[0], 30) / one_day, 2)


def week_figures(seeds):
    """Two copies of each week take turns, six days apart, so that both meet the same noise."""
    first, seventh = [], []
    for seed in seeds:
        shift = Shift(seed, 7 * 400, 5, spare_doors=4, hours=7 * 24)
        early, late = (Run(shift, shift.live_day(), NOTICE) for _ in range(2))
        begins = int(early.now)
        late.advance(begins + 6 * DAY)
        for until in range(begins + HOUR, begins + DAY + 1, HOUR):
            first += early.advance(until).timings
            seventh += late.advance(until + 6 * DAY).timings
    # The days themselves differ by up to a tenth.
    ratio = np.median(seventh) / np.median(first)
    yield Figure("Median time on a week's seventh day, over the first's", ratio, 1.1)


def lateness_figures(seeds):
    with ProcessPoolExecutor() as pool:
        for notice, delays in product((NOTICE, 0), (1, 2)):
            days = product(YARDS, seeds, [notice], [delays])
            own, switches, *rivals = np.transpose(list(pool.map(_lived_day, days)))
            plain, best = (np.exp(np.log(own / rival).mean()) for rival in rivals)
            name = f"{notice // 60} min of notice" + ", delays twice as long" * (delays > 1)
            yield Figure(f"{name}: lateness over the rule's", plain, 0.8 if notice else 0.9)
            yield Figure("  over that of a rule that allows for slow moves", best)
            yield Figure("  late switches a day", switches.mean(), 40)


def _lived_day(setting):
    (spotters, spare_doors), seed, notice, delays = setting
    shift = Shift(seed, 400, spotters, spare_doors, delays=delays)
    own = shift.run(shift.live_day(), notice)
    rules = (AnyFreeDoor(shift, allows) for allows in (False, True))
    return own.lateness, own.switches, *(shift.run(rule, notice).lateness for rule in rules)


def _breakdown_millis(seed, days):
    shift = Shift(seed, 400 * days, 5, spare_doors=4, hours=24 * days)
    live, millis = shift.live_day(), []
    shift.run(live, NOTICE, NOON)
    for turn in range(40):
        began = time.process_time()
        live.report(yp.Event("back" if turn % 2 else "out", NOON, spotter="S0"))
        live.orders(NOON)
        millis.append(1000 * (time.process_time() - began))
    return np.median(millis)


PARTS = {"time": time_figures, "week": week_figures, "lateness": lateness_figures}


if __name__ == "__main__":
    sys.exit(main(PARTS, __doc__, days=2))
