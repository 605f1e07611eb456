"""The errors that yardplan raises."""

from __future__ import annotations

from typing import TYPE_CHECKING

from yardplan.model.faults import as_message, grouped

if TYPE_CHECKING:
    from yardplan.model.plan import Plan
    from yardplan.model.violations import Obstacle


class InputError(ValueError):
    """Malformed input. Its text shows a count and a few examples of each kind of fault.

    Attributes:
        faults: One sentence for each fault found.
    """

    faults: tuple[str, ...]

    def __init__(self, *faults: str) -> None:
        self.faults = tuple(map(as_message, faults))
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return grouped(self.faults, {})


class InfeasibleError(Exception):
    """No plan covers every job with these spotters.

    Attributes:
        spotters_needed: The smallest fleet that would do. Named spotters count as they are, and
            the others as free from the horizon's start. None if no fleet would do.
        jobs: Positions of the jobs that cause the shortage, by start time.
        window: The stretch of time, in seconds, in which the shortage arises.
        proven: Whether it is proven that no plan exists. If not, the search found none, and
            more effort may.
        obstacles: The jobs that cannot be done, each with the rule that prevents it.
    """

    spotters_needed: int | None
    jobs: tuple[int, ...]
    window: tuple[float, float] | None
    proven: bool = True
    obstacles: tuple[Obstacle, ...] = ()

    def __init__(
        self,
        message: str,
        spotters_needed: int | None = None,
        jobs: tuple[int, ...] = (),
        window: tuple[float, float] | None = None,
        *,
        proven: bool = True,
        obstacles: tuple[Obstacle, ...] = (),
    ) -> None:
        super().__init__(message)
        self.spotters_needed = spotters_needed
        self.jobs = jobs
        self.window = window
        self.proven = proven
        self.obstacles = obstacles


class StoppedError(Exception):
    """A time limit or a cancel flag ended a solve.

    Attributes:
        plan: A feasible plan that is not known to be optimal, if one had been found.
    """

    plan: Plan | None

    def __init__(self, message: str, plan: Plan | None = None) -> None:
        super().__init__(message)
        self.plan = plan


class ProofError(Exception):
    """A plan is invalid, or its certificate does not prove it optimal."""
