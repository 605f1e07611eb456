"""From a jobs file to the rows that are to be planned, with a note of all that is left out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from yardplan.files.cells import Grid, clean, folded, keyword
from yardplan.files.findings import Reading, first_few, quoted
from yardplan.files.formats.sources import Source, open_source
from yardplan.files.jobs.appointment_plans import appointment_pairs
from yardplan.files.jobs.appointment_rows import needed_stay_times
from yardplan.files.jobs.job_columns import holds_appointments, settled_columns
from yardplan.files.jobs.moves import needed_times
from yardplan.files.jobs.row_choice import chosen_rows, live_rows, one_row_each, timed_rows
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.headers import parse_header, shown_headers, stated_columns
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.tables.time_marks import with_time_marks
from yardplan.files.tables.windows import refuse_windows, split_windows
from yardplan.files.times.date_columns import TIME_MEANINGS, arrange_dates
from yardplan.files.travel.drives import Drives
from yardplan.files.vocabulary import APPOINTMENTS, MEANINGS, MOVES
from yardplan.files.vocabulary.jobs import DUE
from yardplan.files.vocabulary.plans import WORDS_FOR_ORDER
from yardplan.model import MAX_JOBS, InputError
from yardplan.model.faults import Message, option

ROW_KIND = "row kind"
"""The kind of the note, given for every file, that says what its rows are."""


@dataclass(frozen=True)
class JobRows:
    """A table of jobs, and what is known of the rows that have been taken out of it.

    Attributes:
        headers: Those of the file itself, before any column was added.
        gone: The ids of the jobs that were left out, which other files may still name.
        live: The rows of live loads, if there are any.
    """

    table: Table
    are_appointments: bool
    headers: list[str]
    gone: frozenset[str] = frozenset()
    live: Table | None = None

    @property
    def live_doors(self) -> set[str]:
        """The doors that live loads use."""
        live = self.live
        return set(map(folded, live.texts("door"))) if live and "door" in live else set()


def open_jobs(source: Source, reading: Reading) -> Grid:
    """Lay out a jobs file."""
    return read_grid(open_source(source, "jobs", reading), "jobs", [MOVES, APPOINTMENTS], reading)


def find_jobs(grid: Grid, travel: Drives | float | None, reading: Reading) -> JobRows:
    """Find the table, and settle what its rows and its columns are."""
    are_appointments = holds_appointments(grid, reading)
    vocabulary = APPOINTMENTS if are_appointments else MOVES
    has_yard = isinstance(travel, Drives) and travel.yard is not None
    table = settled_columns(find_table(grid, vocabulary, reading), vocabulary, has_yard=has_yard)
    reading.note(Message(f"{table.name}: {_row_kind(table, are_appointments)}", kind=ROW_KIND))
    if "status" in table:
        reading.obeyed.add("statuses")
    if any(meaning in table for meaning in ("priority", "rank", "weight")):
        reading.obeyed.add("priorities")
    return JobRows(arrange_dates(table), are_appointments, table.headers)


def _row_kind(table: Table, are_appointments: bool) -> str:
    if are_appointments:
        return (
            "each row is an appointment, and gives a move to its door and one back to its slot. "
            f"If each row is one move, give {option('rows', 'moves')}."
        )
    if table.is_plan:
        return "this is a plan, and each row is one move."
    other = option("rows", "appointments")
    return f"each row is one move. If each is an appointment at a door, give {other}."


def refuse_unmet_options(table: Table, *, has_travel: bool = True) -> None:
    """Refuse an option that names a column which neither the jobs nor the travel have.

    A plan may be read with the options of the file that it came from.
    """
    options, obeyed = table.reading.options, table.reading.obeyed
    if table.is_plan:
        return
    read = {"jobs", "travel"} if has_travel else {"jobs"}
    refuse_unmet_columns(table, [key for key in options.columns if files_meant(key) <= read])
    for name, meaning in {"priorities": "priority", "statuses": "status"}.items():
        if getattr(options, name) and name not in obeyed:
            raise InputError(
                f"{table.name}: {option(name)} needs a column for {meaning!r} among "
                f"{shown_headers(table.headers)}; name it with {table.column_option(meaning)}"
            )


def files_meant(key: str) -> set[str]:
    """The files to which a key of `columns`, like "from" or "travel.from", can apply."""
    named, _, meaning = key.rpartition(".")
    return {named} if named else {topic for topic in MEANINGS if meaning in MEANINGS[topic]}


def refuse_unmet_columns(table: Table, keys: Iterable[str]) -> None:
    """Refuse those of these keys of `columns` whose header no file has had."""
    columns, obeyed = table.reading.options.columns, table.reading.obeyed
    unmet = [key for key in keys if columns[key] and key not in obeyed]
    if unmet and not table.is_plan:
        raise InputError(*(_unmet_column_fault(table, key) for key in unmet))


def _unmet_column_fault(table: Table, key: str) -> str:
    """Why the header that the user gave for the meaning `key` has served no file."""
    header = table.reading.options.columns[key]
    named = f"{option('columns')} names {quoted(header)} for {key!r}"
    if "jobs" not in files_meant(key):
        return f"{named}, but no {' or '.join(sorted(files_meant(key)))} file has that column"
    if stated_columns(table.headers, header):
        kind = "moves" if key.rpartition(".")[2] in MOVES else "appointments"
        return f"{table.name}: {named}, which only {kind} have; give {option('rows', kind)}"
    return f"{table.name}: {named}, which is not among {shown_headers(table.headers)}"


def rows_to_plan(rows: JobRows) -> JobRows:
    """Keep the rows that are work for a spotter."""
    table = rows.table
    if rows.are_appointments or "end" not in table:
        table.require("start")
    if table.reading.options.stay is not None and not rows.are_appointments and not table.is_plan:
        raise InputError(
            f"{table.name}: {option('stay')} is for appointments, but each row is read as one "
            f"move; leave it out, or give {option('rows', 'appointments')}"
        )
    is_numbered = "id" not in table and not rows.are_appointments
    whole = table = _numbered(table) if is_numbered else table
    numbers = table.numbers
    pairs = appointment_pairs(table).tolist()
    table = chosen_rows(table, {numbers[out]: numbers[move_in] for move_in, out in pairs})
    table = with_time_marks(table, TIME_MEANINGS)
    _note_unused_columns(table)
    live = live_rows(table)
    loads = table.dropping(sorted(set(range(len(table))).difference(live))) if live else None
    table = table.without(
        live, "live load", "that need no spotter" if len(live) > 1 else "that needs no spotter"
    )
    if rows.are_appointments:
        table = split_windows(one_row_each(timed_rows(table, needed_stay_times(table))))
    else:
        table = timed_rows(table, needed_times(table))
        refuse_windows(table)
    check_limit(table.name, len(table) * (2 if rows.are_appointments else 1), MAX_JOBS, "jobs")
    if is_numbered or rows.are_appointments:
        _note_repeated_rows(table, first_column=int(is_numbered))
    return replace(
        rows,
        table=table,
        gone=_ids_left_out(whole, table, rows.are_appointments),
        live=loads,
    )


def _note_unused_columns(table: Table) -> None:
    unused = [header for header in table.unused_headers() if not _may_order_routes(table, header)]
    if not unused or table.is_plan:
        return
    table.note(f"columns that are not used: {shown_headers(unused)}. See {option('columns')}.")
    for header in unused:
        if parse_header(header).key in DUE.split() and "slot" not in table:
            table.note(
                f"a job is late once it misses its own start. To let it start later, as long as "
                f"it ends by its {quoted(header)}, give {table.column_option('due', header)}."
            )


def _may_order_routes(table: Table, header: str) -> bool:
    """Whether the column counts each spotter's jobs, so that a plan read from here goes by it."""
    if keyword(header) not in WORDS_FOR_ORDER or not table.has_values("spotter"):
        return False
    counts = set(map(str, range(1, len(table) + 1)))
    return set(table.column_texts(table.headers.index(header))) <= {"", *counts}


def _numbered(table: Table) -> Table:
    advice = f"See {table.column_option('id')}."
    table.note(f"no column holds job ids, so the jobs are numbered from 1. {advice}")
    return table.with_first_columns({"id": [str(number + 1) for number in range(len(table))]})


def _note_repeated_rows(table: Table, first_column: int) -> None:
    """Note rows that are the same. Without ids, no fault would show them."""
    first_of: dict[tuple[str, ...], int] = {}
    repeats = [
        f"{first} and {number}"
        for number, row in zip(table.numbers, table.rows, strict=True)
        if (first := first_of.setdefault(tuple(row[first_column:]), number)) != number
    ]
    if repeats:
        table.note(f"rows {first_few(repeats)} are the same, and each is planned.")


def _ids_left_out(whole: Table, kept: Table, are_appointments: bool) -> frozenset[str]:
    columns = whole.matches.get("id") or whole.matches.get("trailer")
    if len(kept) == len(whole) or not columns:
        return frozenset()
    numbers = set(kept.numbers)
    rows = (
        row for number, row in zip(whole.numbers, whole.rows, strict=True) if number not in numbers
    )
    names = {clean(row[columns[0]]) for row in rows} - {""}
    endings = ("", "-in", "-out") if are_appointments else ("",)
    return frozenset(name + ending for name in names for ending in endings)
