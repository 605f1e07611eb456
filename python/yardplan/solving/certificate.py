"""What a solve keeps, so that `verify` can prove its plan optimal."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from yardplan.model import (
    Floats,
    Integers,
    Plan,
    certificate_of,
    fleet_of,
    numbered_routes,
    sources_of,
)
from yardplan.solving.links import LinkRules

TOLERANCE = 1e-9  # what "optimal" means, relative to the value


@dataclass
class CostRange:
    """What is known of the costs of all admissible links, with zero among them."""

    least: float = 0.0
    greatest: float = 0.0
    finest: float = math.inf  # no cost below zero is nearer to it than this

    def include(self, costs: Floats) -> None:
        self.least = min(self.least, float(costs.min(initial=0)))
        self.greatest = max(self.greatest, float(costs.max(initial=0)))
        self.finest = min(self.finest, -float(costs.max(initial=-math.inf, where=costs < 0)))

    def size_of(self, total: float, jobs: int) -> float:
        """The magnitude of an optimum, with room for costs of opposite signs to cancel.

        A link of greater magnitude is in no optimal plan, and stays out if it is clamped to more.
        """
        return abs(total) + jobs * min(-self.least, self.greatest)

    def is_proven(self, size: float, error: float, tolerance: float = TOLERANCE) -> bool:
        """Whether a plan is optimal, given that none is better by more than `error`."""
        return error <= tolerance * size if size else error < self.finest


class Shortage(NamedTuple):
    """Jobs whose links all come from a few sources. The other jobs and these cover every link."""

    jobs: Integers
    sources: Integers


class Prices(NamedTuple):
    """Each source's price, with that of a first job last, under costs clamped to `cap`."""

    of_source: Floats
    cap: float


class OldLinks(NamedTuple):
    """Each job's source in an earlier plan, or FIRST, and the seconds that keeping it is worth."""

    sources: Integers
    stability: float


@dataclass(frozen=True, eq=False)
class Certificate:
    rules: LinkRules  # with the floor that the solve ended on
    given_floor: float
    shortage: Shortage | None = None  # no plan has a higher F_min
    prices: Prices | None = None  # no plan costs less
    leave_out_prices: Prices | None = None  # no plan leaves out less weight
    scale: float | None = None
    old_links: OldLinks | None = None


class RelaxedOptimum(NamedTuple):
    """The best plan of some jobs without the rules of whole routes, and what proves it so.

    `jobs` are positions in the whole day. All else is in those of the relaxed day.
    """

    jobs: Integers
    may_leave_out: bool
    sources: Integers
    floor: float
    shortage: Shortage | None
    prices: Prices | None
    choice_prices: Prices | None

    @classmethod
    def of(cls, fields: tuple[Any, ...] | None) -> RelaxedOptimum | None:
        """From the plain tuples in which the core gives it."""
        if fields is None:
            return None
        jobs, may_leave_out, sources, floor, shortage, *prices = fields
        cost, choice = (found and Prices(*found) for found in prices)
        return cls(
            jobs, may_leave_out, sources, floor, shortage and Shortage(*shortage), cost, choice
        )


class Relaxed(NamedTuple):
    """The form in which the second release pickled a relaxed optimum."""

    plan: Plan
    jobs: Integers
    may_leave_out: bool

    def as_optimum(self) -> RelaxedOptimum:
        plan, proof = self.plan, cast(Certificate, certificate_of(self.plan))
        sources = sources_of(numbered_routes(plan), len(plan.problem), fleet_of(plan))
        grounds = proof.shortage, proof.prices, proof.leave_out_prices
        return RelaxedOptimum(self.jobs, self.may_leave_out, sources, proof.rules.floor, *grounds)


@dataclass(frozen=True, eq=False)
class RouteCertificate:
    """Of a plan under rules of whole routes. The bound of least-late needs no relaxed plan."""

    rules: LinkRules
    scale: float | None
    has_delays: bool
    choice: RelaxedOptimum | None  # no plan leaves out less weight
    bounding: RelaxedOptimum | None  # no plan of the same jobs has a better figure
    door_change_cost: float = 0.0

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            vars(self)[name] = value.as_optimum() if isinstance(value, Relaxed) else value
