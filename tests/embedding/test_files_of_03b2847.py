"""Plans, settings and pickles that 03b2847 wrote still open, whole."""

import json
import pickle
from pathlib import Path

import pytest
from click.testing import CliRunner

import yardplan as yp
from pickled_objects import missing_attributes
from yardplan.cli import main

FOLDER = Path(__file__).with_name("released") / "03b2847"
YARD, CREW = str(FOLDER / "yard.toml"), str(FOLDER / "crew.csv")
KEPT = ["spotters", "routes", "left_out", "buffer_sum", "buffer_min", "starts", "breaks"]
VERDICTS = {
    "late": "optimal",
    "late moves": "valid",
    "exact": "optimal",
    "left-out": "valid",
    "shifts max-sum": "optimal",
    "shifts balanced": "optimal",
    "shifts left-out": "optimal",
}


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((FOLDER / "objects.pickle").read_bytes())


def answer(*words):
    result = CliRunner().invoke(main, [*map(str, words), "--travel", YARD, "--json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
@pytest.mark.parametrize("name", ["late", "short", "moves", "revised"])
def test_a_plan_reads_back_with_its_routes_times_and_breaks(name, suffix):
    written = json.loads((FOLDER / f"{name}-plan.json").read_text("utf-8"))
    forgets_roster = suffix in ("csv", "tsv") and name != "moves"
    read = answer("check", FOLDER / f"{name}-plan.{suffix}", *["--spotters", CREW] * forgets_roster)
    assert written["format_version"] == 2
    assert {key: read.get(key) for key in KEPT} == {key: written.get(key) for key in KEPT}


@pytest.mark.parametrize("suffix", ["xlsx", "json"])
def test_a_revised_plan_remembers_who_is_out_of_service(suffix):
    revised = answer("replan", FOLDER / f"revised-plan.{suffix}", "--now", "10:25")
    assert revised["changes"] == []
    assert "A4-out" in revised["routes"][revised["spotters"].index("Ann")]


def test_settings_read_the_day_as_they_did(stored):
    options = yp.ReadOptions.from_toml(FOLDER / "site.toml")
    assert (options.rows, options.early, len(options.columns)) == ("appointments", "2min", 7)
    problem = yp.read_problem(FOLDER / "appointments.csv", YARD, options=options)
    assert problem.earliest.tolist() == stored["booked"].problem.earliest.tolist()


def test_pickled_settings_and_spotters_equal_new_ones(stored):
    given = {"early": "2min", "where_not": {"Remark": "void"}, "priorities": {"AOG": 10}}
    assert stored["options"] == yp.ReadOptions(**given)
    assert stored["spotter"] == yp.read_spotters(CREW, stored["booked"])[0]


@pytest.mark.parametrize("name", VERDICTS)
def test_a_pickled_plan_still_proves_itself(stored, name):
    assert yp.verify(stored[name]) == VERDICTS[name]


def test_pickled_plans_of_delays_and_revisions_still_prove_themselves(stored):
    assert yp.verify(stored["replan"].ahead) == yp.verify(stored["stable"].ahead) == "optimal"
    with pytest.raises(yp.InputError, match="pass them again"):
        yp.verify(stored["delayed"])


def test_a_pickled_problem_keeps_its_rules(stored):
    booked, moves = stored["booked"].problem, stored["moves"].problem
    assert {(0, 1, 3600), (1, 6, -185), (3, 8, -169)} < set(booked.waits_for)
    assert {(1, 3, 300), (0, 2, 1500), (2, 3, -600), (2, 6, 0)} < set(moves.waits_for)
    # The moves of an appointment go together, and a guessed column yields to fixed times.
    crew = yp.read_spotters(CREW, stored["booked"])
    assert yp.solve(booked, crew, "max-sum", leave_out=True).left_out == (2, 3)
    assert yp.solve(moves, 2, "balanced").buffer_min == stored["exact"].buffer_min


def test_a_pickled_day_is_delayed_as_a_new_one_is(stored):
    day = yp.read_day(FOLDER / "moves.csv", YARD)
    old, new = (yp.simulate(d, yp.solve(d.problem, 2), runs=50) for d in (stored["moves"], day))
    assert old == new


def test_a_pickled_day_writes_and_revises_its_plan(stored, tmp_path):
    day, plan = stored["booked"], stored["replan"].plan
    yp.write_plan(tmp_path / "plan.json", plan, day)
    assert yp.read_plan(tmp_path / "plan.json", day).routes == plan.routes
    assert yp.replan(plan, 10.5 * 3600, objective="least-late").changes == ()


def test_pickled_errors_and_violations_keep_their_facts(stored):
    (obstacle,) = stored["blocked"].obstacles
    assert (obstacle.rule, obstacle.job, obstacle.spotter) == ("skill", 2, "Bo")
    assert stored["stopped"].plan is None
    assert stored["evaluated"].impossible == (2, 4, 6, 8)


def test_pickled_objects_have_the_attributes_added_since(stored):
    things = [*stored.values(), stored["booked"].problem, stored["replan"].plan]
    assert missing_attributes(things) == []
