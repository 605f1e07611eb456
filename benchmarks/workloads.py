"""The days that are timed, as plain arrays, so that no solver gets a head start."""

import csv
import os
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

import numpy as np

import yardplan as yp
from timetables import generate_timetable

_BESIDE_THE_PROJECT = Path(__file__).resolve().parents[2] / "shared" / "data"
TIMETABLES = Path(os.environ.get("YARDPLAN_TIMETABLES", _BESIDE_THE_PROJECT))

# The engine was tuned on seeds below this one.
FRESH_SEED = 1000
RATES = {"text": None, "77s": 77}  # mean seconds between trucks; see docs/paper.md


@dataclass(frozen=True, eq=False)
class Workload:
    """Times are whole seconds and weights whole thousandths, so integer solvers lose nothing."""

    spotters: int
    start: np.ndarray
    end: np.ndarray
    weight: np.ndarray
    travel: np.ndarray
    origin: np.ndarray | None
    destination: np.ndarray | None

    def problem(self):
        return yp.Problem(
            self.start,
            self.end,
            self.travel,
            weight=self.weight,
            origin=self.origin,
            destination=self.destination,
        )

    def solve(self, objective):
        return yp.solve(self.problem(), self.spotters, objective)

    def drives(self):
        """The job-by-job matrix."""
        if self.origin is None:
            return self.travel
        return self.travel[self.destination][:, self.origin]

    def job_by_job(self):
        return replace(
            self, travel=np.ascontiguousarray(self.drives()), origin=None, destination=None
        )


def of_problem(problem, spotters):
    """The latest job comes first. No order suits the peers better: lap is five times as fast."""
    order = np.argsort(-problem.start, kind="stable")
    return Workload(
        spotters,
        problem.start[order],
        problem.end[order],
        problem.weight[order],
        np.array(problem.travel),
        problem.origin[order],
        problem.destination[order],
    )


@lru_cache(maxsize=4)
def yard(spotters, rate, seed=FRESH_SEED, doors=200, lines=5, jobs=None):
    trucks = None if jobs is None else jobs // 2
    return of_problem(yp.generate(doors, lines, seed, RATES[rate], trucks=trucks).problem, spotters)


@lru_cache(maxsize=1)
def timetable(name, spotters):
    folder = TIMETABLES / name
    return of_problem(yp.read_problem(folder / "jobs.csv", folder / "travel.csv"), spotters)


def generated_timetable(lines, terminals, seed, spare_share=0):
    problem = generate_timetable(lines, terminals, seed)
    return of_problem(problem, round(yp.min_fleet(problem) * (1 + spare_share)))


def table3_rows():
    with files("yardplan.study").joinpath("table3.csv").open() as table:
        rows = csv.DictReader(table)
        return [(int(row["doors"]), int(row["lines"]), int(row["spotters"])) for row in rows]
