"""Exact, robust spotter scheduling for trailer yards.

The names below, and `yardplan.plot`, are the public interface. The subpackages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from yardplan.files import (
        ReadOptions,
        read_day,
        read_delays,
        read_events,
        read_plan,
        read_problem,
        read_spotters,
        write_events,
        write_plan,
    )
    from yardplan.live.events import Event
    from yardplan.live.live_day import LiveDay
    from yardplan.live.orders import Order
    from yardplan.live.replan import replan
    from yardplan.model import (
        Appointment,
        Break,
        Door,
        InfeasibleError,
        InputError,
        Plan,
        Problem,
        ProofError,
        Spotter,
        StoppedError,
        evaluate,
    )
    from yardplan.reporting import write_report
    from yardplan.reporting.page.review import Review, review
    from yardplan.solving import Replan, min_fleet, pareto, solve, verify
    from yardplan.terminal import Day, Simulation, Yard, generate, replay, simulate

__version__ = "0.1.0"

__all__ = [
    "Appointment",
    "Break",
    "Day",
    "Door",
    "Event",
    "InfeasibleError",
    "InputError",
    "LiveDay",
    "Order",
    "Plan",
    "Problem",
    "ProofError",
    "ReadOptions",
    "Replan",
    "Review",
    "Simulation",
    "Spotter",
    "StoppedError",
    "Yard",
    "evaluate",
    "generate",
    "min_fleet",
    "pareto",
    "read_day",
    "read_delays",
    "read_events",
    "read_plan",
    "read_problem",
    "read_spotters",
    "replan",
    "replay",
    "review",
    "simulate",
    "solve",
    "verify",
    "write_events",
    "write_plan",
    "write_report",
]

# A part is imported when one of its names is first used, so that nobody waits for the others.
_PARTS = {
    "files": "ReadOptions read_day read_delays read_events read_plan read_problem read_spotters "
    "write_events write_plan",
    "live.events": "Event",
    "live.live_day": "LiveDay",
    "live.orders": "Order",
    "live.replan": "replan",
    "model": "Appointment Break Door InfeasibleError InputError Plan Problem ProofError Spotter "
    "StoppedError evaluate",
    "reporting": "write_report",
    "reporting.page.review": "Review review",
    "solving": "Replan min_fleet pareto solve verify",
    "terminal": "Day Simulation Yard generate replay simulate",
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these

    def __getattr__(name: str) -> object:
        if name == "plot":
            return import_module(f"{__name__}.plot")
        for part, names in _PARTS.items():
            if name in names.split():
                value = globals()[name] = getattr(import_module(f"{__name__}.{part}"), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *(name for name in globals() if name.startswith("__"))]
