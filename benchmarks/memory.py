"""The peak memory of a whole process that takes a day and solves it. It needs Linux."""

import json
import pickle
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple


class Peak(NamedTuple):
    megabytes: float
    stopped: bool  # by the time limit, so that a whole solve may need more


def peak_memory(day, objective, time_limit=None):
    task = pickle.dumps((day, objective, time_limit))
    return Peak(*json.loads(subprocess.check_output([sys.executable, __file__], input=task)))


if __name__ == "__main__":
    day, objective, time_limit = pickle.load(sys.stdin.buffer)
    plan = day.solve(objective, time_limit)
    # getrusage would count the peak of the parent too.
    kibibytes = int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    print(json.dumps(Peak(kibibytes * 1024 / 1e6, stopped=plan is None)))
