"""With one spotter and wide windows, least-late is the classic weighted-tardiness problem."""

import numpy as np
import pytest

import yardplan as yp

JOBS = 16


def least_tardiness(length, weight, due):
    """The dynamic programme of Held and Karp, over the sets of jobs that come first."""
    bits = 1 << np.arange(len(length))
    holds = (np.arange(2 * bits[-1])[:, None] & bits) > 0
    ends, sizes = holds @ length, holds.sum(axis=1)
    least = np.where(sizes == 0, 0, np.inf)
    for size in range(1, len(length) + 1):
        sets = np.flatnonzero(sizes == size)[:, None]
        # Adding a job that is not in the set leads to a larger one, whose cost is still inf.
        costs = least[sets ^ bits] + weight * np.maximum(ends[sets] - due, 0)
        least[sets[:, 0]] = costs.min(axis=1)
    return least[-1]


@pytest.mark.parametrize("spread", [0.2, 0.6, 1.0])
@pytest.mark.parametrize("tardiness", [0.2, 0.4, 0.6, 0.8])
def test_the_order_is_as_good_as_the_dynamic_programme(tardiness, spread):
    rng = np.random.default_rng([round(10 * tardiness), round(10 * spread)])
    length, weight = rng.integers(1, 101, JOBS), rng.integers(1, 11, JOBS)
    shares = 1 - tardiness + spread * rng.uniform(-0.5, 0.5, JOBS)
    due = np.maximum(np.round(shares * length.sum()), 0)
    problem = yp.Problem(
        due - length, due, 0, weight=weight, earliest=np.zeros(JOBS), horizon_start=-100
    )
    plan = yp.solve(problem, [yp.Spotter("machine", 0)], "least-late")
    assert plan.lateness @ weight == least_tardiness(length, weight, due)
