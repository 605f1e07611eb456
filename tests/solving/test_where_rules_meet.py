"""Claims and plans that are easy to get wrong where two rules meet."""

import math
from itertools import pairwise

import numpy as np
import pytest

import yardplan as yp
from yardplan.model import certificate_of
from yardplan.terminal.booked_days import booked_day

OBJECTIVES = ["max-min", "max-sum", "balanced", "feasible", "least-driving", "least-late"]


def tight(before, after, buffer):
    return 1.0 * (buffer < 300)


def docked_before_pulling(day, plan):
    docks = {truck.inbound: truck for truck in day.trucks}
    pulls = {truck.outbound: truck for truck in day.trucks}
    return [
        (i, j)
        for route in plan.routes
        for i, j in pairwise(route)
        if i in docks and j in pulls and docks[i].door == pulls[j].door
        if pulls[j].arrival < docks[i].arrival
    ]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_objective_docks_a_trailer_before_it_pulls_the_last(objective):
    day = booked_day(120, hours=3)
    spotters = 8 if objective == "least-late" else yp.min_fleet(day.problem)
    plan = yp.solve(day.problem, spotters, objective, effort=0.2)
    assert docked_before_pulling(day, plan) == []
    assert yp.verify(plan)
    # Without its appointments, the same day does tempt a plan to that link.
    plain = day.problem.replace(appointments=(), waits_for=day.problem.waits_for)
    assert docked_before_pulling(day, yp.solve(plain, spotters + 30, "least-driving"))


@pytest.mark.parametrize("objective", ["least-driving", "least-late"])
def test_a_spotter_that_is_bringing_a_trailer_is_not_then_sent_to_clear_its_door(objective):
    visits = [yp.Appointment(0, 1), yp.Appointment(2, 3)]
    places = {"origin": [1, 0, 1, 0], "destination": [0, 1, 0, 1], "appointments": visits}
    problem = yp.Problem([0, 600, 540, 900], [60, 660, 600, 960], [[0, 9], [9, 0]], **places)
    plan = yp.evaluate(problem, [[0, 1], [2, 3]])
    begun = {"0": "1", "2": "2"}
    result = yp.replan(plan, 550, objective=objective, begun=begun, change_cost=0)
    assert result.plan.routes[0][:2] == (0, 1)
    assert not result.plan.violations


def test_a_forced_link_that_costs_inf_is_refused():
    problem = yp.Problem([0, 100], [10, 110], 5)
    options = {"link_cost": [[0, math.inf], [0, 0]], "forced": [(0, 1)]}
    with pytest.raises(yp.InputError, match="'0' -> '1' is forced, and costs inf"):
        yp.solve(problem, 2, "least-cost", **options)
    with pytest.raises(yp.InfeasibleError, match="forced link to job '1' costs inf"):
        yp.solve(problem, 2, "least-cost", pinned={0: "1"}, **options)


@pytest.mark.parametrize("step", [1, -1])
def test_an_own_cost_is_given_the_buffer_without_the_break(step):
    problem = yp.Problem([0, 0, 1000], [100, 600, 1100], 0)
    crew = [yp.Spotter("Ann", 0, breaks=[yp.Break(600, 600, 300)]), yp.Spotter("Bob", 0)][::step]
    plan = yp.solve(problem, crew, "least-cost", link_cost=tight, pinned={1: "Ann"})
    assert (plan.routes[::step], plan.bound) == (((1,), (0, 2)), 0)
    assert yp.verify(plan, link_cost=tight) == "optimal"


def test_with_countless_lengths_of_breaks_an_own_cost_has_no_bound():
    problem = yp.Problem([0, 1000], [100, 1100], 0)
    crew = [
        yp.Spotter("Ann", 0, breaks=[yp.Break(100 * n, 100 * n, 2**n / 2) for n in range(1, 8)])
    ]
    plan = yp.solve(problem, crew, "least-cost", link_cost=tight)
    assert (plan.bound, yp.verify(plan, link_cost=tight)) == (None, "valid")
    assert yp.solve(problem, crew, "least-cost", link_cost=np.ones((2, 2))).bound == 1


def test_an_error_in_an_own_cost_reaches_the_caller_from_the_search():
    def broken(before, after, buffer):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        yp.solve(yp.Problem([0, 9], [1, 10], 0), 2, "least-cost", link_cost=broken, pinned={0: "1"})


@pytest.mark.parametrize(("weight", "left_out"), [([1, 10], (0,)), ([10, 1], (1,))])
def test_the_lighter_job_gives_way_to_a_wait(weight, left_out):
    problem = yp.Problem([0, 100], [60, 160], 0, weight=weight, waits_for=[(0, 1, 100)])
    plan = yp.solve(problem, 2, "max-sum", leave_out=True)
    assert (plan.left_out, yp.verify(plan)) == (left_out, "optimal")


def test_at_fixed_times_the_search_runs_no_link_backward():
    drives = [[0, 90, 10, 10], [0, 0, 10, 10], [0, 10, 0, 10], [10, 10, 10, 0]]
    places = {"origin": [0, 1, 0, 0], "destination": [3, 3, 2, 2]}
    problem = yp.Problem([60, 110, 20, 60], [60, 120, 40, 60], drives, **places)
    crew = [
        yp.Spotter("A", 20, until=120, breaks=[yp.Break(50, 90, 30)]),
        yp.Spotter("B", 10, 3, breaks=[yp.Break(80, 90, 30), yp.Break(20, 30, 20)]),
    ]
    assert not any((3, 0) in pairwise(route) for route in yp.solve(problem, crew).routes)


@pytest.mark.parametrize("objective", ["max-min", "max-sum"])
def test_the_checker_does_not_take_a_relaxed_optimum_on_trust(objective):
    problem = yp.generate(doors=3, lines=2, seed=1).problem
    crew = [
        yp.Spotter(name, 0, until=problem.start.mean() if name < "c" else None) for name in "abcdef"
    ]
    plan = yp.solve(problem, crew, objective)
    proof = certificate_of(plan)
    assert yp.verify(plan) == "optimal"
    without_grounds = proof.bounding._replace(prices=None, shortage=None)
    vars(proof)["bounding"] = without_grounds
    with pytest.raises(yp.ProofError, match="nothing shows"):
        yp.verify(plan)
    # The optimum of a day with other shifts proves nothing of this one.
    looser = [yp.Spotter(spotter.name, 0, until=1e9) for spotter in crew]
    vars(proof)["bounding"] = certificate_of(yp.solve(problem, looser, objective)).bounding
    with pytest.raises(yp.ProofError, match="of another day"):
        yp.verify(plan)
