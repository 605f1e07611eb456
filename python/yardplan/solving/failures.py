"""Says why there is no plan, with the caller's ids and what to try."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from yardplan import _core
from yardplan.model import (
    InfeasibleError,
    Obstacle,
    Problem,
    Violation,
    obstacle_text,
    violation_text,
)
from yardplan.model.faults import Message, option
from yardplan.model.violations import OBSTACLES_WITH_A_TIME
from yardplan.solving.links import LinkRules
from yardplan.solving.request import Request

_OBSTACLES_SHOWN = 5
_JOBS_NAMED = 8


def infeasible(request: Request, facts: dict[str, Any]) -> InfeasibleError:
    """The error for the facts of the core's NoPlan."""
    rules, jobs = request.rules, facts["jobs"]
    match facts["cause"]:
        case "obstacles":
            return blocked(rules.problem, request.day.obstacles(facts["obstacles"]))
        case "too_few_spotters" if jobs:
            return shortage_among(rules, jobs, facts["missing_spotters"], is_exact=False)
        case "too_few_spotters":
            return InfeasibleError("there are jobs, and no spotters", facts["missing_spotters"])
        case "too_much_work":
            return _too_much_work(facts["work"] / 3600, facts["time_on_duty"] / 3600)
        case "settled_link":
            name = rules.problem.ids[jobs[0]]
            text = f"no plan exists: the forced link to job {name!r} costs inf"
            return InfeasibleError(text, jobs=tuple(jobs))
    return _none_found(request, request.day.violations(facts["violations"]))


def obstacles_to(request: Request) -> list[Obstacle]:
    """The jobs that no plan can do, however few others the spotters had."""
    day = request.day
    return day.obstacles(_core.obstacles_to(day.native, request.core_objective))


def blocked(problem: Problem, obstacles: Sequence[Obstacle]) -> InfeasibleError:
    """The error for obstacles, of which there must be one at least."""
    obstacles = sorted(obstacles, key=lambda obstacle: (problem.start[obstacle.job], obstacle.job))
    jobs = _by_start(problem, (job for o in obstacles for job in (o.job, o.other)))
    lines = [obstacle_text(obstacle, problem) for obstacle in obstacles[:_OBSTACLES_SHOWN]]
    if len(obstacles) > _OBSTACLES_SHOWN:
        lines.append(f"and {len(obstacles) - _OBSTACLES_SHOWN:,} more")
    remedy = f"{option('leave_out', True)} sets such jobs aside"
    if any(obstacle.rule in OBSTACLES_WITH_A_TIME for obstacle in obstacles):
        remedy = f"{option('objective', 'least-late')} lets jobs start late"
    elif any(obstacle.rule in ("pin", "forced") for obstacle in obstacles):
        remedy = "take a pin away"
    return InfeasibleError(
        Message(f"no plan exists: {'; '.join(lines)}", remedy=remedy),
        jobs=tuple(jobs),
        window=_window(problem, jobs),
        obstacles=tuple(obstacles),
    )


def shortage_among(
    rules: LinkRules, jobs: list[int], missing: int, is_exact: bool
) -> InfeasibleError:
    """The error for a shortage. Under rules of whole routes, more spotters may be missing."""
    problem = rules.problem
    window = _window(problem, jobs)
    names = ", ".join(problem.ids[job] for job in jobs[:_JOBS_NAMED])
    needed = rules.fleet.size + missing
    goal = f" for a floor of {rules.floor:g}" if rules.floor else ""
    return InfeasibleError(
        f"too few spotters{goal}: {'' if is_exact else 'at least '}{needed} needed, "
        f"{rules.fleet.size} given. "
        f"The shortage arises from {window[0]:.15g} s to {window[1]:.15g} s, among these "
        f"{len(jobs)} jobs: {names}{', ...' if len(jobs) > _JOBS_NAMED else ''}",
        needed,
        tuple(jobs),
        window,
    )


def check_forced_links_reach_floor(rules: LinkRules) -> None:
    if rules.floor and (worst := rules.worst_forced_link()) < rules.floor:
        raise InfeasibleError(
            f"no fleet reaches the floor of {rules.floor:g}: a forced link has only {worst:g}"
        )


def _too_much_work(hours: float, on_duty: float) -> InfeasibleError:
    text = (
        f"the jobs take {hours:.4g} hours, and the shifts have {on_duty:.4g} without their breaks"
    )
    remedy = f"try more spotters, longer shifts or {option('leave_out', True)}"
    return InfeasibleError(Message(text, remedy=remedy))


def _none_found(request: Request, broken: Sequence[Violation]) -> InfeasibleError:
    """The error for a search that ended with rules broken, which proves nothing."""
    problem = request.rules.problem
    text = "no plan was found that keeps every rule, though one may exist"
    if broken:
        text += f". In the nearest, {violation_text(broken[0], problem)}"
        text += f", and {len(broken) - 1:,} more are broken" if len(broken) > 1 else ""
    ideas = [f"a higher {option('effort')}", f"another {option('seed')}"]
    ideas += ["more spotters", "looser rules"]
    ideas += [f"a lower {option('floor')}"] * (request.rules.floor > 0)
    ideas += [option("objective", "least-late")] * request.rules.keeps_times
    ideas += [option("leave_out", True)] * (not request.leave_out)
    jobs = _by_start(problem, (found.job for found in broken))
    return InfeasibleError(
        Message(text, remedy=f"try {', '.join(ideas[:-1])} or {ideas[-1]}"),
        jobs=tuple(jobs),
        window=_window(problem, jobs) if jobs else None,
        proven=False,
    )


def _by_start(problem: Problem, jobs: Iterable[int | None]) -> list[int]:
    named = {job for job in jobs if job is not None}
    return sorted(named, key=lambda job: (problem.start[job], job))


def _window(problem: Problem, jobs: list[int]) -> tuple[float, float]:
    return float(problem.start[jobs].min()), float(problem.end[jobs].max())
