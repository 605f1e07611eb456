"""A roster: the spotters, with their drivers' shifts, breaks, skills and starting places."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, product, starmap

import numpy as np

from yardplan.files.cells import folded
from yardplan.files.companions.companion_table import note_unused_columns, read_table
from yardplan.files.companions.roster.roster_clock import roster_clock
from yardplan.files.companions.roster.roster_rows import ShiftColumns
from yardplan.files.companions.roster.roster_skills import SkillColumns
from yardplan.files.companions.roster.shift_days import (
    Shift,
    must_overlap,
    shifts_on_days,
    without_other_days,
)
from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.formats.sources import Source
from yardplan.files.jobs.loaded_day import LoadedDay, checked_loaded
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.table import Table
from yardplan.files.tables.time_marks import with_time_marks
from yardplan.files.travel.drives import UNKNOWN
from yardplan.files.vocabulary import SPOTTERS
from yardplan.model import MAX_SPOTTERS, Break, InputError, Spotter
from yardplan.model.rules.off_duty import OffDuty
from yardplan.terminal import Day

_TIMES = ("available", "until")


def read_spotters(
    source: Source, day: Day, *, on_note: Callable[[str], object] | None = None
) -> tuple[Spotter, ...]:
    """Read a roster: each driver's name and, if given, shift, breaks, skills and location.

    A shift of clock times falls on the day of the jobs, past midnight if need be, and on each
    day if they span several. A driver with several shifts, by that or by several rows, is one
    Spotter, and the time between two shifts is among its breaks.

    Args:
        source: A table in any form that `read_day` takes, with a row for each shift.
        day: From `read_day`. Its options apply to this table too.
        on_note: Is called with a sentence for each thing that was assumed or skipped. By
            default, it is the function that `read_day` was given.

    Returns:
        The spotters for `solve`, in the order of their rows, with times on the day's clock.

    Raises:
        InputError: Lists every fault, with its file, row, column and value.

    Examples:
        >>> import yardplan as yp
        >>> day = yp.read_day({"start": ["08:00"], "end": ["08:05"]}, travel="90s")
        >>> row = {"Driver": "Ann", "Shift": "06:00-14:00", "Break": "10:00-10:30"}
        >>> (ann,) = yp.read_spotters([row], day)
        >>> ann.until, ann.breaks
        (50400.0, (Break(earliest=36000.0, latest=36000.0, duration=1800.0),))
    """
    loaded = checked_loaded(day)
    table = read_table(source, "spotters", SPOTTERS, loaded, on_note)
    return spotters_of(table, loaded, skip_other_days=True)


def spotters_of(
    table: Table, loaded: LoadedDay, *, skip_other_days: bool = False
) -> tuple[Spotter, ...]:
    """The spotters of a table whose columns were found with `SPOTTERS`."""
    table.require("spotter")
    if not len(table):
        raise InputError(f"{table.name}: lists no spotter; add a row for each below the header")
    check_limit(table.name, len(table), MAX_SPOTTERS, "spotters")
    names = table.names("spotter")
    table = with_time_marks(table, _TIMES)
    times = ShiftColumns(table, roster_clock(table, loaded.clock))
    used = times.positions() | {table.position(m) for m in ("spotter", "location") if m in table}
    used.update(*(table.matches.get(mark, ()) for mark in ("am_pm", "time_zone")))
    skills = SkillColumns(table, loaded.problem, used)
    advice = f"To use a column, name it as in {table.column_option('until')}."
    note_unused_columns(table, used | skills.positions(), advice)

    if absent := [row for row in range(len(table)) if times.is_absent(row)]:
        table.note(f"skipped {counted(len(absent), 'absent driver')}: {table.row_list(absent)}.")
    written = (times.shift(row) for row in sorted(set(range(len(table))).difference(absent)))
    by_driver: dict[str, list[Shift]] = defaultdict(list)
    placed = shifts_on_days(table, list(filter(None, written)), loaded)
    for shift in without_other_days(table, placed, loaded) if skip_other_days else placed:
        by_driver[folded(names[shift.written.row])].append(shift)
    duties = [_in_order(table, shifts) for shifts in by_driver.values()]
    locations = _locations(table, loaded, [shifts[0] for shifts in duties])
    held = [skills.of_driver([shift.written.row for shift in shifts]) for shifts in duties]
    table.reading.raise_faults()
    if not duties:
        first, last = map(loaded.clock.format, loaded.clock.span)
        raise InputError(f"{table.name}: nobody in it works when the jobs run, {first} to {last}")

    skills.note_mismatches(set().union(*held))
    if any(len(shifts) > 1 for shifts in duties):
        table.note(
            "a driver with several shifts keeps one name and is off duty between them. "
            "Each later shift starts where the one before ended."
        )
    return tuple(
        _spotter(names[shifts[0].written.row], shifts, location, own)
        for shifts, location, own in zip(duties, locations, held, strict=True)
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


def _in_order(table: Table, shifts: list[Shift]) -> list[Shift]:
    """One driver's shifts by time. Rows that differ only in their breaks are one shift."""
    first, *others = sorted(shifts, key=lambda s: -np.inf if s.start is None else s.start)
    ordered = [first]
    for shift in others:
        last = ordered[-1]
        is_same = (shift.start, shift.end) == (last.start, last.end)
        if is_same and shift.breaks and set(shift.breaks).isdisjoint(last.breaks):
            if any(starmap(must_overlap, product(last.breaks, shift.breaks))):
                table.reject([shift.written.row], "spotter", "has a break that overlaps another")
            ordered[-1] = replace(last, breaks=last.breaks + shift.breaks)
        elif last.end is None or shift.start is None or shift.start < last.end:
            earlier, later = sorted((last.written.row, shift.written.row))
            table.reject(
                [later],
                "spotter",
                f"is in row {table.numbers[earlier]} too",
                kind="repeated",
                remedy="give each driver a name of its own, or shifts that do not overlap",
            )
        else:
            ordered.append(shift)
    return ordered


def _spotter(
    name: str, shifts: list[Shift], location: str | int | None, skills: tuple[str, ...]
) -> Spotter:
    breaks: list[Break] = [pause for shift in shifts for pause in shift.breaks]
    for shift, following in pairwise(shifts):
        assert shift.end is not None
        assert following.start is not None
        if following.start > shift.end:
            breaks.append(OffDuty(shift.end, shift.end, following.start - shift.end))
    breaks.sort(key=lambda pause: (pause.earliest, pause.latest))
    return Spotter(name, shifts[0].start, location, shifts[-1].end, breaks, skills)


def _locations(table: Table, loaded: LoadedDay, shifts: list[Shift]) -> list[str | int | None]:
    """Where the spotter is at the start of each of these shifts."""
    if "location" not in table:
        return [None] * len(shifts)
    texts, network = table.texts("location"), loaded.places
    own_rows = [shift.written.row for shift in shifts]
    if network is None:
        return [texts[row] or None for row in own_rows]
    places = network.rows_of(np.array([network.drives.find(text) for text in texts], np.intp))
    unknown = (row for row, text in enumerate(texts) if text and places[row] == UNKNOWN)
    table.reject(unknown, "location", f"is not among the places read from {network.drives.name}")
    places = places[own_rows]
    placed = np.array([bool(texts[row]) for row in own_rows], bool) & (places != UNKNOWN)
    horizon = loaded.problem.horizon_start
    free = np.array([horizon if shift.start is None else shift.start for shift in shifts])
    network.check_pairs(table, places[placed], free[placed], loaded.problem.start, jobs=False)
    names = network.names
    return [
        (names[place] if network.by_location else place) if known else None
        for place, known in zip(places.tolist(), placed.tolist(), strict=True)
    ]
