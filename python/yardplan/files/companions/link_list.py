"""A table of links to forbid or to force."""

from yardplan.files.companions.companion_table import (
    job_positions,
    note_unused_columns,
    read_table,
    without_cancelled,
)
from yardplan.files.formats.sources import Source
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.vocabulary import LINKS


def read_links(source: Source, loaded: LoadedDay) -> list[tuple[int, int]]:
    """Read pairs of job ids, the job `before` and the one directly `after`, as positions."""
    table = read_table(source, "links", LINKS, loaded)
    table.require("before", "after")
    note_unused_columns(table, [table.position("before"), table.position("after")])
    if not len(table):
        table.note("it lists no link.")
    table = without_cancelled(table, loaded, "before", "after")
    before, after = (job_positions(table, meaning, loaded) for meaning in ("before", "after"))
    table.reading.raise_faults()
    return list(zip(before, after, strict=True))
