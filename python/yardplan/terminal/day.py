"""A day's jobs, together with the trucks and the yard behind them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from yardplan.model import InputError, Plan, Problem, Spotter, checked_problem, chooses_doors
from yardplan.model.door_plans import as_driven
from yardplan.terminal.delays import WORST_CASE, DelaySampler, Disturbance
from yardplan.terminal.trucks import TruckSchedule, checked_trucks
from yardplan.terminal.yard import Yard

if TYPE_CHECKING:
    from yardplan.solving import Replan


class SoFar:
    """What has happened by some time of a day.

    Attributes:
        problem: The jobs, with the begun ones at their real times.
        begun: Each begun job's spotter, by id; None if nothing new is known.
        day: The day of those jobs, for `write_plan`. Events may have added or cancelled some.
        arguments: The further arguments of `replan` that events call for, by their names.
    """

    def __init__(self, problem: Problem, day: Day) -> None:
        self.problem, self.day = problem, day
        self.begun: dict[str, str] | None = None
        self.arguments: dict[str, Any] = {}

    def as_booked(self, result: Replan) -> Replan:
        """The result with every job due at its own time, so that past lateness stays on record."""
        return result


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

    def so_far(
        self,
        plan: Plan,
        now: float,
        *,
        spotters: int | Sequence[Spotter] | None = None,
        out_of_service: Iterable[str] = (),
        back_in_service: Iterable[str] = (),
        events: Any = None,
    ) -> SoFar:
        """What the real times and the statuses in the day's file say has happened, for `replan`.

        The arguments are those that `replan` is about to get. A job with only a status began as
        planned, and a driver who was free in time is on the way to its next job. `events` is the
        day's whole log, as a list or a file. It goes on top of what the day's own file says.

        Returns:
            An object whose `problem` and `begun` are the arguments of those names. With `events`,
            it has more of them in `arguments`, and its `day` has the rows for `write_plan`. Its
            method `as_booked(result)` gives the result with every job due at its own time again,
            so that past lateness stays on record, as the command writes it.

        Examples:
            >>> import yardplan as yp
            >>> jobs = {"id": ["a", "b"], "start": ["08:00", "08:10"], "end": ["08:05", "08:15"]}
            >>> day = yp.read_day(jobs, travel="1min")
            >>> plan = yp.solve(day.problem, 1)
            >>> update = yp.read_day(jobs | {"Actual Start": ["08:07", ""]}, earlier=day)
            >>> so_far = update.so_far(plan, now := 8 * 3600 + 480)
            >>> result = yp.replan(
            ...     plan, now, so_far.problem, objective="least-late", begun=so_far.begun
            ... )
            >>> so_far.as_booked(result).plan.lateness
            array([420., 180.])
        """
        if events is not None:
            raise InputError("events need a Day from read_day; for any other, use a LiveDay")
        return SoFar(self.problem, self)

    def sample_delays(
        self,
        runs: int,
        seed: int = 0,
        late_arrival: Disturbance | None = WORST_CASE,
        slow_handling: Disturbance | None = WORST_CASE,
    ) -> NDArray[np.float64]:
        """Draw scenarios of delay, as in Section 4.3 of the paper.

        Trucks keep their doors and their order at each door, so one may hold up the next. No job
        moves to an earlier time. Where doors are chosen, no truck holds up another here: `replay`
        passes delays along the doors of each plan.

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


_AnyDay = TypeVar("_AnyDay", bound=Day)


def day_at_doors(day: _AnyDay, plan: Plan) -> _AnyDay:
    """The day with its trailers at the doors that a plan of its jobs has chosen, if it has."""
    if not (chooses_doors(day.problem) and chooses_doors(plan.problem)):
        return day
    doors, ids = plan.doors, day.problem.ids
    trucks = [one._replace(door=doors.get(ids[one.inbound], one.door)) for one in day.trucks or ()]
    return replace(day, problem=as_driven(day.problem, doors, None), trucks=tuple(trucks))
