"""The starts, breaks and violations of a caller's own routes, worked by hand."""

import numpy as np
import pytest

import yardplan as yp
from yardplan.model import (
    Progress,
    Violation,
    past_violations,
    violation_text,
    with_progress,
)


def tight_day(**options):
    """One spotter is 10 s short before the second job, and has 5 s to spare before the third."""
    return yp.Problem([0, 60, 135], [60, 120, 195], 10, ids=list("abc"), **options)


def test_buffers_stay_at_the_own_times_while_the_jobs_run_late():
    plan = yp.evaluate(tight_day(), [[0, 1, 2]])
    assert (plan.buffers.tolist(), plan.impossible) == ([0, -10, 5], (1,))
    assert (plan.starts.tolist(), plan.lateness.tolist()) == ([0, 70, 140], [0, 10, 5])
    assert (plan.violations, plan.breaks, plan.bound, plan.pinned) == ((), ((),), None, {})


def test_given_starts_are_judged_as_they_stand():
    plan = yp.evaluate(tight_day(), [[0, 1, 2]], starts=[0, 75, 140])
    assert (plan.buffers.tolist(), plan.lateness.tolist()) == ([0, 5, -5], [0, 15, 5])
    assert plan.violations == (Violation("too-soon", 2, "1", 1, 5),)


def test_a_job_starts_early_only_where_that_helps():
    problem = yp.Problem([100, 160, 400], [160, 220, 460], 10, earliest=[0, 0, 0])
    assert yp.evaluate(problem, [[0, 1, 2]]).starts.tolist() == [90, 160, 400]


def test_a_wait_passes_lateness_to_another_route():
    plan = yp.evaluate(tight_day(waits_for=[(1, 2, 15)]), [[0, 1], [2]])
    assert plan.starts.tolist() == [0, 70, 145]


def test_a_job_left_out_has_no_start():
    plan = yp.evaluate(tight_day(), [[0, 2]], left_out=[1], starts=[0, np.nan, 135])
    assert np.isnan([plan.starts[1], plan.lateness[1]]).all()


def test_a_break_is_no_buffer_and_stays_where_it_is_given():
    problem = yp.Problem([0, 200, 500], [60, 260, 560], 10)
    crew = [yp.Spotter("Ann", breaks=[yp.Break(0, 400, 100)])]
    roomiest = yp.evaluate(problem, [[0, 1, 2]], spotters=crew)
    assert roomiest.buffers.tolist() == [0, 130, 130]
    given = yp.evaluate(problem, [[0, 1, 2]], spotters=crew, breaks=[[(70, 170)]])
    assert given.buffers.tolist() == [0, 30, 230]
    given = yp.evaluate(
        problem, [[0, 1, 2]], spotters=crew, breaks=[[(70, 170)]], starts=problem.start
    )
    assert (given.breaks, given.buffers.tolist()) == ((((70, 170),),), [0, 30, 230])
    assert yp.evaluate(problem, [[0, 1, 2]], spotters=crew, breaks=[None]).breaks == roomiest.breaks


def test_each_broken_rule_is_listed_by_job_and_spotter():
    problem = tight_day(earliest=[5, 60, 135], waits_for=[(0, 1, 3)], needs=[(), "cold", ()])
    crew = [yp.Spotter("Ann", until=190), yp.Spotter("Bob", breaks=[yp.Break(50, 50, 20)])]
    plan = yp.evaluate(
        problem, [[0, 2], [1]], spotters=crew, starts=problem.start, pinned={2: "Bob"}
    )
    assert sorted(violation_text(found, problem) for found in plan.violations) == [
        "job 'a' starts 5 s before its earliest time",
        "job 'b' leaves spotter 'Bob' 10 s too little for a break",
        "job 'b' needs 'cold', which spotter 'Bob' lacks",
        "job 'b' starts 3 s before its wait for job 'a' is over",
        "job 'c' ends 5 s after the shift of spotter 'Ann'",
        "job 'c' is pinned to spotter 'Bob', but goes to spotter 'Ann'",
    ]
    assert plan.pinned == {2: "Bob"}


def test_half_a_trailer_is_a_violation():
    plan = yp.evaluate(
        tight_day().replace(appointments=[yp.Appointment(0, 1, 0)]), [[0, 2]], left_out=[1]
    )
    assert plan.violations == (Violation("together", 1, None, 0),)


def test_what_has_begun_is_a_fact_and_no_violation():
    plan = yp.evaluate(tight_day(), [[0, 1, 2]], starts=[0, 60, 135])
    revised = with_progress(plan, Progress(100, (0, 1), (), None, may_be_late=True))
    assert (revised.violations, past_violations(revised)) == ((), plan.violations)
    assert plan.violations
    assert yp.verify(revised) == "valid"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"starts": [0, 60]}, r"starts must have the shape \(3,\)"),
        ({"starts": [0, np.nan, 0]}, "starts, job 'b': nan is not a time"),
        ({"breaks": []}, "an entry for each of 1 routes"),
        ({"breaks": [[(0, 5)]]}, "spotter '1' must be 0 pairs"),
        ({"pinned": {0: "Ann"}}, "unknown spotter 'Ann'"),
    ],
)
def test_malformed_times_are_refused(options, message):
    with pytest.raises(yp.InputError, match=message):
        yp.evaluate(tight_day(), [[0, 1, 2]], **options)


def test_a_replay_follows_waits_earliest_times_and_breaks():
    problem = yp.Problem(
        [0, 100, 300], [60, 160, 360], 0, earliest=[0, 90, 300], waits_for=[(0, 1, 20)]
    )
    crew = [yp.Spotter("Ann"), yp.Spotter("Bob", breaks=[yp.Break(160, 200, 120)])]
    plan = yp.evaluate(problem, [[0], [1, 2]], spotters=crew)
    # The first job ends at 110, so the second runs from 130 to 190, and the break until 310.
    assert yp.replay(plan, [[0, 0, 0], [50, 0, 0]]).tolist() == [[0, 0, 0], [0, 30, 10]]


def test_an_inferred_wait_binds_the_plan_but_not_its_replay():
    problem = yp.Problem([0, 100], [60, 160], 0, appointments=[yp.Appointment(0, 1, inferred=True)])
    assert yp.evaluate(problem, [[0], [1]], starts=[1, 100]).violations
    delays = [[500, 0]]
    plan = yp.solve(problem, 2, "least-late", delays=delays)
    assert not yp.replay(plan, delays).any()
    assert (plan.bound, yp.verify(plan, delays=delays)) == (0, "optimal")
