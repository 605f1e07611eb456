"""Columns of moments, placed in their time zone."""

import datetime as dt
from collections.abc import Sequence

import numpy as np

from yardplan.files.cells import explained
from yardplan.files.tables.headers import says_utc
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.stamp_columns import StampColumn
from yardplan.files.times.zone_rules import zone_offset
from yardplan.model import InputError
from yardplan.model.faults import option

# Clocks change on a quarter of an hour, so one look-up serves all moments within it.
_QUARTER = 900
_MONTHS_OF_CLOCK_CHANGES = (3, 4, 9, 10, 11)
_SUNDAY = 6


def mark_utc(columns: Sequence[StampColumn], zone: dt.tzinfo | None) -> bool:
    """Give the offset 0 to the times under a header like "Start (UTC)", and say whether any got it.

    That is needless unless a zone is stated, or another header says that its times are local.
    """
    in_utc = [c for c in columns if says_utc(c.table.header(c.meaning))]
    others = (c for c in columns if c not in in_utc and c.meaning in ("start", "end"))
    if zone is None and not any("local" in c.table.header(c.meaning).lower() for c in others):
        return False
    for column in in_utc:
        column.offset[np.isnan(column.offset)] = 0
        column.table.note(f"the column {column.table.header(column.meaning)!r} is read as UTC.")
    return bool(in_utc)


def written_zone(columns: Sequence[StampColumn], midnights: Sequence[Floats]) -> dt.tzinfo | None:
    """The offset of the earliest moment, which does not depend on the order of the rows."""
    walls = np.concatenate(midnights) + np.concatenate([column.time for column in columns])
    offsets = np.concatenate([column.offset for column in columns])
    zoned = ~np.isnan(walls + offsets)
    if not zoned.any():
        return None
    if (~zoned & np.concatenate([column.dated for column in columns])).any():
        raise InputError(
            f"{columns[0].table.name}: some times have a time zone and some have none; "
            f"say where those are local with {option('timezone')}"
        )
    for column in columns[1:]:
        lacking = np.isnan(column.offset)
        column.offset[lacking] = columns[0].offset[lacking]
    return dt.timezone(dt.timedelta(seconds=offsets[np.nanargmin(walls - offsets)]))


def unix_times(column: StampColumn, midnights: Floats, zone: dt.tzinfo | None) -> Floats:
    """The Unix time of each moment. One without an offset is local to `zone`, or else to UTC."""
    walls, offsets = midnights + column.time, np.nan_to_num(column.offset)
    local = np.flatnonzero(np.isnan(column.offset) & ~np.isnan(walls))
    if zone is not None and len(local):
        quarters, numbers = np.unique(walls[local] // _QUARTER, return_inverse=True)
        found = np.full(len(quarters), np.nan)
        for number, quarter in enumerate(quarters.tolist()):
            try:
                found[number] = zone_offset(quarter * _QUARTER, zone)
            except ValueError as error:
                column.reject(walls // _QUARTER == quarter, *explained(error))
        offsets[local] = found[numbers]
    return walls - offsets


def note_clock_change(table: Table, begin: dt.datetime, end: dt.datetime) -> None:
    """Warn of times without a zone that span a night on which clocks somewhere may change."""
    sunday = begin + dt.timedelta((_SUNDAY - begin.weekday()) % 7)
    night = sunday.replace(hour=1, minute=0), sunday.replace(hour=3, minute=0)
    if sunday.month in _MONTHS_OF_CLOCK_CHANGES and begin < night[1] and end > night[0]:
        table.note(
            f"clocks are taken not to change on the Sunday. If they do, give {option('timezone')}."
        )
