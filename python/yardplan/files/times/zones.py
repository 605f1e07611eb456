"""Time zones, and the nights on which their clocks change."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.stamp_columns import StampColumn
from yardplan.files.units import DAY
from yardplan.model import InputError

# Clocks change on a quarter of an hour, so one look-up serves all moments within it.
_QUARTER = 900
_MONTHS_OF_CLOCK_CHANGES = (3, 4, 9, 10, 11)
_SUNDAY = 6


def stated_zone(table: Table) -> dt.tzinfo | None:
    """The time zone that the user named, if any."""
    name = table.reading.options.timezone
    if name is None:
        return None
    from zoneinfo import ZoneInfo

    with suppress(LookupError, OSError, TypeError, ValueError):
        return ZoneInfo(name)
    raise InputError(
        f"--timezone: {quoted(str(name))} is not known; give a name like America/Chicago or UTC"
    )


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
            "say where those are local with --timezone"
        )
    for column in columns[1:]:
        lacking = np.isnan(column.offset)
        column.offset[lacking] = columns[0].offset[lacking]
    return dt.timezone(dt.timedelta(seconds=offsets[np.nanargmin(walls - offsets)]))


def unix_midnight(date: dt.date) -> float:
    """The Unix time at which a date begins in UTC."""
    return (date - dt.date(1970, 1, 1)).days * DAY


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
                column.reject(walls // _QUARTER == quarter, str(error))
        offsets[local] = found[numbers]
    return walls - offsets


def zone_offset(wall: float, zone: dt.tzinfo) -> float:
    """The offset of a local time, given as if it were in UTC; ValueError if it has not one."""
    moment = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=wall)
    before, after = zone.utcoffset(moment), zone.utcoffset(moment.replace(fold=1))
    assert before is not None
    assert after is not None
    if before > after:
        raise ValueError(f"comes twice in {zone}, as clocks go back; add its offset, like +01:00")
    if before < after:
        raise ValueError(f"does not exist in {zone}, as clocks go forward")
    return before.total_seconds()


def note_clock_change(table: Table, begin: dt.datetime, end: dt.datetime) -> None:
    """Warn of times without a zone that span a night on which clocks somewhere may change."""
    sunday = begin + dt.timedelta((_SUNDAY - begin.weekday()) % 7)
    night = sunday.replace(hour=1, minute=0), sunday.replace(hour=3, minute=0)
    if sunday.month in _MONTHS_OF_CLOCK_CHANGES and begin < night[1] and end > night[0]:
        table.note("clocks are taken not to change on the Sunday. If they do, give --timezone.")
