"""How long jobs last: by a column, by an option, or by the drive."""

import math
import re
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from yardplan.files.jobs.job_places import JobPlaces
from yardplan.files.options import ReadOptions
from yardplan.files.tables.durations import duration_parser, parse_duration
from yardplan.files.tables.numbers import Floats, column_numbers, within
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.time_columns import Timeline
from yardplan.files.travel.drives import UNKNOWN, Drives, Places
from yardplan.files.units import HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.model import InputError, Problem, in_millis
from yardplan.model.faults import option
from yardplan.terminal.appointments import loaded_seconds

MoveRule: TypeAlias = Callable[[Places, Places], Floats]
"""The seconds of moves from origins to destinations, which are rows of the table of drives."""

_WITHOUT_UNIT = re.compile(r"[-+\d., eE]*\d|-?\d+:\d\d")
_UNDER_AN_HOUR = re.compile(r"0?0:[0-5]\d")


def read_durations(
    table: Table,
    timeline: Timeline,
    meaning: str = "duration",
    *,
    optional: bool = False,
    signed: bool = False,
) -> Floats:
    """A column of lengths of time, in seconds. If it is `optional`, an empty cell gives NaN."""
    header = table.header(meaning)
    unit = duration_unit(table, table.unit(meaning), timeline.clock, table.texts(meaning))
    if unit is None and all(map(_UNDER_AN_HOUR.fullmatch, filter(None, table.texts(meaning)))):
        unit = HOUR  # read as m:ss, every job would last under a minute
        table.note(f"the column {header!r} is read as hours and minutes.")
    parse_length = duration_parser(
        unit, f"{table.name}, column {header!r}", option("duration_unit")
    )

    def parse(text: str, mark: str) -> float:
        return math.nan if optional and not text else parse_length(text, mark)

    seconds = column_numbers(table, meaning, parse, unit)
    if not signed:
        table.reject(np.flatnonzero(seconds < 0).tolist(), meaning, "is negative", remedy="mend it")
        seconds = np.where(seconds < 0, np.nan, seconds)
    return within(table, meaning, seconds, LONGEST_TIME)


def duration_unit(
    table: Table, written: str | None, clock: Clock, texts: Iterable[str]
) -> float | None:
    """The seconds in a duration of 1: by the option, the header, or the unit of plain times."""
    if table.reading.options.duration_unit and any(map(_WITHOUT_UNIT.fullmatch, texts)):
        table.reading.obeyed.add("duration_unit")
    named = table.reading.options.duration_unit or written
    return SECONDS_IN.get(named or "", clock.unit if clock.is_plain else None)


def lasts_its_drive(options: ReadOptions) -> bool:
    """Whether the user has said that the travel file tells how long each job lasts."""
    return str(options.move_time).strip().lower() == "travel"


def stated_move_time(table: Table) -> float | None:
    """The seconds that the user gave for every move, if any."""
    options = table.reading.options
    if options.move_time is None or lasts_its_drive(options):
        return None
    table.reading.obeyed.add("move_time")
    return parse_duration(options.move_time, option("move_time"))


def check_move_time_unused(table: Table, meaning: str) -> None:
    """Object to a move time that a column overrules. A plan may keep its first file's options."""
    if table.reading.options.move_time is None or table.is_plan:
        return
    text = (
        f"{option('move_time')} is not used, as the column {table.header(meaning)!r} tells how "
        f"long each job lasts. To use it, give {table.column_option(meaning, '')}"
    )
    if stated_move_time(table) is None:
        raise InputError(f"{table.name}: {text}")
    table.note(text)


def move_seconds(table: Table, travel: Drives | float | None, timeline: Timeline) -> Floats | float:
    """The length of each move that has only a start or only an end."""
    if not len(table):
        return 0.0
    if table.has_values("duration"):
        check_move_time_unused(table, "duration")
        return read_durations(table, timeline)
    if (stated := stated_move_time(table)) is not None:
        return stated
    if lasts_its_drive(table.reading.options):
        return _drive_seconds(table, travel, timeline.clock)
    has_places = "from" in table and "to" in table
    if isinstance(travel, Drives) and travel.yard and has_places:
        origin, destination = travel.locate(table, "from"), travel.locate(table, "to")
        table.note(f"each move lasts as long as it takes in {travel.name}.")
        seconds = travel.yard.move_seconds(origin.clip(0), destination.clip(0))
        return np.where((origin == UNKNOWN) | (destination == UNKNOWN), np.nan, seconds)
    lacking = "end" if table.has_values("start") else "start"
    by_drive = f", or {option('move_time', 'travel')} if each lasts as long as its drive"
    by_stay = f", or {option('stay', '90min')} if each row is a stay at its door"
    other = by_drive if has_places else by_stay if "door" in table else ""
    raise InputError(
        f"{table.name}: no column gives the {lacking} or the duration of a job; name one with "
        f"{table.column_option(lacking)} or {table.column_option('duration')}, or give a length "
        f"like {option('move_time', '5min')}{other}"
    )


def move_rule(
    table: Table, problem: Problem, places: JobPlaces, has_appointments: bool
) -> MoveRule | None:
    """The rule that gave the jobs their lengths, if they follow one.

    The options tell it for appointments. Rows of moves may give their own lengths, and a plan may
    be read without the options of its first file, so there the lengths must bear the rule out.
    """
    empty: MoveRule = in_millis(problem).travel.seconds
    yard = places.drives.yard

    def loaded(origin: Places, destination: Places) -> Floats:
        if yard is None:
            return loaded_seconds(empty(origin, destination))
        return yard.move_seconds(origin, destination)

    rules: list[MoveRule] = [loaded, empty]
    if lasts_its_drive(table.reading.options):
        return empty
    if (stated := stated_move_time(table)) is not None:
        rules = [
            lambda origin, destination: np.full(np.broadcast(origin, destination).shape, stated)
        ]
    if has_appointments and not table.is_plan:
        return rules[0]
    lengths = problem.end - problem.start
    for rule in rules:
        if 2 * np.isclose(rule(places.origin, places.destination), lengths).sum() >= len(lengths):
            return rule
    return None


def _drive_seconds(table: Table, travel: Drives | float | None, clock: Clock) -> Floats | float:
    if not isinstance(travel, Drives):
        return travel or 0.0
    table.require("from", "to")
    origin, destination = travel.locate(table, "from"), travel.locate(table, "to")
    seconds = travel.seconds(origin, destination, clock)
    closed = ~np.isfinite(seconds) & (origin != UNKNOWN) & (destination != UNKNOWN)
    table.reject(
        np.flatnonzero(closed).tolist(),
        "to",
        f"has no drive from the job's {table.header('from')!r} in {travel.name}",
        remedy=f"add it, or give {option('both_ways', True)} if it is as long as the drive back",
    )
    return np.where(np.isfinite(seconds), seconds, np.nan)
