"""The trailer yard: its geometry, its trucks, their delays, and what those do to a plan."""

from yardplan.terminal.appointments import day_from_appointments
from yardplan.terminal.day import Day
from yardplan.terminal.delays import WORST_CASE, DelaySampler, Disturbance
from yardplan.terminal.generator import generate
from yardplan.terminal.simulation import Measures, Simulation, replay, simulate
from yardplan.terminal.statistics import RunningMean
from yardplan.terminal.trucks import Truck, TruckSchedule, pair_moves
from yardplan.terminal.yard import Yard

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
