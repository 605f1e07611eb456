"""Holds the route search to a committed baseline: the moves that it tries, and what they reach.

Neither depends on timing or on the machine. After a deliberate change, run this file as a script.
"""

import json
import random
from pathlib import Path

import numpy as np
import pytest

import yardplan as yp

BASELINE = Path(__file__).with_name("search_baseline.json")
JOBS, PLACES, HOUR = 200, 12, 3600


def drawn(seed, below, *shape):
    """Whole numbers from the one random stream that Python promises never to change."""
    uniform = random.Random(seed).random
    return np.reshape([int(below * uniform()) for _ in range(np.prod(shape))], shape)


def day(start, **rules):
    origin, destination = drawn(1, PLACES, 2, JOBS)
    travel, weight = 20 + drawn(2, 60, PLACES, PLACES), 1 + drawn(3, 3, JOBS)
    end = start + 150 + drawn(4, 120, JOBS)
    return yp.Problem(
        start, end, travel, weight=weight, origin=origin, destination=destination, **rules
    )


def booked():
    start = 1800 * np.sort(drawn(5, 16, JOBS))
    waits = [(job, job + JOBS // 4, HOUR) for job in range(0, JOBS // 2, 2)]
    plan = yp.solve(day(start, waits_for=waits), 4, "least-late", effort=0.2)
    return plan, plan.lateness @ plan.problem.weight


def delayed():
    delays = drawn(6, 900, 32, JOBS) * (drawn(7, 5, 32, JOBS) == 0)
    plan = yp.solve(day(140 * np.arange(JOBS)), 5, "least-late", delays=delays, effort=0.2)
    return plan, (yp.replay(plan, delays) @ plan.problem.weight).mean()


def rostered():
    lunch = yp.Break(3 * HOUR, 5 * HOUR, 1800)
    crew = [yp.Spotter(str(n), 0, breaks=[lunch], skills=["cold"] * (n % 2)) for n in range(6)]
    needs = [["cold"] * (job % 3 == 0) for job in range(JOBS)]
    plan = yp.solve(day(600 + 140 * np.arange(JOBS), needs=needs), crew, "max-min", effort=0.2)
    return plan, plan.buffer_min


WORKLOADS = {workload.__name__: workload for workload in (booked, delayed, rostered)}


def outcome(name):
    plan, figure = WORKLOADS[name]()
    return {"moves": plan.work.moves, "figure": round(float(figure), 3)}


@pytest.mark.parametrize("name", WORKLOADS)
def test_the_search_is_as_in_the_baseline(name):
    assert outcome(name) == json.loads(BASELINE.read_text())[name]


if __name__ == "__main__":
    BASELINE.write_text(json.dumps({name: outcome(name) for name in WORKLOADS}, indent=1) + "\n")
