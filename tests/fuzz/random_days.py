"""Solves random days and has the checker prove each plan: python tests/fuzz/random_days.py 100000

A second argument is the first seed.
"""

import os
import sys
from pathlib import Path

import numpy as np

import yardplan as yp
from yardplan.model.vector_width import SUPPORTED

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracles

OBJECTIVES = ["max-min", "max-sum", "max-sum", "balanced", "expected-delay", "least-cost"]


def options_for(rng, objective, case):
    span = np.ptp(case.problem.start) + 0.001
    if objective == "balanced":
        return {"scale": max(0.001, span * 10 ** rng.uniform(-4, 1))}
    if objective == "expected-delay":
        return {"delays": rng.uniform(0, span, (3, case.jobs)) * (rng.random((3, case.jobs)) < 0.4)}
    if objective == "least-cost":
        magnitudes = 10.0 ** rng.integers(0, rng.choice([1, 3, 30]), (case.jobs, case.jobs))
        return {"link_cost": rng.integers(rng.choice([-3, 0]), 9, magnitudes.shape) * magnitudes}
    return {}


def check(seed):
    rng = np.random.default_rng(seed)
    jobs = int(rng.integers(1, 300 if seed % 50 == 0 else 24))
    named = int(rng.integers(1, jobs + 2)) if rng.random() < 0.25 else 0
    case = oracles.random_case(rng, jobs, named, rules=rng.random() < 0.25)
    os.environ["YARDPLAN_KERNEL"] = rng.choice(list(SUPPORTED))
    least = yp.min_fleet(case.problem, **case.rules)
    fleet = case.spotters or max(0, least + int(rng.choice([-2, -1, 0, 0, 0, 1, 2, jobs // 2])))
    objective = str(rng.choice(OBJECTIVES))
    options = options_for(rng, objective, case)
    try:
        plan = yp.solve(case.problem, fleet, objective, leave_out=True, **options, **case.rules)
    except yp.InfeasibleError as error:
        assert case.forced
        assert error.spotters_needed == named + jobs - oracles.most_links(case.allowed())  # noqa: PT017
        return
    options.pop("scale", None)
    yp.verify(plan, **options)
    assert named or bool(plan.left_out) == (fleet < least)


if __name__ == "__main__":
    count, first = int(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0
    failures = 0
    for seed in range(first, first + count):
        try:
            check(seed)
        except Exception as error:
            failures += 1
            print(f"seed {seed}: {error!r}", flush=True)
    print(f"{count - failures} passed, {failures} failed")
    sys.exit(bool(failures))
