"""Lists of jobs as rows of text, the same for the terminal and the HTML page."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from yardplan.files import Clock, LoadedDay, counted, leave_by
from yardplan.model import Plan, busy_routes
from yardplan.reporting.headline import buffer_text
from yardplan.reporting.labels import Times
from yardplan.reporting.phrases import number, weighted
from yardplan.reporting.tight_links import linked_jobs
from yardplan.solving import Replan

_Columns = dict[str, Callable[[int], str]]


class Listing(NamedTuple):
    """A table of text. A header that starts with ">" is over figures; `jobs` are the rows' own."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    jobs: Sequence[int] = ()
    caption: str = ""


def left_out_listing(plan: Plan, loaded: LoadedDay) -> Listing:
    """What, when and where each job is that no spotter does."""
    jobs = _by_start(plan, plan.left_out)
    columns = _job_columns(loaded) | _weight_column(plan)
    return _listing(f"{counted(len(jobs), 'job')} left out", jobs, columns)


def tightest_listing(plan: Plan, clock: Clock, jobs: Sequence[int]) -> Listing:
    """The links into `jobs`. The weighted buffer is shown only where weights make it differ."""
    columns = _link_columns(plan, clock)
    columns[">Buffer"] = lambda job: buffer_text(plan.buffers[job])
    if weights := _weight_column(plan):
        columns |= weights
        columns[">Buffer / weight"] = lambda j: weighted(plan.buffers[j] / plan.problem.weight[j])
    return _listing("Tightest links", jobs, columns)


def impossible_listing(plan: Plan, clock: Clock) -> Listing:
    """Each link that leaves too little time, with the seconds that are missing."""

    def missing(job: int) -> str:
        buffer = plan.buffers[job]
        return f"{-buffer:.12g} s" if math.isfinite(buffer) else "no route"

    jobs = _by_start(plan, plan.impossible)
    columns = _link_columns(plan, clock) | {">Missing": missing}
    return _listing(counted(len(jobs), "impossible link"), jobs, columns)


def driver_listings(plan: Plan, loaded: LoadedDay) -> list[Listing]:
    """For each busy spotter, its jobs in order, with when to set off for each."""
    problem, times = plan.problem, Times(loaded.clock, plan.problem)
    routes = busy_routes(plan)
    order = {job: place for _, route in routes for place, job in enumerate(route, 1)}
    linked, leave = set(linked_jobs(plan).tolist()), leave_by(plan)

    def leave_text(job: int) -> str:
        is_known = job in linked and math.isfinite(leave[job])
        return times.brief(math.floor(leave[job])) if is_known else ""

    columns: _Columns = {
        "#": lambda job: str(order[job]),
        "Leave by": leave_text,
        **_job_columns(loaded),
        ">Empty drive": lambda job: _drive_text(plan, job) if job in linked else "",
        ">Buffer": lambda job: buffer_text(plan.buffers[job]) if job in linked else "",
    }

    def caption(route: Sequence[int]) -> str:
        first, last = problem.start[route[0]], problem.end[list(route)].max()
        return f"{counted(len(route), 'job')}, {times.span(first, last)}"

    return [
        _listing(_spotter_title(name), route, columns)._replace(caption=caption(route))
        for name, route in routes
    ]


def changes_listing(result: Replan, clock: Clock) -> Listing:
    """What a replan changed: the cancelled jobs, then the others, soonest first."""
    problem = result.plan.problem
    times = Times(clock, problem)
    start = dict(zip(problem.ids, problem.start.tolist(), strict=True))
    rows = [
        [
            c.job,
            times.brief(start[c.job]) if c.job in start else "",
            c.kind,
            c.before or "",
            c.after or "",
        ]
        for c in sorted(result.changes, key=lambda change: start.get(change.job, -math.inf))
    ]
    headers = ["Job", "Start", "Change", "Was with", "Now with"]
    return Listing(counted(len(rows), "change"), headers, rows)


def spotter_of_job(plan: Plan) -> dict[int, str]:
    """The name of the spotter that does each job."""
    return {job: name for name, route in busy_routes(plan) for job in route}


def _drive_text(plan: Plan, job: int) -> str:
    return buffer_text(plan.drives[job]) if math.isfinite(plan.drives[job]) else "no route"


def _spotter_title(name: str) -> str:
    return f"Spotter {name}" if name.isdigit() else name


def _listing(title: str, jobs: Sequence[int], columns: _Columns) -> Listing:
    rows = [[cell(job) for cell in columns.values()] for job in jobs]
    return Listing(title, list(columns), rows, jobs)


def _by_start(plan: Plan, jobs: Sequence[int]) -> list[int]:
    return sorted(jobs, key=lambda job: plan.problem.start[job])


def _job_columns(loaded: LoadedDay) -> _Columns:
    problem, times = loaded.problem, Times(loaded.clock, loaded.problem)
    columns: _Columns = {
        "Start": lambda job: times.brief(problem.start[job]),
        "End": lambda job: times.brief(problem.end[job]),
        "Job": problem.ids.__getitem__,
    }
    if loaded.trailers is not None:
        columns["Trailer"] = loaded.trailers.__getitem__
    if len(problem) and any(loaded.place_names(0)):
        columns["From"] = lambda job: loaded.place_names(job)[0]
        columns["To"] = lambda job: loaded.place_names(job)[1]
    return columns


def _weight_column(plan: Plan) -> _Columns:
    weight = plan.problem.weight
    return {} if (weight == 1).all() else {">Weight": lambda job: number(weight[job])}


def _link_columns(plan: Plan, clock: Clock) -> _Columns:
    problem, before, times = plan.problem, plan.predecessors, Times(clock, plan.problem)
    return {
        "Spotter": spotter_of_job(plan).__getitem__,
        "After job": lambda job: problem.ids[before[job]] if before[job] >= 0 else "(spotter free)",
        "Ends": lambda job: times.brief(problem.end[before[job]]) if before[job] >= 0 else "",
        "Next job": problem.ids.__getitem__,
        "Starts": lambda job: times.brief(problem.start[job]),
        ">Empty drive": lambda job: _drive_text(plan, job),
    }
