"""Objectives, link filters and the search over thresholds. Internal, like every subpackage."""

from yardplan.solving.entry_points import min_fleet, solve
from yardplan.solving.frontier import pareto
from yardplan.solving.objectives import OBJECTIVES
from yardplan.solving.proof.checker import verify
from yardplan.solving.replanning import Change, Replan

__all__ = ["OBJECTIVES", "Change", "Replan", "min_fleet", "pareto", "solve", "verify"]
