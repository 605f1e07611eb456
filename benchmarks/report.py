"""Turns runs of the benchmarks into the tables and the plot of docs/performance.md.

    pytest benchmarks --benchmark-json=run.json
    python benchmarks/report.py run.json --plot docs/images/time-by-size.png

The suite may be run in parts, with a file for each.
"""

import argparse
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure

from runs import fastest_peer, growths, read, seconds_by_solver

PEER_SUITES = ("yard", "fleet", "matrix", "table3", "timetable", "generated")


def print_peers(runs):
    """Geometric means over each suite's days."""
    suites = defaultdict(list)
    for (suite, _, goal), times in seconds_by_solver(runs, *PEER_SUITES).items():
        suites[suite, goal].append(times | {"fastest peer": times[fastest_peer(times)]})
    print("| Suite | Goal | Solver | Workloads | ms | Times yardplan's | Least |")
    print("|---|---|---|---:|---:|---:|---:|")
    for (suite, goal), days in suites.items():
        for solver in dict.fromkeys(solver for times in days for solver in times):
            own = [times for times in days if solver in times]
            ratios = [times[solver] / times["yardplan"] for times in own]
            millis = 1000 * geometric_mean(times[solver] for times in own)
            figures = f"{millis:,.1f} | {geometric_mean(ratios):,.1f} | {min(ratios):,.2f}"
            print(f"| {suite} | {goal} | {solver} | {len(own)} | {figures} |")


def print_growth(runs):
    print("\n| Day | Goal | 2,000 jobs, ms | 20,000 jobs, ms | Ratio |\n|---|---|---:|---:|---:|")
    for (day, goal), (small, large) in growths(runs).items():
        over, short, long = "over " * large["stopped"], small["seconds"], large["seconds"]
        figures = f"{short * 1000:,.1f} | {over}{long * 1000:,.0f} | {over}{long / short:,.0f}"
        print(f"| {day} | {goal} | {figures} |")


def print_each(runs):
    print("\n| Benchmark | ms | MB | Longest wait, ms |\n|---|---:|---:|---:|")
    for run in runs:
        name = run["name"].partition("::")[2]
        millis = f"{'over ' * run.get('stopped', False)}{run['seconds'] * 1000:,.2f}"
        megabytes = f"{run['megabytes']:.0f}" if "megabytes" in run else ""
        gap = f"{run['gap'] * 1000:.0f}" if "gap" in run else ""
        print(f"| {name} | {millis} | {megabytes} | {gap} |")


def plot_sizes(runs, path):
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    for axes, goal in zip(figure.subplots(1, 2, sharey=True), ("max-sum", "max-min"), strict=True):
        lines = defaultdict(list)
        for run in runs:
            if run.get("suite") == "size" and run["goal"] == goal:
                rate = "77 s" if run["rate"] == "77s" else "the text's rate"
                lines[f"{run['solver']}, {rate}"].append((run["jobs"], run["seconds"]))
        for label, points in lines.items():
            style = "o-" if label.startswith("yardplan") else "s--"
            axes.loglog(*zip(*sorted(points), strict=True), style, label=label)
        axes.set(title=goal, xlabel="Jobs")
        axes.grid(alpha=0.3)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), frameon=False)
    figure.axes[0].set_ylabel("Seconds")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("runs", nargs="+", type=Path, help="files from --benchmark-json")
    parser.add_argument("--plot", type=Path, help="where to draw time against size")
    arguments = parser.parse_args()
    results = [run for path in arguments.runs for run in read(path)]
    print_peers(results)
    print_growth(results)
    print_each([run for run in results if run.get("suite") not in (*PEER_SUITES, "growth")])
    if arguments.plot:
        plot_sizes(results, arguments.plot)
