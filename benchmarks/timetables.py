"""Generated bus timetables, of the same kind as the public ones. All weights are 1."""

import numpy as np

import yardplan as yp

HOUR = 3600
METRES_PER_SECOND = 25 / 3.6
PEAKS = ((6.5 * HOUR, 9 * HOUR), (15.5 * HOUR, 18.5 * HOUR))


def generate_timetable(lines, terminals, seed):
    """Each line runs both ways between two terminals, and twice as often in the peaks.

    A line has about 80 trips. They keep to whole minutes, and empty drives to whole seconds.
    """
    rng = np.random.default_rng(seed)
    sites = rng.normal(0, 5000, (terminals, 2))
    metres = np.linalg.norm(sites[:, None] - sites, axis=2)
    drives = np.ceil(metres / METRES_PER_SECOND)

    trips = []
    for _ in range(lines):
        one, other = rng.choice(terminals, 2, replace=False)
        headway = 60 * rng.choice([20, 30, 40, 60])
        running_time = 600 + rng.uniform(1.1, 1.6) * drives[one, other]
        for origin, destination in ((one, other), (other, one)):
            times = _trip_times(headway, running_time, rng)
            trips += [(start, end, origin, destination) for start, end in times]
    start, end, origin, destination = np.array(trips, np.int64).T
    return yp.Problem(start, end, drives, origin=origin, destination=destination)


def _trip_times(headway, running_time, rng):
    """The starts and ends of one direction of a line. Traffic slows a trip in the peaks."""
    start, last = 60 * rng.integers(270, 390), rng.uniform(20, 24) * HOUR
    while start < last:
        in_peak = any(begins <= start < ends for begins, ends in PEAKS)
        yield start, start + 60 * round(running_time * (1.15 if in_peak else 1) / 60)
        start += headway // 2 if in_peak else headway
