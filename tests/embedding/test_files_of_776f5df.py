"""Plans and pickles that 776f5df wrote still open, whole."""

import json
import pickle
from pathlib import Path

import pytest
from click.testing import CliRunner

import yardplan as yp
from pickled_objects import missing_attributes
from yardplan.cli import main

FOLDER = Path(__file__).with_name("released") / "776f5df"
FLAGS = {
    "moves": ["--travel", "60s"],
    "crew": ["--travel", "60s", "--spotters", str(FOLDER / "crew.csv")],
    "short": ["--travel", "60s"],
    "booked": ["--travel", str(FOLDER / "yard.toml")],
}


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((FOLDER / "objects.pickle").read_bytes())


@pytest.fixture(scope="module")
def news():
    return pickle.loads((FOLDER / "news.pickle").read_bytes())


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
@pytest.mark.parametrize("name", FLAGS)
def test_a_plan_reads_back_with_its_routes_and_figures(name, suffix):
    written = json.loads((FOLDER / f"{name}-plan.json").read_text("utf-8"))
    words = ["check", str(FOLDER / f"{name}-plan.{suffix}"), *FLAGS[name], "--json"]
    result = CliRunner().invoke(main, words)
    assert result.exit_code == 0, result.output
    read = json.loads(result.stdout)
    for key in ("spotters", "routes", "left_out", "buffer_sum", "buffer_min"):
        assert read[key] == written[key], key


@pytest.mark.parametrize("name", ["balanced", "max-sum", "left-out"])
def test_a_pickled_plan_still_proves_itself(stored, name):
    assert stored[name].optimal
    yp.verify(stored[name])


def test_a_pickled_problem_solves_as_it_did(stored):
    assert yp.solve(stored["problem"], 20, "max-sum").buffer_sum == stored["max-sum"].buffer_sum


def test_a_pickled_day_keeps_its_trucks_and_replays_its_plan(stored):
    day = stored["day"]
    assert len(day.trucks) == 6
    assert day.yard.doors == 3
    delays = day.sample_delays(5)
    assert yp.simulate(day, stored["balanced"], delays).runs == stored["simulation"].runs


def test_pickled_plans_can_be_replanned(stored):
    for plan in (stored["balanced"], stored["replan"].plan):
        assert yp.replan(plan, 1e6).plan.routes == plan.routes
    assert stored["evaluated"].names == ("alone",)
    assert stored["evaluated"].impossible


def test_pickled_settings_equal_new_ones(stored):
    assert stored["options"] == yp.ReadOptions(columns={"start": "Begin"}, date_order="dmy")
    assert stored["spotter"] == yp.Spotter("a", available=0, location=0)


def test_pickled_changes_and_errors_keep_their_facts(news):
    change = news["replan"].changes[0]
    assert (change.job, change.kind, change.before, change.after) == ("T1-in", "moved", "1", "4")
    shortage = news["infeasible"]
    assert (shortage.spotters_needed, shortage.jobs, shortage.proven) == (2, (8, 10), True)
    assert str(news["bad input"]) == "spotters must be a whole number of at least 0, not -1"


def test_pickled_objects_have_the_attributes_added_since(stored, news):
    day, replan = stored["day"], news["replan"]
    parts = [day.yard, day.trucks[0], stored["max-sum"].work, replan.plan, replan.changes[0]]
    things = [*stored.values(), *news.values(), *parts]
    assert missing_attributes(things) == []
