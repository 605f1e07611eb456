"""Plans as files: the user's own rows, with who does each job and how much time there is."""

import math
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from yardplan.files.cells import Dialect, keyword
from yardplan.files.formats.records import FORMAT_VERSION
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.output.table_writer import json_file, json_value, records, table_file
from yardplan.files.tables.durations import format_duration
from yardplan.files.tables.numbers import Floats, written_mark
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import DayClock
from yardplan.files.travel.drives import Drives
from yardplan.files.vocabulary import PLAN_MARK
from yardplan.model import InputError, Plan, busy_routes

_BEFORE = ("spotter", "order")
_AFTER = ("leave_by", "empty_drive_seconds", "buffer_seconds", "buffer", PLAN_MARK)

Row = list[str | float | None]


def plan_object(plan: Plan) -> dict[str, object]:
    """The JSON object of a plan. Of spotters that are only counted, the idle ones are omitted."""
    ids = plan.problem.ids
    routes = busy_routes(plan)
    if plan.spotters is not None:
        routes = [(s.name, route) for s, route in zip(plan.spotters, plan.routes, strict=True)]
    return {
        "format_version": FORMAT_VERSION,
        "objective": plan.objective,
        "optimal": plan.optimal,
        "buffer_sum": json_value(plan.buffer_sum),
        "buffer_min": json_value(plan.buffer_min),
        "spotters": [name for name, _ in routes],
        "routes": [[ids[job] for job in route] for _, route in routes],
        "left_out": [ids[job] for job in plan.left_out],
    }


def leave_by(plan: Plan) -> Floats:
    """The latest time at which the spotter can set off for each job; NaN for one left out."""
    return (plan.problem.start - plan.drives).round(3)


def plan_file(plan: Plan, loaded: LoadedDay, path: str | os.PathLike[str]) -> bytes:
    """The file for a plan of the loaded jobs, in the format that the suffix of `path` names."""
    if plan.problem.ids != loaded.problem.ids:
        raise InputError(f"the plan is not for the jobs of {loaded.name}")
    columns = _kept_columns(loaded.table)
    headers = [*_BEFORE, *columns, *_AFTER]
    rows = dict(_rows(plan, loaded, list(columns.values())))
    ordered = [rows[job] for job in (sorted(rows) if _order_has_meaning(loaded) else rows)]
    if Path(path).suffix.lower() == ".json":
        return json_file(plan_object(plan) | {"jobs": records(headers, ordered)})
    return table_file(headers, ordered, path, _dialect(loaded.table))


def _kept_columns(table: Table) -> dict[str, int]:
    """The user's columns by distinct headers. An earlier plan's own give way to the new ones."""
    own = {*_BEFORE, *_AFTER}
    reserved = set(map(keyword, own))
    columns: dict[str, int] = {}
    for column, header in enumerate(table.headers):
        if header in own and PLAN_MARK in table.headers:
            continue
        name = f"original_{header}" if keyword(header) in reserved else header
        columns[f"{name}_{column + 1}" if name in columns else name] = column
    return columns


def _order_has_meaning(loaded: LoadedDay) -> bool:
    """Whether the plan would read back differently if its rows were sorted by spotter."""
    crosses_midnight = isinstance(loaded.clock, DayClock) and (
        loaded.clock.day_start > 0 or loaded.problem.horizon_start < 0
    )
    return crosses_midnight or (isinstance(loaded.travel, Drives) and loaded.travel.by_position)


def _rows(plan: Plan, loaded: LoadedDay, columns: list[int]) -> Iterator[tuple[int, Row]]:
    cells = loaded.table.rows
    leave, drives, buffers = leave_by(plan).tolist(), plan.drives.tolist(), plan.buffers.tolist()
    weighted = (plan.buffers / plan.problem.weight).tolist()
    for spotter, route in busy_routes(plan):
        for order, job in enumerate(route, 1):
            times: Row = [_time_cell(leave[job], loaded), drives[job], buffers[job]]
            shown: Row = [format_duration(buffers[job]), round(weighted[job], 3)]
            yield job, [spotter, order, *(cells[job][c] for c in columns), *times, *shown]
    for job in plan.left_out:
        yield job, [None, None, *(cells[job][c] for c in columns), *[None] * len(_AFTER)]


def _time_cell(seconds: float, loaded: LoadedDay) -> str | float | None:
    clock = loaded.clock
    if not math.isfinite(seconds):
        return None
    if clock.unit is not None:
        return round(seconds / clock.unit, 6)
    # Whole seconds are all that a driver can use, and earlier is the safe side.
    return clock.format(math.floor(seconds))


def _dialect(table: Table) -> Dialect:
    usual = "," if table.dialect.separator == ";" else "."
    mark = table.reading.options.decimal or written_mark(table) or usual
    return replace(table.dialect, decimal=mark)
