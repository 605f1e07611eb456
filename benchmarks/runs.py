"""Runs some of the benchmarks, and reads what pytest-benchmark wrote of a run."""

import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def read(path):
    """A dict for each benchmark: its name, group and median seconds, and its labels."""
    text = Path(path).read_text()  # empty if every benchmark was skipped
    return [
        {"name": run["fullname"], "group": run["group"], "seconds": run["stats"]["median"]}
        | run["extra_info"]
        for run in (json.loads(text)["benchmarks"] if text else [])
    ]


def add_clock_flag(parser):
    """Adds --cpu-time. `clock` then holds the arguments of pytest that choose the clock."""
    parser.add_argument(
        "--cpu-time",
        dest="clock",
        action="store_const",
        const=["--benchmark-timer=time.process_time"],
        default=[],
        help="measure processor time, which other programs disturb less",
    )


def measure(selection, **environment):
    """Runs the benchmarks that these arguments of pytest select. Exits if one fails."""
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder) / "run.json"
        words = ["pytest", "-q", "--benchmark-quiet", f"--benchmark-json={results}", *selection]
        command = [sys.executable, "-m", *words, "-W", "ignore:Not saving anything"]
        if subprocess.run(command, cwd=ROOT, env=os.environ | environment).returncode:
            sys.exit("a benchmark failed, or none was selected")
        return read(results)


def seconds_by_solver(runs, *suites):
    """For each suite, day and goal, the time of each solver."""
    times = defaultdict(dict)
    for run in runs:
        if run.get("suite") in suites:
            times[run["suite"], run["day"], run["goal"]][run["solver"]] = run["seconds"]
    return times


def fastest_peer(times):
    """The name of the fastest solver that is not one of our kernels."""
    ours = ("yardplan", "avx2", "scalar")
    return min((solver for solver in times if solver not in ours), key=times.get)


def growths(runs):
    """For each day and goal, its runs with 2,000 and with 20,000 jobs."""
    sizes = defaultdict(dict)
    for run in runs:
        if run.get("suite") == "growth":
            sizes[run["day"], run["goal"]][run["jobs"]] = run
    return {key: (pair[2000], pair[20_000]) for key, pair in sizes.items() if len(pair) == 2}
