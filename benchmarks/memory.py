"""The peak memory of a whole process that takes a day and solves it. It needs Linux."""

import contextlib
import pickle
import subprocess
import sys
from pathlib import Path

import yardplan as yp


def peak_megabytes(day, objective, time_limit=None):
    task = pickle.dumps((day, objective, time_limit))
    return int(subprocess.check_output([sys.executable, __file__], input=task)) * 1024 / 1e6


if __name__ == "__main__":
    day, objective, time_limit = pickle.load(sys.stdin.buffer)
    with contextlib.suppress(yp.StoppedError):
        day.solve(objective, time_limit)
    # getrusage would count the peak of the parent too.
    print(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
