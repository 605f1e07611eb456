"""Columns of written moments, with dates or without, turned into seconds."""

import datetime as dt
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from yardplan.files.clock import Clock, DateClock, DayClock
from yardplan.files.dates import date_order, date_pattern, parse_date
from yardplan.files.numbers import Floats
from yardplan.files.reading import quoted
from yardplan.files.shifts import find_day_start, note_next_day, updated_day_start
from yardplan.files.stamps import Stamp, TimeStyle, parse_stamp, time_style
from yardplan.files.tables import Table
from yardplan.files.units import DAY, HOUR
from yardplan.model import InputError

Stamps: TypeAlias = list[Stamp | None]
Times: TypeAlias = dict[str, Floats]

# An end that reads earlier than its start is after midnight, unless the job would last longer.
_LONGEST_OVERNIGHT = 8 * HOUR
_LONG_SPAN_DAYS = 7
_MONTHS_OF_CLOCK_CHANGES = (3, 4, 9, 10, 11)
_SUNDAY = 6


def undated_times(
    table: Table, stamps: dict[str, Stamps], like: Clock | None
) -> tuple[Clock, Times]:
    """Seconds after the midnight before the work begins."""
    anchor, *others = stamps
    if len({stamp.offset for column in stamps.values() for stamp in column if stamp}) > 1:
        raise InputError(f"{table.name}: times in different time zones need dates too")
    clock = DayClock(style=_style(table, anchor, stamps[anchor]))
    written = {
        m: _each(table, m, column, lambda _, s: clock.seconds(s)) for m, column in stamps.items()
    }
    if isinstance(like, DayClock):
        day_start = updated_day_start(like, written[anchor])
    else:
        stated = table.reading.options.horizon_start
        horizon = None if stated is None else clock.parse(stated, "--horizon-start")
        day_start = find_day_start(table, written[anchor], horizon)
    note_next_day(table, written[anchor], day_start)
    days = DAY * (written[anchor] < day_start)
    times = {anchor: written[anchor] + days}
    for meaning in others:
        same_day = written[meaning] + days * (written[meaning] < DAY)
        times[meaning] = same_day + DAY * _days_on(table, meaning, same_day - times[anchor])
    return replace(clock, day_start=day_start, span=span_of(times)), times


def dated_times(table: Table, stamps: dict[str, Stamps], like: Clock | None) -> tuple[Clock, Times]:
    """Seconds after midnight on the first day."""
    anchor, *others = stamps
    clock = _date_clock(table, stamps, like)

    def own_date(_: int, stamp: Stamp) -> float:
        if not stamp.date:
            raise ValueError("has no date, though other rows do")
        return clock.seconds(stamp)

    times = {anchor: _each(table, anchor, stamps[anchor], own_date)}
    for meaning in others:
        times[meaning] = _beside(table, meaning, stamps[meaning], clock, times[anchor])
    if np.isnan(times[anchor]).all():
        table.reading.raise_faults()
    first, last = span_of(times)
    _note_span(table, clock, first, last)
    midnight = clock.local(first).replace(hour=0, minute=0, second=0, microsecond=0)
    origin = like.origin if isinstance(like, DateClock) else midnight.timestamp()
    shift = origin - clock.origin
    clock = replace(clock, origin=origin, span=(first - shift, last - shift))
    return clock, {meaning: np.round(column - shift, 6) for meaning, column in times.items()}


def span_of(times: Times) -> tuple[float, float]:
    """From the least time of the first column to the greatest of any."""
    known = [column[~np.isnan(column)] for column in times.values()]
    if not len(known[0]):
        return 0.0, 0.0
    return float(known[0].min()), float(np.concatenate(known).max())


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


def _date_clock(table: Table, stamps: dict[str, Stamps], like: Clock | None) -> DateClock:
    anchor = next(iter(stamps))
    dated = [stamp for column in stamps.values() for stamp in column if stamp and stamp.date]
    earlier = like if isinstance(like, DateClock) else None
    order = table.reading.options.date_order or (earlier.order if earlier else None)
    if order is None and (order := date_order({stamp.date for stamp in dated}, table.name)):
        table.note(f"dates are read with the {'day' if order == 'dmy' else 'month'} first.")
    pattern = ""
    with suppress(ValueError):
        parse_date(dated[0].date, order)
        pattern = date_pattern(dated[0].date, order)
    zone = stated_zone(table) or _written_zone(table, dated, order)
    if earlier and (zone is None) != (earlier.zone is None):
        raise InputError(
            f"{table.name}: only one of it and the plan has time zones; give --timezone"
        )
    style = _style(table, anchor, stamps[anchor])
    return DateClock(style=style, zone=zone, order=order, pattern=pattern)


def _written_zone(table: Table, stamps: list[Stamp], order: str | None) -> dt.tzinfo | None:
    """The offset of the earliest moment, which does not depend on the order of the rows."""
    offsets = {(stamp.date, stamp.offset) for stamp in stamps if stamp.time is not None}
    zoned = {(date, offset) for date, offset in offsets if offset is not None}
    if not zoned:
        return None
    if len(zoned) < len(offsets):
        raise InputError(
            f"{table.name}: some times have a time zone and some have none; "
            "say where those are local with --timezone"
        )
    clock = DateClock(style=TimeStyle(), zone=dt.UTC, order=order)
    moments = [(np.inf, min(zoned)[1])]
    if len({offset for _, offset in zoned}) > 1:
        for stamp in stamps:
            with suppress(ValueError):
                moments.append((clock.seconds(stamp), stamp.offset or 0.0))
    return dt.timezone(dt.timedelta(seconds=min(moments)[1]))


def _beside(table: Table, meaning: str, stamps: Stamps, clock: DateClock, anchor: Floats) -> Floats:
    """Read a column whose cells, where they have no date, take that of their row's anchor."""
    anchors = anchor.tolist()
    days = np.zeros(len(stamps))

    def seconds(row: int, stamp: Stamp) -> float:
        if stamp.date:
            return clock.seconds(stamp)
        if np.isnan(anchors[row]):
            return np.nan
        return clock.on_date(clock.local(anchors[row]).date() + dt.timedelta(days[row]), stamp)

    times = _each(table, meaning, stamps, seconds)
    undated = np.array([bool(stamp and not stamp.date) for stamp in stamps], dtype=bool)
    days[:] = _days_on(table, meaning, np.where(undated, times - anchor, 0))
    return _each(table, meaning, stamps, seconds) if days.any() else times


def _days_on(table: Table, meaning: str, after_anchor: Floats) -> Floats:
    """1 for an end just past midnight, and -1 for an arrival just before it."""
    if meaning == "arrival":
        return np.where(after_anchor >= DAY - _LONGEST_OVERNIGHT, -1.0, 0.0)
    overnight = (after_anchor <= _LONGEST_OVERNIGHT - DAY) & (after_anchor > -DAY)
    if overnight.any():
        table.note(
            f"the end is after midnight in {table.row_list(np.flatnonzero(overnight).tolist())}."
        )
    return overnight.astype(np.float64)


def _each(
    table: Table, meaning: str, stamps: Stamps, seconds: Callable[[int, Stamp], float]
) -> Floats:
    times = [np.nan] * len(stamps)
    for row, stamp in enumerate(stamps):
        try:
            if stamp:
                times[row] = seconds(row, stamp)
        except ValueError as error:
            table.reject([row], _at_fault(table, row, meaning, str(error)), str(error))
    return np.array(times, dtype=np.float64)


def _at_fault(table: Table, row: int, meaning: str, reason: str) -> str:
    """A bad date may have come from a column of its own."""
    own = "end_date" if meaning == "end" and "end_date" in table else "date"
    with suppress(ValueError):
        written = table.rows[row][table.position(meaning)].strip()
        if own in table and "date" in reason and not parse_stamp(written).date:
            return own
    return meaning


def _style(table: Table, meaning: str, stamps: Stamps) -> TimeStyle:
    """Taken from the earliest time of day, the likeliest to show whether hours are padded."""
    timed = [(stamp.time, row) for row, stamp in enumerate(stamps) if stamp and stamp.time]
    return time_style(table.rows[min(timed)[1]][table.position(meaning)]) if timed else TimeStyle()


def _note_span(table: Table, clock: DateClock, first: float, last: float) -> None:
    begin, end = clock.local(first), clock.local(last)
    if last - first > _LONG_SPAN_DAYS * DAY:
        table.note(f"the jobs run from {begin:%Y-%m-%d} to {end:%Y-%m-%d}; check their dates.")
    sunday = begin + dt.timedelta((_SUNDAY - begin.weekday()) % 7)
    night = sunday.replace(hour=1, minute=0), sunday.replace(hour=3, minute=0)
    may_change = sunday.month in _MONTHS_OF_CLOCK_CHANGES and begin < night[1] and end > night[0]
    if may_change and clock.zone is None:
        table.note("clocks are taken not to change on the Sunday. If they do, give --timezone.")
