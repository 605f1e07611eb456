"""A plan that is written reads back as the same plan of the same day, in every format."""

import datetime as dt
import json
import random
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import yardplan as yp
from yardplan.files import plan_object
from yardplan.files.companions.plan_reader import read_plan_file
from yardplan.model import has_planned_starts, in_millis, progress_of
from yardplan.model.plan import made_for

SUFFIXES = ("csv", "tsv", "xlsx", "json")
BOOKED = Path(__file__).parents[2] / "examples" / "booked-day"
EVENING = 20 * 3600


def _time_of_day(seconds):
    return f"{dt.datetime.min + dt.timedelta(seconds=seconds):%H:%M:%S}"


def _dated(date, pattern):
    return lambda seconds: (date + dt.timedelta(seconds=seconds)).strftime(pattern)


CLOCKS = {
    "seconds": (float, {}),
    "hours": (lambda seconds: seconds / 3600, {"time_unit": "hours"}),
    "unix": (lambda seconds: 1_750_032_000 + seconds, {}),
    "past midnight": (_time_of_day, {}),
    "american": (_dated(dt.datetime(2025, 3, 14), "%m/%d/%Y %I:%M:%S %p"), {}),
    "own format": (
        _dated(dt.datetime(2025, 3, 4), "%d.%m.%y %H%M%S"),
        {"time_format": "%d.%m.%y %H%M%S"},
    ),
    "clocks go back": (
        _dated(dt.datetime(2025, 10, 25, 2, 30), "%Y-%m-%dT%H:%M:%SZ"),
        {"timezone": "Europe/Berlin"},
    ),
}


def random_day(rng, clock):
    """A crowded evening with waits, needs and a pin, and a roster with breaks."""
    write, settings = CLOCKS[clock]
    starts = sorted(EVENING + 900 * rng.randrange(24) for _ in range(14))
    jobs = [
        {
            "id": f"J{job}",
            "start": write(start),
            "end": write(start + 36 * rng.randrange(10, 60)),
            "weight": rng.randint(1, 4),
            "waits for": f"J{rng.randrange(job)} + 1 min" if job and rng.random() < 0.2 else "",
            "needs": "cold" if job == 3 else "",
            "pinned": "Bo" if job == 5 else "",
        }
        for job, start in enumerate(starts)
    ]
    options = yp.ReadOptions(early=rng.choice([None, "15min"]), **settings)
    day = yp.read_day(jobs, "70.25s", options=options)
    first = day.problem.start[0]
    breaks = [yp.Break(first, first + 7200, 900), yp.Break(first + 3600, first + 36_000, 1800)]
    roster = (
        yp.Spotter("Ann", first - 1800, until=first + 54_000, breaks=breaks, skills="cold"),
        yp.Spotter("Bo", first - 600, breaks=breaks[:1]),
        yp.Spotter("=Cy", first + 50_000, breaks=[yp.Break(first + 51_000, first + 53_000, 60)]),
    )
    return day, options, roster


def facts(plan):
    """All that makes up a plan and its day, by job id."""
    problem, ids = plan.problem, plan.problem.ids
    columns = (problem.start, problem.end, problem.earliest, problem.weight, plan.starts)
    columns += (plan.lateness, plan.buffers, plan.drives)
    progress = progress_of(plan)
    return {
        "jobs": dict(zip(ids, np.nan_to_num(columns, nan=-1).round(3).T.tolist(), strict=True)),
        "waits": {(ids[a], ids[b], lag) for a, b, lag in in_millis(problem).all_waits().tolist()},
        "needs": {job: needs for job, needs in zip(ids, problem.needs, strict=False) if needs},
        "pins": {ids[job]: name for job, name in plan.pinned.items()},
        "routes": [[ids[job] for job in route] for route in plan.routes],
        "breaks": list(plan.breaks),
        "spotters": plan.spotters,
        "violations": len(plan.violations),
        "is timed": has_planned_starts(plan),
        "progress": progress and (progress.now, {ids[job] for job in progress.begun}),
    }


def read_both_ways(path, day, travel, options=None, spotters=None):
    """Against the jobs that it was made for, and as a day of its own."""
    own_day = yp.read_day(path, travel, options=options)
    return [yp.read_plan(path, day, spotters), yp.read_plan(None, own_day, spotters)]


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("seed", range(8))
def test_a_late_plan_and_its_revision_read_back_whole(tmp_path, clock, seed):
    day, options, roster = random_day(random.Random(f"{clock}{seed}"), clock)
    suffix = SUFFIXES[seed % 4]
    plan = yp.solve(day.problem, roster, "least-late", pinned=day.pinned, effort=0.05)
    revised = yp.replan(plan, day.problem.start[7], objective="least-late", effort=0.05).plan
    for written in (plan, revised):
        yp.write_plan(path := tmp_path / f"plan.{suffix}", written, day)
        again = roster if suffix in ("csv", "tsv") else None
        for read in read_both_ways(path, day, "70.25s", options, again):
            assert facts(read) == facts(written)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("seed", range(3))
def test_any_order_reads_back_however_impossible(tmp_path, suffix, seed):
    rng = random.Random(seed)
    starts = [rng.randrange(5) * 60 for _ in range(12)]
    day = yp.read_day({"start": starts, "end": [s + rng.choice([0, 30]) for s in starts]}, 0)
    jobs = rng.sample(range(12), 12)
    plan = yp.evaluate(day.problem, [jobs[:7], jobs[7:11]], left_out=jobs[11:])
    yp.write_plan(path := tmp_path / f"plan.{suffix}", plan, day)
    for read in read_both_ways(path, day, 0):
        assert facts(read) == facts(plan)


@pytest.fixture(scope="module")
def booked():
    options = yp.ReadOptions(early="15min")
    day = yp.read_day(BOOKED / "appointments.xlsx", BOOKED / "yard.toml", options=options)
    crew = yp.read_spotters(BOOKED / "crew.csv", day)
    return day, crew, yp.solve(day.problem, crew, "least-late", effort=0.05)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_plan_of_appointments_is_the_same_day_without_its_options(tmp_path, booked, suffix):
    day, crew, plan = booked
    yp.write_plan(path := tmp_path / f"plan.{suffix}", plan, day)
    again = crew if suffix in ("csv", "tsv") else None
    for read in read_both_ways(path, day, BOOKED / "yard.toml", spotters=again):
        assert facts(read) == facts(plan)


def test_the_printed_object_reads_back_with_its_starts_and_breaks(booked):
    day, crew, plan = booked
    printed = json.dumps(plan_object(plan), allow_nan=False)
    assert facts(yp.read_plan(printed, day, crew)) == facts(plan)


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_a_plan_that_is_written_again_is_the_same_table(tmp_path, booked, suffix):
    day, crew, plan = booked
    yp.write_plan(path := tmp_path / f"plan.{suffix}", plan, day)
    first = path.read_text("utf-8")
    own_day = yp.read_day(path, BOOKED / "yard.toml")
    yp.write_plan(path, yp.read_plan(None, own_day, crew), own_day)
    assert path.read_text("utf-8").split('"jobs"')[-1] == first.split('"jobs"')[-1]


JOBS = {"id": ["a", "b", "c"], "start": ["08:00", "08:02", "09:00"], "duration": ["5 min"] * 3}


@pytest.mark.parametrize("suffix", ["xlsx", "json"])
def test_idle_spotters_the_objective_and_who_is_out_of_service_are_remembered(tmp_path, suffix):
    day, path = yp.read_day(JOBS, 60), tmp_path / f"plan.{suffix}"
    plan = yp.solve(day.problem, 5, "max-sum")
    yp.write_plan(path, plan, day)
    assert made_for(yp.read_plan(path, day)) == "max-sum"
    yp.write_plan(path, yp.replan(plan, 0, out_of_service=["1"]).plan, day)
    read = yp.read_plan(path, day)
    assert read.names == ("1", "2", "3", "4", "5")
    assert yp.replan(read, 60).plan.routes[0] == ()
    assert progress_of(read).out_of_service == ("1",)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_format_that_forgets_says_so(tmp_path, suffix):
    notes = []
    day = yp.read_day(JOBS, 60, on_note=notes.append)
    plan = yp.solve(day.problem, [yp.Spotter(name) for name in "ABC"])
    yp.write_plan(tmp_path / f"p.{suffix}", yp.replan(plan, 0, out_of_service=["A"]).plan, day)
    is_said = any("cannot hold the roster or who is out of service" in note for note in notes)
    assert is_said == (suffix in ("csv", "tsv"))


def test_only_planned_starts_or_breaks_make_version_2(tmp_path):
    day, path = yp.read_day(JOBS, 60), tmp_path / "plan.json"

    def written(spotters, objective):
        yp.write_plan(path, yp.solve(day.problem, spotters, objective), day)
        return json.loads(path.read_bytes())

    old = written([yp.Spotter("A"), yp.Spotter("B", 60)], "max-min")
    assert old["format_version"] == 1
    assert list(old["jobs"][0]) == [
        *("spotter", "order", "id", "start", "duration", "leave_by", "empty_drive_seconds"),
        *("buffer_seconds", "buffer", "buffer_per_weight"),
    ]
    resting = [yp.Spotter("A", breaks=[yp.Break(0, 0, 60)]), yp.Spotter("B")]
    assert written(resting, "max-min")["format_version"] == 2
    late = written(1, "least-late")
    assert (late["format_version"], late["lateness"]) == (2, {"a": 0, "b": 240, "c": 0})
    row = late["jobs"][1]
    assert (row["start"], row["will_start"], row["late_seconds"]) == ("08:02", "08:06", 240)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_plan_at_fixed_times_keeps_its_breaks_and_the_callers_pins(tmp_path, suffix):
    day, path = yp.read_day(JOBS, 60), tmp_path / f"plan.{suffix}"
    roster = tuple(yp.Spotter(name, 0, breaks=[yp.Break(30_000, 40_000, 600)]) for name in "AB")
    breaks = [[(30_100, 30_700)], [(39_000, 39_600)]]
    plan = yp.evaluate(day.problem, [[0, 2], [1]], spotters=roster, breaks=breaks, pinned={1: "B"})
    yp.write_plan(path, plan, day)
    for read in read_both_ways(path, day, 60, spotters=roster):
        assert facts(read) == facts(plan)


def test_a_ticked_pin_survives_a_plan_that_leaves_its_job_out(tmp_path):
    day = yp.read_day(JOBS | {"driver": ["A", "B", ""], "pinned": ["", "yes", ""]}, 60)
    plan = yp.evaluate(day.problem, [[0, 2], []], names=["A", "B"], left_out=[1])
    yp.write_plan(path := tmp_path / "plan.csv", plan, day)
    assert list(yp.read_day(path, 60).pinned.values()) == ["B"]


def test_a_later_roster_gives_a_csv_plan_its_breaks_back(tmp_path):
    day, path = yp.read_day(JOBS, 60), tmp_path / "plan.csv"
    roster = (yp.Spotter("A", breaks=[yp.Break(30_000, 40_000, 600)]), yp.Spotter("B"))
    times = {"starts": day.problem.start, "breaks": [[(30_100, 30_700)], []]}
    yp.write_plan(path, yp.evaluate(day.problem, [[0, 2], [1]], spotters=roster, **times), day)
    read = read_plan_file(path, day, fallback=roster[:1])
    assert (read.spotters, read.breaks) == (roster, (((30_100, 30_700),), ()))


@pytest.mark.parametrize("seed", range(6))
def test_a_solved_plan_at_fixed_times_and_its_revision_keep_their_breaks(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "plan.json"
    starts = [rng.randrange(100) * 300 for _ in range(12)]
    day = yp.read_day({"start": starts, "end": [start + 300 for start in starts]}, 60)
    roster = [yp.Spotter(name, 0, breaks=[yp.Break(9000, 18_000, 1800)]) for name in "ABCD"]
    plan = yp.solve(day.problem, roster, "max-min", effort=0.05)
    for written in (plan, yp.replan(plan, 12_000, effort=0.05).plan):
        yp.write_plan(path, written, day)
        assert facts(yp.read_plan(path, day)) == facts(written)


def test_a_plan_for_other_times_is_not_written(tmp_path):
    later = yp.read_day(JOBS | {"start": ["08:00", "08:30", "09:00"]}, 60)
    with pytest.raises(yp.InputError, match="other times for 'b'"):
        yp.write_plan(tmp_path / "plan.csv", yp.solve(later.problem, 2), yp.read_day(JOBS, 60))


def test_a_start_that_is_most_of_a_day_early_or_late_keeps_its_day(tmp_path):
    jobs = {
        "start": ["06:00", "21:00"],
        "end": ["06:05", "21:05"],
        "may_start_early": ["0s", "15h"],
    }
    day = yp.read_day(jobs, 60)
    plan = yp.evaluate(day.problem, [[1, 0]], starts=[25 * 3600, 6.5 * 3600])
    yp.write_plan(path := tmp_path / "plan.csv", plan, day)
    assert yp.read_plan(path, day).starts.tolist() == [25 * 3600, 6.5 * 3600]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("objective", ["max-min", "least-late"])
def test_the_hour_that_comes_twice_reads_back(tmp_path, suffix, objective):
    path = Path(__file__).with_name("exports") / "clock-changes" / "repeated-hour.csv"
    options = yp.ReadOptions(timezone="Europe/Berlin")
    day = yp.read_day(path, 60, options=options)
    plan = yp.solve(day.problem, yp.min_fleet(day.problem), objective)
    yp.write_plan(path := tmp_path / f"plan.{suffix}", plan, day)
    for read in read_both_ways(path, day, 60, options):
        assert facts(read) == facts(plan)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_awkward_text_stays_text_and_reads_back(tmp_path, suffix):
    rng = random.Random(1)
    pieces = ["_x2041", "_", "_x005F_", "\x01", "\r", "\n", '"', ",", "\t", "<&", "é", "😀", "="]
    ids = ["T_x2041_B", "=1+1", "@SUM(A1)", "+x", "-x", "#N/A", "007"]
    ids += [f"{n}{''.join(rng.choices(pieces, k=4))}z" for n in range(200)]
    day = yp.read_day({"id": ids, "start": range(len(ids)), "end": range(len(ids))}, 0)
    yp.write_plan(path := tmp_path / f"plan.{suffix}", yp.solve(day.problem, 1), day)
    assert yp.read_day(path, 0).problem.ids == day.problem.ids == tuple(ids)
    if suffix == "xlsx":
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["C"]} == {"s"}
    elif suffix != "json":
        assert "'=1+1" in path.read_text("utf-8")


def test_a_users_columns_with_the_names_of_a_plans_are_kept(tmp_path):
    day = yp.read_day(JOBS | {"late_by": ["x"] * 3}, 60)
    for objective, header in [("max-min", "late_by"), ("least-late", "original_late_by")]:
        yp.write_plan(path := tmp_path / "plan.json", yp.solve(day.problem, 2, objective), day)
        own_day = yp.read_day(path, 60)
        yp.write_plan(path, yp.read_plan(None, own_day), own_day)
        assert json.loads(path.read_bytes())["jobs"][0][header] == "x"
