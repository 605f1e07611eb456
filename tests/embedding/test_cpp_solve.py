"""The C++ library's solve() and Python's, which drive the same engines, give the same answers."""

import numpy as np
import pytest

import oracles
import route_oracles
import yardplan as yp
from yardplan import _core
from yardplan.model import RuledDay, fleet_for, value_of, with_pins

FIXED_TIMES = ["max-min", "balanced", "max-sum", "least-driving", "expected-delay"]


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-9)


def solve_in_cpp(problem, spotters, objective, **options):
    """Takes Python's arguments."""
    fleet = with_pins(fleet_for(problem, spotters), problem, options.get("pinned"))
    day = RuledDay(problem, fleet, routes=fleet.size, may_leave_out=options["leave_out"]).native
    links = (np.array(options[kind], np.int64).reshape(-1, 2) for kind in ("forbidden", "forced"))
    day.set_links(*links)
    aim = _core.Objective[objective.replace("-", "_")]
    return _core.solve_in_one_call(day, aim, options.get("floor", 0), options.get("delays"))


def solve_in_python(*arguments, **options):
    try:
        return yp.solve(*arguments, **options)
    except yp.InfeasibleError as error:
        return error


def random_options(rng, case, has_delays):
    options = {"forbidden": case.forbidden, "forced": case.forced, "leave_out": rng.random() < 0.3}
    if has_delays:
        shape = (5, len(case.problem))
        longest = np.ptp(case.problem.start) / 4 + 1
        options["delays"] = rng.uniform(0, longest, shape) * (rng.random(shape) < 0.3)
    return options


@pytest.mark.parametrize("objective", FIXED_TIMES)
def test_exact_plans_have_the_same_value(objective):
    rng = np.random.default_rng(1)
    compared = 0
    for _ in range(80):
        jobs = int(rng.integers(1, 60))
        case = oracles.random_case(rng, jobs, rng.choice([0, 0, jobs]), rules=rng.random() < 0.3)
        spotters = case.spotters or yp.min_fleet(case.problem) + int(rng.integers(-1, 4))
        options = random_options(rng, case, objective == "expected-delay")
        options["floor"] = rng.choice([0, 0, 0.001])
        plan = solve_in_python(case.problem, spotters, objective, **options)
        answer = solve_in_cpp(case.problem, spotters, objective, **options)
        if isinstance(plan, yp.InfeasibleError):
            assert answer["proven"]
            if plan.spotters_needed is not None:
                given = len(case.spotters) or spotters
                assert answer["missing_spotters"] == plan.spotters_needed - given
            continue
        assert answer["optimal"]
        assert answer["left_out"] == list(plan.left_out)
        assert answer["value"] == close(value_of(plan))
        compared += 1
    assert compared > 40


@pytest.mark.parametrize(
    ("objective", "has_delays"),
    [
        *((objective, objective == "expected-delay") for objective in FIXED_TIMES),
        ("least-late", False),
        ("least-late", True),
    ],
)
def test_plans_under_the_rules_of_whole_routes_agree(objective, has_delays):
    rng = np.random.default_rng(2)
    compared = 0
    for _ in range(40):
        case = route_oracles.random_ruled_case(rng, 5, 3, fixed_times=objective != "least-late")
        options = random_options(rng, case, has_delays) | {"pinned": case.pinned}
        plan = solve_in_python(case.problem, case.spotters, objective, **options)
        answer = solve_in_cpp(case.problem, case.spotters, objective, **options)
        assert isinstance(plan, yp.InfeasibleError) == ("routes" not in answer)
        if "routes" in answer and answer["left_out"] == list(plan.left_out):
            assert answer["value"] == close(value_of(plan))
            compared += 1
            # With delays, Python has a tighter limit on when a spotter first arrives.
            if not plan.left_out and (objective, has_delays) != ("least-late", True):
                assert (answer["bound"], answer["optimal"]) == (close(plan.bound), plan.optimal)
    assert compared > 15
