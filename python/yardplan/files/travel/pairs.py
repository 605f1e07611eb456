"""Drives given pair by pair, as a list or as a matrix."""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from yardplan.files.cells import clean, clean_all, is_blank
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import Floats, scaled
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.travel.drive_cells import NOT_GIVEN, is_drive, read_drives
from yardplan.files.travel.drives import Drives, Places, number_places
from yardplan.files.units import METRES_IN
from yardplan.model import InputError


@dataclass(frozen=True)
class _Pairs:
    """`values` are seconds, unless `unitless` names them: then the jobs' clock gives the unit."""

    table: Table
    places: int
    sources: Places
    targets: Places
    values: Floats
    unitless: str | None

    def between(self, kept: Places, clock: Clock) -> Floats:
        new_number = np.full(self.places, -1)
        new_number[kept] = np.arange(len(kept))
        sources, targets = new_number[self.sources], new_number[self.targets]
        wanted = (sources >= 0) & (targets >= 0) & ~np.isnan(self.values)
        sources, targets = sources[wanted], targets[wanted]
        seconds = scaled(self.values[wanted], self._unit(clock))
        drives = np.full((len(kept), len(kept)), np.nan)
        np.fill_diagonal(drives, 0)
        if self.table.reading.options.both_ways:
            drives[targets, sources] = seconds
        drives[sources, targets] = seconds
        return drives

    def _unit(self, clock: Clock) -> float:
        if self.unitless is None:
            return 1.0
        if not clock.is_plain or clock.unit is None:
            raise InputError(
                f"{self.table.name}: drives like {quoted(self.unitless)} have no unit; give "
                "--travel-unit seconds, minutes, metres or feet, or put the unit in the header"
            )
        self.table.note("the drives are read in the jobs' unit. If wrong, give --travel-unit.")
        return clock.unit


def read_list(table: Table) -> Drives:
    """Read rows of from, to and a time or a distance."""
    by_length = table.reading.options.travel_unit in METRES_IN or "travel" not in table
    meaning = "distance" if by_length and "distance" in table else "travel"
    table.require("from", "to", meaning)
    column = table.position(meaning)
    places, (sources, targets) = number_places(table.names("from"), table.names("to"))

    def reject(row: int, reason: str) -> None:
        table.reject_cell(row, column, reason)

    values, unitless = read_drives(table, table.cells(meaning), table.headers[column], reject)
    order = np.lexsort((np.isnan(values), targets, sources))
    earlier, later = order[:-1], order[1:]
    clashes = (sources[earlier] == sources[later]) & (targets[earlier] == targets[later])
    clashes &= (values[earlier] != values[later]) & ~np.isnan(values[later])
    for one, other in zip(earlier[clashes].tolist(), later[clashes].tolist(), strict=True):
        reject(other, f"differs from row {table.numbers[one]}, which has the same pair")
    pairs = _Pairs(table, len(places), sources, targets, values, unitless)
    return Drives(table.name, places, pairs.between)


def read_matrix(table: Table) -> Drives:
    """Read a matrix whose first column names where drives begin, and its header where they end."""
    table = _labels_first(table)
    size = len(table.headers)
    by_position = size == len(table) + 1 and all(map(is_drive, table.headers))
    by_position = by_position and not _repeats_header(table)
    if by_position:
        table = _with_labels(table)
    elif size < 2:
        raise InputError(
            f"{table.name}: this is not a travel table; it needs the columns from, to and seconds, "
            "or the names of places along its first row and column"
        )
    labels = clean_all([row[0] for row in table.rows])
    columns = [column for column, header in enumerate(table.headers) if column and header]
    for column in [column for column in columns if _holds_remarks(table, column)]:
        table.note(f"the column {quoted(table.headers[column])} holds no drives, and is skipped.")
        columns.remove(column)
    places, (sources, targets) = number_places(labels, [table.headers[c] for c in columns])
    _check_labels(table, labels, sources, targets, places)

    def reject(index: int, reason: str) -> None:
        table.reject_cell(index // len(columns), columns[index % len(columns)], reason)

    cells = [row[column] for row in table.rows for column in columns]
    values, unitless = read_drives(table, cells, table.headers[0], reject)
    sources, targets = sources.repeat(len(columns)), np.tile(targets, len(table))
    pairs = _Pairs(table, len(places), sources, targets, values, unitless)
    return Drives(table.name, places, pairs.between, by_position=by_position)


def _labels_first(table: Table) -> Table:
    """Drop an empty margin on the left, and bring a column that names places to the front."""
    columns = list(range(len(table.headers)))
    while len(columns) > 1 and is_blank([row[columns[0]] for row in [table.headers, *table.rows]]):
        del columns[0]
    names = {header for header in table.headers if header and not is_drive(header)}
    labelling = (c for c in columns if table.rows and all(row[c] in names for row in table.rows))
    first = next(labelling, columns[0])
    if first == 0:
        return table
    columns = [first, *(column for column in columns if column != first)]
    headers, *rows = ([row[c] for c in columns] for row in [table.headers, *table.rows])
    return replace(table, headers=headers, rows=rows)


def _holds_remarks(table: Table, column: int) -> bool:
    """Whether a column has text, and nothing that begins like a drive."""
    texts = (text for row in table.rows if (text := clean(row[column])) not in NOT_GIVEN)
    first = next(texts, "0")
    return not any(text[0].isdigit() or is_drive(text) for text in chain([first], texts))


def _repeats_header(table: Table) -> bool:
    """Numbered places run down the first column too, but so does a symmetric matrix's first row."""
    labels = clean_all([row[0] for row in table.rows])
    diagonal = clean_all([row[n] for n, row in enumerate(table.rows, 1)])
    return labels == table.headers[1:] and table.headers[0] not in diagonal and len(labels) > 0


def _with_labels(table: Table) -> Table:
    """Number the rows and columns of a bare matrix, whose first row was taken for a header."""
    rows = [table.headers, *table.rows]
    return replace(
        table,
        headers=["", *(str(number + 1) for number in range(len(rows)))],
        rows=[[str(number), *row] for number, row in enumerate(rows, 1)],
        numbers=[table.numbers[0] - 1 if table.numbers else 1, *table.numbers],
    )


def _check_labels(
    table: Table, labels: list[str], sources: Places, targets: Places, places: list[str]
) -> None:
    seen: set[int] = set()
    for row, place in enumerate(sources.tolist()):
        if place in seen or not labels[row]:
            table.reject_cell(row, 0, "heads an earlier row too")
        seen.add(place)
    for place in np.flatnonzero(np.bincount(targets) > 1).tolist():
        table.reading.fault(f"{table.name}: {quoted(places[place])} heads two columns")
