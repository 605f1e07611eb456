"""Each objective as a choice of floor and link cost."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from yardplan.model import InputError, shown
from yardplan.solving.costs import BufferGain, Cost, ExpectedDelay, OwnCost, Penalty
from yardplan.solving.links import LinkRules

ObjectiveName: TypeAlias = Literal[
    "max-min", "max-sum", "feasible", "balanced", "expected-delay", "least-cost"
]
OBJECTIVES: tuple[str, ...] = get_args(ObjectiveName)


class Objective(NamedTuple):
    name: str
    raises_floor: bool  # first find the highest floor that a plan can reach
    cost: Cost | None  # then the least cost over that floor


def objective_for(
    name: Any, rules: LinkRules, scale: Any = None, delays: Any = None, link_cost: Any = None
) -> Objective:
    """Checks a caller's arguments."""
    if not isinstance(name, str) or name not in OBJECTIVES:
        raise InputError(f"objective must be one of {', '.join(OBJECTIVES)}, not {shown(name)}")
    for argument, value, owner in (
        ("scale", scale, "balanced"),
        ("delays", delays, "expected-delay"),
        ("link_cost", link_cost, "least-cost"),
    ):
        if value is not None and name != owner:
            raise InputError(f"{argument} goes with the objective {owner}, not with {name}")
        if value is None and name == owner != "balanced":
            raise InputError(f"the objective {name} needs {argument}")

    cost: Cost | None = None
    if name == "max-sum":
        cost = BufferGain(rules.problem)
    elif name == "balanced":
        cost = Penalty(rules, scale)
    elif name == "expected-delay":
        cost = ExpectedDelay(rules.problem, delays)
    elif name == "least-cost":
        cost = OwnCost(rules, link_cost)
    return Objective(name, name in ("max-min", "balanced"), cost)
