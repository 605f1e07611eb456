"""Appointments in a problem: what they imply, what is refused, and how a problem is copied."""

import inspect
import pickle

import numpy as np
import pytest

import yardplan as yp
from yardplan.model.violations import Violation

IDS = ["a-in", "a-out", "b-in", "b-out"]
A, B = yp.Appointment(0, 1, door="D1"), yp.Appointment(2, 3, door="D1")


def back_to_back(*appointments, **options):
    """Trailer a is at its door from 60 to 600, and b from 600 to 900. A move takes 60 s."""
    times = [0, 600, 540, 900], [60, 660, 600, 960]
    return yp.Problem(*times, 0, ids=IDS, appointments=appointments or (A, B), **options)


def rebuilt(problem, **changes):
    arguments = inspect.signature(yp.Problem).parameters
    return yp.Problem(**{name: getattr(problem, name) for name in arguments} | changes)


def test_a_trailer_keeps_its_stay_and_its_turn_at_the_door():
    problem = back_to_back(B, A)
    assert set(problem.waits_for) == {(0, 1, 540), (2, 3, 300), (1, 2, -120)}
    assert problem.appointments == (B, A)


def test_moves_may_be_named_by_their_ids():
    named = back_to_back(yp.Appointment("a-in", "a-out", door="D1"), B)
    assert named.waits_for == back_to_back().waits_for


def test_the_door_is_by_default_where_the_move_in_ends():
    visits = yp.Appointment(0, 1), yp.Appointment(2, 3)
    unplaced = back_to_back(*visits)
    places = {"travel": np.zeros((3, 3)), "origin": [2, 0, 2, 0]}
    assert len(unplaced.waits_for) == 2
    assert len(unplaced.replace(**places, destination=[0, 2, 0, 2]).waits_for) == 3
    assert len(unplaced.replace(**places, destination=[0, 2, 1, 2]).waits_for) == 2


@pytest.mark.parametrize(
    ("appointment", "message"),
    [
        (yp.Appointment(2, 9), r"row 1 \(2, 9\): its move_out, 9, is not the position"),
        (yp.Appointment(-1, 3), "its move_in, -1, is not"),
        (yp.Appointment("c-in", 3), "its move_in, 'c-in', is not"),
        (yp.Appointment(2.0, 3), "its move_in, 2.0, is not"),
        (yp.Appointment(1, 3), "job 'a-out' is a move of row 0 too"),
        (yp.Appointment(2, 2), "job 'b-in' is both of its moves"),
        (yp.Appointment(2, 3, stay=-1), r"row 1 \(2, 3\): its stay, -1, is negative"),
        (yp.Appointment(3, 2), "its stay is negative: its move out starts 420 s before"),
        (yp.Appointment(2, 3, stay=np.nan), "its stay must be a finite number"),
        (yp.Appointment(2, 3, gap="1min"), "its gap must be a finite number"),
        (yp.Appointment(2, 3, door=["D1"]), "its door must be a name"),
        (yp.Appointment(2, None), "needs its stay"),
        (yp.Appointment(None, None, 60, "D1"), "a live load needs its begin"),
        (yp.Appointment(None, None, 60, begin=0), "a live load needs its door"),
        ((2, 3), r"row 1: \(2, 3\) is not an Appointment"),
    ],
)
def test_a_faulty_appointment_is_named(appointment, message):
    with pytest.raises(yp.InputError, match=message):
        back_to_back(A, appointment)


def test_a_wait_against_the_order_at_a_door_is_a_circle():
    with pytest.raises(yp.InputError, match=r"form a circle: .*'a-in' waits for job 'b-in'"):
        back_to_back(waits_for=[(2, 0, 0)])


def test_docking_before_pulling_is_listed_even_where_the_times_allow_it():
    plan = yp.evaluate(back_to_back(), [[0, 2, 1, 3]])
    assert plan.violations == plan.broken_rules == (Violation("door", 2, "1", 1),)
    assert not yp.evaluate(back_to_back(), [[0, 1, 3], [2]]).violations


def test_the_papers_model_allows_that_link():
    inferred = (yp.Appointment(*moves, door="D1", inferred=True) for moves in ((0, 1), (2, 3)))
    assert yp.solve(back_to_back(*inferred), 1).routes == ((0, 2, 1, 3),)
    assert yp.min_fleet(back_to_back()) == 2


def test_a_job_of_no_length_is_no_way_round_the_door():
    times = [0, 600, 540, 900, 600], [60, 660, 600, 960, 600]
    problem = yp.Problem(*times, 0, appointments=[A, B])
    assert yp.evaluate(problem, [[0, 2, 4, 1, 3]]).violations == (Violation("door", 2, "1", 1),)
    with pytest.raises(yp.InfeasibleError):
        yp.solve(problem, 1)


def test_a_gap_holds_the_next_trailer_back():
    problem = back_to_back(A, yp.Appointment(2, 3, door="D1", gap=45))
    assert yp.solve(problem, 2, "least-late").lateness.tolist() == [0, 0, 45, 45]
    with pytest.raises(yp.InfeasibleError, match="'b-in' starts at 540 s, but must wait"):
        yp.solve(problem, 2)


def test_a_live_load_holds_its_door_and_is_held_up_in_turn():
    problem = back_to_back(A, B, yp.Appointment(None, None, 100, "D1", begin=550))
    plan = yp.solve(problem, 2, "least-late")
    assert (plan.lateness.tolist(), yp.verify(plan)) == ([0, 0, 100, 100], "optimal")
    early = yp.evaluate(problem, [[0, 1], [2, 3]], starts=[0, 600, 560, 920]).violations
    assert early == (Violation("wait", 2, "2", 1, 80), Violation("live-load", 2, "2", None, 30))


def test_a_trailer_that_is_left_out_does_not_free_the_door_of_the_one_before():
    start = np.array([0, 600, 640, 800, 840, 1000])
    visits = [yp.Appointment(job, job + 1, door="D1") for job in (0, 2, 4)]
    problem = yp.Problem(start, start + 60, 0, appointments=visits)
    starts = [0, 950, 0, 0, 840, 1000]
    plan = yp.evaluate(problem, [[0, 1], [4, 5]], left_out=[2, 3], starts=starts)
    assert plan.violations == (Violation("wait", 4, "2", 1, 50),)


@pytest.mark.parametrize(
    "copy", [rebuilt, yp.Problem.replace, lambda p: pickle.loads(pickle.dumps(p))]
)
def test_a_problem_is_wholly_what_its_constructor_takes(copy):
    problem = back_to_back(waits_for=[(0, 3, 5)], needs=["cold", (), (), ()], guessed=["needs"])
    other = copy(problem)
    for name in inspect.signature(yp.Problem).parameters:
        assert repr(getattr(other, name)) == repr(getattr(problem, name)), name
    assert yp.solve(other, 1, leave_out=True).left_out in ((0, 1), (2, 3))


@pytest.mark.parametrize("copy", [rebuilt, yp.Problem.replace])
def test_the_order_at_a_door_follows_new_times(copy):
    problem = back_to_back()
    shift = np.array([1000, 1000, 0, 0])
    moved = copy(problem, start=problem.start + shift, end=problem.end + shift, earliest=None)
    assert set(moved.waits_for) == {(0, 1, 540), (2, 3, 300), (3, 0, -120)}


def test_a_copy_without_the_appointments_keeps_their_waits_if_it_is_given_them():
    problem = back_to_back()
    assert rebuilt(problem, appointments=()).waits_for == problem.waits_for
    assert problem.replace(appointments=()).waits_for == ()


def test_a_copy_shares_what_has_not_changed_and_leaves_the_original_alone():
    problem = yp.generate(doors=3, lines=2, seed=1).problem
    travel, start = problem.travel, problem.start
    copy = problem.replace(end=problem.end + 1)
    assert (copy.travel is travel, copy.start is start, copy.weight is problem.weight) == (
        True,
    ) * 3
    assert np.allclose(copy.end - problem.end, 1)
    assert problem.replace(travel=5).drive(0, 1) == 5
    assert problem.replace(origin=problem.destination).drive(0, 0) == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"begin": 0}, "no argument 'begin'"),
        ({"end": [0, 0, 0, 0]}, "row 1, column end"),
        ({"start": [0], "end": [1]}, "ids must have 1 entries"),
        ({"guessed": ["pins"]}, "'pins' is not one of"),
    ],
)
def test_a_copy_is_checked_like_a_new_problem(changes, message):
    with pytest.raises(yp.InputError, match=message):
        back_to_back().replace(**changes)
