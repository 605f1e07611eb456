"""The days that are timed, as plain arrays, so that no solver gets a head start."""

import csv
import os
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from importlib.resources import files
from pathlib import Path

import numpy as np

import yardplan as yp
from timetables import generate_timetable

_BESIDE_THE_PROJECT = Path(__file__).resolve().parents[2] / "shared" / "data"
TIMETABLES = Path(os.environ.get("YARDPLAN_TIMETABLES", _BESIDE_THE_PROJECT))

# The engine was tuned on seeds below 1000.
FRESH_SEED = int(os.environ.get("YARDPLAN_FRESH_SEED", 1000))
RATES = {"text": None, "77s": 77}  # mean seconds between trucks; see docs/paper.md
GRID = 300  # seconds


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

    @property
    def jobs(self):
        return len(self.start)

    def problem(self):
        return yp.Problem(
            self.start,
            self.end,
            self.travel,
            weight=self.weight,
            origin=self.origin,
            destination=self.destination,
        )

    def solve(self, objective, time_limit=None):
        """The plan, or None if the time limit comes first."""
        try:
            return yp.solve(self.problem(), self.spotters, objective, time_limit=time_limit)
        except yp.StoppedError:
            return None

    def drives(self):
        """The job-by-job matrix."""
        if self.origin is None:
            return self.travel
        return self.travel[self.destination][:, self.origin]

    def buffers(self):
        """By [before, after]; negative where there is no link."""
        return self.start - self.end[:, None] - self.drives()

    def drive(self, before, after):
        if self.origin is None:
            return self.travel[before, after]
        return self.travel[self.destination[before], self.origin[after]]

    @cached_property
    def longest_drives(self):
        """From each job to any other."""
        longest = self.travel.max(axis=1)
        return longest if self.origin is None else longest[self.destination]

    def with_spare_spotters(self, spare):
        return replace(self, spotters=yp.min_fleet(self.problem()) + spare)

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


def weighted_yard(weights, jobs):
    """A yard of 200 doors and 300 spotters, with a truck every 77 s.

    `weights` is "paper", "equal", or "few": 1 to 5, with times on a 5-minute grid.
    """
    day = yard(300, "77s", jobs=jobs)
    if weights == "few":
        return replace(
            day,
            start=np.floor(day.start / GRID) * GRID,
            end=np.ceil(day.end / GRID) * GRID,
            weight=np.random.default_rng(FRESH_SEED).integers(1, 6, jobs).astype(float),
        )
    return replace(day, weight={"paper": day.weight, "equal": np.ones(jobs)}[weights])


@lru_cache(maxsize=1)
def timetable(name, spotters):
    folder = TIMETABLES / name
    return of_problem(yp.read_problem(folder / "jobs.csv", folder / "travel.csv"), spotters)


@lru_cache(maxsize=1)
def generated_timetable(lines, terminals, seed, spare_share=0):
    problem = generate_timetable(lines, terminals, seed)
    return of_problem(problem, round(yp.min_fleet(problem) * (1 + spare_share)))


def table3_rows():
    with files("yardplan.study").joinpath("table3.csv").open() as table:
        rows = csv.DictReader(table)
        return [(int(row["doors"]), int(row["lines"]), int(row["spotters"])) for row in rows]
