"""A day as it was read, with its trailers at the doors that a plan has chosen."""

from bisect import bisect_left
from dataclasses import replace
from pathlib import PurePath

from yardplan.files.jobs.live_records import LiveLoad, live_entry
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.model import Plan, chooses_doors, stays_of
from yardplan.terminal.day import day_at_doors


def as_planned(loaded: LoadedDay, plan: Plan) -> LoadedDay:
    """The day with the plan's doors in its problem, its trucks and its rows."""
    if not chooses_doors(plan.problem) or loaded.site is None:
        return loaded
    day = day_at_doors(loaded, plan)
    problem, time, table = day.problem, loaded.clock.format, loaded.table
    cells = {meaning: list(table.texts(meaning)) for meaning in ("start", "end", "from", "to")}
    cells |= {meaning: [""] * len(table) for meaning in ("chosen_door", "door_changed_from")}
    position = {name: job for job, name in enumerate(problem.ids)}
    for stay in stays_of(plan):
        for own, place, moved in ((stay.move_in, "to", "start"), (stay.move_out, "from", "end")):
            if own is not None:
                job = position[plan.problem.ids[own]]
                cells[moved][job] = time(getattr(problem, moved).item(job))
                cells[place][job] = cells["chosen_door"][job] = stay.door
                cells["door_changed_from"][job] = stay.booked_door * stay.has_changed_door
    if loaded.site.table is not None:
        cells["doors_from"] = [PurePath(loaded.site.source).name] * len(table)
    if plan.live_loads or "live_loads" in table:
        cells["live_loads"] = _live_entries(plan, day)
    for meaning, column in cells.items():
        table = _with_cells(table, meaning, column)
    return replace(day, table=table)


def _with_cells(table: Table, meaning: str, cells: list[str]) -> Table:
    header = table.header(meaning) if meaning in table else OWN_HEADERS[meaning]
    return table.with_column(meaning, header, cells)


def _live_entries(plan: Plan, day: LoadedDay) -> list[str]:
    """Each live load goes into the row of the job that ends nearest to its docking."""
    ends = day.problem.end
    jobs = ends.argsort(kind="stable").tolist()
    entries: list[list[str]] = [[] for _ in jobs]
    visits = (one for one in plan.problem.appointments if one.move_in is one.move_out is None)
    stays = (stay for stay in stays_of(plan) if stay.is_live)
    for visit, stay in zip(visits, stays, strict=True) if jobs else ():
        load = LiveLoad(
            stay.booked_door,
            stay.due,
            stay.due + stay.leaves - stay.docks,
            0,
            visit.docked,
            stay.name,
            tuple(visit.allowed_doors),
            tuple(visit.door_needs),
            (stay.door, stay.docks),
        )
        turn = bisect_left(jobs, stay.docks, key=ends.item)
        job = min((abs(ends[job] - stay.docks), job) for job in jobs[max(turn - 1, 0) : turn + 1])[
            1
        ]
        entries[job].append(live_entry(load, day.clock.format))
    return list(map("; ".join, entries))
