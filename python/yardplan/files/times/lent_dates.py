"""Times that take their date from another column, which may date the request and not the move."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from yardplan.files.cells import clean, is_stored_time
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import Floats
from yardplan.files.times.date_columns import OF_REQUEST, namesake_times
from yardplan.files.times.notation import Notation
from yardplan.files.times.stamp_columns import ABSENT, Mask, StampColumn
from yardplan.files.times.stamps import Stamp
from yardplan.files.units import DAY, HOUR
from yardplan.model.faults import option

_LONGEST_WAIT = 8 * HOUR
_NEAR_MIDNIGHT = 4 * HOUR


def lend_dates(column: StampColumn, meaning: str, notation: Notation, is_first: bool) -> None:
    """Give the rows without a date that of the column `meaning`, if there is one.

    The first column of times decides the day of the others, so it is the one to be checked.
    """
    table, undated = column.table, column.present & ~column.dated
    if not undated.any() or not table.has_values(meaning):
        return
    stamps = _day_stamps(table.cells(meaning), notation)
    column.date[undated] = np.array([stamp.date for stamp in stamps], dtype=object)[undated]
    column.date_meaning = meaning
    if is_first or meaning == "end_date":
        remedy = f"mend it, or see {option('time_format')}"
        column.reject(undated & ~column.dated, "is not a date, such as 2025-03-14", remedy, meaning)
    if is_first:
        _follow_request(column, undated & column.present, _times(stamps), notation)


def _follow_request(column: StampColumn, lent: Mask, own: Floats, notation: Notation) -> None:
    """A move that was asked for at 23:55 and starts at 00:05 is on the day after its date."""
    table, dates = column.table, column.table.position(column.date_meaning)
    namesakes = namesake_times(table, dates)
    if table.position(column.meaning) in namesakes or not (column.time[lent] < _LONGEST_WAIT).any():
        return
    header = quoted(table.headers[dates])
    asked = np.fmax.reduce([own, *(_times_in(column, other, notation) for other in namesakes)])
    if (asked > 0).any():
        later = lent & _is_next_day(column, asked)
        column.days_later = later.astype(np.float64)
        if later.any():
            rows = table.row_list(np.flatnonzero(later).tolist())
            table.note(f"the job is after midnight, on the day after its {header}, in {rows}.")
    elif (doubtful := lent & _may_be_next_day(column, notation)).any():
        table.note(
            f"{header} is taken for the day of the job itself, also just after midnight, in "
            f"{table.row_list(np.flatnonzero(doubtful).tolist())}. If it is the day of the request "
            "or of the shift, change its date there, or write the time like 24:05."
        )


def _may_be_next_day(column: StampColumn, notation: Notation) -> Mask:
    """The rows that may lie after their date, by their request's time or by the other jobs."""
    table = column.table
    requests = [c for c, header in enumerate(table.headers) if OF_REQUEST.search(header)]
    for other in set(requests) - {table.position(column.meaning)}:
        if ((asked := _times_in(column, other, notation)) > 0).any():
            return _is_next_day(column, asked)
    early = column.time < _NEAR_MIDNIGHT
    if table.position(column.date_meaning) in requests:
        return early
    late = set(column.date[column.time >= DAY - _NEAR_MIDNIGHT].tolist())
    doubtful: Mask = early & np.array([date in late for date in column.date.tolist()])
    return doubtful


def _is_next_day(column: StampColumn, asked: Floats) -> Mask:
    return column.time + DAY - asked <= _LONGEST_WAIT


def _times_in(column: StampColumn, other: int, notation: Notation) -> Floats:
    """The times of day in another column of the same table; NaN where a cell is none."""
    cells = [row[other] for row in column.table.rows]
    stamp_of = dict.fromkeys(cells, ABSENT)
    for cell in stamp_of:
        with suppress(ValueError):
            stamp_of[cell] = notation.any_stamp(clean(cell))
    return _times([stamp_of[cell] for cell in cells])


def _times(stamps: Sequence[Stamp]) -> Floats:
    """The times of day. One with an offset gives NaN, since it may not be the yard's time."""
    return np.array([stamp.time if stamp.offset is None else None for stamp in stamps], np.float64)


def _day_stamps(cells: list[str], notation: Notation) -> list[Stamp]:
    stamp_of = dict.fromkeys(cells, ABSENT)
    for cell in stamp_of:
        with suppress(ValueError):
            stamp_of[cell] = notation.day_stamp(clean(cell), is_stored_time(cell))
    return [stamp_of[cell] for cell in cells]
