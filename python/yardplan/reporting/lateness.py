"""What is late in a plan, and who waits for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yardplan.files import counted
from yardplan.model import Floats, Plan, has_planned_starts, in_millis, progress_of
from yardplan.reporting.phrases import late_text, rough
from yardplan.terminal import Day

# On a booked day, many jobs are late by one short drive. Charts and lists mark those more faintly,
# so that they do not hide the jobs that matter.
NOTICEABLE_SECONDS = 60


class Waiting(NamedTuple):
    """The lateness of some jobs: how many are late at all and noticeably, and by what seconds."""

    jobs: int
    late: int
    noticeably_late: int
    total: float
    longest: float


def ends_of(plan: Plan) -> Floats:
    """When each job is planned to end."""
    return (plan.starts + (plan.problem.end - plan.problem.start)).round(3)


def begun_jobs(plan: Plan) -> list[int]:
    """The jobs that had begun when the plan was revised."""
    progress = progress_of(plan)
    return [] if progress is None else list(progress.begun)


def judged_starts(plan: Plan) -> Floats:
    """The starts at which the buffers are measured: the planned ones, or else the jobs' own."""
    return plan.starts if has_planned_starts(plan) else plan.problem.start


def work_span(plan: Plan) -> tuple[float, float]:
    """From the first start to the last end. A job left out counts at its own times."""
    if not len(plan.problem):
        return 0, 0
    is_done = ~np.isnan(plan.starts)
    starts = np.where(is_done, plan.starts, plan.problem.start)
    return float(starts.min()), float(np.where(is_done, ends_of(plan), plan.problem.end).max())


def seconds_late(plan: Plan) -> Floats:
    """Each job's lateness, with 0 for a job that is left out."""
    return np.nan_to_num(plan.lateness)


def seconds_early(plan: Plan) -> Floats:
    """By how much the jobs that start early do so."""
    early = (plan.problem.start - plan.starts).round(3)
    return early[early > 0]


def late_jobs(plan: Plan) -> list[int]:
    """The jobs still ahead that start late: the worst first, and of those the weightiest."""
    late = seconds_late(plan)
    late[begun_jobs(plan)] = 0
    by_id = in_millis(plan.problem).id_rank  # so that the order of the rows does not matter
    order = np.lexsort((by_id, plan.problem.start, -plan.problem.weight, -late))
    jobs: list[int] = order[: np.count_nonzero(late)].tolist()
    return jobs


def planned_awl(plan: Plan) -> float:
    """Minutes of lateness times weight, per job that is done: the AWL without any delay."""
    done = len(plan.problem) - len(plan.left_out)
    return float((seconds_late(plan) * plan.problem.weight).sum()) / 60 / max(1, done)


def waiting(plan: Plan, jobs: Sequence[int] | None = None) -> Waiting:
    """The lateness of those of `jobs` that the plan does; by default, of all."""
    chosen = np.arange(len(plan.problem)) if jobs is None else np.array(jobs, dtype=np.intp)
    chosen = chosen[~np.isnan(plan.lateness[chosen])]
    late = plan.lateness[chosen]
    return Waiting(
        jobs=len(chosen),
        late=int((late > 0).sum()),
        noticeably_late=int((late >= NOTICEABLE_SECONDS).sum()),
        total=float(late.sum()),
        longest=float(late.max(initial=0)),
    )


def lateness_text(plan: Plan) -> str:
    """For example "12 of 356 jobs start late, by 4 min on average and 9 min at worst"."""
    late = waiting(plan)
    among = f"of {counted(late.jobs, 'job')}"
    if not late.late:
        return f"none {among} starts late"
    if late.late == 1:
        return f"1 {among} starts late, by {late_text(late.longest)}"
    mean, worst = rough(late.total / late.late), late_text(late.longest)
    return f"{late.late:,} {among} start late, by {mean} on average and {worst} at worst"


def doors_waiting(plan: Plan, day: Day) -> Waiting:
    """A door waits while the move that brings its trailer is late."""
    return waiting(plan, _truck_jobs(plan, day, [truck.inbound for truck in day.trucks or ()]))


def trucks_waiting(plan: Plan, day: Day) -> Waiting:
    """A truck waits while the move that takes its trailer from the door is late."""
    return waiting(plan, _truck_jobs(plan, day, [truck.outbound for truck in day.trucks or ()]))


def _truck_jobs(plan: Plan, day: Day, jobs: list[int]) -> list[int]:
    """The day's positions as the plan's. A plan of the work ahead has only some of the jobs."""
    position = {name: job for job, name in enumerate(plan.problem.ids)}
    return [position[name] for job in jobs if (name := day.problem.ids[job]) in position]
