"""Saves a baseline of yardplan's own times, or fails if they have got worse since.

    python benchmarks/track.py save
    python benchmarks/track.py compare

Each time is divided by that of a yardstick that ran in turns with it, which cancels most of a
machine's noise. A benchmark that still looks slower is run again, and fails only if it always does.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TRACKED = [
    "benchmarks/test_solvers.py",
    "benchmarks/test_beyond_the_paper.py",
    "-k",
    "(-yardplan and (not table3- or 20x2)) or test_balanced or test_replan",
]
RUNS = 3


def relative_times(selection):
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder) / "run.json"
        words = ["pytest", "-q", "--benchmark-quiet", f"--benchmark-json={results}", *selection]
        if subprocess.run([sys.executable, "-m", *words], cwd=ROOT).returncode:
            sys.exit("a benchmark failed")
        runs = json.loads(results.read_text())["benchmarks"]
    return {
        run["fullname"]: run["stats"]["median"] / run["extra_info"]["yardstick"] for run in runs
    }


def save(path):
    runs = [relative_times(TRACKED) for _ in range(RUNS)]
    times = {name: statistics.median(run[name] for run in runs) for name in runs[0]}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format_version": 1, "relative_times": times}, indent=1))
    print(f"saved {len(times)} times to {path}")


def compare(path, tolerance):
    if not path.exists():
        sys.exit(f"{path} does not exist: run 'track.py save' first")
    baseline = json.loads(path.read_text())["relative_times"]
    suspects = list(baseline)
    for _ in range(RUNS):
        ratios = {name: time / baseline[name] for name, time in relative_times(suspects).items()}
        suspects = [name for name, ratio in ratios.items() if ratio > tolerance]
        if not suspects:
            print(f"none of {len(baseline)} benchmarks is slower than its baseline")
            return
    sys.exit("\n".join(f"{ratios[name]:.2f} times as slow: {name}" for name in suspects))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=["save", "compare"])
    parser.add_argument("--baseline", type=Path, default=ROOT / ".benchmarks" / "baseline.json")
    parser.add_argument("--tolerance", type=float, default=1.3, help="the ratio that still passes")
    arguments = parser.parse_args()
    if arguments.action == "save":
        save(arguments.baseline)
    else:
        compare(arguments.baseline, arguments.tolerance)
