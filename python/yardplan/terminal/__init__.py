"""The trailer yard: its geometry, its trucks, their delays, and what those do to a plan."""

from .appointments import day_from_appointments
from .day import Day
from .delays import WORST_CASE, DelaySampler, Disturbance
from .generator import generate
from .simulation import Measures, Simulation, replay, simulate
from .statistics import RunningMean
from .trucks import Truck, TruckSchedule, pair_moves
from .yard import Yard

__all__ = [
    "WORST_CASE",
    "Day",
    "DelaySampler",
    "Disturbance",
    "Measures",
    "RunningMean",
    "Simulation",
    "Truck",
    "TruckSchedule",
    "Yard",
    "day_from_appointments",
    "generate",
    "pair_moves",
    "replay",
    "simulate",
]
