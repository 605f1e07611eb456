"""Drives given pair by pair, as a list or as a matrix."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from yardplan.files.cells import clean_all
from yardplan.files.clock import Clock
from yardplan.files.drives import Drives, Places, number_places
from yardplan.files.durations import duration_parser
from yardplan.files.headers import parse_header
from yardplan.files.numbers import Floats, looks_like_number, parse_number, read_numbers, scaled
from yardplan.files.reading import quoted
from yardplan.files.speeds import stated_speed
from yardplan.files.tables import Table
from yardplan.files.units import METRES_IN, SECONDS_IN
from yardplan.model import InputError

_NO_ROUTE = frozenset({"inf", "+inf", "infinity", "∞", "no route"})
_NOT_GIVEN = frozenset({"", "-", "\u2013", "\u2014"})
_CELLS_SAMPLED = 1000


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
    table.require(meaning)
    column = table.position(meaning)
    places, (sources, targets) = number_places(table.names("from"), table.names("to"))

    def reject(row: int, reason: str) -> None:
        table.reject_cell(row, column, reason)

    values, unitless = _read_values(table, table.cells(meaning), table.headers[column], reject)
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
    size = len(table.headers)
    by_position = size == len(table) + 1 and all(map(_is_drive, table.headers))
    by_position &= not _repeats_header(table)
    if by_position:
        table = _with_labels(table)
    elif size < 2:
        raise InputError(
            f"{table.name}: this is not a travel table; it needs the columns from, to and seconds, "
            "or the names of places along its first row and column"
        )
    labels = clean_all([row[0] for row in table.rows])
    columns = [column for column, header in enumerate(table.headers) if column and header]
    places, (sources, targets) = number_places(labels, [table.headers[c] for c in columns])
    _check_labels(table, labels, sources, targets, places)

    def reject(index: int, reason: str) -> None:
        table.reject_cell(index // len(columns), columns[index % len(columns)], reason)

    cells = [row[column] for row in table.rows for column in columns]
    values, unitless = _read_values(table, cells, table.headers[0], reject)
    sources, targets = sources.repeat(len(columns)), np.tile(targets, len(table))
    pairs = _Pairs(table, len(places), sources, targets, values, unitless)
    return Drives(table.name, places, pairs.between, by_position=by_position)


def _is_drive(text: str) -> bool:
    return looks_like_number(text) or text.casefold() in _NO_ROUTE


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


def _read_values(
    table: Table, cells: list[str], header: str, reject: Callable[[int, str], None]
) -> tuple[Floats, str | None]:
    """The drives in seconds; or, with an example, as bare numbers if no unit is stated."""
    key, written = parse_header(header)
    stated = table.reading.options.travel_unit
    unit = stated or written
    scale: float | None
    # In "time_m" the m is minutes; anywhere else it is metres.
    if unit in METRES_IN and not (unit == "m" and key.endswith(("time", "duration"))):
        parse, scale = _length_parser(METRES_IN[unit] / stated_speed(table))
        unitless = None
    elif stated is None and key in ("distance", "dist", "length"):
        raise InputError(
            f"{table.name}: distances need a unit; give --travel-unit metres, feet, km or miles"
        )
    else:
        unitless = None if unit in SECONDS_IN else _bare_example(cells)
        known = SECONDS_IN.get(unit or "", 1.0 if unitless else None)
        parse, scale = duration_parser(known, table.name, "--travel-unit"), known

    def parse_drive(text: str, mark: str) -> float:
        if text.casefold() in _NO_ROUTE:
            return math.inf
        if text in _NOT_GIVEN:
            return math.nan
        return parse_number(text, mark) if unitless else parse(text, mark)

    values = read_numbers(table, cells, reject, parse_drive, scale)
    for index in np.flatnonzero(values < 0).tolist():
        reject(index, "is negative")
    return values, unitless


def _length_parser(seconds_each: float) -> tuple[Callable[[str, str], float], float]:
    return lambda text, mark: round(parse_number(text, mark) * seconds_each, 6), seconds_each


def _bare_example(cells: list[str]) -> str | None:
    """A cell that is only a number. A bare 0 tells nothing, as it needs no unit."""
    texts = clean_all(cells[:_CELLS_SAMPLED])
    bare = [text for text in texts if looks_like_number(text)]
    if any(text.strip("0.,") for text in bare) or len(bare) == len(texts):
        return max(bare, key=len, default=None)
    return None
