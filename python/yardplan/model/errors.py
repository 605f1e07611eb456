"""The errors that yardplan raises."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from yardplan.model.plan import Plan

_FAULTS_SHOWN = 50


class InputError(ValueError):
    """Malformed input. `faults` holds one sentence for each fault found."""

    faults: tuple[str, ...]

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        lines = list(self.faults[:_FAULTS_SHOWN])
        if len(self.faults) > _FAULTS_SHOWN:
            lines.append(f"... and {len(self.faults) - _FAULTS_SHOWN:,} more")
        return "\n".join(lines)


class InfeasibleError(Exception):
    """No plan covers every job with these spotters.

    Attributes:
        spotters_needed: The smallest fleet that would do. Named spotters count as they are, and
            the others as free from the horizon's start. None if no fleet would do.
        jobs: Positions of the jobs that cause the shortage, by start time.
        window: The stretch of time, in seconds, in which the shortage arises.
    """

    spotters_needed: int | None
    jobs: tuple[int, ...]
    window: tuple[float, float] | None

    def __init__(
        self,
        message: str,
        spotters_needed: int | None = None,
        jobs: tuple[int, ...] = (),
        window: tuple[float, float] | None = None,
    ) -> None:
        super().__init__(message)
        self.spotters_needed = spotters_needed
        self.jobs = jobs
        self.window = window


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
