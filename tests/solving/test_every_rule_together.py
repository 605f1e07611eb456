"""Small days that mix every rule, objective and `leave_out`, against a brute force."""

import math
import random
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import yard_oracle as oracle
import yardplan as yp

DAYS = 150
FIXED_TIMES = ["max-min", "balanced", "max-sum", "feasible", "least-driving", "least-cost"]
OBJECTIVES = [*FIXED_TIMES, "expected-delay", "least-late"]
GREATER_IS_BETTER = ("max-min", "balanced", "max-sum")


def link_cost(before, after, buffer):
    """It neither rises nor falls with the buffer, and forbids some links."""
    cost = (3 * before + after) % 4 + 5.0 * (buffer < 20) + 2.0 * (buffer > 40)
    return np.where((buffer == 30) & (after % 2 == 1), math.inf, cost)


def problem_of(yard):
    def column(name):
        return [getattr(job, name) for job in yard.jobs]

    def appointment(visit):
        door = "" if visit.door is None else f"D{visit.door}"
        begin = visit.begin if visit.move_in is None else None
        return yp.Appointment(
            visit.move_in, visit.move_out, visit.stay, door, begin=begin, gap=visit.gap
        )

    return yp.Problem(
        column("start"),
        column("end"),
        yard.drives,
        **{name: column(name) for name in ("weight", "origin", "destination", "earliest", "needs")},
        waits_for=yard.waits,
        appointments=[appointment(visit) for visit in reversed(yard.visits)],
    )


def spotters_of(yard):
    if yard.is_count:
        return len(yard.drivers)
    return [
        yp.Spotter(n + 1, d.available, d.place, d.until, [yp.Break(*b) for b in d.breaks], d.skills)
        for n, d in enumerate(yard.drivers)
    ]


class Trial:
    """One day with one request, and the brute force's view of its plans."""

    def __init__(self, seed, objective):
        rng = random.Random(seed)
        self.yard, self.objective = oracle.random_yard(rng), objective
        self.keeps_times = objective != "least-late"
        self.leave_out = rng.random() < 0.5
        self.floor = rng.choice([0, 0, 0, 5]) * self.keeps_times
        self.costs = {"link_cost": link_cost} if objective == "least-cost" else {}
        if objective == "expected-delay":
            self.costs["delays"] = [[rng.choice([0, 15, 50]) for _ in self.yard.jobs] for _ in "ab"]

    def solve(self):
        yard = self.yard
        return yp.solve(
            problem_of(yard),
            spotters_of(yard),
            self.objective,
            floor=self.floor or None,
            forbidden=yard.forbidden,
            forced=yard.forced,
            pinned={job: str(number + 1) for job, number in yard.pins.items()},
            leave_out=self.leave_out,
            **self.costs,
        )

    def scores(self):
        plans = oracle.every_plan(self.yard, self.keeps_times, self.leave_out)
        return [score for plan in plans if (score := self.score(*plan))]

    def score(self, routes, starts, buffers):
        """The jobs left out, their weight, and the figure to be lowered; None if it is barred."""
        yard, jobs = self.yard, self.yard.jobs
        steps = [
            (driver, before, job)
            for driver, route in zip(yard.drivers, routes, strict=True)
            for before, job in pairwise((None, *route))
        ]
        links = [(before, job) for _, before, job in steps if before is not None]
        rated = [job for _, before, job in steps if before is not None or not yard.is_count]
        least = min((buffers[job] / jobs[job].weight for job in rated), default=math.inf)
        match self.objective:
            case "max-min" | "balanced":
                figure = -least
            case "max-sum":
                figure = -sum(jobs[job].weight * buffer for job, buffer in buffers.items())
            case "least-driving":
                figure = sum(yard.drive(*step) for step in steps)
            case "least-cost":
                figure = sum(float(link_cost(i, j, buffers[j])) for i, j in links)
            case "expected-delay":
                passed_on = (
                    jobs[j].weight * max(0, delay[i] - delay[j] - buffers[j])
                    for i, j in links
                    for delay in self.costs["delays"]
                )
                figure = sum(passed_on) / 2
            case "least-late":
                figure = sum(
                    jobs[j].weight * max(0, at - jobs[j].start) for j, at in starts.items()
                )
            case _:
                figure = 0
        left_out = tuple(job for job in range(len(jobs)) if job not in starts)
        if least < self.floor or figure == math.inf:
            return None
        return left_out, sum(jobs[job].weight for job in left_out), figure

    def walk(self, plan):
        """Follows the plan through the yard, asserts every rule, and returns its score."""
        yard, routes = self.yard, [list(route) for route in plan.routes]
        starts = {job: plan.starts[job] for route in routes for job in route}
        turns = [
            [sum(starts[job] + yard.jobs[job].length <= at for job in route) for at, _ in breaks]
            for route, breaks in zip(routes, plan.breaks, strict=True)
        ]
        assert oracle.may_do(yard, routes)
        if self.keeps_times:
            assert oracle.runs_forward(yard, routes)
            assert all(start == yard.jobs[job].start for job, start in starts.items())
        buffers = oracle.buffers_at(yard, routes, turns, starts)
        assert buffers == {job: plan.buffers[job] for job in starts}
        assert self.leave_out or not plan.left_out
        return self.score(routes, starts, buffers)


def outcome_of(trial):
    scores = trial.scores()
    try:
        plan = trial.solve()
    except yp.InputError as error:
        assert "costs inf" in str(error) and not scores  # noqa: PT017, PT018
        return "refused"
    except yp.InfeasibleError as error:
        assert not (error.proven and scores)  # noqa: PT017
        return "missed" if scores else "impossible"

    left_out, weight, figure = trial.walk(plan)
    assert (plan.left_out, plan.violations, plan.impossible) == (left_out, (), ())
    assert yp.verify(plan, **trial.costs) == ("optimal" if plan.optimal else "valid")
    best = min(score[2] for score in scores if score[0] == left_out)
    if plan.bound is not None:
        assert plan.bound * (-1 if trial.objective in GREATER_IS_BETTER else 1) <= best + 1e-9
    is_best = weight == min(score[1] for score in scores) and figure <= best + 1e-9
    assert is_best or not plan.optimal
    return "optimal" if plan.optimal else "best" if is_best else "worse"


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_every_plan_can_be_driven_and_every_claim_is_true(objective):
    outcomes = Counter()
    for seed in range(DAYS):
        try:
            outcomes[outcome_of(Trial(f"{objective} {seed}", objective))] += 1
        except (AssertionError, yp.ProofError) as error:
            error.add_note(f"on day {seed}")
            raise
    assert min(outcomes["optimal"], 3 * outcomes["best"], 5 * outcomes["impossible"]) >= DAYS / 25
    assert outcomes["missed"] + outcomes["worse"] <= DAYS / 50
