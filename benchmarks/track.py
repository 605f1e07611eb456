"""Saves a baseline of yardplan's own times, or fails if they have got worse since.

    python benchmarks/track.py save
    python benchmarks/track.py compare

To compare with a release, install it into a folder and save the baseline from there:

    pip install --no-deps --target release path/to/its/source
    python benchmarks/track.py save --package release

Each time is divided by that of a yardstick that ran in turns with it, which cancels most of a
machine's noise. A benchmark that still looks slower is run again, and fails only if it always does.
"""

import argparse
import json
import statistics
import sys
from functools import partial
from pathlib import Path

from runs import ROOT, add_clock_flag, measure

# Only these files are collected, as the others may need names that a release lacks.
FILES = ["solvers", "tied_and_tight", "beyond_the_paper", "booked_days"]
TRACKED = [*(f"benchmarks/test_{name}.py" for name in FILES), "-m", "tracked"]


def relative_times(package, clock, selection):
    environment = {"PYTHONPATH": str(package.resolve())} if package else {}
    runs = measure([*clock, *selection], **environment)
    return {run["name"]: run["seconds"] / run["yardstick"] for run in runs}


def save(path, times_of, selection, repeats):
    runs = [times_of(selection) for _ in range(repeats)]
    times = {name: statistics.median(run[name] for run in runs) for name in runs[0]}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format_version": 1, "relative_times": times}, indent=1))
    print(f"saved {len(times)} times to {path}")


def compare(path, times_of, selection, repeats, tolerance):
    if not path.exists():
        sys.exit(f"{path} does not exist: run 'track.py save' first")
    baseline = json.loads(path.read_text())["relative_times"]
    times = times_of(selection)
    ratios = {name: time / baseline[name] for name, time in times.items() if name in baseline}
    if not ratios:
        sys.exit(f"{path} has none of these benchmarks: run 'track.py save' again")

    for _ in range(repeats - 1):
        if suspects := [name for name, ratio in ratios.items() if ratio > tolerance]:
            for name, time in times_of(suspects).items():
                ratios[name] = min(ratios[name], time / baseline[name])

    for name in sorted(ratios, key=ratios.get):
        print(f"{ratios[name]:6.2f} times the baseline: {name}")
    print(f"{statistics.geometric_mean(ratios.values()):6.2f} on average")
    print(
        f"{len(times) - len(ratios)} have no baseline, {len(baseline) - len(ratios)} were not run"
    )
    if slower := sum(ratio > tolerance for ratio in ratios.values()):
        sys.exit(f"{slower} of {len(ratios)} benchmarks take over {tolerance} times as long")
    print(f"none of {len(ratios)} benchmarks takes over {tolerance} times as long")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=["save", "compare"])
    parser.add_argument("--baseline", type=Path, default=ROOT / ".benchmarks" / "baseline.json")
    parser.add_argument("--tolerance", type=float, default=1.3, help="the ratio that still passes")
    parser.add_argument("--package", type=Path, help="a folder with another yardplan to time")
    parser.add_argument("--repeats", type=int, choices=range(1, 10), default=3, metavar="N")
    parser.add_argument("-k", default="", metavar="WORDS", help="select benchmarks, as pytest does")
    add_clock_flag(parser)
    arguments = parser.parse_args()
    if arguments.package and not (arguments.package / "yardplan" / "__init__.py").is_file():
        parser.error(f"{arguments.package} holds no package yardplan")
    times_of = partial(relative_times, arguments.package, arguments.clock)
    shared = arguments.baseline, times_of, [*TRACKED, "-k", arguments.k], arguments.repeats
    if arguments.action == "save":
        save(*shared)
    else:
        compare(*shared, arguments.tolerance)
