"""All that one solve is asked for, checked, as every planner takes it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from yardplan import _core
from yardplan.model import (
    BreakStarts,
    InputError,
    Integers,
    Routes,
    RuledDay,
    real_number,
    shown,
    whole_number,
)
from yardplan.model.faults import option
from yardplan.solving.certificate import OldLinks
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal
from yardplan.solving.watch import Watch

_MOST_EFFORT = 1e6


class Effort(NamedTuple):
    """How much work a search does, and the seed of its random choices."""

    amount: float = 1.0
    seed: int = 0


_DEFAULT_EFFORT = Effort()


def checked_effort(effort: Any, seed: Any) -> Effort:
    if type(effort) is type(seed) is int and (effort, seed) == _DEFAULT_EFFORT:
        return _DEFAULT_EFFORT
    if whole_number("seed", seed) >= 2**64:
        raise InputError(f"{option('seed')} must be below 2**64, not {shown(seed)}")
    return Effort(real_number("effort", effort, least=0, most=_MOST_EFFORT), int(seed))


class OldPlan(NamedTuple):
    """The plan that a solve revises. Lists are by job.

    Attributes:
        routes: Where the search starts, by spotter. They may lack jobs, or break rules.
        break_starts_ms: Likewise for each named spotter's breaks, or empty.
        route_of_job: Each job's old spotter, or -1 for a new job.
        change_cost: The seconds that it costs to give a job to another spotter.
        sources: What came before each job, or FIRST where that is gone.
        stability: The seconds that keeping such a link is worth.
        focus: The jobs near which the search spends its work; empty for all.
        overtime: Whether jobs may end after their shifts, where no other plan is found.
    """

    routes: Routes
    break_starts_ms: BreakStarts
    route_of_job: list[int]
    change_cost: float
    sources: Integers
    stability: float
    focus: list[int]
    overtime: bool = False


@dataclass(eq=False)
class Request:
    """One solve. With an old plan, it is a revision of that."""

    rules: LinkRules
    goal: Goal
    watch: Watch
    leave_out: bool = False
    effort: Effort = _DEFAULT_EFFORT
    old: OldPlan | None = None

    @cached_property
    def day(self) -> RuledDay:
        """The jobs and the spotters in the core, with every rule."""
        rules = self.rules
        routes = max(len(rules.problem), len(self.old.routes) if self.old else 0)
        day = RuledDay(rules.problem, rules.fleet, routes=routes, may_leave_out=self.leave_out)
        if len(rules.forbidden) or len(rules.forced):
            day.native.set_links(rules.forbidden, rules.forced)
        return day

    @property
    def old_links(self) -> OldLinks | None:
        old = self.old
        return OldLinks(old.sources, old.stability) if old and old.stability else None

    @property
    def core_objective(self) -> _core.Objective:
        return _CORE_OBJECTIVES["least-cost" if self.goal.own_cost else self.goal.name]

    def needs_search(self) -> bool:
        """Whether the best plan may depend on whole routes, and not on links alone."""
        change_cost = self.old.change_cost if self.old else 0.0
        return _core.needs_search(self.day.native, self.core_objective, change_cost)


_CORE_OBJECTIVES = {objective.name.replace("_", "-"): objective for objective in _core.Objective}
