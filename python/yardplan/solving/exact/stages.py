"""The steps that every objective goes through."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from yardplan import _core
from yardplan.model import InputError, Integers, Plan, StoppedError, Work, plan_of_sources, solved
from yardplan.solving.certificate import Certificate, Prices
from yardplan.solving.costs import Cost, Penalty, WeightLeftOut
from yardplan.solving.exact.bottleneck import too_few_spotters
from yardplan.solving.exact.least_cost import Assigner, with_old_links
from yardplan.solving.exact.native_costs import native_cost, tabulated
from yardplan.solving.exact.networks import network_of
from yardplan.solving.exact.thresholds import FloorSearch, likely_floor
from yardplan.solving.links import LinkRules, link_buffers, link_name
from yardplan.solving.request import Request

_JOBS_OF_A_SLOW_PROBE = 250


class Planner:
    """One solve: establish that there is a plan, raise the floor, then lower the cost."""

    def __init__(self, request: Request) -> None:
        self._objective, self._watch = request.goal, request.watch
        self._leave_out, self._old_links = request.leave_out, request.old_links
        if self._old_links is not None and request.goal.cost is None:
            # Old links are worth something only against a cost.
            self._objective = request.goal._replace(cost=Penalty(request.rules, None))
        self._searches: list[FloorSearch] = []
        self._assigners: list[Assigner] = []
        self._native_cost: _core.LinkCost | None = None
        self._leave_out_prices: Prices | None = None
        self._day = request.day.native
        self._adopt(request.rules)

    def solve(self) -> Plan:
        try:
            plan = self._solve()
        except StoppedError as stop:
            sources = self._searches[-1].sources if self._searches else None
            stop.plan = None if sources is None else self._plan(sources, None)
            raise
        self._watch.finish()
        return plan

    def feasible(self) -> FloorSearch:
        """Returns a search that has found a plan. Without one, the auction would bid in vain."""
        self._watch.begin_stage(0.02)
        search = self._new_search(self._network)
        if not (missing := search.probe(self._rules.floor)):
            return search
        if self._leave_out and self._leave_out_jobs():
            return self.feasible()
        assert search.shortage is not None
        raise too_few_spotters(self._rules, search.shortage, missing)

    def highest_floor(self, search: FloorSearch, share_of_work: float) -> float:
        self._watch.begin_stage(share_of_work)
        search.maximise(likely_floor(self._rules))
        return search.reached

    def assigner(self, cost: Cost, floor: float) -> Assigner:
        native = self._native_cost or self._tabulate(cost)
        if self._old_links is not None:
            native = with_old_links(native, cost, self._rules, self._old_links, floor)
        self._watch.begin_stage(1.0)
        return self._new_assigner(self._network, native)

    def proven_plan(self, sources: Integers, prices: Prices | None, floor: float) -> Plan:
        rules = self._rules
        certificate = Certificate(
            rules if floor == rules.floor else replace(rules, floor=floor),
            rules.floor,
            self._searches[-1].shortage if self._objective.raises_floor else None,
            prices,
            self._leave_out_prices,
            self._objective.scale,
            self._old_links,
        )
        return self._plan(sources, certificate)

    def _solve(self) -> Plan:
        cost = self._objective.cost
        if cost is not None and cost.may_forbid:
            self._forbid_infinite_costs(cost)
        if (
            cost is not None
            and cost.may_skip_probe
            and (plan := self._solve_without_probe(cost)) is not None
        ):
            return plan
        search = self.feasible()
        floor = self._rules.floor
        if self._objective.raises_floor:
            floor = self.highest_floor(search, 1.0 if cost is None else 0.2)
        if cost is not None:
            return self.proven_plan(*self.assigner(cost, floor).solve(floor), floor)
        assert search.sources is not None
        return self.proven_plan(search.sources, None, floor)

    def _solve_without_probe(self, cost: Cost) -> Plan | None:
        """Skips the probe where it can: on a tight timetable, it takes as long as the engine.

        A solve that may be stopped keeps it, to have a plan in hand.
        """
        if self._watch.may_stop or len(cost.problem) < _JOBS_OF_A_SLOW_PROBE:
            return None
        if self._old_links is not None or self._objective.raises_floor:
            return None
        assigner = Assigner(
            self._network, native_cost(cost, self._network, self._watch), self._watch
        )
        if not assigner.fails_fast():
            return None
        try:
            sources, prices = assigner.solve(self._rules.floor)
        except ValueError:  # there is no plan, and the probe will say why
            return None
        self._assigners.append(assigner)
        return self.proven_plan(sources, prices, self._rules.floor)

    def _forbid_infinite_costs(self, cost: Cost) -> None:
        rules = self._rules
        before, after = rules.forced.T
        costs = cost.of(before, after, link_buffers(rules.problem, rules.fleet, before, after))
        if names := [link_name(rules.problem, link) for link in rules.forced[costs == np.inf]]:
            raise InputError(*(f"the link {name} is forced, and costs inf" for name in names))
        self._watch.begin_stage(cost.share_of_work)
        self._native_cost, infinite = tabulated(cost, self._network, self._watch)
        if len(infinite):
            self._adopt(replace(rules, forbidden=np.concatenate((rules.forbidden, infinite))))

    def _leave_out_jobs(self) -> bool:
        """Settles which jobs to leave out. It fails if the forced links alone are too many."""
        rules, cost = self._rules, WeightLeftOut(self._rules.problem)
        network = network_of(self._day, rules, self._watch, may_leave_out=True)
        if self._new_search(network).probe(rules.floor):
            return False
        self._watch.begin_stage(0.4)
        assigner = self._new_assigner(network, native_cost(cost, network, self._watch))
        sources, self._leave_out_prices = assigner.solve(rules.floor)
        self._adopt(replace(rules, left_out=np.flatnonzero(sources == np.arange(len(sources)))))
        self._native_cost = None  # its table has a row for each job that was there
        return True

    def _adopt(self, rules: LinkRules) -> None:
        self._rules, self._network = rules, network_of(self._day, rules, self._watch)

    def _tabulate(self, cost: Cost) -> _core.LinkCost:
        self._watch.begin_stage(cost.share_of_work)
        return native_cost(cost, self._network, self._watch)

    def _new_search(self, network: _core.Network) -> FloorSearch:
        self._searches.append(FloorSearch(network, self._rules.worst_forced_link(), self._watch))
        return self._searches[-1]

    def _new_assigner(self, network: _core.Network, native: _core.LinkCost) -> Assigner:
        self._assigners.append(Assigner(network, native, self._watch))
        return self._assigners[-1]

    def _plan(self, sources: Integers, certificate: Certificate | None) -> Plan:
        counts = [search.matcher.work() for search in self._searches]
        if certificate is not None:
            counts += [assigner.work() for assigner in self._assigners]
        row_scans, bids, augmentations = map(sum, zip(*counts, strict=True))
        work = Work(row_scans, bids, augmentations, sum(s.probes for s in self._searches))
        goal = self._objective
        plan = plan_of_sources(self._day, self._rules.problem, self._rules.fleet, sources)
        if certificate is None:
            return solved(plan, goal.name, work)
        # Old links may be kept at the expense of the figure, which then limits nothing.
        value = goal.figure_of(plan)
        bound = value if self._old_links is None else None
        return solved(
            plan, goal.name, work, value=value, bound=bound, optimal=True, certificate=certificate
        )
