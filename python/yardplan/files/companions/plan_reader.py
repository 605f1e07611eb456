"""Who does which job: a plan that yardplan wrote, or the user's own assignment."""

from collections.abc import Mapping, Sequence
from typing import Any

from yardplan.files.cells import Grid, as_cell, folded
from yardplan.files.companions.companion_table import job_positions, without_cancelled
from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.formats.sources import Source, open_source
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.vocabulary import ASSIGNMENT
from yardplan.model import InputError, Plan, Spotter, evaluate


def read_plan(
    source: Source | None, loaded: LoadedDay, spotters: Sequence[Spotter] | None = None
) -> Plan:
    """Score the assignment in `source` or, if that is None, in the jobs file's own column.

    Each spotter does its jobs in order of time. A job with an empty spotter is left out.
    """
    table = loaded.table if source is None else _assignment_table(source, loaded)
    if source is None and "spotter" not in table:
        raise InputError(
            f"{table.name}: no column says which spotter does each job; give a plan with --plan, "
            "or name the column with --column spotter=HEADER"
        )
    table.require("id", "spotter")
    table = without_cancelled(table, loaded, "id")
    jobs = job_positions(table, "id", loaded)
    _check_cover(table, jobs, loaded)
    names, routes, left_out = _routes(table, jobs, spotters)
    table.reading.raise_faults()
    problem = loaded.problem
    order = list(zip(problem.start.tolist(), problem.end.tolist(), problem.ids, strict=True))
    for route in routes:
        route.sort(key=order.__getitem__)
    if spotters is not None:
        return evaluate(problem, routes, spotters=spotters, left_out=left_out)
    return evaluate(problem, routes, names=names, left_out=left_out)


def _assignment_table(source: Source, loaded: LoadedDay) -> Table:
    reading = loaded.reading
    content = open_source(source, "plan", reading)
    if isinstance(content.objects, Mapping) and "routes" in content.objects:
        grid = _grid_of_routes(content.objects, content.name)
    else:
        grid = read_grid(content, "plan", [ASSIGNMENT], reading)
    return find_table(grid, ASSIGNMENT, reading)


def _grid_of_routes(document: Mapping[str, Any], name: str) -> Grid:
    """Lay out the object of `--json`. A fault's row is then the number of its route."""
    routes, left_out = document["routes"], document.get("left_out") or []
    if not isinstance(routes, list) or not all(isinstance(r, list) for r in [*routes, left_out]):
        raise InputError(f"{name}: 'routes' must hold lists of job ids, and 'left_out' be one")
    names = document.get("spotters")
    if not isinstance(names, list):
        names = list(range(1, len(routes) + 1))
    if len(names) != len(routes):
        raise InputError(f"{name}: has {len(names)} 'spotters' for {len(routes)} 'routes'")
    rows, numbers = [["id", "spotter"]], [0]
    for number, (spotter, route) in enumerate([*zip(names, routes, strict=True), ("", left_out)]):
        rows += ([as_cell(job) or "null", as_cell(spotter)] for job in route)
        numbers += [number + 1] * len(route)
    return Grid(name, rows, numbers)


def _check_cover(table: Table, jobs: list[int], loaded: LoadedDay) -> None:
    table.reject_repeats("id", table.texts("id"), "is in row {} too")
    covered = set(jobs)
    if absent := [name for job, name in enumerate(loaded.problem.ids) if job not in covered]:
        table.reading.fault(
            f"{table.name}: lacks {counted(len(absent), 'job')} of {loaded.name}: "
            f"{first_few(map(quoted, absent))}; to leave a job out, list it with an empty spotter"
        )


def _routes(
    table: Table, jobs: list[int], spotters: Sequence[Spotter] | None
) -> tuple[list[str], list[list[int]], list[int]]:
    texts = table.texts("spotter")
    keys = {text: folded(text) for text in dict.fromkeys(texts)}
    if spotters is None:
        spelling = {key: text for text, key in reversed(keys.items()) if text}
        names = sorted(spelling.values(), key=lambda name: (len(name), name))
    else:
        names = [spotter.name for spotter in spotters]
    routes: dict[str, list[int]] = {folded(name): [] for name in names}
    left_out = []
    for row, (job, text) in enumerate(zip(jobs, texts, strict=True)):
        if not text:
            left_out.append(row)
        elif keys[text] in routes:
            routes[keys[text]].append(job)
        else:
            table.reject([row], "spotter", "is not among the spotters that were given")
    if left_out:
        table.note(f"no spotter does the job in {table.row_list(left_out)}; it is left out.")
    return names, [routes[folded(name)] for name in names], [jobs[row] for row in left_out]
