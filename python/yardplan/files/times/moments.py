"""Columns of written moments, with dates or without, turned into seconds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock, DayClock
from yardplan.files.times.dates import date_order, date_pattern, parse_date
from yardplan.files.times.midnight import find_day_start, note_next_day, updated_day_start
from yardplan.files.times.stamp_columns import StampColumn
from yardplan.files.times.zones import (
    note_clock_change,
    stated_zone,
    unix_midnight,
    unix_times,
    written_zone,
)
from yardplan.files.units import DAY, HOUR
from yardplan.model import InputError

Times: TypeAlias = dict[str, Floats]

# An end that reads earlier than its start is after midnight, unless the job would last longer.
_LONGEST_OVERNIGHT = 8 * HOUR
_LONG_SPAN = 7 * DAY


def undated_times(columns: Sequence[StampColumn], like: Clock | None) -> tuple[Clock, Times]:
    """Seconds after the midnight before the work begins. The first column decides the day."""
    anchor, *others = columns
    table = anchor.table
    for column in columns:
        column.reject(column.dated, "has a date, though other times have none")
    offsets = np.concatenate([column.offset[column.present] for column in columns])
    if not np.isnan(offsets).all() and (offsets != offsets[0]).any():
        raise InputError(f"{table.name}: times in different time zones need dates too")
    clock = DayClock(style=anchor.style())
    if isinstance(like, DayClock):
        day_start = updated_day_start(like, anchor.time)
    else:
        stated = table.reading.options.horizon_start
        horizon = None if stated is None else clock.parse(stated, "--horizon-start")
        day_start = find_day_start(table, anchor.time, horizon)
    note_next_day(table, anchor.time, day_start)
    days = DAY * (anchor.time < day_start)
    times = {anchor.meaning: anchor.time + days}
    for column in others:
        same_day = column.time + days * (column.time < DAY)
        times[column.meaning] = same_day + DAY * _days_on(column, same_day - anchor.time - days)
    return replace(clock, day_start=day_start, span=span_of(times)), times


def dated_times(columns: Sequence[StampColumn], like: Clock | None) -> tuple[Clock, Times]:
    """Seconds after midnight on the first day. The first column lends the others its dates."""
    anchor, *others = columns
    table = anchor.table
    anchor.reject(anchor.present & ~anchor.dated, "has no date, though other rows do")
    earlier = like if isinstance(like, DateClock) else None
    order = _date_order(columns, earlier)
    midnights = [_midnights(anchor, order)]
    for column in others:
        own = _midnights(column, order)
        days_on = _days_on(column, np.where(column.dated, 0, column.time - anchor.time))
        midnights.append(np.where(column.dated, own, midnights[0] + DAY * days_on))
    zone = stated_zone(table) or written_zone(columns, midnights)
    if earlier and (zone is None) != (earlier.zone is None):
        raise InputError(f"{table.name}: it or the plan lacks time zones; give --timezone")
    unix = {c.meaning: unix_times(c, m, zone) for c, m in zip(columns, midnights, strict=True)}
    if not anchor.present.any():
        table.reading.raise_faults()
    pattern = date_pattern(anchor.date[anchor.present][0], order)
    clock = DateClock(style=anchor.style(), zone=zone, order=order, pattern=pattern)
    first, last = span_of(unix)
    _note_span(table, clock, first, last)
    origin = earlier.origin if earlier else clock.midnight(first)
    times = {meaning: np.round(seconds - origin, 6) for meaning, seconds in unix.items()}
    return replace(clock, origin=origin, span=span_of(times)), times


def span_of(times: Times) -> tuple[float, float]:
    """From the least time of the first column to the greatest of any."""
    known = [column[~np.isnan(column)] for column in times.values()]
    if not len(known[0]):
        return 0.0, 0.0
    return float(known[0].min()), float(np.concatenate(known).max())


def _date_order(columns: Sequence[StampColumn], earlier: DateClock | None) -> str | None:
    table = columns[0].table
    if known := table.reading.options.date_order or (earlier.order if earlier else None):
        return known
    order = date_order({date for column in columns for date in column.date.tolist()}, table.name)
    if order:
        table.note(f"dates are read with the {'day' if order == 'dmy' else 'month'} first.")
    return order


def _midnights(column: StampColumn, order: str | None) -> Floats:
    """The Unix time at which each row's date begins in UTC; NaN without a valid date."""
    dates = column.date.tolist()
    midnight_of, reasons = {"": np.nan}, {}
    for text in set(dates) - {""}:
        try:
            midnight_of[text] = unix_midnight(parse_date(text, order))
        except ValueError as error:
            midnight_of[text], reasons[text] = np.nan, str(error)
    for reason in sorted(set(reasons.values())):
        faulty = np.array([reasons.get(text) == reason for text in dates])
        column.reject(faulty & column.present, reason, column.date_meaning)
    return np.fromiter(map(midnight_of.__getitem__, dates), np.float64, len(dates))


def _days_on(column: StampColumn, after_anchor: Floats) -> Floats:
    """1 for an end just past midnight, and -1 for an arrival just before it."""
    if column.meaning == "arrival":
        return np.where(after_anchor >= DAY - _LONGEST_OVERNIGHT, -1.0, 0.0)
    overnight = (after_anchor <= _LONGEST_OVERNIGHT - DAY) & (after_anchor > -DAY)
    if overnight.any():
        rows = column.table.row_list(np.flatnonzero(overnight).tolist())
        column.table.note(f"the end is after midnight in {rows}.")
    return overnight.astype(np.float64)


def _note_span(table: Table, clock: DateClock, first: float, last: float) -> None:
    begin, end = clock.local(first), clock.local(last)
    if last - first > _LONG_SPAN:
        table.note(f"the jobs run from {begin:%Y-%m-%d} to {end:%Y-%m-%d}; check their dates.")
    if clock.zone is None:
        note_clock_change(table, begin, end)
