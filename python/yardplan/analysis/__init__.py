"""Several plans of one day, side by side: by objective, by fleet size and under delays."""

from yardplan.analysis.comparison import (
    Optima,
    fleet_plans,
    objective_plans,
    optima_beside,
    simulate_all,
    with_spare_spotters,
)
from yardplan.analysis.scenarios import Scenarios

__all__ = [
    "Optima",
    "Scenarios",
    "fleet_plans",
    "objective_plans",
    "optima_beside",
    "simulate_all",
    "with_spare_spotters",
]
