"""The checker rejects plans and certificates that were tampered with."""

import copy
from dataclasses import replace

import numpy as np
import pytest

import yardplan as yp


@pytest.fixture(scope="module")
def problem():
    return yp.generate(8, 4, seed=1).problem


def altered(plan, **attributes):
    forged = copy.copy(plan)
    vars(forged).update(attributes)
    return forged


def passed_off(other, plan):
    """Another plan, with honest figures, under this one's objective and certificate."""
    return altered(other, objective=plan.objective, _certificate=plan._certificate)


def swaps_of_tails(plan):
    routes = list(plan.routes)
    for other in range(1, len(routes)):
        for cut in range(1, len(routes[0])):
            for other_cut in range(1, len(routes[other])):
                swapped = list(routes)
                swapped[0] = routes[0][:cut] + routes[other][other_cut:]
                swapped[other] = routes[other][:other_cut] + routes[0][cut:]
                yield yp.evaluate(plan.problem, swapped)


@pytest.mark.parametrize(
    ("objective", "figure"), [("max-sum", "buffer_sum"), ("max-min", "buffer_min")]
)
def test_every_worse_or_impossible_neighbour_is_rejected(problem, objective, figure):
    plan = yp.solve(problem, 14, objective)
    yp.verify(plan)
    worse = [
        other
        for other in swaps_of_tails(plan)
        if other.impossible or getattr(other, figure) < getattr(plan, figure) * (1 - 1e-8)
    ]
    assert any(other.impossible for other in worse)
    assert any(not other.impossible for other in worse)
    for other in worse:
        with pytest.raises(yp.ProofError):
            yp.verify(passed_off(other, plan))


def test_a_max_min_plan_does_not_pass_as_balanced(problem):
    with pytest.raises(yp.ProofError, match="better by"):
        yp.verify(passed_off(yp.solve(problem, 14), yp.solve(problem, 14, "balanced")))


def test_a_lowered_floor_does_not_excuse_a_worse_least_buffer(problem):
    proof = yp.solve(problem, 14)._certificate
    lenient = replace(proof, rules=replace(proof.rules, floor=0.0))
    forged = altered(yp.solve(problem, 14, "max-sum"), objective="max-min", _certificate=lenient)
    with pytest.raises(yp.ProofError, match="vertex cover misses"):
        yp.verify(forged)


def test_a_vertex_cover_must_be_small_and_complete(problem):
    plan = yp.solve(problem, 14)
    jobs, sources = shortage = plan._certificate.shortage
    for forged, fault in [
        (shortage._replace(sources=sources[1:]), "misses a link"),
        (shortage._replace(sources=np.arange(len(problem))), "too large"),
        (shortage._replace(jobs=np.repeat(jobs[:1], 100)), "too large"),
        (None, "nothing shows"),
    ]:
        with pytest.raises(yp.ProofError, match=fault):
            yp.verify(altered(plan, _certificate=replace(plan._certificate, shortage=forged)))


def test_wrong_prices_prove_nothing(problem):
    plan = yp.solve(problem, 14, "max-sum")
    prices = plan._certificate.prices
    dear_spare = prices.of_source.copy()
    dear_spare[plan.routes[0][-1]] = 1e15
    for forged in [
        prices._replace(of_source=prices.of_source * 0),
        prices._replace(of_source=prices.of_source * np.nan),
        prices._replace(of_source=dear_spare),
        prices._replace(of_source=prices.of_source * 0, cap=1e-9),
        None,
    ]:
        with pytest.raises(yp.ProofError):
            yp.verify(altered(plan, _certificate=replace(plan._certificate, prices=forged)))


def test_misstated_figures_and_lost_jobs_are_rejected(problem):
    plan = yp.solve(problem, 14, "max-sum")
    first, *rest = plan.routes
    for attributes, fault in [
        ({"buffer_sum": plan.buffer_sum + 1}, "F_sum"),
        ({"buffer_min": plan.buffer_min + 1}, "F_min"),
        ({"buffers": plan.buffers + 1}, "buffers"),
        ({"routes": (first[1:], *rest)}, "missing or repeated"),
        ({"routes": (first[:1], first[1:], *rest)}, "one route for each"),
        ({"routes": (first[:-1], *rest), "left_out": first[-1:]}, "wrongly left out"),
    ]:
        with pytest.raises(yp.ProofError, match=fault):
            yp.verify(altered(plan, **attributes))


def test_leaving_out_more_than_needed_is_rejected():
    problem = yp.Problem([0, 0], [10, 10], travel=0, weight=[1, 2])
    proof = yp.solve(problem, 1, "feasible", leave_out=True)._certificate
    wasteful = replace(proof, rules=replace(proof.rules, left_out=np.array([1])))
    forged = yp.evaluate(problem, [[0]], left_out=[1])
    with pytest.raises(yp.ProofError, match="better by"):
        yp.verify(altered(forged, objective="feasible", _certificate=wasteful))


def test_an_evaluated_plan_has_no_proof(worked_example):
    with pytest.raises(yp.ProofError, match="no certificate"):
        yp.verify(yp.evaluate(worked_example, [[0, 2], [1, 3]]))
