"""A table of spotters, each with the time and the place at which it is free."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from yardplan.files.cells import folded
from yardplan.files.companions.companion_table import read_table
from yardplan.files.findings import first_few, quoted
from yardplan.files.formats.sources import Source
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.headers import shown_headers
from yardplan.files.tables.numbers import Floats, column_numbers, within
from yardplan.files.tables.table import Table
from yardplan.files.travel.drives import UNKNOWN
from yardplan.files.units import LONGEST_TIME, SECONDS_IN
from yardplan.files.vocabulary import SPOTTERS
from yardplan.model import MAX_SPOTTERS, InputError, Spotter


def read_spotters(source: Source, loaded: LoadedDay) -> tuple[Spotter, ...]:
    """Read a name, and optionally a time and a location, for each spotter."""
    table = read_table(source, "spotters", SPOTTERS, loaded)
    table.require("spotter")
    check_limit(table.name, len(table), MAX_SPOTTERS, "spotters")
    names = table.names("spotter")
    table.reject_repeats("spotter", list(map(folded, names)), "is in row {} too")
    _note_unused_columns(table)
    available = _available(table, loaded)
    locations = _locations(table, loaded, available)
    table.reading.raise_faults()
    return tuple(
        Spotter(name, None if math.isnan(time) else time, location)
        for name, time, location in zip(names, available.tolist(), locations, strict=True)
    )


def find_spotters(names: Sequence[str], known: Sequence[str], flag: str) -> list[str]:
    """The spotters that were named with `flag`, in the spelling of those that are `known`."""
    spelling = {folded(name): name for name in known}
    if unknown := [name for name in names if folded(name) not in spelling]:
        raise InputError(
            f"{flag}: the plan has no spotter {first_few(map(quoted, unknown))}; "
            f"it has {first_few(map(quoted, known))}"
        )
    return [spelling[folded(name)] for name in names]


def _note_unused_columns(table: Table) -> None:
    """Both columns are optional, so one under an unknown header would otherwise pass unseen."""
    unused = table.unused_headers()
    lacking = [meaning for meaning in ("available", "location") if meaning not in table]
    if lacking and unused:
        table.note(f"{shown_headers(unused)} is not used. See --column {lacking[0]}=HEADER.")
    if table.has_values("until"):
        table.note("a spotter's end of shift is not used; a plan may run past it.")


def _available(table: Table, loaded: LoadedDay) -> Floats:
    if not table.has_values("available"):
        return np.full(len(table), np.nan)
    clock = loaded.clock
    if clock.is_plain and (unit := table.unit("available")) in SECONDS_IN:
        clock = replace(clock, unit=SECONDS_IN[unit or ""])

    def parse(text: str, mark: str) -> float:
        return clock.read(text, mark) if text else math.nan

    seconds = column_numbers(table, "available", parse, unit=None)
    remarks = [clock.remark(time) for time in seconds.tolist()]
    for remark in filter(None, dict.fromkeys(remarks)):
        rows = table.row_list([row for row, own in enumerate(remarks) if own == remark])
        table.note(f"the time in {rows} is read as {remark}.")
    return within(table, "available", seconds, LONGEST_TIME)


def _locations(table: Table, loaded: LoadedDay, available: Floats) -> list[str | int | None]:
    if "location" not in table:
        return [None] * len(table)
    texts, network = table.texts("location"), loaded.places
    if network is None:
        return [text or None for text in texts]
    rows = network.rows_of(np.array([network.drives.find(text) for text in texts], dtype=np.intp))
    placed = np.array([bool(text) for text in texts], dtype=bool)
    unknown = np.flatnonzero(placed & (rows == UNKNOWN)).tolist()
    table.reject(unknown, "location", f"is not among the places read from {network.drives.name}")
    placed &= rows != UNKNOWN
    free = np.where(np.isnan(available), loaded.problem.horizon_start, available)
    network.check_pairs(table, rows[placed], free[placed], loaded.problem.start, jobs=False)
    names = network.names
    return [
        (names[row] if network.by_location else row) if known else None
        for row, known in zip(rows.tolist(), placed.tolist(), strict=True)
    ]
