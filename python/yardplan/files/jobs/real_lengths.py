"""The jobs of a day that is under way, each as long as it really took."""

import numpy as np

from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.model import Problem, in_millis, retimed


def with_real_lengths(loaded: LoadedDay) -> Problem:
    """The jobs, still due at their own starts. One that lacks a real time keeps its length."""
    if loaded.actuals is None:
        return loaded.problem
    table, took = in_millis(loaded.problem), loaded.actuals.end - loaded.actuals.start
    length = np.where(np.isnan(took), table.end - table.start, np.rint(1000 * took))
    return retimed(loaded.problem, end=table.start + length.astype(np.int64))
