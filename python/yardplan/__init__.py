"""Exact, robust spotter scheduling for trailer yards.

The names below, and `yardplan.plot`, are the public interface. The subpackages are internal.
"""

from yardplan.files import ReadOptions, read_problem
from yardplan.model import (
    InfeasibleError,
    InputError,
    Plan,
    Problem,
    ProofError,
    Spotter,
    StoppedError,
    evaluate,
)
from yardplan.solving import Replan, min_fleet, pareto, replan, solve, verify
from yardplan.terminal import Day, Simulation, Yard, generate, replay, simulate

__version__ = "0.1.0"

__all__ = [
    "Day",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Problem",
    "ProofError",
    "ReadOptions",
    "Replan",
    "Simulation",
    "Spotter",
    "StoppedError",
    "Yard",
    "evaluate",
    "generate",
    "min_fleet",
    "pareto",
    "read_problem",
    "replan",
    "replay",
    "simulate",
    "solve",
    "verify",
]
