"""Measures the speed targets, each as a ratio within one run. Exits with 1 if one is missed.

    python benchmarks/targets.py
    python benchmarks/targets.py timetables growth --seed 5000

Ratios are geometric means over the days, unless a line speaks of the worst day.
"""

import argparse
import sys
from statistics import geometric_mean
from typing import NamedTuple

from report import print_each
from runs import add_clock_flag, fastest_peer, growths, measure, seconds_by_solver


class Figure(NamedTuple):
    work: str
    measured: float
    target: float
    goal: float | None = None
    at_most: bool = False  # whether less is better
    stopped: bool = False  # whether a time limit makes `measured` too low

    @property
    def met(self):
        within = self.measured <= self.target if self.at_most else self.measured >= self.target
        return within and not self.stopped

    def __str__(self):
        measured = f"{'over ' * self.stopped}{self.measured:,.{2 if self.measured < 10 else 0}f}"
        target = f"at {'most' if self.at_most else 'least'} {self.target:,}"
        goal = f"{self.goal:,}" if self.goal else ""
        return (
            f"| {self.work} | {measured} | {target} | {goal} | {'met' if self.met else 'MISSED'} |"
        )


def leads(runs, peer, goal, *suites):
    """For each day, the peer's time over ours."""
    return {
        day: times[peer] / times["yardplan"]
        for (_, day, its_goal), times in seconds_by_solver(runs, *suites).items()
        if its_goal == goal
    }


def mean_lead_at_2000_jobs(runs, peer, goal):
    largest = [run for run in runs if run.get("jobs") == 2000]
    return geometric_mean(leads(largest, peer, goal, "table3").values())


def timetables(runs):
    ratios = leads(runs, "LEMON", "max-sum", "timetable", "generated")
    work = f"{len(ratios)} timetables, max-sum, beside LEMON on the time-space network"
    yield Figure(work, geometric_mean(ratios.values()), 3, 10)
    worst = min(ratios, key=ratios.get)
    yield Figure(f"The same, on the worst day ({worst})", ratios[worst], 1)


def growth(runs):
    pairs = growths(runs)
    ratios = {key: large["seconds"] / small["seconds"] for key, (small, large) in pairs.items()}
    stopped = any(large["stopped"] for _, large in pairs.values())
    worst = max(ratios, key=ratios.get)
    work = f"20,000 jobs against 2,000, the worst of {len(ratios)} days ({', '.join(worst)})"
    yield Figure(work, ratios[worst], 30, 12, at_most=True, stopped=stopped)


def max_sum(runs):
    ratio = mean_lead_at_2000_jobs(runs, "LEMON", "max-sum")
    yield Figure("Table 3's 2,000 jobs, max-sum, beside LEMON", ratio, 100, 200)


def max_min(runs):
    networks = {"OR-Tools-all-links": "all links", "OR-Tools": "the time-space network"}
    for peer, network in networks.items():
        ratio = mean_lead_at_2000_jobs(runs, peer, "max-min")
        work = f"Table 3's 2,000 jobs, max-min, beside OR-Tools on {network}"
        yield Figure(work, ratio, 1000, 2000)


def table3(runs):
    ratios = {
        f"{day}, {goal}, {fastest_peer(times)}": times[fastest_peer(times)] / times["yardplan"]
        for (_, day, goal), times in seconds_by_solver(runs, "table3").items()
    }
    worst = min(ratios, key=ratios.get)
    yield Figure(f"Table 3's worst row, beside the fastest peer ({worst})", ratios[worst], 1, 2)


def memory(runs):
    if peaks := [run["megabytes"] for run in runs if "megabytes" in run]:
        work = f"Peak memory at 20,000 jobs in MB, the worst of {len(peaks)} days"
        stopped = any(run["stopped"] for run in runs if "megabytes" in run)
        yield Figure(work, max(peaks), 400, at_most=True, stopped=stopped)


# For each row, what makes its figures, and pytest's -k for the benchmarks that they need.
ROWS = {
    "timetables": (timetables, "(timetable- or generated-) and (sum-yardplan or sum-LEMON)"),
    "growth": (growth, "test_growth and not ample"),
    "max-sum": (max_sum, "table3-200x5 and (max-sum-yardplan or max-sum-LEMON)"),
    "max-min": (max_min, "table3-200x5 and max-min"),
    "table3": (table3, "table3-"),
    "memory": (memory, "test_peak_memory"),
}
FILES = ["benchmarks/test_solvers.py", "benchmarks/test_tied_and_tight.py"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--seed", type=int, help="the first seed of the generated days")
    parser.add_argument("--each", action="store_true", help="also print the time of each solve")
    add_clock_flag(parser)
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]!r}: choose from {', '.join(ROWS)}")

    rows = [ROWS[name] for name in arguments.rows or ROWS]
    seed = {} if arguments.seed is None else {"YARDPLAN_FRESH_SEED": str(arguments.seed)}
    selection = " or ".join(f"({words})" for _, words in rows)
    runs = measure([*arguments.clock, *FILES, "-k", selection], **seed)
    if arguments.each:
        print_each(runs)
    figures = [figure for figures_of, _ in rows for figure in figures_of(runs)]
    print("\n| Work | Measured | Target | Goal | |\n|---|--:|--:|--:|---|", *figures, sep="\n")
    sys.exit(not all(figure.met for figure in figures))


if __name__ == "__main__":
    main()
