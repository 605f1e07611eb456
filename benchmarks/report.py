"""Turns a run of the benchmarks into the tables and the plot of docs/performance.md.

pytest benchmarks --benchmark-json=run.json
python benchmarks/report.py run.json docs/images/time-by-size.png
"""

import json
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure

OURS = ("yardplan", "avx2", "scalar")


def read(path):
    runs = json.loads(Path(path).read_text())["benchmarks"]
    return [
        {"name": run["name"], "group": run["group"], "seconds": run["stats"]["median"]}
        | run["extra_info"]
        for run in runs
    ]


def print_peers(runs):
    """Geometric means over each suite's workloads."""
    suites = defaultdict(lambda: defaultdict(dict))
    for run in runs:
        if run.get("suite") not in (None, "size"):
            suites[run["suite"], run["goal"]][run["group"]][run["solver"]] = run["seconds"]
    print("| Suite | Goal | Solver | Workloads | ms | Times yardplan's | Least |")
    print("|---|---|---|---:|---:|---:|---:|")
    for (suite, goal), groups in suites.items():
        for times in groups.values():
            times["fastest peer"] = min(t for solver, t in times.items() if solver not in OURS)
        for solver in dict.fromkeys(solver for times in groups.values() for solver in times):
            own = [times for times in groups.values() if solver in times]
            ratios = [times[solver] / times["yardplan"] for times in own]
            millis = 1000 * geometric_mean(times[solver] for times in own)
            figures = f"{millis:,.1f} | {geometric_mean(ratios):,.1f} | {min(ratios):,.2f}"
            print(f"| {suite} | {goal} | {solver} | {len(own)} | {figures} |")


def print_others(runs):
    print("\n| Benchmark | ms | MB | Longest wait, ms |\n|---|---:|---:|---:|")
    for run in runs:
        if run.get("suite") in (None, "size"):
            megabytes = f"{run['megabytes']:.0f}" if "megabytes" in run else ""
            gap = f"{run['gap'] * 1000:.0f}" if "gap" in run else ""
            print(f"| {run['name']} | {run['seconds'] * 1000:,.1f} | {megabytes} | {gap} |")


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
    results = read(sys.argv[1])
    print_peers(results)
    print_others(results)
    if len(sys.argv) > 2:
        plot_sizes(results, sys.argv[2])
