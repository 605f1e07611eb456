"""What a plan remembers of the day so far, so that the next `replan` needs no repeated argument."""

from __future__ import annotations

from dataclasses import dataclass

from yardplan.model.rules.spotter import Spotter


@dataclass(frozen=True)
class Progress:
    """Where the day stood when a plan was revised.

    Attributes:
        now: The time of the revision, in seconds.
        begun: The jobs that had begun. They are facts, so no rule is held against them.
        out_of_service: The names of the spotters that are to get no further job.
        roster: The spotters from `now` on, where they were given.
        may_be_late: Whether the jobs ahead were planned for least-late.
        ready: Rows of (job, time) for the jobs ahead of which there is word: from when each can
            start, whatever its booking says. For a move out, that time ends its stay.
    """

    now: float
    begun: tuple[int, ...]
    out_of_service: tuple[str, ...]
    roster: tuple[Spotter, ...] | None
    may_be_late: bool
    ready: tuple[tuple[int, float], ...] = ()
