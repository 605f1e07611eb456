"""The search for the highest floor that a plan can reach: the paper's Algorithm 1."""

from __future__ import annotations

import math

from yardplan import _core
from yardplan.model import Integers, vector_width
from yardplan.solving.certificate import Shortage
from yardplan.solving.links import LinkRules
from yardplan.solving.watch import Watch

_USUAL_PROBES = 12


class FloorSearch:
    """Narrows the candidate thresholds without ever listing them.

    A probe that succeeds lifts `reached` to its plan's worst link. One that fails lowers `open`
    to the best link that could relieve its shortage. Both are thus always candidates, and they
    meet at the optimum.
    """

    def __init__(self, network: _core.Network, ceiling: float, watch: Watch) -> None:
        self.matcher = _core.Matcher(network, vector_width())
        self.reached = -math.inf
        self.open = ceiling
        self.sources: Integers | None = None  # of the best plan so far
        self.shortage: Shortage | None = None  # of the last probe that failed
        self.probes = 0
        self._ceiling = ceiling
        self._watch = watch

    def probe(self, floor: float) -> int:
        """Looks for a plan over the floor, and returns the number of spotters that it lacks."""
        self.probes += 1
        missing = self.matcher.match(floor, self._poll)
        if missing:
            self.shortage = Shortage(*self.matcher.shortage())
        else:
            self.sources = self.matcher.sources()
            self.reached = min(self.matcher.worst_link(), self._ceiling)
        return missing

    def maximise(self, guess: float) -> None:
        """Goes on from a probe that succeeded. The guess at the optimum only saves probes."""
        while self.reached < self.open:
            self._poll(0.0)
            if self.reached == 0:
                floor = 0.0  # a tight fleet often does no better, which one probe shows
            elif self.open == self._ceiling:
                floor = min(max(guess, 2 * self.reached), self.open)
            else:
                floor = (self.reached + self.open) / 2
            if self.probe(max(floor, math.nextafter(self.reached, math.inf))):
                self.open = self.matcher.highest_open_floor(self._poll)

    def _poll(self, _: float) -> None:
        self._watch(self.probes / (self.probes + _USUAL_PROBES))


def likely_floor(rules: LinkRules) -> float:
    """F_min if the fleet's idle time could be shared out in proportion to the weights."""
    problem = rules.problem
    if not len(problem):
        return 0.0
    idle = rules.fleet.size * (problem.start.max() - problem.start.min())
    idle -= (problem.end - problem.start).sum()
    return float(idle / problem.weight.sum())
