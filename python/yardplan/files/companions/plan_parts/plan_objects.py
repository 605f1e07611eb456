"""The object that `--json` prints, laid out as the rows of a plan."""

from collections.abc import Mapping
from typing import Any

from yardplan.files.cells import Grid, as_cell
from yardplan.files.companions.plan_parts.planned_times import breaks_text
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.live_records import LiveLoad, live_entry
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.own_times import time_cell
from yardplan.files.units import LONGEST_TIME
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.files.vocabulary.plans import BREAK_BEFORE, LATE_SECONDS, ORDER, WILL_START
from yardplan.model import InputError


def grid_of_routes(document: Mapping[str, Any], name: str, clock: Clock) -> Grid:
    """A row for each job. A fault's row is then the number of its route."""
    routes, left_out = document["routes"], document.get("left_out") or []
    if not isinstance(routes, list) or not all(isinstance(r, list) for r in [*routes, left_out]):
        raise InputError(f"{name}: 'routes' must hold lists of job ids, and 'left_out' be one")
    names = document.get("spotters")
    if not isinstance(names, list):
        names = list(range(1, len(routes) + 1))
    if len(names) != len(routes):
        raise InputError(f"{name}: has {len(names)} 'spotters' for {len(routes)} 'routes'")
    starts, lateness = (_seconds_by_job(document, key, name) for key in ("starts", "lateness"))
    breaks = _breaks(document, len(routes), name)

    headers = ["id", "spotter", ORDER, BREAK_BEFORE, LATE_SECONDS, WILL_START]
    rows, numbers = [headers], [0]
    entries = [*zip(names, routes, breaks, strict=True), ("", left_out, [])]
    for number, (spotter, route, pauses) in enumerate(entries, 1):
        for order, job in enumerate(route, 1):
            job_id = as_cell(job) or "null"
            start = time_cell(starts[job_id], clock) if job_id in starts else None
            taken = breaks_text(pauses, clock) if order == 1 else None
            cells = (spotter, order, taken, lateness.get(job_id), start)
            rows.append([job_id, *map(as_cell, cells)])
            numbers.append(number)
    rows = rows if starts else [row[:-2] for row in rows]
    return Grid(name, _with_doors(rows, document, name, clock), numbers)


def _with_doors(
    rows: list[list[str]], document: Mapping[str, Any], name: str, clock: Clock
) -> list[list[str]]:
    """Adds each job's chosen door, and the live loads in the row of the first job."""
    if "doors" not in document:
        return rows
    try:
        doors = [as_cell(document["doors"].get(row[0])) for row in rows[1:]]
        loads = [
            LiveLoad(
                one["booked_door"],
                one["due"],
                one["due"] + one["leaves"] - one["docks"],
                0,
                name=one["name"],
                planned=(one["door"], one["docks"]),
            )
            for one in document.get("live_loads", ())
        ]
        entries = "; ".join(live_entry(load, clock.format) for load in loads)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            f"{name}: 'doors' and 'live_loads' must be as yardplan prints them"
        ) from None
    cells = [[OWN_HEADERS["chosen_door"], OWN_HEADERS["live_loads"]]]
    cells += ([door, "" if row else entries] for row, door in enumerate(doors))
    return [row + more for row, more in zip(rows, cells, strict=True)]


def note_disagreement(document: Mapping[str, Any], table: Table) -> None:
    """A JSON plan says who does what twice, so an edit may be in the part that was not read."""
    try:
        rows = zip(document["spotters"], document["routes"], strict=True)
        by_routes = {as_cell(job): as_cell(name) for name, route in rows for job in route}
        key = table.header("id")
        by_rows = {as_cell(row.get(key)): as_cell(row["spotter"]) for row in document["jobs"]}
    except (LookupError, TypeError, ValueError, AttributeError):
        # The document lacks its routes or its rows, so there is nothing to compare.
        return
    edited = [job for job, name in by_rows.items() if job and name != by_routes.get(job, "")]
    if edited:
        table.note(
            f"'routes' and 'jobs' give {first_few(map(quoted, edited))} to different spotters; "
            f"{'jobs' if table.is_plan else 'routes'!r} is followed."
        )


def _is_time(value: object) -> bool:
    return isinstance(value, int | float) and abs(value) <= LONGEST_TIME


def _seconds_by_job(document: Mapping[str, Any], key: str, name: str) -> Mapping[str, float]:
    seconds = document.get(key) or {}
    if not isinstance(seconds, Mapping) or not all(map(_is_time, seconds.values())):
        raise InputError(f"{name}: {key!r} must give the seconds for each job id")
    return seconds


def _breaks(document: Mapping[str, Any], routes: int, name: str) -> list[list[tuple[float, float]]]:
    def is_break(pair: object) -> bool:
        return isinstance(pair, list) and len(pair) == 2 and all(map(_is_time, pair))

    breaks = document.get("breaks") or [[]] * routes
    is_sized = isinstance(breaks, list) and len(breaks) == routes
    if not is_sized or not all(isinstance(b, list) and all(map(is_break, b)) for b in breaks):
        raise InputError(f"{name}: 'breaks' must hold a list of [start, end] for each route")
    return [[(start, end) for start, end in own] for own in breaks]
