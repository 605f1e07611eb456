"""`replan` on days that no longer keep every rule."""

import pytest

import yardplan as yp

HOUR = 3600
CREW = [yp.Spotter("Ann", 0, skills=["hazmat"]), yp.Spotter("Bob", 0)]


def two_jobs(first_ends=600, **more):
    return yp.Problem([0, 900], [first_ends, 1500], 60, ids=["a", "b"], **more)


def two_trailers(needs=("", ""), **options):
    rows = {"Appt #": ["A", "B"], "Door": ["D1", "D1"], "Yard Slot": ["S1", "S2"], "Needs": needs}
    rows |= {"Appt Start": ["08:00", "09:30"], "Appt End": ["09:00", "10:30"]}
    options = yp.ReadOptions(move_time="4min", columns={"needs": "Needs"}, **options)
    return yp.read_day(rows, travel="30s", options=options).problem


@pytest.mark.parametrize("objective", ["least-late", "balanced", "auto"])
def test_an_overrun_past_the_last_shift_is_overtime(objective):
    plan = yp.solve(two_jobs(), [yp.Spotter("Ann", 0, until=1600)], "least-late")
    news = {"problem": two_jobs(941), "objective": objective, "begun": {"a": "Ann"}}
    with pytest.raises(yp.InfeasibleError):
        yp.replan(plan, 700, **news)

    result = yp.replan(plan, 700, **news, best_effort=True)
    assert (result.plan.starts.tolist(), result.plan.optimal) == ([0, 1001], False)
    (warning,) = result.warnings
    assert "'Ann'" in warning
    assert yp.replan(plan, 700, **news, best_effort=True, leave_out=True).plan.left_out == (1,)


@pytest.mark.parametrize(("needs", "pinned"), [([(), ("hazmat",)], {}), (None, {1: "Ann"})])
def test_a_job_waits_for_the_only_driver_who_may_do_it(needs, pinned):
    plan = yp.solve(two_jobs(needs=needs), CREW, "least-late", pinned=pinned)
    rest = {"objective": "least-late", "best_effort": True}
    result = yp.replan(plan, 700, out_of_service=["Ann"], **rest)
    (warning,) = result.warnings
    assert result.plan.left_out == (1,)
    assert "'b'" in warning

    later = yp.replan(result.plan, 2000, back_in_service=["Ann"], **rest)
    assert (later.plan.routes[0][-1], later.plan.left_out, later.warnings) == (1, (), ())


def test_a_spotter_that_is_out_of_service_gets_no_job_of_no_length():
    problem = yp.Problem([0, 0, 500, 2000], [900, 900, 500, 2100], 60)
    plan = yp.solve(problem, CREW, "least-late", pinned={0: "Ann", 3: "Ann"})
    result = yp.replan(plan, 600, objective="least-late", out_of_service=["Ann"], leave_out=True)
    assert result.plan.routes[0] == (0,)


def test_a_job_of_no_length_leaves_its_driver_where_it_ends():
    places = {"origin": [0, 1], "destination": [1, 1]}
    problem = yp.Problem([600, 720], [600, 780], [[0, 400], [400, 0]], **places)
    plan = yp.solve(problem, [yp.Spotter("Ann", 600, location=0)], "least-late")
    assert yp.replan(plan, 700, objective="least-late").plan.starts.tolist() == [600, 720]


def test_a_trailer_that_nobody_may_pull_keeps_its_door():
    plan = yp.solve(two_trailers(["hazmat", ""]), CREW, "least-late")
    result = yp.replan(
        plan, 8.5 * HOUR, objective="least-late", out_of_service=["Ann"], leave_out=True
    )
    assert result.plan.left_out == (1, 2, 3)


def test_a_closed_door_lets_its_trailer_go_and_takes_no_other():
    news = {"objective": "least-late", "closed_doors": ["D1"]}
    fixed = yp.replan(yp.solve(two_trailers(), CREW, "least-late"), 8.5 * HOUR, **news)
    assert fixed.plan.left_out == (2, 3)
    assert "'B-in'" in fixed.warnings[0]

    plan = yp.solve(two_trailers(choose_doors=True, doors={"Door": ["D1", "D2"]}), 1, "least-late")
    chosen = yp.replan(plan, 8.5 * HOUR, **news)
    assert list(chosen.plan.doors.values()) == ["D1", "D1", "D2", "D2"]
    with pytest.raises(yp.InputError, match="closed_doors: the day has no door 'D9'"):
        yp.replan(plan, 0, objective="least-late", closed_doors=["D9"])
