"""What a plan was made for, and how good it is known to be."""

import math

from yardplan.model import Plan, stays_of, value_of
from yardplan.reporting.phrases import number
from yardplan.solving import OBJECTIVES

# A gap is given in percent only up to this. A wider one means a weak bound more often than a poor
# plan.
_TELLING_PERCENT = 50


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
    figure = objective.figure
    if plan.problem.doors and any(
        s.has_changed_door or (s.is_live and s.docks > s.due) for s in stays_of(plan)
    ):
        figure += ", with the costs of its doors,"
    return f"Planned for {aim}; not proven optimal.{_gap(plan, figure)}"


def _gap(plan: Plan, figure: str) -> str:
    value, bound = value_of(plan), plan.bound
    if value is None or bound is None or not math.isfinite(value - bound):
        return ""
    rival = "No plan of the same jobs" if plan.left_out else "No plan"
    if math.isclose(value, bound):
        return f"\n{rival} has a better {figure}."
    own, limit = _texts(value, bound)
    if not bound:
        return f"\nIts {figure} is {own}; the only bound known is 0."
    side = "above" if bound > value else "below"
    percent = math.ceil(100 * abs(value - bound) / (abs(value) or 1))
    share = f", so none is over {percent}% better" if value and percent <= _TELLING_PERCENT else ""
    return f"\nIts {figure} is {own}. {rival} gets {side} {limit}{share}."


def _texts(value: float, bound: float) -> tuple[str, str]:
    """Both in minutes if they are long, else in seconds."""
    unit, name = (60, "min") if min(abs(value), abs(bound) or math.inf) >= 600 else (1, "s")
    return f"{number(value / unit)} {name}", f"{number(bound / unit)} {name}"
