"""The steps that every objective goes through."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from yardplan.model import Integers, Plan, StoppedError, Work
from yardplan.solving.assigning import Assigner, with_old_links
from yardplan.solving.certificate import Certificate, OldLinks, Prices
from yardplan.solving.costs import Cost, Penalty, WeightLeftOut
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Objective
from yardplan.solving.shortage import check_forced_links_reach_floor, too_few_spotters
from yardplan.solving.thresholds import FloorSearch, likely_floor
from yardplan.solving.watch import Watch


class Planner:
    """One solve: establish that there is a plan, raise the floor, then lower the cost."""

    def __init__(
        self,
        rules: LinkRules,
        objective: Objective,
        watch: Watch,
        leave_out: bool = False,
        old_links: OldLinks | None = None,
    ) -> None:
        self._objective, self._watch = objective, watch
        self._leave_out, self._old_links = leave_out, old_links
        self._searches: list[FloorSearch] = []
        self._assigners: list[Assigner] = []
        self._leave_out_prices: Prices | None = None
        check_forced_links_reach_floor(rules)
        self._adopt(rules)

    def solve(self) -> Plan:
        try:
            plan = self._solve()
        except StoppedError as stop:
            stop.plan = self._unproven_plan()
            raise
        self._watch.finish()
        return plan

    def feasible(self) -> FloorSearch:
        """A search that has found a plan. The engine's bids would never end without one."""
        self._watch.begin_stage(0.02)
        search = self._new_search(may_leave_out=False)
        if not (missing := search.probe(self._rules.floor)):
            return search
        assert search.shortage is not None
        error = too_few_spotters(self._rules, search.shortage, missing)
        if not self._leave_out or len(self._rules.left_out) or not self._leave_out_jobs():
            raise error
        return self.feasible()

    def assigner(self, cost: Cost) -> tuple[Assigner, FloorSearch]:
        """The engine, ready for this cost, and a search that has shown that it will end."""
        search = self.feasible()
        rules = self._rules
        self._watch.begin_stage(0.0 if cost.is_gain or isinstance(cost, Penalty) else 0.5)
        native = cost.native(self._network, self._watch)
        if len(cost.forbidden):
            search.sources = None
            self._adopt(replace(rules, forbidden=np.concatenate((rules.forbidden, cost.forbidden))))
            search = self.feasible()
        if self._old_links is not None:
            native = with_old_links(native, cost, rules, self._old_links)
        self._assigners.append(Assigner(self._network, cost, native, self._watch))
        return self._assigners[-1], search

    def plan(self, sources: Integers, floor: float, prices: Prices | None) -> Plan:
        rules, cost = self._rules, self._objective.cost
        certificate = Certificate(
            rules if floor == rules.floor else replace(rules, floor=floor),
            rules.floor,
            self._searches[-1].shortage if self._objective.raises_floor else None,
            prices,
            self._leave_out_prices,
            cost.scale if isinstance(cost, Penalty) else None,
            self._old_links,
        )
        return self._plan(sources, certificate)

    def _solve(self) -> Plan:
        cost = self._objective.cost
        assigner, search = (None, self.feasible()) if cost is None else self.assigner(cost)
        floor = self._rules.floor
        if self._objective.raises_floor:
            self._watch.begin_stage(1.0 if cost is None else 0.2)
            search.maximise(likely_floor(self._rules))
            floor = search.reached
        if assigner is None:
            assert search.sources is not None
            return self.plan(search.sources, floor, None)
        self._watch.begin_stage(1.0)
        sources, prices = assigner.solve(floor)
        return self.plan(sources, floor, prices)

    def _adopt(self, rules: LinkRules) -> None:
        self._rules, self._network = rules, rules.network()

    def _new_search(self, may_leave_out: bool) -> FloorSearch:
        network = self._rules.network(may_leave_out=True) if may_leave_out else self._network
        self._searches.append(FloorSearch(network, self._rules.worst_forced_link(), self._watch))
        return self._searches[-1]

    def _leave_out_jobs(self) -> bool:
        """Settles which jobs to leave out. It fails if forced links alone are too many."""
        rules, cost = self._rules, WeightLeftOut(self._rules.problem)
        search = self._new_search(may_leave_out=True)
        if search.probe(rules.floor):
            return False
        network = search.network
        self._watch.begin_stage(0.4)
        self._assigners.append(
            Assigner(network, cost, cost.native(network, self._watch), self._watch)
        )
        sources, self._leave_out_prices = self._assigners[-1].solve(rules.floor)
        self._adopt(replace(rules, left_out=np.flatnonzero(sources == np.arange(len(sources)))))
        return True

    def _unproven_plan(self) -> Plan | None:
        sources = self._searches[-1].sources if self._searches else None
        return None if sources is None else self._plan(sources, None)

    def _plan(self, sources: Integers, certificate: Certificate | None) -> Plan:
        counts = [search.matcher.work() for search in self._searches]
        if certificate is not None:
            counts += [count for assigner in self._assigners for count in assigner.work()]
        row_scans, bids, augmentations = map(sum, zip(*counts, strict=True))
        work = Work(row_scans, bids, augmentations, sum(s.probes for s in self._searches))
        problem, fleet, name = self._rules.problem, self._rules.fleet, self._objective.name
        return Plan(problem, fleet, sources, objective=name, work=work, certificate=certificate)
