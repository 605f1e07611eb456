"""A revised plan, beside the plan that it replaces."""

from __future__ import annotations

from dataclasses import dataclass, field

from yardplan.model import Obstacle, Plan
from yardplan.solving.replanning.changes import Change, DoorChange, door_changes_between


@dataclass(frozen=True)
class Replan:
    """The result of `replan`.

    Attributes:
        plan: The whole day on the updated jobs, what is done included. The next `replan` takes it.
            It remembers its roster, its pins and who is out of service.
        ahead: The plan of the jobs that have not begun, from the spotters' states now. Its figures,
            its `optimal` and its `bound` are for those jobs alone.
        changes: The jobs that are new, cancelled, left out or with another spotter.
        now: The time of the revision, in seconds.
        overlaps: Pairs of ids of begun jobs that one spotter had in hand at the same time, by the
            times given. They are taken as they are, though one of the times is likely a slip.
        previous: The plan that was revised.
        late_because: Where the objective "auto" has had to let jobs start late, the reason.
        warnings: With `best_effort`, a sentence for each job that has to wait, and for overtime.
    """

    plan: Plan
    ahead: Plan
    changes: tuple[Change, ...]
    now: float | None = None
    overlaps: tuple[tuple[str, str], ...] = ()
    previous: Plan | None = field(default=None, repr=False)
    late_because: Obstacle | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)

    @property
    def door_changes(self) -> tuple[DoorChange, ...]:
        """The trailers that have left the old plan's doors: each `stay`, and its door `before`."""
        return () if self.previous is None else door_changes_between(self.previous, self.plan)
