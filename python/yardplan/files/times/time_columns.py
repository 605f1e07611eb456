"""The time columns of a table, read together onto one clock."""

import datetime as dt
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from yardplan.files.tables.numbers import (
    column_numbers,
    looks_like_number,
    parse_number,
    scaled,
    within,
)
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock
from yardplan.files.times.midnight import note_step_back
from yardplan.files.times.moments import Times, dated_times, span_of, undated_times
from yardplan.files.times.numeric_times import UNIX_SECONDS, clock_stamp, numeric_unit, serial_stamp
from yardplan.files.times.stamp_columns import ABSENT, StampColumn, read_stamps, read_written
from yardplan.files.times.stamps import Stamp, TimeStyle, parse_stamp
from yardplan.files.times.zones import stated_zone
from yardplan.files.units import DAY, HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.model import InputError

_OPTIONAL = "arrival"
_ROWS_SAMPLED = 99


@dataclass(frozen=True)
class Timeline:
    """Seconds for each time column, NaN where a cell is faulty, and when the horizon starts."""

    clock: Clock
    times: Times
    horizon: float


def read_timeline(table: Table, meanings: Sequence[str], like: Timeline | None) -> Timeline:
    """Read these columns. The first decides the day of the others where they have no date.

    An update passes the earlier timeline as `like`, so that the same moment gets the same seconds.
    """
    earlier = like.clock if like else None
    sample = [text for text in table.texts(meanings[0])[:_ROWS_SAMPLED] if text]
    if 2 * sum(map(looks_like_number, sample)) >= len(sample):
        clock, times = _from_numbers(table, meanings, earlier)
    else:
        columns = [read_written(table, m, _blank_or(m, parse_stamp)) for m in meanings]
        clock, times = _from_stamps(columns, earlier)
    if like is None:
        return Timeline(clock, times, _horizon(table, clock))
    if len(table) and isinstance(clock, DateClock) != isinstance(earlier, DateClock):
        raise InputError(
            f"{table.name}: the times must have dates here and in the plan, or in neither"
        )
    return Timeline(clock, times, like.horizon)


def _from_numbers(table: Table, meanings: Sequence[str], like: Clock | None) -> tuple[Clock, Times]:
    values = {
        m: column_numbers(table, m, _number_or_blank if m == _OPTIONAL else parse_number)
        for m in meanings
    }
    texts = [text for meaning in meanings for text in table.texts(meaning) if text]
    unit = numeric_unit(table, meanings[0], texts, np.concatenate(list(values.values())))
    if unit == "clock":
        cells = {m: table.texts(m) for m in meanings}
        columns = [read_stamps(table, m, cells[m], _blank_or(m, clock_stamp)) for m in meanings]
        return _from_stamps(columns, like)
    if SECONDS_IN[unit] == DAY:
        days = {m: [None if math.isnan(v) else v for v in values[m].tolist()] for m in meanings}
        columns = [read_stamps(table, m, days[m], _serial_or_absent) for m in meanings]
        return _from_stamps(columns, like)
    times = {m: scaled(values[m], SECONDS_IN[_own_unit(table, m) or unit]) for m in meanings}
    times = {m: within(table, m, seconds, LONGEST_TIME) for m, seconds in times.items()}
    return _numeric_clock(table, span_of(times), SECONDS_IN[unit], like), times


def _own_unit(table: Table, meaning: str) -> str | None:
    unit = table.unit(meaning)
    return unit if unit in SECONDS_IN and table.reading.options.time_unit is None else None


def _number_or_blank(text: str, mark: str) -> float:
    return parse_number(text, mark) if text else math.nan


def _numeric_clock(
    table: Table, span: tuple[float, float], unit: float, like: Clock | None
) -> Clock:
    if UNIX_SECONDS[0] <= span[0] < UNIX_SECONDS[1]:
        if isinstance(like, DateClock) and like.origin:
            raise InputError(f"{table.name}: the times are Unix times here, but not in the plan")
        zone = stated_zone(table) or dt.UTC
        return DateClock(unit=unit, style=TimeStyle(), zone=zone, span=span)
    dates = set(table.texts("date")) - {""} if "date" in table else set()
    if len(dates) > 1 and span[1] < 2 * DAY:
        raise InputError(
            f"{table.name}: the column {table.header('date')!r} holds several days, but the times "
            "are plain numbers; write them like 08:30, or ignore the dates with --column date="
        )
    return Clock(unit=unit)


def _from_stamps(columns: list[StampColumn], like: Clock | None) -> tuple[Clock, Times]:
    anchor = columns[0]
    for column in columns:
        if column.meaning == "end":
            column.add_dates("end_date")
    anchor.add_dates("date")
    note_step_back(anchor)
    dated = 2 * anchor.dated.sum() > anchor.present.sum()
    return (dated_times if dated else undated_times)(columns, like)


def _blank_or(meaning: str, parse: Callable[[str], Stamp]) -> Callable[[str], Stamp]:
    return lambda text: ABSENT if meaning == _OPTIONAL and not text else parse(text)


def _serial_or_absent(days: float | None) -> Stamp:
    return ABSENT if days is None else serial_stamp(days)


def _horizon(table: Table, clock: Clock) -> float:
    stated = table.reading.options.horizon_start
    if isinstance(clock, DateClock):
        first = clock.span[0]
        if stated is not None:
            # A time without a date lies before the first job, unless it is just after it.
            span = (first - 18 * HOUR, first + 4 * HOUR)
            return replace(clock, span=span).parse(stated, "--horizon-start")
        table.note(
            f"the horizon starts at midnight on {clock.local(first):%Y-%m-%d}"
            f"{f' ({clock.zone})' if clock.zone else ''}. To change that, give --horizon-start."
        )
        return clock.midnight(first)
    # Without a span, no time is taken for one that follows the jobs.
    return 0.0 if stated is None else replace(clock, span=(0, 0)).parse(stated, "--horizon-start")
