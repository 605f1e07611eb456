"""The days of the study, and the plans that it compares on them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from yardplan.model import Plan
from yardplan.solving import solve
from yardplan.study.result_tables import MEASURES, Row
from yardplan.terminal import Day, Simulation, generate

TABLE3_INTERARRIVAL = 77.0
"""Mean seconds between trucks. The one number here that is fitted to Table 3."""

TRAINING_RUNS = 500

PAPER_PLANS = ("random", "packed", "max-sum", "max-min")
PLANS = (*PAPER_PLANS, "balanced", "expected-delay")


class Instance(NamedTuple):
    """A day and a fleet, with separate seeds for planning and for the delays that then happen."""

    day: Day
    spotters: int
    planning_seed: int
    delay_seed: int

    def plan(self, name: str) -> Plan:
        """Make one of PLANS. expected-delay assumes the paper's worst case."""
        problem, spotters = self.day.problem, self.spotters
        if name == "random":
            costs = np.random.default_rng(self.planning_seed).random((len(problem), len(problem)))
            return solve(problem, spotters, "least-cost", link_cost=costs)
        if name == "packed":
            return solve(problem, spotters, "least-cost", link_cost=lambda _i, _j, buffer: buffer)
        if name == "expected-delay":
            delays = self.day.sample_delays(TRAINING_RUNS, self.planning_seed)
            return solve(problem, spotters, name, delays=delays)
        return solve(problem, spotters, name)


def draw_instance(
    doors: int, lines: int, spotters: int, instance: int, seed: int, interarrival: float | None
) -> Instance:
    """As in the paper, every combination of sizes has days of its own."""
    seeds = np.random.SeedSequence([seed, doors, lines, spotters, instance]).generate_state(3)
    day_seed, planning_seed, delay_seed = seeds.tolist()
    day = generate(doors, lines, day_seed, interarrival)
    return Instance(day, spotters, planning_seed, delay_seed)


def simulated_yard(quick: bool) -> Row:
    """The yard of Table 4, or a small one for a quick run."""
    return {"doors": 10, "lines": 4} if quick else {"doors": 50, "lines": 6}


def lateness_columns(simulation: Simulation) -> Row:
    return {name: getattr(simulation, name) for name in MEASURES}
