"""One day and one plan get one verdict, whichever command or function is asked."""

import pytest

import yardplan as yp

T = ("--travel", "1min")
BOOKINGS = (
    "Appt #,Door,Appt Start,Appt End",
    "A1,D1,2026-03-10 00:00,2026-03-10 01:30",
    "A2,D2,2026-03-10 02:30,2026-03-10 04:00",
)


def test_routes_and_waits_that_form_a_circle_are_named_and_get_no_times(run, run_json, write):
    rows = "M1,08:00,08:10,", "M2,09:00,09:10,M3", "M3,08:20,08:30,", "M4,09:20,09:30,M1"
    plan = write("plan.csv", "id,spotter,order", "M2,Ada,1", "M1,Ada,2", "M4,Ben,1", "M3,Ben,2")
    words = "check", write("moves.csv", "id,start,end,Waits For", *rows), *T, "--plan", plan
    text = run(*words, status=3).stdout
    assert "form a circle" in text
    assert "Late jobs" not in text
    found = run_json(*words, status=3)["violations"]
    circle = {one["job"]: one["other"] for one in found if one["rule"] == "circle"}
    assert circle == {"M1": "M2", "M2": "M3", "M3": "M4", "M4": "M1"}


@pytest.mark.parametrize(("orders", "status"), [((2, 1), 3), ((1, 2), 0), ((9071, 4410), 0)])
def test_an_order_beside_the_spotter_counts_with_and_without_a_plan(run, write, orders, status):
    rows = (f"M{n},0{7 + n}:00,0{7 + n}:10,Ada,{order}" for n, order in enumerate(orders, 1))
    jobs = write("moves.csv", "id,start,end,spotter,order", *rows)
    alone = run("check", jobs, *T, status=status)
    assert alone.stdout == run("check", jobs, *T, "--plan", jobs, status=status).stdout
    assert ("To have it obeyed" in alone.stderr) == (max(orders) > 2)


@pytest.mark.parametrize("dates", ["2026-03-10 ", ""])
def test_a_first_move_before_midnight_gives_solve_and_check_one_horizon(
    run, run_json, write, dates
):
    jobs = write("jobs.csv", *(row.replace("2026-03-10 ", dates) for row in BOOKINGS))
    words = (
        "solve",
        jobs,
        *T,
        "--move-time",
        "5min",
        "--spotters",
        write("crew.csv", "Driver", "Ada"),
    )
    solved, checked = run_json(*words, "--out", "plan.xlsx"), run_json("check", "plan.xlsx", *T)
    for figure in ("buffer_min", "buffer_sum"):
        assert solved[figure] == checked[figure]
    horizon = "at midnight on 2026-03-09" if dates else "with the first job, at -00:05"
    assert f"the horizon starts {horizon}" in run(*words).stderr


@pytest.mark.parametrize(("header", "cells", "status"), [("name,skills", ",", 3), ("name", "", 0)])
def test_an_empty_column_of_skills_says_that_nobody_has_any(run, write, header, cells, status):
    jobs = write("jobs.csv", "id,start,end,Skill", "a,08:00,08:10,hazmat", "b,08:20,08:30,")
    crew = write("crew.csv", header, f"Ann{cells}", f"Bob{cells}")
    run("solve", jobs, *T, "--spotters", crew, status=status)
    day = yp.read_day(jobs, "1min")
    plan = yp.solve(day.problem, list(yp.read_spotters(crew, day)), leave_out=True)
    assert plan.left_out == ((0,) if status else ())


def test_a_column_of_pins_that_names_no_spotter_binds_only_if_it_is_insisted_on(run, write):
    jobs = write("jobs.csv", "id,start,end,Pinned", "a,08:00,08:10,Zoe", "b,08:20,08:30,")
    run("solve", jobs, *T, "--spotters", 2)
    day = yp.read_day(jobs, "1min")
    assert yp.solve(day.problem, 2, pinned=day.pinned).pinned == {}
    run("solve", jobs, *T, "--spotters", 2, "--column", "pinned=Pinned", status=2)
    day = yp.read_day(jobs, "1min", options=yp.ReadOptions(columns={"pinned": "Pinned"}))
    with pytest.raises(yp.InputError, match="unknown spotter 'Zoe'"):
        yp.solve(day.problem, 2, pinned=day.pinned)


@pytest.mark.parametrize(
    ("header", "cells", "job", "rule"),
    [("earliest", ("08:05", ""), 0, "earliest"), ("waits_for", ("", "a + 2 h"), 1, "wait")],
)
def test_a_job_that_is_held_back_is_impossible_in_python_too(
    run_json, write, header, cells, job, rule
):
    rows = f"a,08:00,08:10,1,{cells[0]}", f"b,09:10,09:20,1,{cells[1]}"
    jobs = write("jobs.csv", f"id,start,end,spotter,{header}", *rows)
    listed = run_json("check", jobs, *T, status=3)["violations"]
    plan = yp.read_plan(None, yp.read_day(jobs, "1min"))
    assert plan.impossible == (job,)
    assert [one.rule for one in plan.broken_rules] == [one["rule"] for one in listed] == [rule]


def test_the_best_floor_is_the_librarys(run_json, yard):
    solved = run_json("solve", *yard, "--spotters", 14, "--objective", "max-sum", "--floor", "best")
    problem = yp.read_problem(yard[0], yard[2])
    plan = yp.solve(problem, 14, "max-sum", floor="best")
    assert (plan.buffer_sum, plan.buffer_min) == (solved["buffer_sum"], solved["buffer_min"])
    assert (plan.buffer_min, yp.verify(plan)) == (yp.solve(problem, 14).buffer_min, "optimal")
    with pytest.raises(yp.InputError, match="floor goes with"):
        yp.solve(problem, 14, "least-late", floor="best")


@pytest.mark.parametrize(("earliest", "objective"), [("", "max-sum"), ("08:22", "least-late")])
def test_the_usual_revision_is_the_librarys(run, run_json, write, morning, earliest, objective):
    run("solve", *morning, "--spotters", 3, "--objective", "max-sum", "--out", "plan.json")
    rows = "A,08:00,08:10,", "B,08:05,08:15,", f"C,08:20,08:30,{earliest}", "D,08:25,08:35,"
    update = write("new.csv", "id,start,end,earliest", *rows)
    flags = "--now", "07:00", "--jobs", update, "--out-of-service", 1
    revised = run_json("replan", "plan.json", *T, *flags)
    day = yp.read_day("plan.json", "1min")
    problem = yp.read_day(update, earlier=day).problem
    options = {"objective": "auto", "out_of_service": iter(["1"])}
    result = yp.replan(yp.read_plan(None, day), 7 * 3600, problem, **options)
    assert result.ahead.objective == revised["objective"] == objective
    assert [[problem.ids[job] for job in r] for r in result.plan.routes if r] == revised["routes"]
    assert (result.late_because is None) == (not earliest)


def test_a_spotter_goes_and_comes_back_under_any_spelling():
    problem = yp.Problem([0, 0, 500], [60, 60, 560], 0)
    plan = yp.evaluate(problem, [[0], [1, 2]], names=["Ann", "Bob"])
    resting = yp.replan(plan, 100, out_of_service=["BOB"]).plan
    assert resting.routes == ((0, 2), (1,))
    swapped = yp.replan(resting, 200, out_of_service=["ann"], back_in_service=["bob"]).plan
    assert swapped.routes == plan.routes
    with pytest.raises(yp.InputError, match="Bob cannot be both"):
        yp.replan(plan, 100, out_of_service=["Bob"], back_in_service=["bob"])
