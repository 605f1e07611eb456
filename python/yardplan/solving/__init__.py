"""Objectives, link filters and the search over thresholds. Internal, like every subpackage."""

from yardplan.solving.checker import verify
from yardplan.solving.frontier import pareto
from yardplan.solving.objectives import OBJECTIVES
from yardplan.solving.replanning import Change, Replan, replan
from yardplan.solving.solver import min_fleet, solve

__all__ = ["OBJECTIVES", "Change", "Replan", "min_fleet", "pareto", "replan", "solve", "verify"]
