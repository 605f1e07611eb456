"""Plans under rules of whole routes are valid, claim no more than is true, and are the best."""

import math

import numpy as np
import pytest

import yardplan as yp
from route_oracles import ExactModel, check_plan, least_lateness_by_brute_force, random_ruled_case
from yardplan.solving import OBJECTIVES

FIGURES = {
    "least-late": lambda plan, costs: np.nansum(plan.lateness * plan.problem.weight),
    "max-min": lambda plan, costs: plan.buffer_min,
    "balanced": lambda plan, costs: plan.buffer_min,
    "max-sum": lambda plan, costs: plan.buffer_sum,
    "least-driving": lambda plan, costs: np.nansum(plan.drives),
    "least-cost": lambda plan, costs: sum(
        costs[before, job] for job, before in enumerate(plan.predecessors) if before >= 0
    ),
    "feasible": lambda plan, costs: 0,
}


@pytest.fixture(scope="module")
def cp_model():
    return pytest.importorskip("ortools.sat.python.cp_model")


def checked_plan(case, objective, given, **options):
    """The plan, once both the tests' check and `verify` have passed it; or the error."""
    try:
        plan = case.solve(objective, **given, **options)
    except yp.InfeasibleError as error:
        return error
    check_plan(case, plan, OBJECTIVES[objective].fixed_times)
    assert yp.verify(plan, **given) == ("optimal" if plan.optimal else "valid")
    return plan


def assert_is_best(plan, objective, value, best):
    assert value == pytest.approx(best)
    if plan.bound is not None:
        sign = 1 if OBJECTIVES[objective].maximises else -1
        assert sign * plan.bound >= sign * best - 1e-9
        assert not plan.optimal or plan.bound == pytest.approx(best)


@pytest.mark.parametrize("seed", range(40))
def test_least_late_equals_brute_force(seed):
    rng = np.random.default_rng([1, seed])
    case = random_ruled_case(rng, 1 + seed % 8, 1 + seed % 3, ("earliest", "waits"), pace=5)
    plan, best = checked_plan(case, "least-late", {}), least_lateness_by_brute_force(case)
    if best == math.inf:
        assert isinstance(plan, yp.InfeasibleError)
    else:
        assert_is_best(plan, "least-late", FIGURES["least-late"](plan, None), best)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("objective", FIGURES)
def test_small_days_with_every_rule_equal_an_exact_model(cp_model, objective, seed):
    rng = np.random.default_rng([2, list(FIGURES).index(objective), seed])
    fixed_times, jobs = OBJECTIVES[objective].fixed_times, int(rng.integers(2, 8))
    size, pace = (rng.integers(3, 5), 20) if fixed_times else (rng.integers(1, 4), 10)
    case = random_ruled_case(rng, jobs, int(size), fixed_times=fixed_times, pace=pace)
    costs = rng.integers(-9 if case.pinned else 0, 20, (jobs, jobs))
    plan = checked_plan(case, objective, {"link_cost": costs} if objective == "least-cost" else {})
    best = ExactModel(cp_model, case, fixed_times).optimum(objective, costs)
    assert isinstance(plan, yp.InfeasibleError) == (best is None)
    if best is not None:
        assert_is_best(plan, objective, FIGURES[objective](plan, costs), best)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("objective", ["max-min", "least-late"])
def test_the_least_weight_is_left_out(cp_model, objective, seed):
    rng = np.random.default_rng([3, seed])
    fixed_times = OBJECTIVES[objective].fixed_times
    case = random_ruled_case(rng, 7, int(rng.integers(1, 3)), fixed_times=fixed_times, pace=6)
    plan = checked_plan(case, objective, {}, leave_out=True)
    best = ExactModel(cp_model, case, fixed_times, leave_out=True).optimum("left-out")
    assert isinstance(plan, yp.InfeasibleError) == (best is None)
    if best is not None:
        assert case.problem.weight[list(plan.left_out)].sum() == best


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_larger_days_with_every_rule_get_valid_plans(objective, seed):
    rng = np.random.default_rng([4, list(OBJECTIVES).index(objective), seed])
    fixed_times, jobs = OBJECTIVES[objective].fixed_times, int(rng.integers(0, 60))
    case = random_ruled_case(rng, jobs, int(rng.integers(2, 7)), fixed_times=fixed_times)
    case.forced = []  # so that leaving jobs out always gives a plan
    given = {}
    if objective == "expected-delay" or (objective == "least-late" and seed % 2):
        given["delays"] = rng.choice([0, 0, 4.5, 30], (5, jobs))
    if objective == "least-cost":
        given["link_cost"] = rng.choice([-2, 0, 1.5, 7, np.inf], (jobs, jobs))
    floor = 0.5 if fixed_times and seed % 3 == 0 else None
    plan = checked_plan(case, objective, given, floor=floor, leave_out=True, effort=0.05, seed=seed)
    assert plan.buffer_min >= (floor or 0)

    again = yp.evaluate(
        case.problem,
        plan.routes,
        spotters=plan.spotters,
        left_out=plan.left_out,
        starts=plan.starts,
        breaks=plan.breaks,
        pinned=plan.pinned,
    )
    assert (again.violations, again.breaks) == ((), plan.breaks)
    assert np.array_equal(again.buffers, plan.buffers, equal_nan=True)
