"""A plan that a planner has edited by hand is read as it was meant, or refused by its cell."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

import yardplan as yp

JOBS = {
    "id": ["a", "b", "c", "d"],
    "start": ["08:00", "08:30", "09:00", "09:30"],
    "duration": ["10 min"] * 4,
}
HOUR = 3600


@pytest.fixture
def edited(tmp_path):
    """Writes the plan in which Ann does a and c, and Bo b and d, and reads it after some edits."""

    def edit(edits, *, timed=False, spotters=None):
        day, path, notes = yp.read_day(JOBS, 60), tmp_path / "plan.csv", []
        who = {"spotters": spotters} if spotters else {"names": ["Ann", "Bo"]}
        starts = day.problem.start + 60 if timed else None
        yp.write_plan(path, yp.evaluate(day.problem, [[0, 2], [1, 3]], starts=starts, **who), day)
        rows = list(csv.DictReader(path.read_text().splitlines()))
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(row | edits.get(row["id"], {}) for row in rows)
        plan = yp.read_plan(None, yp.read_day(path, 60, on_note=notes.append), spotters)
        return plan, " ".join(notes)

    return edit


def routes(plan):
    ids = plan.problem.ids
    words = ("".join(ids[job] for job in route) for route in plan.routes)
    return dict(zip(plan.names, words, strict=True))


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize(
    ("edits", "expected", "note"),
    [
        ({"b": {"spotter": "ann"}}, {"Ann": "abc", "Bo": "d"}, ""),
        ({"a": {"order": "2"}, "c": {"order": "1"}}, {"Ann": "ca", "Bo": "bd"}, "as the column"),
        ({"d": {"spotter": "Ann", "order": "1.5"}}, {"Ann": "adc", "Bo": "b"}, "as the column"),
        ({"d": {"spotter": "Ann", "order": ""}}, {"Ann": "acd", "Bo": "b"}, ""),
        ({"d": {"spotter": "Cy"}}, {"Ann": "ac", "Bo": "b", "Cy": "d"}, ""),
    ],
)
def test_the_order_counts_unless_it_is_out_of_date(edited, edits, expected, note, timed):
    plan, notes = edited(edits, timed=timed)
    assert routes(plan) == expected
    assert note in notes


@pytest.mark.parametrize(("column", "timed"), [("start", False), ("will_start", True)])
def test_a_job_that_is_moved_in_time_takes_its_new_place(edited, column, timed):
    plan, notes = edited({"a": {column: "10:00"}}, timed=timed)
    assert (routes(plan)["Ann"], plan.starts[0], plan.violations) == ("ca", 10 * HOUR, ())
    assert "out of date" in notes


def test_a_job_without_a_planned_start_starts_as_soon_as_it_can(edited):
    edits = {"a": {"order": "2", "will_start": ""}, "c": {"order": "1"}}
    plan, notes = edited(edits, timed=True)
    assert plan.starts[0] == 9 * HOUR + 60 + 600 + 60
    assert (plan.violations, "as soon as it can" in notes) == ((), True)


def test_a_planned_start_before_the_jobs_earliest_is_a_violation(edited):
    plan, _ = edited({"c": {"will_start": "08:50"}}, timed=True)
    assert [(found.rule, found.seconds) for found in plan.violations] == [("earliest", 600)]


RESTING = [yp.Spotter("Ann", breaks=[yp.Break(8.25 * HOUR, 8.75 * HOUR, 600)]), yp.Spotter("Bo")]


@pytest.mark.parametrize("text", ["08:25 to 08:35", "8:25"])
def test_a_break_can_be_moved(edited, text):
    plan, _ = edited({"c": {"break_before": text}}, timed=True, spotters=RESTING)
    assert plan.breaks[0] == ((30_300, 30_900),)


@pytest.mark.parametrize(
    ("column", "text"), [("will_start", "soon"), ("order", "first"), ("break_before", "lunch")]
)
def test_a_cell_that_cannot_be_read_is_named(edited, column, text):
    with pytest.raises(yp.InputError, match=f"plan.csv, row 3, column '{column}': '{text}'"):
        edited({"c": {column: text}}, timed=True, spotters=RESTING)


def test_a_table_of_ones_own_has_an_order_only_if_it_counts_from_one():
    day = yp.read_day(JOBS, 60)
    table = {"id": list("abcd"), "driver": ["Ann"] * 4}
    assert routes(yp.read_plan(table | {"Seq": [2, 1, 3, 4]}, day)) == {"Ann": "bacd"}
    assert routes(yp.read_plan(table | {"Order": [907, 455, "X", 12]}, day)) == {"Ann": "abcd"}


def test_the_roster_in_a_workbook_can_be_edited(tmp_path):
    day, path = yp.read_day(JOBS, 60), tmp_path / "plan.xlsx"
    yp.write_plan(path, yp.solve(day.problem, [yp.Spotter("Ann", 0, until=12 * HOUR)]), day)
    book = openpyxl.load_workbook(path)
    book["Spotters"]["C2"] = "09:35"
    book.save(path)
    assert [(v.rule, v.seconds) for v in yp.read_plan(path, day).violations] == [("shift-end", 300)]
    book.active["A2"] = "Zoe"
    book.save(path)
    with pytest.raises(yp.InputError, match="'Zoe' is not in the plan's own roster"):
        yp.read_plan(path, day)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"settings": {"out_of_service": "Zoe"}}, "no spotter 'Zoe'"),
        ({"settings": {"out_of_servise": "1"}}, "'out_of_servise' is not one of"),
        ({"settings": {"objective": "best"}}, "'best' is not an objective"),
        ({"settings": {"revised_at": "then"}}, "revised_at: 'then'"),
        ({"settings": 3}, "must be an object"),
        ({"roster": [{"spotter": "1", "until": "late"}]}, "column 'until': 'late'"),
        ({"starts": {"a": "early"}}, "'starts' must give"),
        ({"breaks": [[1]]}, "'breaks' must hold"),
        ({"format_version": 4}, "reads versions 1 to 3"),
    ],
)
def test_damage_to_a_json_plan_is_named(tmp_path, damage, message):
    day, path = yp.read_day(JOBS, 60), tmp_path / "plan.json"
    yp.write_plan(path, yp.solve(day.problem, 1), day)
    path.write_text(json.dumps(json.loads(path.read_bytes()) | damage))
    with pytest.raises(yp.InputError, match=message):
        yp.read_plan(path, day)


def test_an_edited_appointment_moves_its_jobs_and_their_order():
    folder, notes = Path(__file__).with_name("exports") / "edited-plan-ignored", []
    day = yp.read_day(folder / "edited.csv", folder / "yard.toml", on_note=notes.append)
    plan = yp.read_plan(None, day)
    first = {day.problem.ids[job]: day.problem.end[job] for job in plan.routes[0]}
    assert list(first.items()) == [("TR2-out", 37_982), ("TR1-in", 12 * HOUR)]
    assert plan.violations == ()
    assert any("follow your own columns 'Start', 'End'" in note for note in notes)


@pytest.mark.parametrize("text", ["04/03/2026 08:20", "3/4/2026 8:20 AM", "04.03.2026 08:20"])
def test_a_planned_start_that_a_spreadsheet_respelt_is_on_its_jobs_day(text):
    day = yp.read_day({"id": ["a"], "start": ["2026-03-04 08:00"], "duration": ["5 min"]}, 60)
    plan = yp.read_plan([{"id": "a", "spotter": "Ann", "will_start": text}], day)
    assert plan.lateness.tolist() == [1200]


@pytest.mark.parametrize("respell", [str.upper, lambda header: header.replace("_", " ").title()])
def test_a_plan_whose_headers_were_respelt_keeps_its_times(tmp_path, respell):
    day, path = yp.read_day(JOBS, 60), tmp_path / "plan.csv"
    starts = day.problem.start + 90
    yp.write_plan(path, yp.evaluate(day.problem, [[1, 0], [2, 3]], starts=starts), day)
    header, rows = path.read_text().split("\n", 1)
    path.write_text(f"{respell(header)}\n{rows}")
    plan = yp.read_plan(path, day)
    assert (plan.routes, plan.starts.tolist()) == (((1, 0), (2, 3)), starts.tolist())


@pytest.mark.parametrize(("objective", "followed"), [("max-min", "routes"), ("least-late", "jobs")])
def test_an_edit_of_one_half_of_a_json_plan_is_pointed_out(tmp_path, objective, followed):
    notes, path = [], tmp_path / "plan.json"
    day = yp.read_day(JOBS, 60, on_note=notes.append)
    yp.write_plan(path, yp.solve(day.problem, 1, objective), day)
    yp.read_plan(path, day)
    assert "different spotters" not in " ".join(notes)
    document = json.loads(path.read_bytes())
    document["jobs"][1]["spotter"] = "2"
    path.write_text(json.dumps(document))
    assert len(yp.read_plan(path, day).routes) == (2 if followed == "jobs" else 1)
    assert f"give 'b' to different spotters; '{followed}' is followed" in notes[-1]
