"""Plans and pickles that a release wrote still open, whole."""

import json
import pickle
from pathlib import Path

import pytest
from click.testing import CliRunner

import yardplan as yp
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
