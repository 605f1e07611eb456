"""The time columns of a table, read together onto one clock."""

import datetime as dt
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from yardplan.files.clock import Clock, DateClock
from yardplan.files.moments import Stamps, Times, dated_times, stated_zone, undated_times
from yardplan.files.numbers import Floats, column_numbers, looks_like_number, parse_number, scaled
from yardplan.files.numeric_times import UNIX_SECONDS, clock_stamp, numeric_unit, serial_stamp
from yardplan.files.stamps import Stamp, TimeStyle, parse_stamp
from yardplan.files.tables import Table
from yardplan.files.units import DAY, HOUR, SECONDS_IN
from yardplan.model import InputError

Cell = TypeVar("Cell", str, float)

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
        stamps = {m: _stamps(table, m, table.texts(m), parse_stamp) for m in meanings}
        clock, times = _from_stamps(table, stamps, earlier)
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
        stamps = {m: _stamps(table, m, table.texts(m), clock_stamp) for m in meanings}
        return _from_stamps(table, stamps, like)
    if SECONDS_IN[unit] == DAY:
        stamps = {m: _stamps(table, m, values[m].tolist(), serial_stamp) for m in meanings}
        return _from_stamps(table, stamps, like)
    times = {m: scaled(values[m], SECONDS_IN[_own_unit(table, m) or unit]) for m in meanings}
    return _numeric_clock(table, times[meanings[0]], SECONDS_IN[unit], like), times


def _own_unit(table: Table, meaning: str) -> str | None:
    unit = table.unit(meaning)
    return unit if unit in SECONDS_IN and table.reading.options.time_unit is None else None


def _number_or_blank(text: str, mark: str) -> float:
    return parse_number(text, mark) if text else math.nan


def _numeric_clock(table: Table, times: Floats, unit: float, like: Clock | None) -> Clock:
    times = times[~np.isnan(times)]
    if len(times) and UNIX_SECONDS[0] <= times.min() <= times.max() < UNIX_SECONDS[1]:
        if isinstance(like, DateClock) and like.origin:
            raise InputError(f"{table.name}: the times are Unix times here, but not in the plan")
        zone = stated_zone(table) or dt.UTC
        span = (float(times.min()), float(times.max()))
        return DateClock(unit=unit, style=TimeStyle(), zone=zone, span=span)
    if (
        "date" in table
        and len(set(table.texts("date")) - {""}) > 1
        and times.max(initial=0) < 2 * DAY
    ):
        raise InputError(
            f"{table.name}: the column {table.header('date')!r} holds several days, but the times "
            "are plain numbers; write them like 08:30, or ignore the dates with --column date="
        )
    return Clock(unit=unit)


def _stamps(
    table: Table, meaning: str, cells: Sequence[Cell], parse: Callable[[Cell], Stamp]
) -> Stamps:
    stamps: Stamps = []
    for row, cell in enumerate(cells):
        # NaN is a number that has been rejected already, or an optional one left empty.
        is_absent = cell != cell or (cell == "" and meaning == _OPTIONAL)
        try:
            stamps.append(None if is_absent else parse(cell))
        except ValueError as error:
            table.reject([row], meaning, str(error))
            stamps.append(None)
    return stamps


def _from_stamps(
    table: Table, stamps: dict[str, Stamps], like: Clock | None
) -> tuple[Clock, Times]:
    for meaning, column in stamps.items():
        _check_times_of_day(table, meaning, column)
    anchor = next(iter(stamps))
    _add_dates(table, stamps[anchor], "date")
    if "end" in stamps:
        _add_dates(table, stamps["end"], "end_date")
    dated = sum(1 if stamp.date else -1 for stamp in stamps[anchor] if stamp)
    return (dated_times if dated > 0 else undated_times)(table, stamps, like)


def _check_times_of_day(table: Table, meaning: str, stamps: Stamps) -> None:
    """Exports drop a time of 00:00, so a date alone means midnight, among moments with times."""
    bare = [row for row, stamp in enumerate(stamps) if stamp and stamp.time is None]
    if 2 * len(bare) > len(stamps):
        table.reject(bare, meaning, "has no time of day")
        for row in bare:
            stamps[row] = None
    elif bare:
        table.note(f"a date without a time is read as 00:00 in {table.row_list(bare)}.")


def _add_dates(table: Table, stamps: Stamps, date_meaning: str) -> None:
    undated = [row for row, stamp in enumerate(stamps) if stamp and not stamp.date]
    if not undated or not table.has_values(date_meaning):
        return
    texts = table.texts(date_meaning)
    for row in undated:
        stamp, stamps[row] = stamps[row], None
        try:
            date = parse_stamp(texts[row]).date
        except ValueError:
            date = ""
        if stamp and date:
            stamps[row] = stamp._replace(date=date)
        else:
            table.reject([row], date_meaning, "is not a date, such as 2025-03-14")


def _horizon(table: Table, clock: Clock) -> float:
    stated = table.reading.options.horizon_start
    if isinstance(clock, DateClock):
        first = clock.span[0]
        if stated is not None:
            # A time without a date lies before the first job, unless it is just after it.
            span = (first - 18 * HOUR, first + 4 * HOUR)
            return replace(clock, span=span).parse(stated, "--horizon-start")
        midnight = clock.local(first).replace(hour=0, minute=0, second=0, microsecond=0)
        table.note(
            f"the horizon starts at midnight on {midnight:%Y-%m-%d}"
            f"{f' ({clock.zone})' if clock.zone else ''}. To change that, give --horizon-start."
        )
        return midnight.timestamp() - clock.origin
    return 0.0 if stated is None else clock.parse(stated, "--horizon-start")
