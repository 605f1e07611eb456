"""What has really happened to the jobs: their real times, and their status."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.statuses import AT_DOOR, states_of
from yardplan.files.tables.numbers import Floats


class Actuals(NamedTuple):
    """The progress of each job.

    Attributes:
        start: When it really started, in seconds on the day's clock; NaN if that is not given.
        end: When it really ended, likewise.
        begun: Whether it has a real time, or a status that says that it is under way or done.
        done: Whether it has a real end, or a status that says that it is done.
    """

    start: Floats
    end: Floats
    begun: NDArray[np.bool_]
    done: NDArray[np.bool_]


def read_actuals(moves: Moves) -> Actuals | None:
    """The jobs' progress; None if the file has no column of real times, and nothing has begun."""
    table, times = moves.table, moves.timeline.times
    unknown = np.full(len(table), np.nan)
    start, end = (times.get(meaning, unknown).copy() for meaning in ("actual_start", "actual_end"))
    if backwards := np.flatnonzero(end < start).tolist():
        remedy = f"mend it, or ignore the column with {table.column_option('actual_end', '')}"
        table.reject(backwards, "actual_end", "is before the real start", remedy=remedy)
    states = np.array([state or "planned" for state in states_of(table)], dtype=object)
    _share_out_stays(moves, start, end, states)
    done = (states == "done") | ~np.isnan(end)
    begun = done | (states == "begun") | ~np.isnan(start)
    # A trailer that leaves its door has been brought there.
    brought = moves.pairs[begun[moves.pairs[:, 1]], 0]
    begun[brought] = done[brought] = True
    has_times = "actual_start" in table or "actual_end" in table
    return Actuals(start, end, begun, done) if has_times or begun.any() else None


def _share_out_stays(moves: Moves, start: Floats, end: Floats, states: NDArray[np.object_]) -> None:
    """Give an appointment's real start to the end of its move in, and its end to its move out.

    A value that both moves share came from the appointment's row. The arrays change in place.
    """
    docked, left, in_step = moves.shared(start), moves.shared(end), moves.shared(states)
    docking, leaving = start[docked[:, 0]], end[left[:, 0]]
    start[docked], end[left] = np.nan, np.nan
    end[docked[:, 0]] = docking
    start[docked[:, 0]] = docking - (moves.end - moves.start)[docked[:, 0]]
    start[left[:, 1]] = leaving
    states[in_step[states[in_step[:, 0]] == "begun"]] = "at door"
    inbound, outbound = moves.pairs.T
    has_docked = np.isin(states[inbound], AT_DOOR) | (states[outbound] == "ready to pull")
    states[inbound[has_docked]] = "done"
