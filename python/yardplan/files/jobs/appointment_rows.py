"""A table of dock appointments, from which both moves of each trailer are derived."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.files.findings import quoted
from yardplan.files.jobs.doors.site import DoorSite, at_some_door, refuse_blank_doors
from yardplan.files.jobs.job_places import places_kept
from yardplan.files.jobs.lengths import lasts_its_drive, read_durations, stated_move_time
from yardplan.files.jobs.moves import Moves, read_importance, read_job_times
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.durations import format_duration, parse_duration
from yardplan.files.tables.headers import shown_headers
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.time_columns import Timeline
from yardplan.files.travel.drives import UNKNOWN, Drives, Places
from yardplan.files.units import DAY
from yardplan.model import MAX_LOCATIONS, InputError, Problem
from yardplan.model.faults import option
from yardplan.terminal import Yard, day_from_appointments


def needed_stay_times(table: Table) -> list[str]:
    """The columns that every appointment must fill."""
    if table.reading.options.stay is not None:
        return ["start"]
    return ["start", *[meaning for meaning in ("end", "duration") if table.has_values(meaning)][:1]]


def read_appointments(
    table: Table, travel: Drives | float | None, like: Timeline | None, site: DoorSite | None
) -> Moves:
    """Give two rows for each appointment, with the move's own columns before the user's."""
    timeline, begin, end = read_stays(table, like)
    weight_meaning, weight = read_importance(table)
    if site is None:
        refuse_blank_doors(table, travel)
    placed = table if site is None else at_some_door(table, site, travel, timeline.clock)
    problem, slots = derive_moves(
        placed, appointment_names(table), begin, end, travel, timeline.clock, site
    )
    if (arrival := timeline.times.get("arrival")) is not None:
        _note_late_arrivals(table, arrival > begin)
    times = {meaning: column.repeat(2) for meaning, column in timeline.times.items()}
    return Moves(
        _two_rows_each(table, problem, slots, placed.texts_or_blanks("door"), timeline.clock),
        list(problem.ids),
        problem.start,
        problem.end,
        weight.repeat(2),
        replace(timeline, times=times),
        weight_meaning,
        pairs=np.arange(len(problem)).reshape(-1, 2),
    )


def appointment_names(table: Table) -> list[str]:
    """Each appointment's id, or else its trailer. A booking often has no trailer yet."""
    if "id" in table:
        return table.names("id")
    trailers = table.texts_or_blanks("trailer")
    return [name or f"row{number}" for name, number in zip(trailers, table.numbers, strict=True)]


def read_stays(table: Table, like: Timeline | None) -> tuple[Timeline, Floats, Floats]:
    """The times of the table, and when each trailer is to reach its door and to leave it."""
    stated = table.reading.options.stay
    has_end = table.has_values("end")
    if len(table) and stated is None and not has_end and not table.has_values("duration"):
        raise InputError(
            f"{table.name}: no column for 'end' among {shown_headers(table.headers)}; name it with "
            f"{table.column_option('end')}, or give one stay for all, "
            f"like {option('stay', '90min')}"
        )
    needed, gaps = ["start", "end"] if has_end else ["start"], [] if stated is None else ["end"]
    timeline = read_job_times(table, needed, like, arrival="arrival" in table, gaps=gaps)
    begin = timeline.times["start"]
    end = np.full(len(table), np.nan)
    if has_end:
        end = timeline.times["end"]
        table.reject(
            np.flatnonzero(end < begin).tolist(),
            "end",
            "is before the appointment begins",
            remedy="for the next day, give its date, or a time like 31:00",
        )
    elif table.has_values("duration"):
        end = begin + read_durations(table, timeline, optional=stated is not None)
    if stated is not None:
        stay, lacking = parse_duration(stated, option("stay")), np.isnan(end)
        table.note(
            f"a trailer stays {format_duration(stay)} at its door where its row does not say, "
            f"which is in {lacking.sum():,} of {len(table):,}."
        )
        end = np.where(lacking, begin + stay, end)
    return timeline, begin, end


def _note_late_arrivals(table: Table, is_late: NDArray[np.bool_]) -> None:
    if late := np.flatnonzero(is_late).tolist():
        table.note(
            f"the truck arrives after its appointment begins in {table.row_list(late)}, but is "
            "planned as booked. To have each move in wait for its truck, give "
            f"{table.column_option('earliest', table.header('arrival'))} and use least-late."
        )


class _Ends(NamedTuple):
    """Each appointment's door and slot among `names`, and the drives between those."""

    names: Sequence[str]
    door: Places
    slot: Places
    travel: Yard | Floats | float


def derive_moves(
    table: Table,
    labels: list[str],
    begin: Floats,
    end: Floats,
    travel: Drives | float | None,
    clock: Clock,
    site: DoorSite | None = None,
) -> tuple[Problem, list[str]]:
    """Both moves of each appointment, and its slot, which may have been assumed."""
    seconds: Floats | float | None = stated_move_time(table)
    if isinstance(travel, Drives):
        table = _with_slots(table, travel, clock, site)
        ends = _ends(table, travel, clock, timed=seconds is not None)
    else:
        nowhere = np.zeros(len(table), np.intp)
        ends = _Ends([""], nowhere, nowhere, travel or 0.0)
    table.reading.raise_faults()
    if lasts_its_drive(table.reading.options):
        seconds = _drive_seconds(ends)
    elif seconds is None and not isinstance(ends.travel, Yard):
        table.note(
            f"a move lasts {Yard.coupling + Yard.uncoupling:g} s to couple and uncouple, plus "
            f"{Yard.empty_speed:g}/{Yard.loaded_speed:g} of the empty drive. "
            f"To change that, give {option('move_time')} or a yard file."
        )
    names, door, slot, drives = ends
    day = day_from_appointments(
        labels, door, slot, begin, end, drives, locations=names, move_seconds=seconds
    )
    return day.problem, table.texts_or_blanks("slot")


def _with_slots(table: Table, travel: Drives, clock: Clock, site: DoorSite | None) -> Table:
    """Give an appointment without a slot the one whose distance from its door is the median."""
    if "door" not in table:
        raise InputError(
            f"{table.name}: no column for 'door' among {shown_headers(table.headers)}; "
            f"name it with {table.column_option('door')}, have the doors chosen with "
            f"{option('choose_doors', True)}, or give one drive for all, "
            f"like {option('travel', '2min')}"
        )
    slots = table.texts_or_blanks("slot")
    if all(slots):
        # Only a table without rows gets here without a slot column. Give it an empty one.
        return table if "slot" in table else table.with_column("slot", "slot", [])
    doors = travel.locate(table, "door")
    table.reading.raise_faults()
    lacking = [row for row, slot in enumerate(slots) if not slot]
    is_door = np.zeros(len(travel.places), np.bool_)
    is_door[doors] = is_door[: travel.yard.doors if travel.yard else 0] = True
    is_door[[travel.find(door.name) for door in site.doors] if site else []] = True
    typical = _typical_slots(travel, np.unique(doors[lacking]), np.flatnonzero(~is_door), clock)
    for row in lacking:
        slots[row] = travel.places[typical[doors[row]]]
    rows = "any row" if len(lacking) == len(table) else table.row_list(lacking)
    table.note(
        f"no slot is given in {rows}, so a typical one in {travel.name} is assumed, like "
        f"{quoted(slots[lacking[0]])} for the door {quoted(table.texts('door')[lacking[0]])}. "
        f"To name the column of slots, give {table.column_option('slot')}."
    )
    return table.with_column("slot", table.header("slot") if "slot" in table else "slot", slots)


def _typical_slots(travel: Drives, doors: Places, slots: Places, clock: Clock) -> dict[int, int]:
    """For each door, its median slot; the door itself where the travel file leads to none."""
    origin, destination = doors.repeat(len(slots)), np.tile(slots, len(doors))
    seconds = travel.seconds(origin, destination, clock) + travel.seconds(
        destination, origin, clock
    )
    typical = {}
    for door, trips in zip(doors.tolist(), seconds.reshape(len(doors), len(slots)), strict=True):
        reached = np.argsort(trips, kind="stable")[: np.count_nonzero(trips < DAY)]
        typical[door] = int(slots[reached[len(reached) // 2]]) if len(reached) else door
    return typical


def _ends(table: Table, travel: Drives, clock: Clock, timed: bool) -> _Ends:
    """With `timed`, the user has stated how long a move lasts, and no drive is needed."""
    door, slot = travel.locate(table, "door"), travel.locate(table, "slot")
    if travel.yard is not None and len(table):
        _check_sides(table, travel, door, slot)
    table.reading.raise_faults()
    if timed:
        return _Ends(travel.places, door, slot, 0.0)
    if travel.yard is not None:
        return _Ends(travel.places, door, slot, travel.yard)
    kept = places_kept(travel, door, slot)
    check_limit(travel.name, len(kept), MAX_LOCATIONS, "places in use")
    door, slot = np.searchsorted(kept, door), np.searchsorted(kept, slot)
    drives = travel.between(kept, clock)
    drives[np.isnan(drives)] = np.inf
    closed = np.maximum(drives[slot, door], drives[door, slot]) >= DAY
    table.reject(
        np.flatnonzero(closed).tolist(),
        "slot",
        f"has no drive to and from its door in {travel.name}",
        remedy=f"see {option('both_ways')} and {option('move_time')}",
    )
    return _Ends([travel.places[place] for place in kept], door, slot, drives)


def _check_sides(table: Table, travel: Drives, door: Places, slot: Places) -> None:
    """A yard takes a bare number for a door, so a slot that is only numbered would become one."""
    assert travel.yard is not None
    at_door = (slot != UNKNOWN) & (slot < travel.yard.doors) & (slot != door)
    if at_door.all() and all(map(str.isdigit, table.texts("slot"))):
        table.reject(
            range(len(table)),
            "slot",
            f"is a door in {travel.name}, whose slots are like {quoted(travel.places[-1])}",
            remedy=f"to assume typical slots, give {table.column_option('slot', '')}",
        )
    elif rows := np.flatnonzero(at_door).tolist():
        table.note(f"the slot is a door of {travel.name} in {table.row_list(rows)}.")


def _drive_seconds(ends: _Ends) -> Floats | float:
    drives = ends.travel.travel() if isinstance(ends.travel, Yard) else ends.travel
    if not isinstance(drives, np.ndarray):
        return drives
    return np.column_stack([drives[ends.slot, ends.door], drives[ends.door, ends.slot]])


def _two_rows_each(
    table: Table, problem: Problem, slots: list[str], doors: list[str], clock: Clock
) -> Table:
    places = list(zip(slots, doors, strict=True))
    doubled = replace(
        table,
        rows=[row for row in table.rows for _ in range(2)],
        numbers=[number for number in table.numbers for _ in range(2)],
    )
    return doubled.with_first_columns(
        {
            "id": problem.ids,
            "start": list(map(clock.format, problem.start.tolist())),
            "end": list(map(clock.format, problem.end.tolist())),
            "from": [place for pair in places for place in pair],
            "to": [place for pair in places for place in reversed(pair)],
        }
    )
