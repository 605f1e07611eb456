"""Dates that stand apart from their times: which column of dates serves which column of times."""

import re
from contextlib import suppress
from dataclasses import replace

from yardplan.files.cells import Typed, as_cell, clean, is_stored_time, keyword
from yardplan.files.findings import first_few, quoted
from yardplan.files.tables.headers import parse_header, stated_for
from yardplan.files.tables.table import Table
from yardplan.files.times.dates import SERIAL_DAYS, date_order, is_date
from yardplan.files.times.day_headings import with_dates_filled
from yardplan.files.times.notation import stated_notation
from yardplan.files.times.stamps import Stamp
from yardplan.model import InputError
from yardplan.model.faults import option

TIME_MEANINGS = ("start", "end", "arrival", "earliest", "due", "actual_start", "actual_end")
OF_REQUEST = re.compile(r"request|\breq|creat|order|call|issued|enter|dispatch", re.IGNORECASE)
"""Finds the header of a column that tells when a job was asked for."""

_DATE_WORDS = "date|datum|fecha|day|dt"
_TIME_WORDS = "timeofday|time|uhrzeit|zeit|heure|hora|hour|tm"
_DATE_HEADER = re.compile(rf"(.*?)(?:{_DATE_WORDS})|(?:{_DATE_WORDS})(?:of)?(.*)")
_TIME_HEADER = re.compile(rf"(.*?)(?:{_TIME_WORDS})|(?:{_TIME_WORDS})(?:of)?(.*)|(.*)")
_DAY_OF_WORK = re.compile(
    rf"(?:shift|work|plan(?:ned)?|sched(?:uled?)?|operating|week)?(?:{_DATE_WORDS})(?:ofweek)?"
)
_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?", re.IGNORECASE)
_ROWS_SAMPLED = 99
_DAYS_TO_1904 = 1462


def arrange_dates(table: Table) -> Table:
    """Give each row of jobs its dates. Call it before any row is left out."""
    table = _without_bare_dates(_counted_from_1900(_paired(table)))
    table = with_dates_filled(table)
    options = table.reading.options
    chooses_rows = options.where or options.where_not or options.day or options.skip_untimed
    return _with_date_order(table) if chooses_rows else table


def check_undated(table: Table, meaning: str) -> None:
    """Times without dates are read as one day. Object if an unused column tells several apart.

    A column that is plainly the jobs' day is a fault. Any other may date an order, and gets a note.
    """
    if table.stated.get("date") == "":
        return
    for header in table.unused_headers():
        column, key = table.headers.index(header), parse_header(header).key
        days = list(dict.fromkeys(filter(None, (clean(row[column]) for row in table.rows))))
        if len(days) < 2 or not _DATE_HEADER.fullmatch(key):
            continue
        if all(_WEEKDAY.fullmatch(day) or (key == "day" and _is_day_number(day)) for day in days):
            choose = option("where", {header: days[0]})
        elif all(s.date and is_date(s.date) for s in _sample(table, column) or [Stamp("", None)]):
            choose = table.column_option("date", header)
        else:
            continue
        text = (
            f"the times have no dates, and would all fall on one day, but the column "
            f"{quoted(header)} holds {first_few(map(quoted, days), most=3)}; give {choose} if "
            f"that is the day of the job, or {table.column_option('date', '')} if not"
        )
        is_beside = column + 1 == table.position(meaning) and not OF_REQUEST.search(header)
        if (is_beside or _DAY_OF_WORK.fullmatch(key)) and not table.is_plan:
            raise InputError(f"{table.name}: {text}")
        table.note(f"{text}.")


def _is_day_number(text: str) -> bool:
    return text.isdigit() and len(text) <= len("366")


def date_meaning(meaning: str) -> str:
    """The meaning of the column that holds the dates for a column of times."""
    return "date" if meaning == "start" else f"{meaning}_date"


def namesake_times(table: Table, date_column: int) -> list[int]:
    """The columns that are called like one of dates: "Gate Time" or "Gate" for "Gate Date"."""
    stem = _stem(_DATE_HEADER, table.headers[date_column])
    return [
        column
        for column, header in enumerate(table.headers)
        if header and column != date_column and _stem(_TIME_HEADER, header) == stem
    ]


def _stem(pattern: re.Pattern[str], header: str) -> str | None:
    found = pattern.fullmatch(parse_header(header).key)
    return None if found is None else "".join(found.groups(""))


def _paired(table: Table) -> Table:
    """Let each time take the date column of the same name, unless the user named another."""
    stated = stated_for(table.topic, table.reading.options.columns)
    dates = {_stem(_DATE_HEADER, header): column for column, header in enumerate(table.headers)}
    matches = dict(table.matches)
    for meaning in TIME_MEANINGS:
        for times in table.matches.get(meaning, [])[:1]:
            column = dates.get(_stem(_TIME_HEADER, table.headers[times]))
            if column is None or date_meaning(meaning) in stated:
                continue
            if any(stamp.date and is_date(stamp.date) for stamp in _sample(table, column)):
                matches[date_meaning(meaning)] = [column]
    return replace(table, matches=matches)


def _without_bare_dates(table: Table) -> Table:
    """A "Start Date" or an "End Date" gives no time if it holds dates alone."""
    stated = stated_for(table.topic, table.reading.options.columns)
    for meaning, other in (("end", "start"), ("start", "end")):
        if meaning in stated or meaning not in table or other not in table:
            continue
        column = table.matches[meaning][0]
        if not keyword(table.headers[column]).endswith("date"):
            continue
        dates, times = _sample(table, column), _sample(table, table.matches[other][0])
        # Take midnight for no time, since a workbook stores a bare date so. But it is a real time
        # if the other column has dates too.
        no_time = (None,) if any(stamp.date for stamp in times) else (None, 0)
        has_times = any(stamp.time for stamp in times)
        if dates and has_times and all(stamp.date and stamp.time in no_time for stamp in dates):
            header = quoted(table.headers[column])
            table.note(f"the column {header} has no times of day, so it gives no job's {meaning}.")
            matches = {m: columns for m, columns in table.matches.items() if m != meaning}
            return replace(table, matches={date_meaning(meaning): [column]} | matches)
    return table


def _sample(table: Table, column: int) -> list[Stamp]:
    return _stamps(table, {row[column] for row in table.rows[:_ROWS_SAMPLED]})


def _stamps(table: Table, cells: set[str]) -> list[Stamp]:
    notation, stamps = stated_notation(table.reading.options), []
    for cell in cells:
        with suppress(ValueError):
            stamps.append(notation.day_stamp(clean(cell), is_stored_time(cell)))
    return stamps


def _with_date_order(table: Table) -> Table:
    """Keep the order of day and month that all rows show, for the few that will be chosen."""
    meanings = [*TIME_MEANINGS, *map(date_meaning, TIME_MEANINGS)]
    columns = [column for meaning in meanings for column in table.matches.get(meaning, ())]
    stamps = _stamps(table, {row[column] for row in table.rows for column in columns})
    # Ignore an unclear order here. It is reported when the chosen rows are read.
    with suppress(InputError):
        order = date_order({stamp.date for stamp in stamps}, table.name)
        return replace(table, dialect=replace(table.dialect, date_order=order))
    return table


def _counted_from_1900(table: Table) -> Table:
    """Recount the unformatted dates of a Mac workbook, which then hold in any other file too."""
    unit = table.reading.options.time_unit
    if not table.dialect.counts_from_1904:
        return table
    dates = {c for m in TIME_MEANINGS for c in table.matches.get(date_meaning(m), ())}
    times = {c for m in TIME_MEANINGS for c in table.matches.get(m, ()) if unit in (None, "days")}
    serials = [row[column] for row in table.rows for column in times if _is_serial(row[column])]
    # Whole numbers in this range are more likely seconds, as in `numeric_unit`.
    if unit == "days" or any(len(cell.partition(".")[2]) > len("000") for cell in serials):
        dates |= times
    rows = [
        [
            as_cell(float(cell) + _DAYS_TO_1904) if column in dates and _is_serial(cell) else cell
            for column, cell in enumerate(row)
        ]
        for row in table.rows
    ]
    return replace(table, rows=rows, dialect=replace(table.dialect, counts_from_1904=False))


def _is_serial(cell: str) -> bool:
    if not isinstance(cell, Typed) or not isinstance(cell.value, int | float):
        return False
    return SERIAL_DAYS.start <= cell.value + _DAYS_TO_1904 < SERIAL_DAYS.stop
