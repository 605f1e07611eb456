"""What gives way when the rest of a day cannot keep every rule: nothing, jobs, or shifts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from yardplan.model import InfeasibleError, Plan, Problem, chooses_doors
from yardplan.solving.replanning.crew import Crew
from yardplan.solving.replanning.held_back import (
    HeldBack,
    jobs_for_nobody,
    with_followers,
    without_doors,
)
from yardplan.solving.replanning.situation import Past, Situation


class Leeway(Enum):
    NONE = auto()
    LEAVE_OUT = auto()  # the jobs that matter least
    OVERTIME = auto()  # and jobs that nobody may do wait, so that there is always a plan


class Outset(NamedTuple):
    """The arguments of a `Situation`, and what is known to be held back."""

    day: Problem
    crew: Crew
    past: Past
    now: float
    pins: Mapping[int, str]
    held: HeldBack = HeldBack({}, set())

    def jobs_ahead(self) -> set[int]:
        return set(range(len(self.day))).difference(chain(*self.past.routes), self.past.missed)

    def has_spotters(self) -> bool:
        return not self.crew.out_of_service.issuperset(self.crew.names)

    def with_doors_closed(self, doors: set[int]) -> Outset:
        if not doors:
            return self
        held = with_followers(self.day, self.jobs_ahead(), HeldBack({}, doors), True)
        return self._replace(held=held)

    def with_all_held_back(self) -> Outset:
        """The same, with every job held back that has to wait whatever the plan."""
        ahead = self.jobs_ahead()
        reasons = jobs_for_nobody(self.day, self.crew, sorted(ahead), self.pins) | self.held.reasons
        held = with_followers(self.day, ahead, HeldBack(reasons, self.held.doors), True)
        return self._replace(held=held)


class Outcome(NamedTuple):
    """A plan of the jobs ahead, and why each job of the day waits that it lacks."""

    situation: Situation
    rest: Plan
    waiting: Mapping[int, str]

    def warnings(self) -> Iterator[str]:
        """A sentence for each job that waits, and for each spotter that works overtime."""
        situation, rest = self.situation, self.rest
        for job, reason in sorted(self.waiting.items()):
            yield f"Job {situation.day.ids[job]!r} has to wait, as {reason}."
        ids, ends = rest.problem.ids, rest.starts + (rest.problem.end - rest.problem.start)
        for number, route in zip(situation.working, rest.routes, strict=True):
            spotter = situation.crew.spotters[number]
            if route and spotter.until is not None and ends[route[-1]] > spotter.until + 1e-6:
                over = ends[route[-1]] - spotter.until
                length = f"{over:.0f} s" if over < 120 else f"{over / 60:.0f} min"
                first = next(ids[job] for job in route if ends[job] > spotter.until + 1e-6)
                yield f"Spotter {spotter.name!r} works {length} of overtime, from job {first!r} on."


def plan_with_leeway(
    outset: Outset, leeway: Leeway, plan_rest: Callable[[Situation, Leeway], Plan]
) -> Outcome:
    """Calls `plan_rest` until its plan relies on no job that it leaves out.

    For overtime, the outset must hold back all that has to wait.
    """
    always_plans = leeway is Leeway.OVERTIME
    held = outset.held
    while True:
        past = outset.past._replace(missed=[*outset.past.missed, *held.reasons])
        day = without_doors(outset.day, held.doors)
        situation = Situation(
            day, outset.crew, past, outset.now, outset.pins, overtime=always_plans
        )
        try:
            rest = plan_rest(situation, leeway)
        except InfeasibleError:
            if leeway is not Leeway.OVERTIME:
                raise
            leeway = Leeway.LEAVE_OUT  # as where some job cannot be reached
            continue
        left_out = situation.jobs[list(rest.left_out)].tolist()
        waiting = held.reasons | dict.fromkeys(left_out, "no plan was found that has room for it")
        if not left_out:
            return Outcome(situation, rest, waiting)
        more = with_followers(day, outset.jobs_ahead(), HeldBack(waiting, held.doors), always_plans)
        has_lost_door = chooses_doors(day) and len(more.doors) > len(held.doors)
        if len(more.reasons) == len(waiting) and not has_lost_door:
            return Outcome(situation, rest, waiting)
        held = more
