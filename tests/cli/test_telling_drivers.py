"""What the commands tell the drivers, and what a written plan keeps of the day so far."""

import csv
import json
import re
from pathlib import Path

import pytest

import yardplan as yp

HEADER = "Appt #,Trailer #,Door,Yard Slot,Appt Start,Appt End"
FIRST, THIRD = "A1,T1,1,A-1,08:00,10:00", "A3,T3,2,A-3,09:00,11:00"
LATE, MINUTE = ("--objective", "least-late"), ("--travel", "60s")


@pytest.fixture
def in_yard(write):
    return "--travel", write("yard.toml", "doors = 50", "lines = 3", 'line_names = ["A", "B", "C"]')


@pytest.fixture
def revise(run, write):
    """Plans these rows for Ana, and gives the command that revises them to those."""

    def revise(travel, old, new, header=HEADER, plan="plan.json"):
        crew = "--spotters", write("crew.csv", "Driver", "Ana")
        run("solve", write("book.csv", header, *old), *travel, *crew, *LATE, "--out", plan)
        return "replan", plan, *travel, "--now", "08:30", "--jobs", write("new.csv", header, *new)

    return revise


def calls(result):
    return [notice["text"] for notice in result["notices"]]


def lists_in(report):
    """The text of the report, from the drivers' lists on."""
    page = Path(report).read_text("utf-8")
    return re.sub(r"<[^>]*>", " ", page[page.index('id="driver-') :])


@pytest.mark.parametrize("has_places", [True, False])
def test_a_new_door_is_told_everywhere(run, run_json, revise, in_yard, has_places):
    travel = in_yard if has_places else MINUTE
    words = revise(travel, [FIRST, THIRD], [FIRST, THIRD.replace(",2,", ",7,")])
    result = run_json(*words)
    assert result["changes"] == []
    assert calls(result) == ["Ana: T3 to Door 7 (was Door 2)", "Ana: T3 from Door 7 (was Door 2)"]
    record = {"spotter": "Ana", "job": "A3-in", "kind": "destination", "before": "2", "after": "7"}
    assert record.items() <= result["notices"][0].items()
    text = run(*words, "--report", "r.html").stdout
    assert re.search(r"Ana +New place +T3 to Door 7 \(was Door 2\)", text)
    assert "New place: T3 to Door 7 (was Door 2)" in lists_in("r.html")
    assert lists_in("r.html").count("NEW") == 2


def test_a_list_of_moves_tells_a_new_origin_as_text(run, run_json, revise):
    move = "m,T5,{},Dock 4,09:00,09:05"
    words = revise(
        MINUTE, [move.format("Gate")], [move.format("<b>Wash")], "id,trailer,from,to,start,end"
    )
    assert calls(run_json(*words)) == ["Ana: T5 from <b>Wash (was Gate)"]
    run(*words, "--report", "r.html")
    assert "<b>Wash" not in Path("r.html").read_text("utf-8")


def test_another_spelling_of_a_place_is_no_news(run_json, revise, in_yard):
    assert not calls(run_json(*revise(in_yard, [THIRD], [THIRD.replace("A-3", "a-3")])))


def test_a_cancelled_job_is_called_by_its_trailer(run_json, revise, in_yard):
    assert calls(run_json(*revise(in_yard, [FIRST, THIRD], [FIRST]))) == [
        "Ana: give up T3 to Door 2",
        "Ana: give up T3 from Door 2",
    ]


class TestAnAssumedSlot:
    unknown = THIRD.replace("A-3", "")

    @pytest.mark.parametrize("plan", ["plan.csv", "plan.xlsx", "plan.json"])
    def test_stays_the_yard_through_a_written_plan(self, run, revise, in_yard, plan):
        revise(in_yard, [FIRST, self.unknown], [], plan=plan)
        run("replan", plan, *in_yard, "--now", "08:30", "--out", plan, "--report", "r.html")
        assert set(re.findall(r"\b[ABC]-\d+|\byard\b", lists_in("r.html"))) == {"A-1", "yard"}
        assert yp.read_day(plan, in_yard[1]).places_for_drivers() == {
            "A1-in": ("A-1", "1"),
            "A1-out": ("1", "A-1"),
            "A3-in": ("yard", "2"),
            "A3-out": ("2", "yard"),
        }

    def test_does_not_change_with_the_door(self, run_json, revise, in_yard):
        words = revise(in_yard, [self.unknown], [self.unknown.replace(",2,", ",40,")])
        places = [call for call in calls(run_json(*words)) if " at " not in call]
        assert places == ["Ana: T3 to Door 40 (was Door 2)", "Ana: T3 from Door 40 (was Door 2)"]

    def test_is_told_once_it_is_known(self, run_json, revise, in_yard):
        result = run_json(*revise(in_yard, [self.unknown], [THIRD]))
        assert {"Ana: T3 from A-3 (was yard)", "Ana: T3 to A-3 (was yard)"} <= set(calls(result))


def test_check_says_that_it_does_not_use_real_times(run, revise, write):
    real = f"{HEADER},Actual Start,Actual End"
    words = revise(MINUTE, [f"{FIRST},,"], [f"{FIRST},08:20,"], real)
    assert "review" not in run("check", "plan.json", *MINUTE).stderr
    notes = run("check", "new.csv", "--plan", "plan.json", *MINUTE).stderr
    assert re.search(r"real times and statuses of 1 job are not used.*yardplan review", notes)
    run(*words, "--out", "revised.json")
    assert "review" not in run("check", "revised.json", *MINUTE).stderr


@pytest.mark.parametrize("plan", ["p.json", "p.csv"])
class TestAPlanWhoseRosterIsGivenAgain:
    @pytest.mark.parametrize("flag", [("--back-in-service", "Bob"), ()])
    def test_gives_work_to_a_driver_who_is_back(self, run_json, write, plan, flag):
        crew = "--spotters", write("crew.csv", "Driver,Shift Start", "Ann,06:00", "Bob,06:00")
        rows = "a,06:10,06:20", "b,06:10,06:20", "c,08:00,08:30", "d,08:00,08:30"
        given = *MINUTE, *crew, "--out", plan
        run_json("solve", write("jobs.csv", "id,start,end", *rows), *given, *LATE)
        away = run_json("replan", plan, *given, "--now", "07:00", "--out-of-service", "Bob")
        back = run_json("replan", plan, *given, "--now", "07:30", *flag)
        assert [sum(result["lateness"].values()) for result in (away, back)] == [1860, 0]

    @pytest.mark.parametrize("pause", [",,", "09:00,10:00,20 min"])
    @pytest.mark.parametrize("column", ["Remark", "Actual Start"])
    def test_sees_a_driver_who_is_on_the_way(self, run_json, write, plan, pause, column):
        header = "Driver,Shift Start,Location,Break From,Break To,Break Length"
        crew = "--spotters", write("crew.csv", header, f"Ann,06:00,X,{pause}")
        given = *crew, "--travel", write("travel.csv", "from,to,seconds", "X,Y,120", "Y,X,120")
        jobs = write("one.csv", f"id,start,end,from,to,{column}", "a,06:08,06:10,Y,X,")
        run_json("solve", jobs, *given, *LATE, "--out", plan)
        result = run_json("replan", plan, *given, "--now", "06:07:30", "--jobs", jobs)
        assert (result["lateness"], result["ahead"]["jobs"]) == ({"a": 0}, 0)


def test_a_written_plan_counts_past_lateness_from_the_booked_time():
    jobs = {"id": ["a", "b"], "start": ["08:00", "09:00"], "end": ["08:05", "09:05"]}
    day = yp.read_day(jobs, travel="1min")
    start, end = day.problem.start, day.problem.end
    real = yp.Problem([start[0] + 420, start[1]], [end[0] + 480, end[1]], 60, ids=["a", "b"])
    plan = yp.solve(day.problem, 1, "least-late")
    revised = yp.replan(plan, start[0] + 480, real, objective="least-late", begun={"a": "1"}).plan
    for path in ("plan.csv", "plan.json"):
        yp.write_plan(path, revised, day)
    row = next(csv.DictReader(Path("plan.csv").read_text("utf-8-sig").splitlines()))
    assert (row["will_start"], row["will_end"], row["late_seconds"]) == ("08:07", "08:13", "420")
    assert json.loads(Path("plan.json").read_text("utf-8"))["lateness"] == {"a": 420, "b": 0}
