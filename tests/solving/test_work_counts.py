"""Holds the solver's work on the 2,000-job workloads to a committed baseline.

The counts do not depend on timing. After a deliberate change, run this file as a script.
"""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

import yardplan as yp

BASELINE = Path(__file__).with_name("work_baseline.json")
WORKLOADS = {
    f"{objective}, {spotters} spotters, {name}": (objective, spotters, rate)
    for objective in ("max-sum", "max-min")
    for spotters in (200, 300, 400)
    for name, rate in (("the text's rate", None), ("77 s", 77))
}


def work_of(objective, spotters, rate):
    problem = yp.generate(200, 5, seed=spotters, mean_interarrival=rate).problem
    return asdict(yp.solve(problem, spotters, objective).work)


@pytest.mark.parametrize("name", WORKLOADS)
def test_work_is_as_in_the_baseline(name):
    assert work_of(*WORKLOADS[name]) == json.loads(BASELINE.read_text())["work"][name]


if __name__ == "__main__":
    work = {name: work_of(*workload) for name, workload in WORKLOADS.items()}
    BASELINE.write_text(json.dumps({"format_version": 1, "work": work}, indent=1) + "\n")
