"""Lists of jobs as rows of text, the same for the terminal and the HTML page."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from yardplan.files import counted
from yardplan.model import Floats, Plan, busy_routes
from yardplan.reporting.headline import buffer_text
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import judged_starts, late_jobs
from yardplan.reporting.phrases import late_text, number, rough, weighted

Columns = dict[str, Callable[[int], str]]


class Listing(NamedTuple):
    """A table of text. A header that starts with ">" is over figures; `jobs` are the rows' own."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    jobs: Sequence[int] = ()
    caption: str = ""

    def first(self, count: int) -> "Listing":
        """The first rows only, with a caption that counts the others."""
        if len(self.rows) <= count:
            return self
        rest = f"and {len(self.rows) - count:,} more"
        return self._replace(rows=self.rows[:count], jobs=self.jobs[:count], caption=rest)


def left_out_listing(plan: Plan, labels: Labels) -> Listing:
    """What, when and where each job is that no spotter does."""
    problem, times = plan.problem, labels.times
    columns: Columns = {
        "Start": lambda job: times.brief(problem.start[job]),
        "End": lambda job: times.brief(problem.end[job]),
        **_job_columns(plan, labels),
        **_weight_column(plan),
    }
    jobs = by_start(plan, plan.left_out)
    return job_listing(f"{counted(len(jobs), 'job')} left out", jobs, columns)


def late_listing(plan: Plan, labels: Labels) -> Listing:
    """The jobs that start late, the worst first."""
    columns: Columns = {
        ">Late": lambda job: late_text(plan.lateness[job]),
        **_planned_columns(plan, labels),
    }
    return job_listing("Late jobs, worst first", late_jobs(plan), columns)


def delayed_listing(name: str, plan: Plan, labels: Labels, means: Floats, count: int) -> Listing:
    """The `count` jobs of the plan `name` with the greatest mean lateness under delays."""
    columns: Columns = {
        ">Mean late": lambda job: rough(means[job]),
        **_planned_columns(plan, labels),
    }
    jobs = [job for job in np.argsort(-means, kind="stable")[:count].tolist() if means[job] > 0]
    return job_listing(f"The most late under these delays ({name})", jobs, columns)


def tightest_listing(plan: Plan, labels: Labels, jobs: Sequence[int]) -> Listing:
    """The links into `jobs`. The weighted buffer is shown only where weights make it differ."""
    columns = link_columns(plan, labels)
    columns[">Buffer"] = lambda job: buffer_text(plan.buffers[job])
    if weights := _weight_column(plan):
        columns |= weights
        columns[">Buffer / weight"] = lambda j: weighted(plan.buffers[j] / plan.problem.weight[j])
    return job_listing("Tightest links", jobs, columns)


def spotter_of_job(plan: Plan) -> dict[int, str]:
    """The name of the spotter that does each job."""
    return {job: name for name, route in busy_routes(plan) for job in route}


def job_listing(title: str, jobs: Sequence[int], columns: Columns) -> Listing:
    """A row for each job."""
    rows = [[cell(job) for cell in columns.values()] for job in jobs]
    return Listing(title, list(columns), rows, jobs)


def listing_of(title: str, columns: Mapping[str, Sequence[str]], caption: str = "") -> Listing:
    """A table of these columns, but for those whose cells are all empty."""
    shown = {header: cells for header, cells in columns.items() if any(cells)}
    return Listing(title, list(shown), list(zip(*shown.values(), strict=True)), caption=caption)


def by_start(plan: Plan, jobs: Sequence[int]) -> list[int]:
    """The jobs in order of their own starts."""
    return sorted(jobs, key=lambda job: plan.problem.start[job])


def _planned_columns(plan: Plan, labels: Labels) -> Columns:
    return {
        "Due": lambda job: labels.times.when(plan.problem.start[job]),
        "Planned": lambda job: labels.times.when(plan.starts[job]),
        **_job_columns(plan, labels),
        "Spotter": spotter_of_job(plan).__getitem__,
        **_weight_column(plan),
    }


def _job_columns(plan: Plan, labels: Labels) -> Columns:
    ids, labels = plan.problem.ids, labels.for_jobs(plan.problem)
    known = {"Trailer": labels.trailers, "From": labels.origins, "To": labels.destinations}
    if all(map(str.__contains__, ids, labels.trailers)):
        # Drop the trailer's column where every id names its trailer, as TR1001-in does.
        del known["Trailer"]
    return {"Job": ids.__getitem__} | {
        header: texts.__getitem__ for header, texts in known.items() if any(texts)
    }


def _weight_column(plan: Plan) -> Columns:
    weight = plan.problem.weight
    return {} if (weight == 1).all() else {">Weight": lambda job: number(weight[job])}


def link_columns(plan: Plan, labels: Labels) -> Columns:
    """The two jobs of a link, at the times at which its buffer is measured."""
    problem, before, times, starts = (
        plan.problem,
        plan.predecessors,
        labels.times,
        judged_starts(plan),
    )
    ids, ends = problem.ids, (starts + problem.end - problem.start).round(3)
    return {
        "Spotter": spotter_of_job(plan).__getitem__,
        "After job": lambda job: ids[before[job]] if before[job] >= 0 else "(spotter free)",
        "Ends": lambda job: times.brief(ends[before[job]]) if before[job] >= 0 else "",
        "Next job": ids.__getitem__,
        "Starts": lambda job: times.brief(starts[job]),
        ">Empty drive": lambda job: drive_text(plan.drives[job]),
    }


def drive_text(seconds: float) -> str:
    """An empty drive as a duration."""
    return buffer_text(seconds) if math.isfinite(seconds) else "no route"
