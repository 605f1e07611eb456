"""What the drivers must hear after a revision."""

import itertools
from dataclasses import astuple

import pytest

import yardplan as yp

LATE = {"objective": "least-late"}
PLACES = ["A-1", "A-2", "D1", "D2"]


def day(**jobs):
    """Jobs of 100 s, each as its start, or as (start, origin, destination). Drives take no time."""
    rows = [job if isinstance(job, tuple) else (job, "A-1", "D1") for job in jobs.values()]
    start, origin, destination = zip(*rows, strict=True)
    return yp.Problem(
        start,
        [time + 100 for time in start],
        [[0] * len(PLACES)] * len(PLACES),
        ids=list(jobs),
        locations=PLACES,
        origin=list(map(PLACES.index, origin)),
        destination=list(map(PLACES.index, destination)),
    )


def alone(problem):
    return yp.evaluate(problem, [range(len(problem))], names=["Ana"])


def told(*arguments, **options):
    return list(map(astuple, yp.replan(*arguments, **LATE, **options).notices))


def test_nothing_new_is_nothing_to_tell():
    assert told(alone(day(a=0, b=1000)), 50) == []


def test_another_place_is_told_unless_the_job_has_begun():
    update = day(a=(0, "A-2", "D2"), b=(1000, "A-1", "D2"), c=(2000, "A-2", "D1"))
    result = yp.replan(alone(day(a=0, b=1000, c=2000)), 50, update, **LATE)
    assert result.changes == ()
    assert list(map(astuple, result.notices)) == [
        ("Ana", "b", "destination", "D1", "D2"),
        ("Ana", "c", "origin", "A-1", "A-2"),
    ]


def test_a_booked_door_is_told_though_the_problem_has_no_places():
    def booked(door):
        visit = yp.Appointment(0, 1, door=door)
        return yp.Problem([500, 2000], [600, 2100], 0, ids=["in", "out"], appointments=[visit])

    assert told(alone(booked("2")), 50, booked("7")) == [
        ("Ana", "in", "destination", "2", "7"),
        ("Ana", "out", "origin", "2", "7"),
    ]


@pytest.mark.parametrize(
    ("start", "is_told"), [(940, True), (941, False), (1059, False), (1060, True)]
)
def test_a_start_is_told_from_a_minute_on(start, is_told):
    notices = told(alone(day(a=0, b=1000)), 50, day(a=0, b=start))
    assert notices == [("Ana", "b", "start", 1000, start)] * is_told


def test_a_job_that_is_put_off_is_the_only_one_out_of_order():
    plan = alone(day(a=1000, b=2000, c=3000, d=4000))
    assert told(plan, 50, day(a=5000, b=2000, c=3000, d=4000)) == [
        ("Ana", "a", "start", 1000, 5000),
        ("Ana", "a", "order", None, "d"),
    ]


def test_an_order_is_told_exactly_if_it_differs():
    plan = alone(day(a=1000, b=2000, c=3000, d=4000))
    for order in itertools.permutations("abcd"):
        update = day(**{job: 1000 * turn for turn, job in enumerate(order, 1)})
        moved = [(n[1], n[4]) for n in told(plan, 50, update) if n[2] == "order"]
        assert bool(moved) == (order != tuple("abcd"))
        assert set(moved) <= set(zip(order, (None, *order), strict=False))


def test_both_drivers_hear_of_a_job_that_changes_hands():
    plan = yp.evaluate(day(a=0, b=1000), [[0, 1], []], names=["Ana", "Bob"])
    assert told(plan, 50, out_of_service=["Ana"]) == [
        ("Ana", "b", "give-up", "Ana", "Bob"),
        ("Bob", "b", "take-on", "Ana", "Bob"),
    ]


def test_a_job_that_is_over_may_be_dropped_in_silence():
    assert told(alone(day(a=0, b=1000, c=2000)), 500, day(c=2000, d=3000)) == [
        ("Ana", "b", "give-up", "Ana", None),
        ("Ana", "d", "take-on", None, "Ana"),
    ]


@pytest.mark.parametrize(("now", "is_told"), [(1050, True), (1200, False)])
def test_a_driver_hears_that_another_has_her_job_in_hand(now, is_told):
    plan = yp.evaluate(day(a=1000), [[0], []], names=["Ana", "Bob"])
    assert told(plan, now, begun={"a": "Bob"}) == [("Ana", "a", "give-up", "Ana", "Bob")] * is_told
