"""least-late with doors to choose, against a brute force and a walk through the yard."""

import math
import pickle
import random
import threading
from dataclasses import replace

import numpy as np
import pytest

import yardplan as yp
from door_oracle import as_problem, cost_of, least_cost, small_day, solved
from yardplan.model import value_of
from yardplan.terminal.booked_days import booked_day, with_doors_to_choose

LATE = "least-late"


def two_trucks(doors=("A", "B"), **second):
    """Both are booked to door A from 60 s to 660 s. A move takes 60 s, and a drive none."""
    visits = [yp.Appointment(0, 1, door="A"), yp.Appointment(2, 3, **{"door": "A"} | second)]
    times = [0, 660, 0, 660], [60, 720, 60, 720]
    return yp.Problem(*times, 0, weight=[2, 2, 1, 1], appointments=visits, doors=doors)


@pytest.mark.parametrize("seed", range(80))
def test_a_small_day_equals_the_brute_force(seed):
    day = small_day(seed, most_trucks=4 if seed < 10 else 3)
    plan, best = solved(day), least_cost(day)
    assert cost_of(day, plan) == pytest.approx(best) == value_of(plan)
    assert plan.bound <= best + 1e-6
    assert yp.verify(plan) == ("optimal" if plan.optimal else "valid")


@pytest.mark.parametrize("seed", range(40))
def test_what_is_left_out_frees_its_door_and_the_rest_can_be_driven(seed):
    day = small_day(seed, most_trucks=6)
    day.shifts = [(available, 1100) for available, _ in day.shifts]
    plan = solved(day, leave_out=True, effort=0.2)
    assert cost_of(day, plan) == pytest.approx(value_of(plan))
    yp.verify(plan)


@pytest.mark.parametrize("seed", range(20))
def test_a_plan_for_delays_can_be_driven_and_states_its_mean_lateness(seed):
    day = small_day(seed, most_trucks=5)
    delays = np.random.default_rng(seed).integers(0, 200, (8, 2 * len(day.drops)))
    plan = solved(day, delays=delays, effort=0.1)
    weight = plan.problem.weight
    of_doors = cost_of(day, plan) - plan.lateness @ weight
    assert value_of(plan) == pytest.approx(yp.replay(plan, delays).mean(axis=0) @ weight + of_doors)
    yp.verify(plan, delays=delays)


@pytest.mark.parametrize("seed", range(30))
def test_stated_waits_hold_whichever_order_they_force_on_a_door(seed):
    draw, problem = random.Random(seed), as_problem(small_day(seed, most_trucks=5))
    first, second = draw.sample(range(len(problem) // 2), 2)
    wait = 2 * first + 1, 2 * second + draw.randrange(2), draw.choice([0, 100])
    plan = yp.solve(problem.replace(waits_for=[wait]), 2, LATE, effort=0.2)
    length = (plan.problem.end - plan.problem.start)[wait[0]]
    assert plan.starts[wait[1]] >= plan.starts[wait[0]] + length + wait[2]
    yp.verify(plan)


@pytest.mark.parametrize("seed", range(60))
def test_a_day_can_be_driven_through_revisions(seed):
    """Trucks that have not come are put off, and docked ones stay longer."""
    draw, day = random.Random(seed), small_day(seed, most_trucks=6)
    day.shifts = [(available, math.inf) for available, _ in day.shifts]
    day.closed = [closed and (closed[0] + 5000, closed[1] + 5000) for closed in day.closed]
    day.early, plan = 0, solved(replace(day, early=0), effort=0.1)
    for now in sorted(draw.sample(range(100, 1500, 10), 3)):
        number = draw.randrange(len(day.drops))
        truck, sets_off = day.trucks[number], plan.starts - plan.drives
        if sets_off[2 * number] > now:
            day.trucks[number] = truck._replace(opens=max(truck.opens, now + 200) + 100)
        elif sets_off[2 * number + 1] > now + 400:
            day.trucks[number] = truck._replace(stay=truck.stay + 300)
        result = yp.replan(plan, now, as_problem(day), objective=LATE, effort=0.1)
        cost_of(day, result.plan)
        yp.verify(result.plan), yp.verify(result.ahead)
        begun = [job for job in range(len(plan.problem)) if plan.starts[job] < now]
        assert all(result.plan.doors[str(job)] == plan.doors[str(job)] for job in begun)
        assert np.array_equal(result.plan.starts[begun], plan.starts[begun])
        standing = [load for load in plan.live_loads if load.docks < now]
        assert {load[:6] for load in standing} <= {load[:6] for load in result.plan.live_loads}
        plan = result.plan


def test_a_revision_with_nothing_new_changes_nothing():
    problem = with_doors_to_choose(booked_day(120, 3, hours=6))
    plan = yp.solve(problem, 3, LATE, door_change_cost=0, effort=0.2)
    for update in (None, problem):
        result = yp.replan(plan, 8 * 3600, update, objective="auto")
        assert (result.changes, result.notices, result.plan.doors) == ((), (), plan.doors)
        assert np.array_equal(result.plan.starts, plan.starts)


def test_a_trailer_that_stays_longer_sends_the_next_to_a_free_door():
    def day(first_leaves):
        visits = [yp.Appointment(0, 1, door="A"), yp.Appointment(2, 3, door="A")]
        start = np.array([0, first_leaves, 940, 2000])
        return yp.Problem(start, start + 60, 0, appointments=visits, doors=["A", "B"])

    result = yp.replan(yp.solve(day(900), 2, LATE), 500, day(2500), objective=LATE)
    assert result.plan.doors == {"0": "A", "1": "A", "2": "B", "3": "B"}
    assert [(n.job, n.kind) for n in result.notices if (n.before, n.after) == ("A", "B")] == [
        ("2", "destination"),
        ("3", "origin"),
    ]
    assert not result.plan.lateness.any()


def test_a_trailer_keeps_its_door_once_its_move_in_has_really_begun():
    plan = yp.solve(two_trucks(), 2, LATE)
    late = two_trucks().replace(start=[0, 660, 100, 760], end=[60, 720, 160, 820])
    result = yp.replan(plan, 120, late, objective=LATE, begun={"2": "1"}, door_change_cost=1e6)
    assert (plan.doors["2"], result.plan.doors["2"], result.plan.starts[2]) == ("B", "B", 100)


def test_a_docked_trailer_is_pulled_before_its_door_closes_if_anyone_can():
    def day(urgent):
        start, visit = np.array([0, 600, urgent]), yp.Appointment(0, 1, door="A")
        doors = [yp.Door("A", closed=[(610, 900)])]
        return yp.Problem(
            start, start + 60, 0, weight=[1, 1, 20], appointments=[visit], doors=doors
        )

    plan = yp.solve(day(2000), 1, LATE)
    assert yp.replan(plan, 300, day(590), objective=LATE).plan.starts.tolist() == [0, 600, 660]
    away = yp.replan(plan, 300, objective=LATE, spotters=[yp.Spotter("1", 700)]).plan
    assert (away.starts[1], yp.verify(away)) == (700, "valid")


def test_a_booked_door_is_left_only_where_that_gains_more_than_it_costs():
    # Waiting for door A makes both moves of the lighter trailer 600 s late; the mean weight is 1.5.
    assert yp.solve(two_trucks(), 2, LATE, door_change_cost=799).doors["2"] == "B"
    assert yp.solve(two_trucks(), 2, LATE, door_change_cost=801).doors["2"] == "A"
    assert yp.solve(two_trucks(door=""), 2, LATE, door_change_cost=1e6).optimal


def test_too_few_doors_make_trailers_late():
    assert yp.solve(two_trucks(["A"]), 2, LATE).lateness.tolist() == [0, 0, 600, 600]


def test_allowed_doors_alone_ask_for_a_choice():
    plan = yp.solve(two_trucks(None, allowed_doors=["A", "C"]), 2, LATE)
    assert [door.name for door in plan.problem.doors] == ["A", "C"]
    assert plan.doors["3"] == "C"


@pytest.mark.parametrize("seed", range(3))
def test_no_plan_costs_more_than_keeping_the_booked_doors(seed):
    day, options = booked_day(120, seed, hours=6), {"effort": 0.05, "seed": seed}
    kept = value_of(yp.solve(day.problem, 3, LATE, **options))
    assert value_of(yp.solve(with_doors_to_choose(day), 3, LATE, **options)) <= kept
    free = yp.solve(with_doors_to_choose(day, keeps_bookings=False), 3, LATE)
    assert value_of(free) < kept
    assert yp.verify(free) == "valid"


def test_a_bound_for_booked_doors_is_not_claimed():
    fixed = yp.solve(two_trucks(None), 2, LATE)
    chosen = yp.solve(two_trucks(), 2, LATE, door_change_cost=1e6)
    assert (fixed.bound, fixed.optimal) == (1200, True)
    assert (value_of(chosen), chosen.bound, chosen.optimal) == (1200, 0, False)


@pytest.mark.parametrize("stop", [{"time_limit": 0.02}, {"cancel": threading.Event()}])
def test_a_solve_that_is_stopped_holds_a_plan_with_doors(stop):
    problem, flag = with_doors_to_choose(booked_day(400, 1)), stop.get("cancel", threading.Event())
    with pytest.raises(yp.StoppedError) as stopped:
        yp.solve(problem, 3, LATE, effort=1e4, progress=lambda done: done and flag.set(), **stop)
    assert len(stopped.value.plan.doors) == 400
    assert yp.verify(stopped.value.plan) == "valid"


def test_a_plan_scores_the_same_from_its_routes_starts_and_doors():
    problem = with_doors_to_choose(booked_day(80, 2, hours=4), keeps_bookings=False)
    plan = pickle.loads(pickle.dumps(yp.solve(problem, 3, LATE, effort=0.1)))
    for given in (problem, plan.problem, plan.problem.replace()):
        again = yp.evaluate(given, plan.routes, starts=plan.starts, doors=plan.doors)
        assert not again.violations
        assert np.array_equal(again.lateness, plan.lateness)
    assert {one.rule for one in yp.evaluate(problem, plan.routes).violations} == {"unfit-door"}


FAULTS = {
    "wait": ("before it is free", {}, "A"),
    "unfit-door": ("does not fit", {"door_needs": "cold"}, "B"),
    "closed": ("while it is closed", {}, "C"),
}


@pytest.mark.parametrize("rule", FAULTS)
def test_evaluate_and_verify_each_find_a_wrong_door(rule):
    words, wish, door = FAULTS[rule]
    doors = ["A", "B", yp.Door("C", closed=[(600, 700)]), yp.Door("D", "cold")]
    plan = yp.solve(two_trucks(doors, **wish), 2, LATE)
    wrong = yp.evaluate(plan.problem, plan.routes, starts=plan.starts, doors={"2": door})
    assert rule in {one.rule for one in wrong.violations}
    with pytest.raises(yp.ProofError, match=words):
        yp.verify(wrong)


def test_verify_finds_a_move_that_is_too_short_for_its_door():
    day = booked_day(40, 1, hours=2)
    problem = with_doors_to_choose(day, keeps_bookings=False)
    honest = yp.solve(problem, 2, LATE, effort=0.1)
    hasty = yp.solve(problem.replace(loaded_travel=None), 2, LATE, effort=0.1)
    with pytest.raises(yp.ProofError, match="wrong times for its door"):
        yp.verify(hasty._with(_certificate=honest._certificate))


@pytest.mark.parametrize(
    "call",
    [
        lambda problem: yp.solve(problem, 2),
        lambda problem: yp.min_fleet(problem),
        lambda problem: yp.pareto(problem, 2),
        lambda problem: yp.replan(yp.solve(problem, 2, LATE), 0),
    ],
)
def test_only_least_late_chooses_doors(call):
    with pytest.raises(yp.InputError, match="objective='least-late'"):
        call(two_trucks())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"door": "Z"}, r"row 1 \(2, 3\): its door 'Z' is not one of the doors"),
        ({"allowed_doors": ["A", "Z"]}, "row 1 .* allowed door 'Z' is not one"),
        ({"door_needs": "cold"}, "row 1 .* no door offers 'cold'"),
        ({"allowed_doors": [1.5]}, "row 1 .* must be names, not 1.5"),
        ({"gap": -1}, "row 1 .* negative gap"),
        ({"early": -1}, "row 1 .* early must be at least 0"),
        ({"planned": "A"}, "row 1 .* planned must be a sequence"),
        ({"doors": ["A", "A"]}, "'A' is the name of two doors"),
        ({"doors": []}, "at least one door"),
    ],
)
def test_a_fault_is_named(arguments, words):
    with pytest.raises(yp.InputError, match=words):
        two_trucks(**arguments)


def test_other_faults_are_named():
    with pytest.raises(yp.InputError, match=r"door 'A': closed must hold pairs .* \(5, 4\)"):
        yp.Door("A", closed=[(5, 4)])
    with pytest.raises(yp.InputError, match="door_change_cost must be at least 0"):
        yp.solve(two_trucks(), 2, LATE, door_change_cost=-1)
    with pytest.raises(yp.InputError, match="job '2' has the unknown door 'Z'"):
        yp.evaluate(two_trucks(), [[0, 1], [2, 3]], doors={"2": "Z"})
    problem = with_doors_to_choose(booked_day(4))
    with pytest.raises(yp.InputError, match="door 'Z' is at no known location"):
        problem.replace(doors=[*problem.doors, "Z"])
    with pytest.raises(yp.InputError, match="no route to and from any door"):
        problem.replace(loaded_travel=problem.loaded_travel * math.inf)
