"""Tells which form the user's travel takes, and reads it."""

import numbers
import re
from dataclasses import replace

from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Source, is_file, open_source
from yardplan.files.options import ReadOptions
from yardplan.files.tables.durations import parse_duration
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.travel.coordinates import read_coordinates
from yardplan.files.travel.drives import Drives
from yardplan.files.travel.pairs import read_list, read_matrix
from yardplan.files.travel.router_matrix import is_router_matrix, read_router_matrix
from yardplan.files.travel.speeds import note_needless_speed, stated_speed
from yardplan.files.travel.yard_file import is_yard_file, read_yard, yard_drives
from yardplan.files.units import SECONDS_IN
from yardplan.files.vocabulary import TRAVEL
from yardplan.model import InputError
from yardplan.model.faults import column_option, option
from yardplan.terminal import Yard

_LONGEST_CONSTANT = 30
_CONSTANT = re.compile(r"[+-]?([\d.,:]*\d(e[+-]?\d+)? ?[a-z]{0,7} ?){1,4}", re.IGNORECASE)


def read_travel(source: Source, reading: Reading) -> Drives | float:
    """Read a constant, a list or a matrix of drives, coordinates, or a yard file."""
    if source is None:
        raise InputError(
            f"the empty drives between jobs are not given; give {option('travel')} with one time "
            "for all (like 90s), a table of drives, a table of coordinates, or a yard file"
        )
    if _is_constant(source):
        return _constant(source, reading)
    reading.obeyed.add("by_zone")
    return replace(_drives(source, reading), by_zone=reading.options.by_zone)


def _constant(source: str | float, reading: Reading) -> float:
    options = reading.options
    name, unit = option("travel", str(source)), options.travel_unit or "seconds"
    if unit not in SECONDS_IN:
        raise InputError(f"{name} must be a time, but {option('travel_unit')} is {unit}")
    if options.travel_unit and re.search(r"[a-df-z]", str(source), re.IGNORECASE):
        reading.note(f"{option('travel_unit')} changes nothing, as {name} has its own unit.")
    note_needless_speed(name, reading)
    _refuse_columns(name, options)
    return parse_duration(source, option("travel"), SECONDS_IN[unit])


def _drives(source: Source, reading: Reading) -> Drives:
    if isinstance(source, Yard):
        return _yard_as_stated(yard_drives(source, "travel", source.location_names), reading)
    content = open_source(source, "travel", reading)
    if content.text is not None and is_yard_file(content.name, content.text):
        return _yard_as_stated(read_yard(content.text, content.name), reading)
    if content.part is None and is_router_matrix(content.objects):
        _refuse_columns(content.name, reading.options)
        return read_router_matrix(content.objects, content.name, reading)
    return _from_table(find_table(read_grid(content, "travel", [TRAVEL], reading), TRAVEL, reading))


def _from_table(table: Table) -> Drives:
    named = _named_meanings(table.reading.options)
    if not named.isdisjoint(["x", "y", "latitude", "longitude"]):
        return read_coordinates(table)
    if named - {"place"} or ("from" in table and "to" in table):
        return read_list(table)
    # Headers that also label rows mean a matrix, even if its places are called X and Y.
    labels = (label for row in table.rows for label in row[:2])
    if len(table.matches) < 2 or not set(table.headers[1:]).isdisjoint(labels):
        return read_matrix(table)
    return read_coordinates(table) if "x" in table or "latitude" in table else read_list(table)


def _named_meanings(options: ReadOptions) -> set[str]:
    """Those for which the user named a column of the travel file in particular."""
    named = (key.partition(".") for key, header in options.columns.items() if header)
    return {meaning for topic, _, meaning in named if topic == "travel" and meaning}


def _refuse_columns(name: str, options: ReadOptions) -> None:
    for meaning in sorted(_named_meanings(options)):
        named = column_option(f"travel.{meaning}", options.columns[f"travel.{meaning}"])
        raise InputError(f"{name}: is not a table, so {named} has no use; leave it out")


def _yard_as_stated(drives: Drives, reading: Reading) -> Drives:
    """A stated speed outranks the yard's own."""
    name, options = drives.name, reading.options
    _refuse_columns(name, options)
    if options.travel_unit not in (None, "metres", "seconds"):
        raise InputError(
            f"{name}: a yard is described in metres and seconds, "
            f"so {option('travel_unit', options.travel_unit)} cannot apply; leave it out"
        )
    if options.speed is None or drives.yard is None:
        return drives
    reading.note(f"{name}: {option('speed')} takes the place of the yard's empty_speed.")
    yard = replace(drives.yard, empty_speed=stated_speed(name, options))
    return yard_drives(yard, name, drives.places)


def _is_constant(source: Source) -> bool:
    if isinstance(source, str):
        is_time = len(source) < _LONGEST_CONSTANT and _CONSTANT.fullmatch(source.strip())
        return bool(is_time) and not is_file(source)
    return isinstance(source, numbers.Real)
