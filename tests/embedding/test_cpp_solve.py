"""Python and the C++ solve() each drive the exact engines, and give the same answers."""

import numpy as np
import pytest

import oracles
import yardplan as yp
from yardplan.model import value_of
from yardplan.solving.request import Request

FIXED_TIMES = ["max-min", "balanced", "max-sum", "least-driving", "expected-delay", "least-cost"]


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-9)


def answer(*arguments, **options):
    try:
        return yp.solve(*arguments, **options)
    except yp.InfeasibleError as error:
        return error


def answer_of_the_core(monkeypatch, *arguments, **options):
    with monkeypatch.context() as patched:
        patched.setattr(Request, "needs_search", lambda request: True)
        return answer(*arguments, **options)


def random_options(rng, case, has_delays):
    options = {"forbidden": case.forbidden, "forced": case.forced, "leave_out": rng.random() < 0.3}
    if has_delays:
        shape = (5, len(case.problem))
        longest = np.ptp(case.problem.start) / 4 + 1
        options["delays"] = rng.uniform(0, longest, shape) * (rng.random(shape) < 0.3)
    return options


@pytest.mark.parametrize("objective", FIXED_TIMES)
def test_exact_plans_have_the_same_value(objective, monkeypatch):
    rng = np.random.default_rng(1)
    compared = 0
    for _ in range(80):
        jobs = int(rng.integers(1, 60))
        case = oracles.random_case(rng, jobs, rng.choice([0, 0, jobs]), rules=rng.random() < 0.3)
        spotters = case.spotters or yp.min_fleet(case.problem) + int(rng.integers(-1, 4))
        options = random_options(rng, case, objective == "expected-delay")
        options["floor"] = rng.choice([0, 0, 0.001])
        if objective == "least-cost":
            options["link_cost"] = rng.choice([-3, 0, 1, 7.5], (jobs, jobs))
        plan = answer(case.problem, spotters, objective, **options)
        other = answer_of_the_core(monkeypatch, case.problem, spotters, objective, **options)
        if isinstance(plan, yp.InfeasibleError):
            assert (other.proven, other.spotters_needed) == (True, plan.spotters_needed)
            continue
        assert (other.optimal, other.left_out) == (True, plan.left_out)
        assert value_of(other) == close(value_of(plan))
        compared += 1
    assert compared > 40
