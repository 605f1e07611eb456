"""What a solve keeps, so that `verify` can prove its plan optimal."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from yardplan.model import Floats, Integers
from yardplan.solving.links import LinkRules

TOLERANCE = 1e-9  # what "optimal" means, relative to the value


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
