"""The time columns of a table, read together onto one clock."""

import datetime as dt
import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

import numpy as np

from yardplan.files.cells import is_stored_time
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import (
    column_numbers,
    looks_like_number,
    parse_number,
    scaled,
    within,
)
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock
from yardplan.files.times.date_columns import date_meaning
from yardplan.files.times.lent_dates import lend_dates
from yardplan.files.times.midnight import note_step_back
from yardplan.files.times.moments import Times, dated_times, span_of, undated_times
from yardplan.files.times.notation import Notation, stated_notation
from yardplan.files.times.numeric_times import UNIX_SECONDS, numeric_unit, serial_stamp
from yardplan.files.times.stamp_columns import (
    ABSENT,
    StampColumn,
    given_times,
    is_no_value,
    read_stamps,
    read_written,
)
from yardplan.files.times.stamps import Stamp, TimeStyle
from yardplan.files.units import DAY, HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.files.vocabulary import PLAN_MARK
from yardplan.model import InputError
from yardplan.model.faults import option

_ROWS_SAMPLED = 99
_UNIX_ZERO = "1970-01-01"  # where programs put a time of day whose date has its own column


@dataclass(frozen=True)
class Timeline:
    """Seconds for each time column, NaN where a cell is faulty, and when the horizon starts."""

    clock: Clock
    times: Times
    horizon: float


def read_timeline(
    table: Table,
    meanings: Sequence[str],
    like: Timeline | None,
    *,
    optional: Collection[str] = ("arrival",),
) -> Timeline:
    """Read these columns. The first decides the day of the others where they have no date.

    An update passes the earlier timeline as `like`, so that the same moment gets the same seconds.
    The columns that are `optional` may have empty cells, which give NaN.
    """
    earlier = like.clock if like else None
    clock, times = read_times(table, meanings, earlier, optional)
    if like is None:
        return Timeline(clock, times, _horizon(table, clock))
    if len(table) and isinstance(clock, DateClock) != isinstance(earlier, DateClock):
        raise InputError(
            f"{table.name}: the times must have dates here and in the plan, or in neither"
        )
    return Timeline(clock, times, like.horizon)


def read_times(
    table: Table, meanings: Sequence[str], like: Clock | None, optional: Collection[str]
) -> tuple[Clock, Times]:
    """The clock and the seconds of `read_timeline`, without a horizon."""
    notation = stated_notation(table.reading.options)
    stated = notation.format
    sample = _sample(table, meanings[0])
    are_numbers = 2 * sum(map(looks_like_number, sample)) >= len(sample)
    _record_uses(table, meanings)
    if are_numbers and notation.unit != "clock" and not (stated and stated.has_time):
        clock, times = _from_numbers(table, meanings, optional, notation, like)
    else:
        clock, times = _from_text(table, meanings, optional, notation, like)
    if stated and not stated.has_time and sample and not isinstance(clock, DateClock):
        raise InputError(
            f"{table.name}: {option('time_format')} describes a date, but the times have none; "
            f"add %H and %M, or name the column of dates with {table.column_option('date')}"
        )
    if isinstance(clock, DateClock):
        table.reading.obeyed.update(["timezone", "date_order"])
    return clock, times


def _record_uses(table: Table, meanings: Sequence[str]) -> None:
    """Record whether the cells leave a use for a stated unit and a stated format."""
    options, obeyed = table.reading.options, table.reading.obeyed
    if options.time_unit and any(looks_like_number(t) for m in meanings for t in _sample(table, m)):
        obeyed.add("time_unit")
    columns = (table.cells(m) for m in [*meanings, *map(date_meaning, meanings)] if m in table)
    if options.time_format and any(c and not is_stored_time(c) for c in chain(*columns)):
        obeyed.add("time_format")


def _sample(table: Table, meaning: str) -> list[str]:
    return list(islice(filter(None, table.texts(meaning)), _ROWS_SAMPLED))


def _written(
    table: Table, meaning: str, optional: bool, notation: Notation, is_first: bool
) -> StampColumn:
    """Read a column of text. A plan also holds times as yardplan writes them."""
    parse: Callable[[str], Stamp] = notation.stamp
    if PLAN_MARK in table.headers:
        parse = replace(notation, unit=table.reading.options.time_unit or notation.unit).any_stamp
    elif notation.format is not None:
        parse = _formatted(table, meaning, notation, is_first)
    if optional:
        parse = partial(_unless_empty, parse)
    texts = given_times(table, meaning) if optional else table.texts(meaning)
    return (read_written if notation.format is None else read_stamps)(table, meaning, texts, parse)


def _formatted(
    table: Table, meaning: str, notation: Notation, is_first: bool
) -> Callable[[str], Stamp]:
    """Parse by the stated format. A later column that is all in a usual spelling is read so."""
    stored = set(filter(is_stored_time, table.cells(meaning)))
    written = [text for text in _sample(table, meaning) if text not in stored]
    is_usual = (_fits(notation.usual_stamp, t) and not _fits(notation.stamp, t) for t in written)
    if written and not is_first and all(is_usual):
        header = quoted(table.header(meaning))
        table.note(f"the column {header} is not in the format of {option('time_format')}.")
        return notation.usual_stamp
    return lambda text: notation.usual_stamp(text) if text in stored else notation.stamp(text)


def _fits(parse: Callable[[str], Stamp], text: str) -> bool:
    with suppress(ValueError):
        return parse(text).time is not None
    return False


def _unless_empty(parse: Callable[[str], Stamp], text: str) -> Stamp:
    return parse(text) if text else ABSENT


def _from_numbers(
    table: Table,
    meanings: Sequence[str],
    optional: Collection[str],
    notation: Notation,
    like: Clock | None,
) -> tuple[Clock, Times]:
    values = {
        m: column_numbers(table, m, _number_or_blank if m in optional else parse_number)
        for m in meanings
    }
    texts = [text for meaning in meanings for text in given_times(table, meaning) if text]
    unit = numeric_unit(table, meanings[0], texts, np.concatenate(list(values.values())))
    notation = replace(notation, unit=unit)
    if unit == "clock":
        return _from_text(table, meanings, optional, notation, like)
    if SECONDS_IN[unit] == DAY:
        return _from_stamps(_stamped(table, values, serial_stamp), notation, like)
    times = {m: scaled(values[m], SECONDS_IN[_own_unit(table, m) or unit]) for m in meanings}
    times = {m: within(table, m, seconds, LONGEST_TIME) for m, seconds in times.items()}
    if _count_from_their_dates(table, times, like):
        return _from_stamps(_stamped(table, times, partial(Stamp, "")), notation, like)
    return _numeric_clock(table, span_of(times), SECONDS_IN[unit], notation, like), times


def _from_text(
    table: Table,
    meanings: Sequence[str],
    optional: Collection[str],
    notation: Notation,
    like: Clock | None,
) -> tuple[Clock, Times]:
    columns = [_written(table, m, m in optional, notation, m == meanings[0]) for m in meanings]
    return _from_stamps(columns, notation, like)


def _stamped(table: Table, values: Times, stamp: Callable[[float], Stamp]) -> list[StampColumn]:
    def parse(number: float | None) -> Stamp:
        return ABSENT if number is None else stamp(number)

    return [
        read_stamps(table, meaning, [None if math.isnan(v) else v for v in column.tolist()], parse)
        for meaning, column in values.items()
    ]


def _own_unit(table: Table, meaning: str) -> str | None:
    unit = table.unit(meaning)
    return unit if unit in SECONDS_IN and table.reading.options.time_unit is None else None


def _number_or_blank(text: str, mark: str) -> float:
    return math.nan if is_no_value(text) else parse_number(text, mark)


def _count_from_their_dates(table: Table, times: Times, like: Clock | None) -> bool:
    """Whether plain numbers begin again at each midnight, so that their dates matter."""
    first = next(iter(times))
    sources = [m for m in dict.fromkeys(["date", date_meaning(first), "end_date"]) if m in table]
    dates = {text for meaning in sources for text in table.texts(meaning)} - {""}
    is_dated_update = isinstance(like, DateClock) and like.unit is None and bool(dates)
    if (len(dates) <= 1 and not is_dated_update) or span_of(times)[1] >= 2 * DAY:
        return False
    has_unit = table.reading.options.time_unit or table.unit(first) in SECONDS_IN
    own_dates = [times[m] for m in times if m == first or date_meaning(m) in table]
    if has_unit and not any(((column < 0) | (column > DAY)).any() for column in own_dates):
        return True
    if not is_dated_update and len(set(table.texts(sources[0])) - {""}) <= 1:
        return False  # one day's jobs, whose ends count on past midnight
    raise InputError(
        f"{table.name}: the column {table.header(sources[0])!r} holds several days, but the times "
        f"are plain numbers; give {option('time_unit')} if they count from each day's midnight, "
        f"or ignore the dates with {table.column_option(sources[0], '')}"
    )


def _numeric_clock(
    table: Table, span: tuple[float, float], unit: float, notation: Notation, like: Clock | None
) -> Clock:
    notation = replace(notation, unit=None)
    if not UNIX_SECONDS[0] <= span[0] < UNIX_SECONDS[1]:
        return Clock(unit=unit, notation=notation)
    if isinstance(like, DateClock) and like.origin:
        raise InputError(f"{table.name}: the times are Unix times here, but not in the plan")
    zone, order = notation.zone or dt.UTC, notation.order
    return DateClock(
        unit=unit, style=TimeStyle(), zone=zone, order=order, span=span, notation=notation
    )


def _from_stamps(
    columns: list[StampColumn], notation: Notation, like: Clock | None
) -> tuple[Clock, Times]:
    anchor, *others = columns
    for column in columns if anchor.table.has_values("date") else ():
        column.date[column.date == _UNIX_ZERO] = ""
    for meaning in dict.fromkeys([date_meaning(anchor.meaning), "date"]):
        lend_dates(anchor, meaning, notation, is_first=True)
    dated = 2 * anchor.dated.sum() > anchor.present.sum()
    for column in others:
        if dated or column.meaning == "end":
            lend_dates(column, date_meaning(column.meaning), notation, is_first=False)
    note_step_back(anchor)
    return (dated_times if dated else undated_times)(columns, notation, like)


def _horizon(table: Table, clock: Clock) -> float:
    stated, name = table.reading.options.horizon_start, option("horizon_start")
    if isinstance(clock, DateClock):
        first = clock.span[0]
        if stated is not None:
            # A time without a date lies before the first job, unless it is just after it.
            return replace(clock, span=(first - 18 * HOUR, first + 4 * HOUR)).parse(stated, name)
        return clock.midnight(first)
    # Without a span, no time is taken for one that follows the jobs.
    return 0.0 if stated is None else replace(clock, span=(0, 0)).parse(stated, name)
