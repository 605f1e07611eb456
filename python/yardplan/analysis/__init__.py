"""Several plans of one day, side by side: by objective, fleet size and roster, and under delays."""

from yardplan.analysis.comparison import (
    Optima,
    fleet_on_time,
    glance_at_least_late,
    glance_at_revision,
    modest_effort,
    objective_plans,
    optima_beside,
    simulate_all,
    with_spare_spotters,
)
from yardplan.analysis.fleet_sizes import fleet_plans, smallest_useful_fleet, spread_out
from yardplan.analysis.scenarios import Scenarios
from yardplan.analysis.staffing import Hour, Shift, hours_of, staffing
from yardplan.solving.objectives import LEAST_LATE

__all__ = [
    "LEAST_LATE",
    "Hour",
    "Optima",
    "Scenarios",
    "Shift",
    "fleet_on_time",
    "fleet_plans",
    "glance_at_least_late",
    "glance_at_revision",
    "hours_of",
    "modest_effort",
    "objective_plans",
    "optima_beside",
    "simulate_all",
    "smallest_useful_fleet",
    "spread_out",
    "staffing",
    "with_spare_spotters",
]
