"""Columns of written moments, with dates or without, turned into seconds."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from yardplan.files.cells import explained
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock, DayClock
from yardplan.files.times.dates import (
    ISO_DATE,
    NAMED_DATE,
    date_order,
    date_pattern,
    lacks_year,
    middle_date,
    parse_date,
    year_may_lead,
)
from yardplan.files.times.midnight import find_day_start, note_next_day, updated_day_start
from yardplan.files.times.notation import Notation
from yardplan.files.times.stamp_columns import Mask, StampColumn
from yardplan.files.times.stamps import TimeStyle
from yardplan.files.times.zone_rules import unix_midnight
from yardplan.files.times.zones import mark_utc, note_clock_change, unix_times, written_zone
from yardplan.files.units import DAY, HOUR
from yardplan.model import InputError
from yardplan.model.faults import option

Times: TypeAlias = dict[str, Floats]

# An end that reads earlier than its start is after midnight, unless the job would last longer.
_LONGEST_OVERNIGHT = 8 * HOUR
# The same limit for a stay at a door, which may last all night. It holds for stays from 13:00 on,
# as those cannot be a slip of a 12-hour clock.
_LONGEST_NIGHT_AT_DOOR = 18 * HOUR
_LONG_SPAN = 7 * DAY
_ALIKE = "give a date to all or to none"


def undated_times(
    columns: Sequence[StampColumn], notation: Notation, like: Clock | None
) -> tuple[Clock, Times]:
    """Seconds after the midnight before the work begins. The first column decides the day."""
    anchor, *others = columns
    table = anchor.table
    for column in columns:
        column.reject(column.dated, "has a date, though other times have none", _ALIKE)
    offsets = np.concatenate([column.offset[column.present] for column in columns])
    if not np.isnan(offsets).all() and (offsets != offsets[0]).any():
        raise InputError(f"{table.name}: times in different time zones need dates too")
    clock = DayClock(style=_style(anchor, notation), notation=notation)
    if isinstance(like, DayClock):
        day_start = updated_day_start(like, anchor.time)
    else:
        stated = table.reading.options.horizon_start
        horizon = None if stated is None else clock.parse(stated, option("horizon_start"))
        day_start = find_day_start(table, anchor.time, horizon)
    note_next_day(table, anchor.time, day_start)
    days = DAY * ((anchor.time >= 0) & (anchor.time < day_start))
    times = {anchor.meaning: anchor.time + days}
    for column in others:
        same_day = column.time + days * (column.time < DAY)
        times[column.meaning] = same_day + DAY * _days_on(column, same_day - anchor.time - days)
    return replace(clock, day_start=day_start, span=span_of(times)), times


def dated_times(
    columns: Sequence[StampColumn], notation: Notation, like: Clock | None
) -> tuple[Clock, Times]:
    """Seconds after midnight on the first day. The first column lends the others its dates."""
    anchor, *others = columns
    table = anchor.table
    anchor.reject(anchor.present & ~anchor.dated, "has no date, though other rows do", _ALIKE)
    earlier = like if isinstance(like, DateClock) else None
    dates = {date for column in columns for date in column.date.tolist()} - {""}
    order = notation.order or (earlier.order if earlier else None) or _shown_order(table, dates)
    near = None if notation.year is None else middle_date(dates, order, notation.year)
    if near and any(lacks_year(date, order) for date in dates):
        table.reading.obeyed.add("year")
    if earlier and near:
        near = earlier.local(sum(earlier.span) / 2).date()
    midnights = [_midnights(anchor, order, near)]
    for column in others:
        own = _midnights(column, order, near)
        days_on = _days_on(column, np.where(column.dated, 0, column.time - anchor.time))
        midnights.append(np.where(column.dated, own, midnights[0] + DAY * days_on))
    has_utc = mark_utc(columns, notation.zone)
    zone = notation.zone or written_zone(columns, midnights)
    if earlier and (zone is None) != (earlier.zone is None):
        raise InputError(
            f"{table.name}: it or the plan lacks time zones; give {option('timezone')}"
        )
    unix = {c.meaning: unix_times(c, m, zone) for c, m in zip(columns, midnights, strict=True)}
    if not anchor.present.any():
        table.reading.raise_faults()
    pattern, style = _pattern(anchor, notation, order), _style(anchor, notation)
    if has_utc and not style.zone:
        style = style._replace(zone="+00:00")  # a local time under that header needs its offset
    clock = DateClock(style=style, zone=zone, order=order, pattern=pattern, notation=notation)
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


def _style(anchor: StampColumn, notation: Notation) -> TimeStyle:
    """A stated format may lack the seconds that a plan needs, so plans use a usual spelling."""
    stated = notation.format
    return TimeStyle(seconds=stated.has_seconds) if stated and stated.has_time else anchor.style()


def _pattern(anchor: StampColumn, notation: Notation, order: str | None) -> str:
    if stated := notation.format:
        # Write the month's name if the format has the day before the month, as it would misread ISO
        # dates.
        return NAMED_DATE if stated.order == "ydm" else ISO_DATE
    example = next(iter(anchor.date[anchor.present]), None)
    return date_pattern(example, order) if example else ISO_DATE


def _shown_order(table: Table, dates: set[str]) -> str | None:
    order = table.dialect.date_order or date_order(dates, table.name)
    if order:
        table.note(f"dates are read with the {'day' if order == 'dmy' else 'month'} first.")
    if dates and year_may_lead(first := min(dates), order):
        table.note(
            f"dates like {quoted(first)} are read with the year last. "
            f"If it is first, give {option('date_order', 'ymd')}."
        )
    return order


def _midnights(column: StampColumn, order: str | None, near: dt.date | None) -> Floats:
    """The Unix time at which each row's date begins in UTC; NaN without a valid date."""
    dates = column.date.tolist()
    midnight_of, reasons = {"": np.nan}, {}
    for text in set(dates) - {""}:
        try:
            midnight_of[text] = unix_midnight(parse_date(text, order, near))
        except ValueError as error:
            midnight_of[text], reasons[text] = np.nan, explained(error)
    for reason in sorted(set(reasons.values())):
        faulty = np.array([reasons.get(text) == reason for text in dates])
        column.reject(faulty & column.present, *reason, column.date_meaning)
    midnights = np.fromiter(map(midnight_of.__getitem__, dates), np.float64, len(dates))
    return midnights + DAY * column.days_later


def _days_on(column: StampColumn, after_anchor: Floats) -> Floats:
    """1 for a time that is past the next midnight, and -1 for one before the last.

    An end can only follow the first column's time and an arrival precede it. Others do either.
    """
    if column.meaning == "arrival":
        return np.where(after_anchor >= DAY - _LONGEST_OVERNIGHT, -1.0, 0.0)
    if column.meaning != "end":
        says_its_day = (column.time < 0) | (column.time >= DAY)
        return np.where(says_its_day, 0.0, -np.round(np.nan_to_num(after_anchor) / DAY))
    longest = np.full(len(after_anchor), _LONGEST_OVERNIGHT)
    if "door" in column.table and "from" not in column.table:
        longest[column.time - after_anchor >= 13 * HOUR] = _LONGEST_NIGHT_AT_DOOR
    overnight: Mask = (after_anchor <= longest - DAY) & (after_anchor > -DAY)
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
