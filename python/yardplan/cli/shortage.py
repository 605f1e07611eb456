"""How a command ends when there is no plan: with the reason, and with what to try."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import click

from yardplan.analysis import LEAST_LATE, glance_at_least_late
from yardplan.cli.failures import Status, fail, flags_of
from yardplan.files import LoadedDay
from yardplan.model import InfeasibleError, Plan, Spotter
from yardplan.reporting import labels_of
from yardplan.reporting.lateness import lateness_text
from yardplan.reporting.shortage_message import shortage_text

_SHARED_SETTINGS = ("pinned", "forbidden", "forced", "time_limit", "seed")
_SEARCH_ADVICE = "Try more --effort or another --seed, add spotters, or lengthen their shifts."
_OBSTACLE_ADVICE = (
    "Change these jobs or the spotters, or plan with --leave-out to set such jobs aside."
)


Glance = Callable[[], Plan | None]


@contextmanager
def explaining_shortage(
    loaded: LoadedDay,
    advice: str,
    floor: float | None = None,
    glance: Glance | None = None,
    spotters: int | Sequence[Spotter] = 0,
) -> Iterator[None]:
    """End the command if no plan is found, in the user's ids and clock.

    Args:
        loaded: The day.
        advice: What to do about too few spotters.
        floor: The floor that the plan had to reach.
        glance: Quickly finds the plan that least-late would give, which the message then sums up.
        spotters: A roster, if the message should say by how many it is short.
    """
    try:
        yield
    except InfeasibleError as error:
        roster = None if isinstance(spotters, int) else len(spotters)
        lines = [shortage_text(error, labels_of(loaded), floor, roster, flags_of())]
        if glance and (plan := glance()):
            lines.append(_least_late_text(plan))
        if not error.proven:
            lines.append(_SEARCH_ADVICE)
        elif error.obstacles:
            lines.append(_OBSTACLE_ADVICE)
        elif error.spotters_needed is not None:
            lines.append(f"{advice} Or lower --floor." if floor else advice)
        fail(Status.INFEASIBLE, "\n".join(lines))


def least_late_glance(
    loaded: LoadedDay, spotters: int | Sequence[Spotter], settings: Mapping[str, Any]
) -> Glance:
    """The glance for a solve with these settings, whose rules least-late must keep too."""
    shared = {name: settings[name] for name in _SHARED_SETTINGS if name in settings}
    return partial(glance_at_least_late, loaded.problem, spotters, **shared)


def _least_late_text(plan: Plan) -> str:
    params = click.get_current_context().command.params
    has_flag = any("--objective" in param.opts for param in params)
    how = f"{'' if has_flag else 'yardplan solve '}--objective {LEAST_LATE}"
    return f"With {how}, these spotters do every job:\n  {lateness_text(plan)}."
