"""Tells which form the user's travel takes, and reads it."""

import numbers
import re

from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Source, is_file, open_source
from yardplan.files.tables.durations import parse_duration
from yardplan.files.tables.table import find_table, read_grid
from yardplan.files.travel.coordinates import read_coordinates
from yardplan.files.travel.drives import Drives
from yardplan.files.travel.pairs import read_list, read_matrix
from yardplan.files.travel.yard_file import is_yard_file, read_yard, yard_drives
from yardplan.files.units import SECONDS_IN
from yardplan.files.vocabulary import TRAVEL
from yardplan.model import InputError
from yardplan.terminal import Yard

_LONGEST_CONSTANT = 30
_CONSTANT = re.compile(r"[+-]?([\d.,:]*\d(e[+-]?\d+)? ?[a-z]{0,7} ?){1,4}", re.IGNORECASE)


def read_travel(source: Source, reading: Reading) -> Drives | float:
    """Read a constant, a list or a matrix of drives, coordinates, or a yard file."""
    if source is None:
        raise InputError(
            "the empty drives between jobs are not given; give --travel with one time for all "
            "(like 90s), a table of drives, a table of coordinates, or a yard file"
        )
    if isinstance(source, Yard):
        return yard_drives(source, "travel", source.location_names)
    if _is_constant(source):
        unit = reading.options.travel_unit or "seconds"
        if unit not in SECONDS_IN:
            raise InputError(f"--travel {source} must be a time, but --travel-unit is {unit}")
        return parse_duration(source, "--travel", SECONDS_IN[unit])
    content = open_source(source, "travel", reading)
    if content.text is not None and is_yard_file(content.name, content.text):
        return read_yard(content.text, content.name)
    grid = read_grid(content, "travel", [TRAVEL], reading)
    table = find_table(grid, TRAVEL, reading)
    if "from" in table and "to" in table:
        return read_list(table)
    # Places of a matrix may be called X and Y, but then they head its rows too.
    if len(table.matches) < 2 or not set(table.headers[1:]).isdisjoint(
        row[0] for row in table.rows
    ):
        return read_matrix(table)
    if "x" in table or "latitude" in table:
        return read_coordinates(table)
    return read_list(table)


def _is_constant(source: Source) -> bool:
    if isinstance(source, str):
        is_time = len(source) < _LONGEST_CONSTANT and _CONSTANT.fullmatch(source.strip())
        return bool(is_time) and not is_file(source)
    return isinstance(source, numbers.Real)
