"""Holds the solver's work on the 2,000-job workloads to a committed baseline.

The counts do not depend on timing. After a deliberate change, run this file as a script.
"""

import json
from dataclasses import asdict
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import yardplan as yp

BASELINE = Path(__file__).with_name("work_baseline.json")
RATES = {"the text's rate": None, "77 s": 77}


def papers_day(objective, spotters, rate):
    problem = yp.generate(200, 5, seed=spotters, mean_interarrival=rate).problem
    return yp.solve(problem, spotters, objective)


def tied_day(objective, weights, spare, doors=200):
    """With few doors there are few places, as in a timetable."""
    day = yp.generate(doors, 5, seed=weights, mean_interarrival=77, trucks=1000).problem
    weight = 1 + np.arange(len(day)) % weights
    places = {"origin": day.origin, "destination": day.destination}
    problem = yp.Problem(day.start, day.end, day.travel, weight=weight, **places)
    return yp.solve(problem, yp.min_fleet(problem) + spare, objective)


WORKLOADS = {
    f"{objective}, {spotters} spotters, {name}": partial(papers_day, objective, spotters, rate)
    for objective in ("max-sum", "max-min")
    for spotters in (200, 300, 400)
    for name, rate in RATES.items()
}
WORKLOADS |= {
    f"{objective}, {weights} weights, {spare} spare": partial(tied_day, objective, weights, spare)
    for objective in ("max-sum", "balanced")
    for weights in (1, 5)
    for spare in (0, 280)
}
WORKLOADS["max-sum, few places"] = partial(tied_day, "max-sum", 1, 60, doors=30)


def work_of(name):
    return asdict(WORKLOADS[name]().work)


@pytest.mark.parametrize("name", WORKLOADS)
def test_work_is_as_in_the_baseline(name):
    assert work_of(name) == json.loads(BASELINE.read_text())["work"][name]


if __name__ == "__main__":
    work = {name: work_of(name) for name in WORKLOADS}
    BASELINE.write_text(json.dumps({"format_version": 1, "work": work}, indent=1) + "\n")
