"""What replan takes to have begun, where nothing was reported."""

import pytest

import yardplan as yp
from yardplan.live.as_planned import as_planned
from yardplan.solving.replanning.carried_plan import CarriedPlan
from yardplan.solving.replanning.crew import CrewChange, crew_of

LATE = {"objective": "least-late"}
TRAVEL = [[0, 0, 400], [0, 0, 400], [400, 400, 0]]
A, B, C = ("a", 0, 0, 0), ("b", 1100, 1, 2), ("c", 1300, 2, 2)
NEWS = {
    "cancelled": (A, C),
    "put off": (A, ("b", 5000, 1, 2), C),
}


def day(*jobs):
    """Jobs of 100 s, as (id, start, origin, destination)."""
    ids, start, origin, destination = zip(*jobs, strict=True)
    end = [time + 100 for time in start]
    return yp.Problem(start, end, TRAVEL, ids=ids, origin=origin, destination=destination)


def start_of(job, result):
    return result.plan.starts[result.plan.problem.ids.index(job)]


@pytest.mark.parametrize("news", NEWS)
class TestADriverWhoWasToldToStandUntil1100:
    def test_has_not_left_before(self, news):
        plan = yp.solve(day(A, B, C), [yp.Spotter("Ann", 0)], "least-late")
        result = yp.replan(plan, 1000, day(*NEWS[news]), **LATE)
        assert (start_of("c", result), "c" in result.ahead.problem.ids) == (1400, True)

    def test_has_left_then_and_arrives_late(self, news):
        plan = yp.solve(day(A, B, C), [yp.Spotter("Ann", 0)], "least-late")
        result = yp.replan(plan, 1200, day(*NEWS[news]), **LATE)
        assert (start_of("c", result), "c" in result.ahead.problem.ids) == (1500, False)

    def test_gives_way_at_fixed_times_to_one_who_is_near(self, news):
        crew = [yp.Spotter("Ann", 0, 0), yp.Spotter("Bob", 0, 2)]
        plan = yp.evaluate(day(A, B, C), [[0, 1, 2], []], spotters=crew)
        result = yp.replan(plan, 1000, day(*NEWS[news]))
        assert ("c", "Bob") in [(change.job, change.after) for change in result.changes]


def test_a_driver_has_not_left_sooner_for_a_job_that_is_now_further_away():
    plan = yp.solve(day(A, ("c", 1300, 1, 1)), [yp.Spotter("Ann", 0)], "least-late")
    assert start_of("c", yp.replan(plan, 1000, day(A, C), **LATE)) == 1400


class TestAJobThatWasLeftOutWhileItsOnlyDriverWasAway:
    crew = (yp.Spotter("Ann", 0, skills=["hazmat"]), yp.Spotter("Bob", 0))

    @pytest.fixture
    def plan(self):
        problem = yp.Problem([0, 1500], [600, 1800], 60, ids=["a", "b"], needs=[(), ("hazmat",)])
        plan = yp.solve(problem, self.crew, "least-late")
        return yp.replan(plan, 800, out_of_service=["Ann"], leave_out=True, **LATE).plan

    @pytest.mark.parametrize("leave_out", [False, True])
    def test_is_done_late_once_she_is_back(self, plan, leave_out):
        back = yp.replan(plan, 1600, back_in_service=["Ann"], leave_out=leave_out, **LATE)
        assert (back.plan.left_out, back.plan.routes[0][-1]) == ((), 1)
        assert 1600 <= start_of("b", back) <= 1660

    def test_stays_out_until_then(self, plan):
        assert yp.replan(plan, 1600, leave_out=True, **LATE).plan.left_out == (1,)

    def test_is_missed_where_jobs_keep_their_times(self, plan):
        old = CarriedPlan(plan, plan.problem)
        _, past = as_planned(old, crew_of(old), CrewChange(), 1600, False, keeps_times=True)
        assert past.missed == [1]
