"""Which rows of a jobs file are work: the chosen ones, less cancelled, live and untimed ones."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping

from yardplan.files.cells import Unreadable, as_cell, folded, keyword
from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.jobs.statuses import NO, YES, cancelled_rows
from yardplan.files.tables.headers import shown_headers, stated_columns
from yardplan.files.tables.table import Table
from yardplan.files.times.row_times import is_time, parse_day, row_dates
from yardplan.files.times.stamp_columns import given_times
from yardplan.model import InputError
from yardplan.model.faults import option

_LIVE_WORDS = frozenset({"live", "liveload", "liveunload", "liveloading", "liveunloading"})
_OF_A_LOAD = "in inbound ib out outbound ob load unload loading unloading delivery pickup trailer"
_DROPPED = re.compile(r"^d$|drop|preload")
_BESIDE_LIVE = frozenset(_OF_A_LOAD.split())


def chosen_rows(table: Table, move_in_of: Mapping[int, int]) -> Table:
    """Keep the rows that the options choose and that are not cancelled.

    Args:
        table: All of the file's rows.
        move_in_of: In a plan of appointments, the row number of each move out's move in. The
            move in decides the day of both, and cancels both.
    """
    options = table.reading.options
    for column, values in options.where.items():
        table = _where(table, column, values)
    for column, values in options.where_not.items():
        table = _where_not(table, column, values)
    if options.day is not None and len(table):
        table = _on_day(table, options.day, move_in_of)
    cancelled = {table.numbers[row] for row in cancelled_rows(table)}
    cancelled.update(out for out, move_in in move_in_of.items() if move_in in cancelled)
    rows = [row for row, number in enumerate(table.numbers) if number in cancelled]
    return table.without(rows, "cancelled row")


def _where(table: Table, name: str, values: object) -> Table:
    column, wanted = _column(table, "where", name), _spellings(values)
    texts = table.column_texts(column)
    keys = {text: _cell_key(text) for text in dict.fromkeys(texts)}
    header = quoted(table.headers[column])
    if absent := [text for key, text in wanted.items() if key not in keys.values()]:
        lack = f"no row has {_either(absent)} in the column {header}"
        if texts and len(absent) == len(wanted):
            raise InputError(
                f"{table.name}: {lack}, so {option('where')} would leave none; "
                f"it holds {first_few(map(quoted, keys))}"
            )
        table.note(f"{lack}.")
    others = [row for row, text in enumerate(texts) if keys[text] not in wanted]
    return _left_out(table, others, f"whose {header} is not {_either(wanted.values())}")


def _where_not(table: Table, name: str, values: object) -> Table:
    column, unwanted = _column(table, "where_not", name), _spellings(values)
    texts = table.column_texts(column)
    matching = {text for text in set(texts) if _cell_key(text) in unwanted}
    rows = [row for row, text in enumerate(texts) if text in matching]
    reason = f"whose {quoted(table.headers[column])} is {_either(unwanted.values())}"
    return _left_out(table, rows, reason)


def _column(table: Table, argument: str, name: str) -> int:
    """The column with this header or, failing that, with this meaning."""
    columns = stated_columns(table.headers, name) or table.matches.get(name.lower(), [])
    if len(columns) != 1:
        count = "more than one" if columns else "none"
        raise InputError(
            f"{table.name}: {option(argument)} names the column {quoted(name)}, "
            f"which is {count} of {shown_headers(table.headers)}"
        )
    return columns[0]


def _spellings(values: object) -> dict[str, str]:
    texts = map(as_cell, values if isinstance(values, list | tuple | set | frozenset) else [values])
    return {_cell_key(text): str(text) for text in texts}


def _cell_key(text: str) -> str:
    """A workbook stores a date as its midnight."""
    return folded(text).removesuffix(" 00:00:00")


def _either(texts: Iterable[str]) -> str:
    return " or ".join(quoted(text) if text else "empty" for text in texts)


def _on_day(table: Table, stated: str | dt.date, move_in_of: Mapping[int, int]) -> Table:
    day = parse_day(stated, table)
    by_end = move_in_of or not table.has_values("start")
    dates = row_dates(table, "end" if by_end and "end" in table else "start")
    date_of = dict(zip(table.numbers, dates, strict=True))
    dates = [date_of.get(move_in_of.get(number, number)) for number in table.numbers]
    known = sorted(set(filter(None, dates)))
    if not known:
        raise InputError(
            f"{table.name}: {option('day')} chooses rows by their date, but the times have none; "
            f"name the column of dates with {table.column_option('date')}"
        )
    if day not in known:
        raise InputError(
            f"{table.name}: no row is on {day}, so {option('day')} would leave none; "
            f"the rows are on {first_few(known)}"
        )
    others = [row for row, date in enumerate(dates) if date not in (day, None)]
    return _left_out(table, others, f"of other days than {day}")


def _left_out(table: Table, rows: list[int], reason: str) -> Table:
    kept = len(table) - len(rows)
    table.note(f"left out {counted(len(rows), 'row')} {reason}, and kept {kept:,}.")
    return table.dropping(rows)


def says_live(cell: str) -> bool:
    """Whether a cell says that the road tractor stays with its trailer."""
    if "live" not in cell.casefold():
        return False
    words = set(re.findall(r"[a-z]+", cell.casefold()))
    return bool(words & _LIVE_WORDS) and words <= _LIVE_WORDS | _BESIDE_LIVE


def live_rows(table: Table) -> list[int]:
    """The rows of live loads, which their own drivers take to the door and away."""
    if "live" not in table:
        return []
    texts = table.texts("live")
    words = {text: keyword(text) for text in set(texts)}
    live = {text for text in words if says_live(text)}
    if not live:
        live = {text for text, word in words.items() if word in {*YES, "l"}}
        dropped = {text for text, word in words.items() if word in NO or _DROPPED.search(word)}
        unclear = words.keys() - live - dropped
        table.reject(
            (row for row, text in enumerate(texts) if text in unclear),
            "live",
            "does not say whether the load is live",
            remedy=f"leave out the live loads with {option('where_not')}, "
            f"and give {table.column_option('live', '')}",
        )
    return [row for row, text in enumerate(texts) if text in live]


def one_row_each(table: Table) -> Table:
    """Keep the first row of an appointment that is listed once for each of its orders."""
    labels = [meaning for meaning in ("id", "trailer") if meaning in table]
    if not labels or ("door" not in table and not table.reading.options.choose_doors):
        return table
    others = [m for m in ("door", "slot", "date", "start", "end", "duration") if m in table]
    first_of: dict[tuple[str, ...], int] = {}
    repeats = [
        row
        for row, key in enumerate(zip(*map(table.texts, labels + others), strict=True))
        # A label without a digit, like "TBD", may stand for several trailers.
        if first_of.setdefault(key, row) != row and any(map(str.isdigit, key[0]))
    ]
    return table.without(repeats, "row", "of an appointment that an earlier row gives")


def timed_rows(table: Table, meanings: Iterable[str]) -> Table:
    """Keep the rows that have each of these times. Others are skipped on request, or are faults."""
    options = table.reading.options
    lacking = {meaning: _rows_without(table, meaning) for meaning in meanings}
    rows = sorted({row for rows in lacking.values() for row in rows})
    if len(rows) == len(table) and not options.skip_untimed:
        # Do not suggest skipping rows without times, as that would leave none.
        return table
    if rows and len(rows) == len(table):
        raise InputError(
            f"{table.name}: every row lacks its {' or '.join(m for m in lacking if lacking[m])}, "
            f"so {option('skip_untimed', True)} would leave none"
        )
    if options.skip_untimed:
        return table.without(rows, "row", "without a time")
    remedy = f"to leave out rows without times, give {option('skip_untimed', True)}"
    for meaning, faulty in lacking.items():
        table.reject(faulty, meaning, "is not a time", remedy=remedy)
    return table.dropping(rows)


def _rows_without(table: Table, meaning: str) -> list[int]:
    """The rows with an empty cell, or with a word like "NA". A mistyped time is not among them."""
    texts, cells = given_times(table, meaning), table.cells(meaning)
    if not texts or (min(texts) >= "0" and max(texts) < ":"):
        return []  # every cell begins with a digit
    options = table.reading.options
    wordy = (text for text in set(texts) if not text[:1].isdigit())
    marks = {t for t in wordy if not any(map(str.isdigit, t)) and not (t and is_time(t, options))}
    rows = (row for row, text in enumerate(texts) if text in marks) if marks else ()
    return [row for row in rows if not isinstance(cells[row], Unreadable)]
