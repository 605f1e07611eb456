"""Why there is no plan, in the user's ids and clock."""

import textwrap
from collections.abc import Mapping, Sequence

from yardplan.files import counted, format_duration
from yardplan.model import InfeasibleError, obstacle_text
from yardplan.model.faults import as_message
from yardplan.reporting.labels import Labels

_IDS_SHOWN = 40
_OBSTACLES_SHOWN = 10


def shortage_text(
    error: InfeasibleError,
    labels: Labels,
    floor: float | None,
    roster: int | None,
    flags: Mapping[str, str],
) -> str:
    """The jobs and the stretch of time that are the cause. "No plan" is said only with a proof.

    `roster` is the number of drivers, if they have names. `flags` are the command's, by argument.
    """
    problem, times = labels.day.problem, labels.times
    if error.obstacles:
        shown = error.obstacles[:_OBSTACLES_SHOWN]
        lines = [f"  {obstacle_text(obstacle, problem, times.brief)}" for obstacle in shown]
        if more := len(error.obstacles) - len(shown):
            lines.append(f"  and {more:,} more")
        return "\n".join(["No feasible plan:", *lines])
    if not error.proven:
        lines = ["No plan was found that keeps every rule, though one may exist."]
        if error.jobs:
            when = "" if error.window is None else f", from {times.span(*error.window)}"
            lines.append(f"The search could not fit in {counted(len(error.jobs), 'job')}{when}:")
        return "\n".join([*lines, *_id_lines(error.jobs, labels)])
    if error.spotters_needed is None or error.window is None:
        return f"No feasible plan: {as_message(error.args[0]).with_flags(flags)}"
    goal = f"A floor of {format_duration(floor)} needs" if floor else "The jobs need"
    when, jobs = times.span(*error.window), counted(len(error.jobs), "job")
    needed = error.spotters_needed
    beyond = (
        f" That is the roster and {needed - roster:,} more." if roster and needed > roster else ""
    )
    return "\n".join(
        [
            f"No feasible plan: too few spotters. {goal} at least {needed:,}.{beyond}",
            f"The shortage arises from {when}, among {jobs}:",
            *_id_lines(error.jobs, labels),
        ]
    )


def _id_lines(jobs: Sequence[int], labels: Labels) -> list[str]:
    ids = ", ".join(labels.day.problem.ids[job] for job in jobs[:_IDS_SHOWN])
    if len(jobs) > _IDS_SHOWN:
        ids += f" and {len(jobs) - _IDS_SHOWN:,} more"
    lines = textwrap.wrap(ids, 96, break_long_words=False, break_on_hyphens=False)
    return [f"  {line}" for line in lines]
