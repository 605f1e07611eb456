"""Every objective against brute force on tiny days, and against SciPy on larger ones."""

import math

import numpy as np
import pytest

import oracles
import yardplan as yp


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def cases(seed, count, jobs):
    """Days with their fleets: tight, roomy and named; with and without forced links."""
    rng = np.random.default_rng(seed)
    for number in range(count):
        size = int(rng.integers(*jobs))
        named = int(rng.integers(size // 2 + 1, size + 2)) if number % 3 == 0 else 0
        case = oracles.random_case(rng, size, min(named, 3) if size < 8 else named, number % 4 == 0)
        least = size - oracles.most_links(case.allowed()[:size])
        count = None if named else least + int(rng.choice([0, 0, 1, 2, size // 3, size]))
        yield rng, case, count, case.spotters or count


def random_delays(rng, case):
    longest = np.ptp(case.problem.start) + 1 if case.jobs else 1
    shape = (int(rng.integers(1, 40)), case.jobs)
    return rng.uniform(0, longest / 3, shape) * (rng.random(shape) < 0.3)


def cost_objectives(rng, case):
    """Each objective that is a sum of link costs: its options, and its matrix."""
    delays = random_delays(rng, case)
    own = np.zeros(case.buffers.shape)
    own[: case.jobs] = rng.integers(rng.choice([-5, 0]), 6, (case.jobs, case.jobs))
    yield "expected-delay", {"delays": delays}, oracles.expected_lateness(case, delays)
    yield "least-cost", {"link_cost": own[: case.jobs]}, own


def test_tiny_days_agree_with_brute_force(kernel):
    for rng, case, count, fleet in cases(seed=1, count=300, jobs=(0, 7)):
        plans = list(oracles.every_plan(case, count))
        if not plans:
            with pytest.raises(yp.InfeasibleError):
                yp.solve(case.problem, fleet, **case.rules)
            continue

        def solved(objective, case=case, fleet=fleet, plans=plans, **options):
            plan = yp.solve(case.problem, fleet, objective, **options, **case.rules)
            yp.verify(plan, delays=options.get("delays"), link_cost=options.get("link_cost"))
            assert oracles.sources_of(plan) in plans
            return plan

        solved("feasible")
        best_min = max(oracles.buffer_min(case, plan) for plan in plans)
        assert solved("max-min").buffer_min == best_min
        assert solved("max-sum").buffer_sum == close(
            max(oracles.buffer_sum(case, p) for p in plans)
        )

        floor = oracles.buffer_min(case, plans[rng.integers(len(plans))])
        sums = [oracles.buffer_sum(case, p) for p in plans if oracles.buffer_min(case, p) >= floor]
        assert solved("max-sum", floor=floor).buffer_sum == close(max(sums))

        scale = float(rng.choice([0.01, 1, 100]))
        penalties = oracles.penalties(case, scale)
        balanced = solved("balanced", scale=scale)
        fairest = [plan for plan in plans if oracles.buffer_min(case, plan) == best_min]
        assert balanced.buffer_min == best_min
        assert oracles.total(penalties, oracles.sources_of(balanced)) == close(
            min(oracles.total(penalties, plan) for plan in fairest)
        )

        for objective, options, costs in cost_objectives(rng, case):
            found = oracles.total(costs, oracles.sources_of(solved(objective, **options)))
            assert found == close(min(oracles.total(costs, plan) for plan in plans))


def test_larger_days_agree_with_scipy(kernel):
    for rng, case, count, fleet in cases(seed=2, count=60, jobs=(10, 160)):
        problem = case.problem
        missing = case.jobs - oracles.most_links(case.allowed()) - (count or 0)
        if missing > 0:
            with pytest.raises(yp.InfeasibleError) as error:
                yp.solve(problem, fleet, "max-sum", **case.rules)
            assert error.value.spotters_needed == len(case.spotters) + missing
            continue

        best_min = oracles.scipy_max_min(case, count)
        gains = case.buffers.clip(0) * problem.weight
        objectives = [
            ("max-sum", {}, -gains),
            ("max-sum", {"floor": best_min / 2}, -gains),
            ("balanced", {"scale": 30.0}, oracles.penalties(case, 30.0)),
            *cost_objectives(rng, case),
        ]
        assert yp.solve(problem, fleet, **case.rules).buffer_min == best_min
        for objective, options, costs in objectives:
            plan = yp.solve(problem, fleet, objective, **options, **case.rules)
            yp.verify(plan, delays=options.get("delays"), link_cost=options.get("link_cost"))
            floor = best_min if objective == "balanced" else options.get("floor", 0.0)
            firsts = -oracles.first_gains(case) if objective == "max-sum" else None
            peer = oracles.scipy_least_cost(case, costs, count, floor, firsts)
            assert plan.buffer_min >= floor
            assert oracles.total(costs, oracles.sources_of(plan), firsts) == close(
                oracles.total(costs, peer, firsts)
            )


def test_min_fleet_agrees_with_maximum_flow(kernel):
    rng = np.random.default_rng(3)
    for number in range(80):
        case = oracles.random_case(rng, int(rng.integers(1, 200)), rules=number % 2 == 0)
        floor = min([rng.choice([0, 0.5, 20]), *(case.ratings[link] for link in case.forced)])
        expected = case.jobs - oracles.most_links(case.allowed(floor))
        assert yp.min_fleet(case.problem, floor=floor, **case.rules) == expected


def test_leaving_out_loses_the_least_weight(kernel):
    rng = np.random.default_rng(4)
    shortages = 0
    for number in range(200):
        named = int(rng.integers(1, 3)) if number % 3 == 0 else 0
        case = oracles.random_case(rng, int(rng.integers(1, 7)), named, rules=number % 4 == 0)
        count = None if named else int(rng.integers(0, 3))
        weights = [
            math.fsum(case.problem.weight[job] for job, source in enumerate(plan) if source == job)
            for plan in oracles.every_plan(case, count, leave_out=True)
        ]
        options = {"leave_out": True, **case.rules}
        if not weights:
            with pytest.raises(yp.InfeasibleError):
                yp.solve(case.problem, case.spotters or count, **options)
            continue
        objective = ("max-min", "max-sum", "balanced")[number % 5 % 3]
        plan = yp.solve(case.problem, case.spotters or count, objective, **options)
        yp.verify(plan)
        assert math.fsum(case.problem.weight[list(plan.left_out)]) == close(min(weights))
        shortages += bool(plan.left_out)
    assert shortages > 50


def test_the_frontier_has_exactly_the_efficient_points(kernel):
    rng = np.random.default_rng(5)
    for _ in range(120):
        case = oracles.random_case(rng, int(rng.integers(2, 8)))
        if np.ptp(np.log10(case.problem.weight)) > 2:
            continue  # sums that agree to 1e-9 may be told apart either way
        count = yp.min_fleet(case.problem) + int(rng.integers(0, 2))
        points = {
            (oracles.buffer_min(case, plan), round(oracles.buffer_sum(case, plan), 7))
            for plan in oracles.every_plan(case, count)
        }
        efficient = sorted(
            p for p in points if not any(q != p and q[0] >= p[0] and q[1] >= p[1] for q in points)
        )
        frontier = yp.pareto(case.problem, count)
        assert [plan.buffer_min for plan in frontier] == [point[0] for point in efficient]
        assert [plan.buffer_sum for plan in frontier] == pytest.approx(
            [p[1] for p in efficient], abs=1e-6
        )


def test_a_stepped_frontier_has_efficient_points_only():
    day = yp.generate(6, 4, seed=8).problem
    equal = yp.Problem(
        day.start, day.end, day.travel, origin=day.origin, destination=day.destination
    )
    stepped, every = (
        {(p.buffer_min, p.buffer_sum) for p in yp.pareto(equal, 9, s)} for s in (60, None)
    )
    assert len(stepped) > 2
    assert stepped < every


@pytest.mark.parametrize("step", [None, 25])
def test_each_plan_of_a_frontier_is_as_good_as_a_fresh_solve(kernel, step):
    problem = yp.generate(10, 4, seed=6).problem
    frontier = yp.pareto(problem, 25, step)
    highest = yp.solve(problem, 25).buffer_min
    floors = np.arange(0, highest, step) if step else [plan.buffer_min for plan in frontier]
    assert len(frontier) > 3
    assert step or frontier[-1].buffer_min == highest
    for floor in floors:
        plan = next(plan for plan in frontier if plan.buffer_min >= floor)
        yp.verify(plan)
        assert plan.buffer_sum == close(yp.solve(problem, 25, "max-sum", floor=floor).buffer_sum)


def test_every_kernel_gives_the_same_plan_by_the_same_work(kernel, monkeypatch):
    def plans():
        rng = np.random.default_rng(7)
        for _ in range(12):
            case = oracles.random_case(rng, int(rng.integers(50, 400)))
            count = yp.min_fleet(case.problem) + int(rng.integers(0, 9))
            for objective in ("max-min", "max-sum", "balanced", "expected-delay"):
                delays = random_delays(rng, case) if objective == "expected-delay" else None
                plan = yp.solve(case.problem, count, objective, delays=delays)
                yield plan.routes, plan.work

    found = list(plans())
    monkeypatch.setenv("YARDPLAN_KERNEL", "scalar")
    assert found == list(plans())
