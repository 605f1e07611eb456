"""What the files that accompany the jobs share: their options, and naming jobs by id."""

from collections.abc import Callable, Collection

from yardplan.files.cells import clean
from yardplan.files.formats.sources import Source, open_source
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.headers import shown_headers
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.travel.drives import UNKNOWN
from yardplan.files.vocabulary import Vocabulary


def read_table(
    source: Source,
    topic: str,
    vocabulary: Vocabulary,
    loaded: LoadedDay,
    on_note: Callable[[str], object] | None = None,
) -> Table:
    """Read a further table of the same day, under the options of its jobs.

    It has a Reading of its own, so that one file's faults never surface with another's.
    """
    reading = loaded.reading.for_another_file(on_note)
    grid = read_grid(open_source(source, topic, reading), topic, [vocabulary], reading)
    return find_table(grid, vocabulary, reading)


def note_unused_columns(table: Table, used: Collection[int], advice: str = "") -> None:
    """Name each other column that holds anything, as it may be meant as a rule."""
    unused = [
        header
        for column, header in enumerate(table.headers)
        if header and column not in used and any(clean(row[column]) for row in table.rows)
    ]
    if unused:
        verb = "is" if len(unused) == 1 else "are"
        table.note(f"{shown_headers(unused)} {verb} not used. {advice}".rstrip())


def without_cancelled(table: Table, loaded: LoadedDay, *meanings: str) -> Table:
    """Skip the rows that name a job which the jobs file has cancelled."""
    gone = loaded.cancelled.difference(loaded.problem.ids)
    rows = {row for m in meanings for row, name in enumerate(table.texts(m)) if name in gone}
    return table.without(sorted(rows), "cancelled job")


def job_positions(table: Table, meaning: str, loaded: LoadedDay) -> list[int]:
    """The position of the job that each row names. One that is unknown is rejected."""
    position_of = {name: position for position, name in enumerate(loaded.problem.ids)}
    positions = [position_of.get(name, UNKNOWN) for name in table.texts(meaning)]
    unknown = (row for row, position in enumerate(positions) if position == UNKNOWN)
    table.reject(unknown, meaning, f"is not a job of {loaded.name}")
    return positions
