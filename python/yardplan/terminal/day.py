"""A day's jobs, together with the trucks and the yard behind them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from yardplan.model import InputError, Problem, checked_problem
from yardplan.terminal.delays import WORST_CASE, DelaySampler, Disturbance
from yardplan.terminal.trucks import TruckSchedule, checked_trucks
from yardplan.terminal.yard import Yard


@dataclass(frozen=True, eq=False)
class Day:
    """The jobs of a day, and what is known about where their delays come from.

    A job that serves one of ``trucks`` is delayed with that truck. Any other job is delayed
    independently, so ``Day(problem)`` is enough to simulate any problem.

    Attributes:
        problem: The jobs.
        yard: The yard, if its geometry is known.
        trucks: The visits of trailers to doors, in the order in which they dock, if known.
        pinned: The spotter to whom a job is pinned, by the job's position, for `solve`.
    """

    problem: Problem
    yard: Yard | None = field(default=None, kw_only=True)
    trucks: TruckSchedule | None = field(default=None, kw_only=True, repr=False)
    pinned: Mapping[int, str] = field(default_factory=dict, kw_only=True, repr=False)

    def __setstate__(self, state: dict[str, object]) -> None:
        """Give the pickle of an earlier release the fields that were added since."""
        vars(self).update({"pinned": {}} | state)

    def __post_init__(self) -> None:
        checked_problem(self.problem)
        if not isinstance(self.yard, Yard | None):
            raise InputError(f"yard must be a Yard, not {type(self.yard).__name__}")
        trucks = checked_trucks(self.problem, self.trucks) if self.trucks else None
        object.__setattr__(self, "trucks", trucks)

    def sample_delays(
        self,
        runs: int,
        seed: int = 0,
        late_arrival: Disturbance | None = WORST_CASE,
        slow_handling: Disturbance | None = WORST_CASE,
    ) -> NDArray[np.float64]:
        """Draw scenarios of delay, as in Section 4.3 of the paper.

        Trucks keep their doors and their order at each door, so one may hold up the next. No job
        moves to an earlier time.

        Args:
            runs: The number of scenarios. With the same seed, more runs only add rows.
            seed: The same seed gives the same scenarios, under one version of NumPy.
            late_arrival: (probability, longest delay in seconds), or None for none. Each truck is
                late with that probability, by a uniform number of whole seconds.
            slow_handling: Likewise for the work at its door.

        Returns:
            Each job's own delay in seconds, as (runs, jobs).
        """
        sampler = DelaySampler(self.problem, self.trucks or (), late_arrival, slow_handling)
        return sampler.sample(runs, seed)
