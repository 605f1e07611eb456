import json
from pathlib import Path

import numpy as np
import pytest

import oracles
import released_replans
import yardplan as yp

PLACES = {"A": 0, "B": 1}


def day(*jobs):
    """Jobs as (id, start, end, place), with 100 s between the two places."""
    ids, start, end, places = zip(*jobs, strict=True)
    at = [PLACES[place] for place in places]
    travel = [[0, 100], [100, 0]]
    return yp.Problem(start, end, travel, origin=at, destination=at, ids=ids, locations=PLACES)


def names_of(plan):
    return [[plan.problem.ids[job] for job in route] for route in plan.routes]


def changes_of(result):
    return {(c.job, c.kind, c.before, c.after) for c in result.changes}


JOBS = [("a1", 0, 100, "A"), ("b1", 10, 100, "B"), ("a2", 400, 500, "A"), ("b2", 900, 950, "B")]


@pytest.fixture
def plan():
    return yp.evaluate(day(*JOBS), [[0, 2], [1, 3]])


def test_a_late_job_under_way_keeps_its_spotter_and_loses_its_successor(plan):
    result = yp.replan(plan, 50, day(("a1", 0, 450, "A"), *JOBS[1:]))
    assert names_of(result.plan) == [["a1", "b2"], ["b1", "a2"]]
    assert changes_of(result) == {("a2", "moved", "1", "2"), ("b2", "moved", "2", "1")}
    assert result.ahead.spotters == (yp.Spotter("1", 450, 0), yp.Spotter("2", 100, 1))
    yp.verify(result.ahead)


def test_new_and_cancelled_jobs_are_listed(plan):
    result = yp.replan(plan, 50, day(("b3", 410, 500, "B"), *JOBS[:3]))
    assert names_of(result.plan) == [["a1", "a2"], ["b1", "b3"]]
    assert changes_of(result) == {("b3", "new", None, "2"), ("b2", "cancelled", "2", None)}


def test_a_spotter_out_of_service_finishes_the_job_in_hand(plan):
    result = yp.replan(plan, 50, out_of_service=["1"])
    assert names_of(result.plan) == [["a1"], ["b1", "a2", "b2"]]


def test_a_spotter_that_has_set_off_keeps_its_job():
    crossing = yp.evaluate(day(*JOBS), [[0, 3], [1, 2]])
    assert names_of(yp.replan(crossing, 350).plan)[1][:2] == ["b1", "a2"]
    assert names_of(yp.replan(crossing, 250).plan)[0][:2] == ["a1", "a2"]


def test_a_spotter_that_is_behind_passes_its_lateness_on():
    plan = yp.evaluate(
        day(("a1", 0, 100, "A"), ("a2", 100, 200, "A"), ("a3", 900, 950, "A")), [[0, 1, 2]]
    )
    late = day(("a1", 0, 160, "A"), ("a2", 100, 200, "A"), ("a3", 900, 950, "A"))
    assert yp.replan(plan, 150, late).ahead.spotters[0].available == 260


def test_a_shortage_is_told_in_the_positions_of_the_whole_day(plan):
    crowded = day(*JOBS, ("a3", 420, 500, "A"), ("a4", 430, 500, "A"))
    with pytest.raises(yp.InfeasibleError) as error:
        yp.replan(plan, 50, crowded)
    assert error.value.jobs == (2, 4, 5)

    result = yp.replan(plan, 50, crowded, leave_out=True)
    assert [change.kind for change in result.changes].count("left-out") == 1
    assert yp.replan(result.plan, 600).plan.left_out == result.plan.left_out


def test_links_out_of_a_job_under_way_can_be_forced_and_forbidden(plan):
    assert names_of(yp.replan(plan, 50, forbidden=[(0, 2)]).plan)[1][:2] == ["b1", "a2"]
    assert names_of(yp.replan(plan, 50, forced=[(1, 2)]).plan)[1][:2] == ["b1", "a2"]


def test_named_spotters_are_found_again_in_a_table_of_another_order():
    plan = yp.solve(day(*JOBS[2:]), [yp.Spotter("X", 350, "A"), yp.Spotter("Y", 350, 1)], "max-sum")
    ids, start, end, _ = zip(*JOBS[2:], strict=True)
    at = {"origin": [1, 0], "destination": [1, 0]}
    turned = yp.Problem(start, end, [[0, 100], [100, 0]], **at, ids=ids, locations=["B", "A"])
    assert names_of(yp.replan(plan, 10, turned).plan) == [["a2"], ["b2"]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"out_of_service": ["7"]}, "the plan has no spotter '7'"),
        ({"out_of_service": "1"}, "out_of_service must be a sequence"),
        ({"problem": day(*JOBS, ("x", 20, 30, "A"))}, "job 'x' .* starts 30 s before now"),
        ({"now": "noon"}, "now must be a finite number"),
        ({"stability": -1}, "stability must be at least 0"),
    ],
)
def test_bad_input_is_named(plan, arguments, message):
    with pytest.raises(yp.InputError, match=message):
        yp.replan(plan, **{"now": 50} | arguments)


def test_an_unchanged_day_can_be_planned_again_at_any_moment():
    rng = np.random.default_rng(0)
    for number in range(150):
        case = oracles.random_case(rng, int(rng.integers(1, 30)), named=30 * (number % 2))
        problem = case.problem
        plan = yp.solve(problem, case.spotters or yp.min_fleet(problem), leave_out=True)
        for now in np.sort(rng.uniform(problem.start.min() - 1, problem.end.max() + 1, 3)):
            stability = float(rng.choice([0, 10]))
            result = yp.replan(plan, now, stability=stability, leave_out=bool(plan.left_out))
            yp.verify(result.ahead)
            assert not result.plan.impossible
            moved = {change.job for change in result.changes}
            assert all(problem.start[int(job)] >= now - 0.001 for job in moved)
            plan = result.plan


@pytest.mark.parametrize(
    "objective", ["max-min", "balanced", "max-sum", "feasible", "expected-delay"]
)
def test_stability_trades_the_objective_for_fewer_changes(objective):
    generated = yp.generate(12, 5, seed=3)
    plan = yp.solve(generated.problem, 25)
    delays = generated.sample_delays(20) if objective == "expected-delay" else None

    def changes(stability):
        result = yp.replan(plan, 4000, objective=objective, delays=delays, stability=stability)
        yp.verify(result.ahead, delays=None if delays is None else delays[:, positions(result)])
        return len(result.changes)

    def positions(result):
        return [generated.problem.ids.index(job) for job in result.ahead.problem.ids]

    assert changes(0.001) > 20
    assert changes(1e6) == 0


def test_an_old_link_falls_short_of_the_best_floor_by_no_more_than_the_stability():
    plan = yp.solve(yp.generate(12, 5, seed=3).problem, 25, "max-sum")
    best = yp.replan(plan, 4000).ahead.buffer_min
    ahead = yp.replan(plan, 4000, stability=120).ahead
    assert ahead.buffer_min < best
    assert ((ahead.buffers + 120) / ahead.problem.weight).min() >= best


def test_stability_is_exact():
    """max-sum in which each old link counts 40 s longer, against brute force."""
    rng = np.random.default_rng(1)
    for _ in range(60):
        case = oracles.random_case(rng, int(rng.integers(2, 6)), named=3)
        plans = list(oracles.every_plan(case))
        now = case.problem.horizon_start
        if not plans:
            continue
        old = yp.solve(case.problem, case.spotters, "feasible")
        gains = case.buffers.clip(0) * case.problem.weight
        gains[oracles.sources_of(old), np.arange(case.jobs)] += 40 * case.problem.weight

        new = yp.replan(old, now, objective="max-sum", stability=40).plan

        assert oracles.total(gains, oracles.sources_of(new)) == pytest.approx(
            max(oracles.total(gains, plan) for plan in plans), rel=1e-9
        )


def test_the_defaults_of_the_older_objectives_give_what_the_first_release_gave():
    released = json.loads(Path(__file__).with_name("released_replans.json").read_bytes())
    assert [released_replans.outcome(seed) for seed in range(released_replans.CASES)] == released
