"""Follows the contributors' recipes for a new objective and a new rule, on copies of the code."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import yardplan

CORE = Path(__file__).parents[2] / "cpp"

NEW_OBJECTIVE = """
    Objective(
        "fewest-tight",
        aim="the fewest links with under five minutes to spare",
        figure="number of tight links",
        cost=lambda rules, given: OwnCost(rules, lambda before, job, buffer: 1.0 * (buffer < 300)),
    ),
"""
# C can follow A with 200 s to spare, or B with 500 s.
JOBS = "id,start,end\nA,0,400\nB,0,100\nC,600,700\n"
OBJECTIVE_IN_USE = """
import yardplan as yp

problem = yp.Problem([0, 0, 600], [400, 100, 700], 0)
exact = yp.solve(problem, 2, "fewest-tight")
assert (sorted(exact.routes), exact.bound, yp.verify(exact)) == ([(0,), (1, 2)], 0, "optimal")

crew = [yp.Spotter("Ann"), yp.Spotter("Bob", breaks=[yp.Break(500, 500, 900)])]
searched = yp.solve(problem, crew, "fewest-tight", pinned={1: "Bob"})
assert (searched.routes, searched.bound, yp.verify(searched)) == (((0, 2), (1,)), 0, "valid")
assert searched.work.moves > 0
"""

NEW_RULE_NAME = "    long_drive,  // the empty drive to the job takes over ten minutes\n"
NEW_RULE = "  if (visit.drive > 600'000) report(Rule::long_drive, kNone, visit.drive - 600'000);\n"
RULE_IN_USE = """
#include "yardplan/route_search.hpp"
using namespace yardplan;

int main() {
  Day day;
  day.set_drives({0, 700, 700, 0}, 2);
  day.jobs = {{0, 60'000, 1, 0, 0}, {3'600'000, 3'660'000, 1, 1, 1}};
  day.spotters = {{0, 0}, {3'700'000, 1}};

  const std::vector<Violation> found = schedule(day, {{0, 1}, {}}).violations;
  if (found.size() != 1 || found[0].rule != Violation::Rule::long_drive) return 1;
  if (found[0].job != 1 || found[0].by != 100'000) return 2;
  // The first spotter could do both jobs on time, but for the rule.
  RouteSearch search(day, {Objective::least_late});
  search.run();
  return search.best().routes == Routes{{0}, {1}} ? 0 : 3;
}
"""


def insert_after(path, line, text):
    source = path.read_text()
    assert source.count(line) == 1
    path.write_text(source.replace(line, line + text))


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_an_objective_is_one_row_of_the_table(tmp_path):
    package = shutil.copytree(Path(yardplan.__file__).parent, tmp_path / "yardplan")
    insert_after(package / "solving" / "objectives.py", "_TABLE = (", NEW_OBJECTIVE)
    (tmp_path / "jobs.csv").write_text(JOBS)
    in_copy = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    run(sys.executable, "-c", OBJECTIVE_IN_USE, **in_copy)

    flags = "--travel 0s --spotters 2 --objective fewest-tight --report plan.html --json"
    output = run(sys.executable, "-m", "yardplan", "solve", "jobs.csv", *flags.split(), **in_copy)
    assert json.loads(output)["objective"] == "fewest-tight"
    assert "the fewest links with under five" in (tmp_path / "plan.html").read_text("utf-8")


@pytest.mark.skipif(not shutil.which("c++"), reason="there is no C++ compiler")
def test_a_rule_is_one_name_and_one_check(tmp_path):
    core = shutil.copytree(CORE, tmp_path / "cpp", ignore=shutil.ignore_patterns("tests"))
    insert_after(core / "include/yardplan/schedule.hpp", "  enum class Rule {\n", NEW_RULE_NAME)
    last_check = "  if (overtime > 0) report(Rule::shift_end, kNone, overtime);\n"
    insert_after(core / "src/routes/job_rules.hpp", last_check, NEW_RULE)
    # As one file, the core compiles in a fraction of the time.
    parts = ("routes/**/*.cpp", "model/day.cpp", "model/door*.cpp", "model/times.cpp")
    sources = [path for part in parts for path in sorted((core / "src").glob(part))]
    includes = "".join(f'#include "{path.as_posix()}"\n' for path in sources)
    (core / "main.cpp").write_text(includes + RULE_IN_USE)
    kernels = (core / "src" / "kernels").glob("*.cpp")
    run("c++", "-std=c++17", "-Iinclude", "-Isrc", "main.cpp", *kernels, "-o", "main", cwd=core)
    run(core / "main")
