"""A revised plan, beside the plan that it replaces."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from yardplan.model import Obstacle, Plan
from yardplan.solving.replanning.changes import Change, Notice, PlaceNames, notices_between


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
    def notices(self) -> tuple[Notice, ...]:
        """What the drivers must hear about work that they have not begun, the soonest first.

        That is another spotter, order, door or slot, or a start that moves by a minute or more.
        Each notice has a `spotter`, a `job`, a `kind`, and the values `before` and `after`.
        """
        return notices_of(self)


def notices_of(
    result: Replan, names: tuple[PlaceNames, PlaceNames] = ({}, {})
) -> tuple[Notice, ...]:
    """`Replan.notices`, with the user's own names for the places of the old plan and the new."""
    if result.previous is None:
        return ()
    now = -math.inf if result.now is None else result.now
    return notices_between(result.previous, result.plan, result.ahead.problem.ids, now, names)
