"""The cells of a travel table: times or distances, in a unit that may not be stated."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from yardplan.files.cells import clean_all
from yardplan.files.findings import quoted
from yardplan.files.tables.durations import duration_parser, duration_seconds
from yardplan.files.tables.headers import parse_header
from yardplan.files.tables.numbers import Floats, looks_like_number, parse_number, read_numbers
from yardplan.files.tables.table import Table
from yardplan.files.travel.speeds import note_needless_speed, stated_speed
from yardplan.files.units import HOUR, METRES_IN, SECONDS_IN
from yardplan.model import InputError
from yardplan.model.faults import option

_NO_ROUTE = frozenset({"inf", "+inf", "infinity", "∞", "no route"})
NOT_GIVEN = frozenset({"", "-", "--", "\u2013", "\u2014", "N/A", "n/a", "NA", "NULL"})
_CELLS_SAMPLED = 1000


def is_drive(text: str) -> bool:
    """Whether the text is a number, or says that there is no route."""
    return looks_like_number(text) or text.casefold() in _NO_ROUTE


def is_drive_or_duration(text: str) -> bool:
    """Whether the text is a drive, also where it has a unit, as in "2 min"."""
    for mark in ".,":
        with suppress(ValueError):
            return duration_seconds(text, mark, HOUR) is not None
    return is_drive(text)


def read_drives(
    table: Table, cells: list[str], header: str, reject: Callable[[int, str], None]
) -> tuple[Floats, str | None]:
    """The drives in seconds; or, with an example, as bare numbers if no unit is stated."""
    key, written = parse_header(header)
    stated = table.reading.options.travel_unit
    unit = stated or written
    scale: float | None
    if stated and written and not _is_same_unit(stated, written):
        table.note(f"{option('travel_unit', stated)} overrules the unit in {quoted(header)}.")
    # In "time_m" the m is minutes; anywhere else it is metres.
    if unit in METRES_IN and not (unit == "m" and key.endswith(("time", "duration"))):
        parse, scale = _length_parser(
            METRES_IN[unit] / stated_speed(table.name, table.reading.options)
        )
        unitless = None
    elif stated is None and key in ("distance", "dist", "length"):
        raise InputError(
            f"{table.name}: distances need a unit; "
            f"give {option('travel_unit')} metres, feet, km or miles"
        )
    else:
        note_needless_speed(table.name, table.reading)
        unitless = None if unit in SECONDS_IN else _bare_example(cells)
        known = SECONDS_IN.get(unit or "", 1.0 if unitless else None)
        parse, scale = duration_parser(known, table.name, option("travel_unit")), known

    def parse_drive(text: str, mark: str) -> float:
        if text.casefold() in _NO_ROUTE:
            return math.inf
        if text in NOT_GIVEN:
            return math.nan
        return parse_number(text, mark) if unitless else parse(text, mark)

    rejected: list[int] = []

    def reject_drive(index: int, reason: str) -> None:
        rejected.append(index)
        reject(index, reason)

    values = read_numbers(table, cells, reject_drive, parse_drive, scale)
    for index in np.flatnonzero(values < 0).tolist():
        reject_drive(index, "is negative; write inf where there is no route")
    values[rejected] = math.inf  # so that they are not reported as missing too
    return values, unitless


def _is_same_unit(one: str, other: str) -> bool:
    return any(one in sizes and sizes[one] == sizes.get(other) for sizes in (SECONDS_IN, METRES_IN))


def _length_parser(seconds_each: float) -> tuple[Callable[[str, str], float], float]:
    return lambda text, mark: round(parse_number(text, mark) * seconds_each, 6), seconds_each


def _bare_example(cells: list[str]) -> str | None:
    """A cell that is only a number. A bare 0 tells nothing, as it needs no unit."""
    texts = clean_all(cells[:_CELLS_SAMPLED])
    bare = [text for text in texts if looks_like_number(text)]
    if any(text.strip("0.,") for text in bare) or len(bare) == len(texts):
        return max(bare, key=len, default=None)
    return None
