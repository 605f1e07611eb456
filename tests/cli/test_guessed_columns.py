"""A column that only looks like a rule never stops a day from being planned."""

import pytest

import yardplan as yp

T = ("--travel", "1min")
OTHER_USES = [
    ("Skill", "basic", "expert", ""),
    ("needs", "wash", "", "fuel"),
    ("Skill,Qualification", "a,b", "c,d", "e,f"),
    ("Pinned", "yes", "no", ""),
    ("Locked To", "Door 4", "", "Door 5"),
    ("Waits For", "paperwork", "", "customs"),
    ("Predecessor", "", "a", ""),
    ("Predecessor", "x", "y;z", "a"),
    ("Predecessor,Lag", ",", ",", "a,high"),
    ("Release", "07:00", "08:07", "07:30"),
    ("Not Before", "07:00", "07:00", "lunch"),
    ("Actual Start,Actual End", "08:10,08:02", ",", ","),
    ("Time Completed", "08:12", "08:61", "08:33"),
    ("Status", "done", "mislaid", "en route"),
    ("Due", "soon", "07:00", ""),
]


@pytest.fixture
def jobs(write):
    def jobs(header, a, b, c):
        rows = f"a,08:00,08:10,{a}", f"b,08:05,08:15,{b}", f"c,08:20,08:30,{c}"
        return write("jobs.csv", f"id,start,end,{header}", *rows)

    return jobs


@pytest.mark.parametrize("column", OTHER_USES, ids=str)
def test_every_command_plans_as_without_the_column(run, run_json, write, jobs, column):
    day = (jobs(*column), *T)
    for spotters in (write("crew.csv", "name", "Ann", "Bob"), 2):
        solved = run_json("solve", *day, "--spotters", spotters, "--out", "plan.csv")
        assert sorted(solved["routes"]) == [["a", "c"], ["b"]]
        assert solved["optimal"]
    assert column[0].split(",")[-1] in run("inspect", *day).stdout
    run("check", "plan.csv", *T)
    run("check", *day, "--plan", "plan.csv")
    run("replan", "plan.csv", *T, "--now", "08:16", "--jobs", day[0])
    run("simulate", *day, "--spotters", 2, "--runs", 5)
    run("pareto", *day, "--spotters", 2)
    assert run_json("fleet", *day, "--runs", 5)["min_fleet"] == 2


@pytest.mark.parametrize("column", OTHER_USES, ids=str)
def test_every_function_plans_as_without_the_column(jobs, column):
    problem = yp.read_problem(jobs(*column), 60)
    plan = yp.solve(problem, yp.min_fleet(problem))
    yp.verify(plan)
    assert sorted(plan.routes) == [(0, 2), (1,)]
    assert not yp.evaluate(problem, plan.routes).violations
    assert yp.pareto(problem, 2)[0].buffer_min == plan.buffer_min
    assert not yp.replan(plan, 8 * 3600 + 60, problem).changes
    assert yp.simulate(yp.Day(problem), plan, runs=5).awl >= 0


@pytest.mark.parametrize(
    ("column", "meaning", "status"),
    [
        (("Skill", "basic", "", ""), "needs", 3),
        (("Locked To", "Door 4", "", ""), "pinned", 2),
        (("Waits For", "paperwork", "", ""), "waits_for", 2),
        (("Predecessor", "", "a", ""), "waits_for", 3),
        (("Release", "07:00", "08:07", "07:30"), "earliest", 3),
        (("Not Before", "07:00", "07:00", "lunch"), "earliest", 2),
    ],
)
def test_the_note_says_how_to_insist(run, jobs, column, meaning, status):
    solve = ("solve", jobs(*column), *T, "--spotters", 2)
    named = f"{meaning}={column[0]}"
    assert named in run(*solve).stderr
    run(*solve, "--column", named, status=status)


def test_a_roster_shows_that_a_column_is_meant(run, write, jobs):
    skilled = write("skilled.csv", "name,skills", "Ann,cold", "Bob,")
    named = write("named.csv", "name", "Ann", "Bob")
    run("solve", jobs("Skill", "hazmat", "", ""), *T, "--spotters", skilled, status=3)
    run("solve", jobs("Pinned", "Zoe", "", ""), *T, "--spotters", skilled, status=2)
    run("solve", jobs("Pinned", "Anne", "", ""), *T, "--spotters", named, status=2)
    run("solve", jobs("Pinned", "Ann", "Zoe", ""), *T, "--spotters", named, status=2)


def test_needs_still_bind_once_the_only_skilled_driver_is_out(jobs):
    problem = yp.read_problem(jobs("Skill", "", "", "cold"), 60)
    plan = yp.solve(problem, [yp.Spotter("Ann", skills=["cold"]), yp.Spotter("Bob")])
    with pytest.raises(yp.InfeasibleError, match="cold"):
        yp.replan(plan, 8 * 3600 + 400, problem, out_of_service=["Ann"])


@pytest.mark.parametrize(
    ("column", "minute"), [(("After", "", "a", ""), 10), (("Release", "", "08:07", ""), 7)]
)
def test_least_late_obeys_a_guessed_time(jobs, column, minute):
    plan = yp.solve(yp.read_problem(jobs(*column), 60), 2, "least-late")
    assert plan.starts[1] == 8 * 3600 + 60 * minute
