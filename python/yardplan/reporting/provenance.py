"""What a plan was made for, and how good it is known to be."""

import math

from yardplan.model import Plan, value_of
from yardplan.reporting.phrases import number
from yardplan.solving import OBJECTIVES


def provenance(plan: Plan) -> str:
    """A sentence or two: the objective, and the proof or else the distance from the bound."""
    if plan.objective is None:
        return "The plan as given."
    objective = OBJECTIVES[plan.objective]
    aim = f"{objective.aim} ({objective.name})"
    if objective.figure is None:
        return f"Solved for {aim}."
    if plan.optimal:
        return f"Optimal for {aim}."
    return f"Planned for {aim}; not proven optimal.{_gap(plan, objective.figure)}"


def _gap(plan: Plan, figure: str) -> str:
    value, bound = value_of(plan), plan.bound
    if value is None or bound is None or not math.isfinite(value - bound):
        return ""
    if math.isclose(value, bound):
        return f" No plan has a better {figure}."
    unit, name = (60, "min") if min(abs(value), abs(bound) or math.inf) >= 600 else (1, "s")
    side = "above" if bound > value else "below"
    own, limit = (f"{number(seconds / unit)} {name}" for seconds in (value, bound))
    if not bound:
        return f" Its {figure} is {own}; no bound but 0 is known."
    return f" Its {figure} is {own}, and no plan can get {side} {limit}."
