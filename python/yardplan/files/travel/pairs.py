"""Drives given pair by pair, as a list or as a matrix."""

import re
from dataclasses import dataclass, replace
from itertools import chain, permutations

import numpy as np

from yardplan.files.cells import clean, clean_all, folded, is_blank
from yardplan.files.findings import Reading, counted, quoted
from yardplan.files.tables.headers import shown_headers, stated_for
from yardplan.files.tables.numbers import Floats, scaled
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.travel.drive_cells import NOT_GIVEN, is_drive, is_drive_or_duration, read_drives
from yardplan.files.travel.drives import Drives, Places, number_places
from yardplan.files.units import METRES_IN
from yardplan.model import InputError
from yardplan.model.faults import Message, option

_SMALLEST_HALF = 3
_TO_THEN_FROM = re.compile(r"(?:to|destination) ?[\\/] ?(?:from|origin)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Pairs:
    """Drives from `sources` to `targets`.

    `values` are seconds, unless `unitless` holds one of them as written. Then they are in the unit
    of the jobs' times.
    """

    name: str
    reading: Reading
    places: int
    sources: Places
    targets: Places
    values: Floats
    unitless: str | None

    def between(self, kept: Places, clock: Clock) -> Floats:
        """See `Drives.between`."""
        self.reading.obeyed.update(["both_ways", "missing_no_route"])
        new_number = np.full(self.places, -1)
        new_number[kept] = np.arange(len(kept))
        sources, targets = new_number[self.sources], new_number[self.targets]
        wanted = (sources >= 0) & (targets >= 0) & ~np.isnan(self.values)
        sources, targets = sources[wanted], targets[wanted]
        seconds = scaled(self.values[wanted], self._unit(clock))
        drives = np.full((len(kept), len(kept)), np.nan)
        np.fill_diagonal(drives, 0)
        if self.reading.options.by_zone and not seconds[sources == targets].any():
            self.reading.note(
                f"{self.name}: a drive within a zone takes no time. "
                "To change that, give each zone a drive to itself."
            )
        if self.reading.options.both_ways:
            drives[targets, sources] = seconds
        drives[sources, targets] = seconds
        return drives

    def _unit(self, clock: Clock) -> float:
        if self.unitless is None:
            return 1.0
        if not clock.is_plain or clock.unit is None:
            raise InputError(
                f"{self.name}: drives like {quoted(self.unitless)} have no unit; give "
                f"{option('travel_unit')} seconds, minutes, metres or feet, "
                "or put the unit in the header"
            )
        self.reading.note(
            f"{self.name}: the drives are read in the jobs' unit. "
            f"If wrong, give {option('travel_unit')}."
        )
        return clock.unit


def read_list(table: Table) -> Drives:
    """Read rows of from, to and a time or a distance."""
    meaning = _measure(table)
    table.require("from", "to", meaning)
    column = table.position(meaning)
    places, (sources, targets) = number_places(table.names("from"), table.names("to"))

    def reject(row: int, reason: str) -> None:
        table.reject_cell(row, column, reason)

    values, unitless = read_drives(table, table.cells(meaning), table.headers[column], reject)
    values = _settle_repeats(table, column, sources * len(places) + targets, values)
    pairs = Pairs(table.name, table.reading, len(places), sources, targets, values, unitless)
    return Drives(table.name, places, pairs.between)


def _measure(table: Table) -> str:
    """Of a time and a distance, the time counts, unless an option asks for the distance."""
    options = table.reading.options
    is_named = options.columns.get("travel.distance") and not options.columns.get("travel.travel")
    by_length = is_named or options.speed is not None or options.travel_unit in METRES_IN
    return "distance" if "distance" in table and (by_length or "travel" not in table) else "travel"


def _settle_repeats(table: Table, column: int, pairs: Places, values: Floats) -> Floats:
    """Give all rows of a pair one value, by the user's rule. Without one, they must agree."""
    rows = np.flatnonzero(~np.isnan(values))
    _, firsts, groups = np.unique(pairs[rows], return_index=True, return_inverse=True)
    given, first_rows = values[rows], rows[firsts][groups]
    differs = given != values[first_rows]
    rule = table.reading.options.repeated_pairs
    table.reading.obeyed.add("repeated_pairs")
    if rule is None:
        remedy = f"keep one, or give {option('repeated_pairs', 'shortest')}, longest or mean"
        for row, first in zip(rows[differs].tolist(), first_rows[differs].tolist(), strict=True):
            reason = f"differs from row {table.numbers[first]}, which has the same pair"
            table.reject_cell(row, column, reason, kind="repeated pair", remedy=remedy)
    if rule is None or not differs.any():
        return values
    if rule == "mean":
        chosen = np.round(np.bincount(groups, given) / np.bincount(groups), 6)
    else:
        chosen = given[firsts]
        (np.minimum if rule == "shortest" else np.maximum).at(chosen, groups, given)
    repeated = counted(len(np.unique(groups[differs])), "pair")
    table.note(f"the {rule} drive counts for {repeated} with several.")
    settled = values.copy()
    settled[rows] = chosen[groups]
    return settled


def read_matrix(table: Table) -> Drives:
    """Read a matrix whose first column names where drives begin, and its header where they end."""
    table = _labels_first(table)
    size = len(table.headers)
    by_position = size == len(table) + 1 and all(map(is_drive, table.headers))
    by_position = by_position and not _repeats_header(table)
    if by_position:
        table = _with_labels(table)
    labels = clean_all([row[0] for row in table.rows])
    names = set(map(folded, labels))
    is_list = len(names) < len(labels) and names.isdisjoint(map(folded, table.headers))
    if len(table.headers) < 2 or is_list:
        raise _no_travel_table(table)
    columns = [column for column, header in enumerate(table.headers) if column and header]
    for column in [column for column in columns if _holds_remarks(table, column, names)]:
        table.note(f"the column {quoted(table.headers[column])} holds no drives, and is skipped.")
        columns.remove(column)
    places, (sources, targets) = number_places(labels, [table.headers[c] for c in columns])
    _check_labels(table, labels, sources, targets, places)

    def reject(index: int, reason: str) -> None:
        table.reject_cell(index // len(columns), columns[index % len(columns)], reason)

    cells = [row[column] for row in table.rows for column in columns]
    sources, targets = sources.repeat(len(columns)), np.tile(targets, len(table))
    for index in np.flatnonzero(sources == targets).tolist():
        if folded(cells[index]) == "x":  # people cross out the diagonal
            cells[index] = ""
    values, unitless = read_drives(table, cells, table.headers[0], reject)
    if not by_position:
        values = _without_zero_half(table, sources, targets, values)
        sources, targets = _as_corner_says(table, sources, targets)
    pairs = Pairs(table.name, table.reading, len(places), sources, targets, values, unitless)
    return Drives(table.name, places, pairs.between, by_position=by_position)


def _without_zero_half(table: Table, sources: Places, targets: Places, values: Floats) -> Floats:
    """A chart of one direction may fill its other half with zeros, which are no drives."""
    for half, other in permutations([sources < targets, sources > targets]):
        if half.sum() < _SMALLEST_HALF or values[half].any() or not (values[other] > 0).all():
            continue
        if table.reading.options.both_ways:
            table.note("one half of the matrix is all 0, and takes the drives of the other.")
            return np.where(half, np.nan, values)
        table.note(
            "one half of the matrix is all 0, so those drives take no time. "
            f"If they are as long as the drives back, give {option('both_ways', True)}."
        )
    return values


def _as_corner_says(table: Table, sources: Places, targets: Places) -> tuple[Places, Places]:
    """A corner like "To \\ From" says that the rows are where drives end."""
    corner = table.headers[0]
    if not _TO_THEN_FROM.match(corner):
        return sources, targets
    if "\\" not in corner:
        table.note(f"the rows are read as where drives begin, though the corner is {corner!r}.")
        return sources, targets
    table.note("the columns are where drives begin, as the corner of the matrix says.")
    return targets, sources


def _labels_first(table: Table) -> Table:
    """Drop an empty margin on the left, and bring a column that names places to the front."""
    columns = list(range(len(table.headers)))
    while len(columns) > 1 and is_blank([row[columns[0]] for row in [table.headers, *table.rows]]):
        del columns[0]
    names = {header for header in table.headers if header and not is_drive(header)}
    labelling = (c for c in columns if table.rows and all(row[c] in names for row in table.rows))
    is_named = stated_for(table.topic, table.reading.options.columns).get("place")
    first = (
        table.position("place") if is_named and "place" in table else next(labelling, columns[0])
    )
    if first == 0:
        return table
    columns = [first, *(column for column in columns if column != first)]
    headers, *rows = ([row[c] for c in columns] for row in [table.headers, *table.rows])
    return replace(table, headers=headers, rows=rows)


def _no_travel_table(table: Table) -> InputError:
    return InputError(
        f"{table.name}: this is not a travel table; it needs the columns from, to and seconds, or "
        "the names of places along its first row and column. Name them among "
        f"{shown_headers(table.headers)} with {table.column_option('from')}, "
        f"{table.column_option('to')} and {table.column_option('travel')}"
    )


def _holds_remarks(table: Table, column: int, places: set[str]) -> bool:
    """Whether a column has text, and no drives. An address begins with digits, as a drive does."""
    filled = (text for row in table.rows if (text := clean(row[column])) not in NOT_GIVEN)
    texts = chain([next(filled, "0")], filled)
    if folded(table.headers[column]) in places:
        return not any(text[0].isdigit() or is_drive(text) for text in texts)
    return not any(map(is_drive_or_duration, texts))


def _repeats_header(table: Table) -> bool:
    """Whether the first column repeats the header, as labels do.

    So does that of a symmetric matrix without labels, but its corner equals its diagonal.
    """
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
            remedy = "give each row a place of its own"
            table.reject_cell(row, 0, "heads an earlier row too", remedy=remedy)
        seen.add(place)
    for place in np.flatnonzero(np.bincount(targets) > 1).tolist():
        text = f"{table.name}: {quoted(places[place])} heads two columns"
        table.reading.fault(Message(text, kind=(table.name, "twice"), remedy="keep one of them"))
