"""The one table of objectives, from which `solve`, the commands and the reports take them."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from yardplan.model import (
    Floats,
    InputError,
    Plan,
    Problem,
    checked_delays,
    chooses_doors,
    real_number,
    replayer,
    shown,
    stays_of,
)
from yardplan.model.faults import option
from yardplan.model.rules.doors import USUAL_DOOR_CHANGE_COST
from yardplan.model.stays import door_costs
from yardplan.solving.costs import BufferGain, Cost, EmptyDriving, ExpectedDelay, OwnCost, Penalty
from yardplan.solving.links import LinkRules

LEAST_LATE = "least-late"


@dataclass(frozen=True)
class Objective:
    """What a plan can be made for.

    Attributes:
        name: As `solve` and the commands take it.
        aim: In words that can follow "optimal for".
        figure: Its first figure in words, which `Plan.bound` limits. None if it has none.
        maximises: Whether a greater figure is better.
        takes: Those of floor, scale, delays and link_cost that apply.
        needs: Those of them that must be given.
        in_commands: Whether the commands offer it.
        fixed_times: Whether every job keeps its `start`.
        raises_floor: Whether it first finds the highest floor that a plan can reach.
        cost: Makes the cost of links that it then lowers, from the rules and the arguments. An
            `OwnCost` needs no code in the core: both engines and `verify` call its function.
    """

    name: str
    aim: str
    figure: str | None
    maximises: bool = False
    takes: tuple[str, ...] = ("floor",)
    needs: tuple[str, ...] = ()
    in_commands: bool = True
    fixed_times: bool = True
    raises_floor: bool = False
    cost: Callable[[LinkRules, Mapping[str, Any]], Cost] | None = None

    def check_takes(self, argument: str) -> None:
        if argument not in self.takes:
            owners = " or ".join(o.name for o in OBJECTIVES.values() if argument in o.takes)
            raise InputError(
                f"{option(argument)} goes with the objective {owners}, not with {self.name}"
            )


_TABLE = (
    Objective(
        "max-min",
        aim="the widest least buffer",
        figure="least weighted buffer (F_min)",
        maximises=True,
        raises_floor=True,
    ),
    Objective(
        "max-sum",
        aim="the greatest sum of buffers",
        figure="weighted sum of buffers (F_sum)",
        maximises=True,
        cost=lambda rules, given: BufferGain(rules.problem),
    ),
    Objective("feasible", aim="feasibility alone", figure=None),
    Objective(
        "balanced",
        aim="the widest least buffer, then few short ones",
        figure="least weighted buffer (F_min)",
        maximises=True,
        takes=("floor", "scale"),
        raises_floor=True,
        cost=lambda rules, given: Penalty(rules, given["scale"]),
    ),
    Objective(
        "expected-delay",
        aim="the least delay passed from one job to the next",
        figure="weighted delay passed on",
        takes=("floor", "delays"),
        needs=("delays",),
        cost=lambda rules, given: ExpectedDelay(rules.problem, given["delays"]),
    ),
    Objective(
        "least-cost",
        aim="the least cost of links",
        figure="cost of links",
        takes=("floor", "link_cost"),
        needs=("link_cost",),
        in_commands=False,
        cost=lambda rules, given: OwnCost(rules, given["link_cost"]),
    ),
    Objective(
        "least-driving",
        aim="the least empty driving",
        figure="empty driving",
        cost=lambda rules, given: EmptyDriving(rules),
    ),
    Objective(
        LEAST_LATE,
        aim="the least weighted lateness",
        figure="weighted lateness",
        takes=("delays",),
        fixed_times=False,
    ),
)
OBJECTIVES: Mapping[str, Objective] = {objective.name: objective for objective in _TABLE}


class Goal(NamedTuple):
    """An objective with its checked arguments, for one problem."""

    objective: Objective
    cost: Cost | None
    delays: Floats | None = None
    door_change_cost: float = USUAL_DOOR_CHANGE_COST

    @property
    def name(self) -> str:
        return self.objective.name

    @property
    def raises_floor(self) -> bool:
        return self.objective.raises_floor

    @property
    def scale(self) -> float | None:
        """Of the penalty, where that is its cost."""
        return None if self.cost is None else self.cost.scale

    @property
    def own_cost(self) -> OwnCost | None:
        """Its cost, where that is a function of the caller's."""
        return self.cost if isinstance(self.cost, OwnCost) else None

    def figure_of(self, plan: Plan) -> float | None:
        """The objective's first figure for a valid plan."""
        if self.objective.figure is None:
            return None
        if self.raises_floor:
            return plan.buffer_min
        if self.cost is not None:
            return self.cost.figure_of(plan)
        late = plan.lateness if self.delays is None else replayer(plan)(self.delays).mean(axis=0)
        return weighted_lateness(plan.problem, late) + self.door_costs(plan)

    def door_costs(self, plan: Plan) -> float:
        """What the choice of doors adds to the lateness."""
        if not chooses_doors(plan.problem):
            return 0.0
        return door_costs(plan.problem, stays_of(plan), self.door_change_cost)

    def with_door_change_cost(self, seconds: Any) -> Goal:
        if seconds is USUAL_DOOR_CHANGE_COST:
            return self
        return self._replace(door_change_cost=real_number("door_change_cost", seconds, 0, 1e12))


def weighted_lateness(problem: Problem, lateness: Floats) -> float:
    """The sum of weight times lateness, over the jobs whose lateness is not NaN."""
    return math.fsum((problem.weight * lateness)[~np.isnan(lateness)].tolist())


def objective_named(name: Any) -> Objective:
    if not isinstance(name, str) or name not in OBJECTIVES:
        names = ", ".join(OBJECTIVES)
        raise InputError(f"{option('objective')} must be one of {names}, not {shown(name)}")
    return OBJECTIVES[name]


def objective_for(
    name: Any, rules: LinkRules, scale: Any = None, delays: Any = None, link_cost: Any = None
) -> Goal:
    """Checks a caller's arguments, and refuses those that do not apply."""
    objective = objective_named(name)
    given = {"floor": rules.floor or None, "scale": scale, "delays": delays, "link_cost": link_cost}
    for argument, value in given.items():
        if value is not None:
            objective.check_takes(argument)
        elif argument in objective.needs:
            raise InputError(f"the objective {name} needs {option(argument)}")
    if delays is not None:
        delays = given["delays"] = checked_delays(delays, len(rules.problem))
    return Goal(objective, objective.cost(rules, given) if objective.cost else None, delays)
