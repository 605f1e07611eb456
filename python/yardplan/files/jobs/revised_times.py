"""What the rows of a revised plan say of the day so far, beside the bookings that they hold."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.own_times import column_times
from yardplan.files.vocabulary.plans import BEGUN_BY, WILL_END, WILL_START


class RevisedTimes(NamedTuple):
    """An entry for each job. The times are NaN where it has none, as all do in any other table.

    Attributes:
        starts: As planned, or as it really was.
        ends: Likewise.
        is_begun: Whether it had begun.
        ready: From when it can start, by the latest word.
    """

    starts: Floats
    ends: Floats
    is_begun: NDArray[np.bool_]
    ready: Floats


def read_revised_times(table: Table, near: Floats, clock: Clock) -> RevisedTimes:
    """`near` has each job's own start."""
    is_begun, unknown = np.zeros(len(table), bool), np.full(len(table), np.nan)
    if not (table.is_plan and (BEGUN_BY in table.headers or "reported_ready" in table)):
        return RevisedTimes(unknown, unknown, is_begun, unknown)
    if BEGUN_BY in table.headers:
        is_begun[:] = list(map(bool, table.column_texts(table.headers.index(BEGUN_BY))))
    starts, ends = (column_times(table, header, near, clock) for header in (WILL_START, WILL_END))
    ready = unknown
    if "reported_ready" in table:
        ready = column_times(table, table.header("reported_ready"), near, clock)
    return RevisedTimes(starts, ends, is_begun, ready)
