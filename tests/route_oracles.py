"""Random days with every rule of whole routes, and answers that owe nothing to yardplan's engines.

All times are whole seconds, and all weights whole numbers.
"""

import math
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np

import yardplan as yp

RULES = ("earliest", "waits", "shifts", "breaks", "skills", "pins", "links", "pairs")
SKILLS = ("cold", "north")


@dataclass
class RuledCase:
    problem: yp.Problem
    spotters: int | list
    pinned: dict = field(default_factory=dict)
    forbidden: list = field(default_factory=list)
    forced: list = field(default_factory=list)
    together: list = field(default_factory=list)

    @property
    def crew(self):
        if isinstance(self.spotters, int):
            return [yp.Spotter(number + 1, 0) for number in range(self.spotters)]
        return self.spotters

    @property
    def lengths(self):
        return (self.problem.end - self.problem.start).astype(int).tolist()

    def drive(self, spotter, before, job):
        problem = self.problem
        place = spotter.location if before is None else problem.destination[before]
        return 0 if place is None else problem.travel[place, problem.origin[job]]

    def may_do(self, spotter, job):
        has_skills = set(self.problem.needs[job]) <= set(spotter.skills)
        return has_skills and self.pinned.get(job, spotter.name) == spotter.name

    def solve(self, objective, **options):
        links = {"forbidden": self.forbidden, "forced": self.forced}
        return yp.solve(
            self.problem, self.spotters, objective, pinned=self.pinned, **links, **options
        )


def random_ruled_case(rng, jobs, size, rules=RULES, fixed_times=False, pace=12, chance=0.6):
    """Each of the rules is there with this chance. A job starts about every `pace` seconds."""
    rules = {rule for rule in rules if rng.random() < chance}
    span = jobs * pace
    start = rng.integers(5, span + 6, jobs)
    end = start + rng.integers(1, 15, jobs)
    table = rng.integers(0, 9, (3, 3)).astype(float)  # a detour may be quicker than a drive
    table[rng.random(table.shape) < 0.03] = np.inf
    origin, destination = rng.integers(0, 3, (2, jobs))
    is_named = bool(rules & {"shifts", "breaks", "skills"}) or rng.random() < 0.5
    crew = [_random_spotter(rng, number, span + 20, rules) for number in range(size)]
    names = [spotter.name for spotter in crew] if is_named else list(map(str, range(1, size + 1)))

    options = {}
    if "earliest" in rules:
        options["earliest"] = start - rng.choice([0, 0, 10, 30, 0 if fixed_times else -7], jobs)
    if "waits" in rules:
        options["waits_for"] = _random_waits(rng, start, end, fixed_times)
    if "skills" in rules:
        options["needs"] = [[k for k in SKILLS if rng.random() < 0.15] for _ in range(jobs)]
    weight = rng.integers(1, 5, jobs)
    problem = yp.Problem(
        start, end, table, weight=weight, origin=origin, destination=destination, **options
    )
    case = RuledCase(problem, crew if is_named else size)
    if "pins" in rules:
        case.pinned = {job: str(rng.choice(names)) for job in range(jobs) if rng.random() < 0.15}
    if "links" in rules and jobs > 2:
        links = [(i, j) for i in range(jobs) for j in range(jobs) if i != j]
        links = [links[k] for k in rng.permutation(len(links))]
        case.forbidden = links[:jobs]
        roomy = [(i, j) for i, j in links[jobs:] if end[i] + problem.drive(i, j) <= start[j]]
        case.forced = sorted(roomy[:3], key=lambda link: start[link[1]] - end[link[0]])[:1]
    if "pairs" in rules:
        pairs = rng.permutation(jobs)[: jobs // 4 * 2].reshape(-1, 2).tolist()
        by_start = [sorted(pair, key=start.__getitem__) for pair in pairs]
        case.together = [(i, j) for i, j in by_start if end[i] <= start[j]]
        visits = [yp.Appointment(*pair, stay=0, door="") for pair in case.together]
        case.problem = problem.replace(appointments=visits)
    return case


def _random_spotter(rng, number, span, rules):
    available = int(rng.choice([0, 0, rng.integers(0, span // 3)]))
    until = None
    if "shifts" in rules and rng.random() < 0.7:
        until = int(rng.integers(span * 2 // 3, span * 3 // 2))
    breaks = []
    if "breaks" in rules:
        third = ((until or span) - available) // 3
        for opens in rng.permutation([available, available + third])[: rng.integers(0, 3)].tolist():
            earliest = opens + int(rng.integers(0, third // 2 + 1))
            latest = earliest + int(rng.choice([0, third // 2, third]))
            breaks.append(yp.Break(earliest, latest, int(rng.integers(1, third // 2 + 1))))
    skills = [skill for skill in SKILLS if rng.random() < 0.7]
    location = [None, 0, 1, 2][rng.integers(4)]
    return yp.Spotter(f"S{number}", available, location, until, breaks, skills)


def _random_waits(rng, start, end, fixed_times):
    """The later job of each starts after the earlier one does, though perhaps before it ends."""
    order = np.argsort(start).tolist()
    waits = []
    for _ in range(len(order) // 2):
        before, after = (order[k] for k in sorted(rng.choice(len(order), 2, replace=False)))
        lag = int(rng.integers(start[before] - end[before] + 1, 20))
        if not fixed_times or end[before] + lag <= start[after] or rng.random() < 0.05:
            waits.append((before, after, lag))
    return waits


def check_plan(case, plan, fixed_times):
    """Follows each spotter by the clock, and asserts every rule and figure."""
    problem, starts = case.problem, plan.starts.tolist()
    ends = [start + length for start, length in zip(starts, case.lengths, strict=True)]
    done = {job for route in plan.routes for job in route}
    assert sorted([*(j for r in plan.routes for j in r), *plan.left_out]) == list(
        range(len(starts))
    )
    for spotter, route, breaks in zip(case.crew, plan.routes, plan.breaks, strict=True):
        _check_breaks(spotter, breaks)
        for before, job in pairwise((None, *route)):
            free = spotter.available if before is None else ends[before]
            sets_off = starts[job] - case.drive(spotter, before, job)
            assert free <= sets_off
            assert all(end <= sets_off or begin >= ends[job] for begin, end in breaks)
            resting = sum(end - begin for begin, end in breaks if free <= begin and end <= sets_off)
            assert plan.buffers[job] == sets_off - free - resting
            assert plan.lateness[job] == max(0, starts[job] - problem.start[job])
            assert starts[job] >= problem.earliest[job]
            assert not fixed_times or starts[job] == problem.start[job]
            assert spotter.until is None or ends[job] <= spotter.until
            assert case.may_do(spotter, job)
    for before, after, lag in problem.waits_for:
        assert not {before, after} <= done or starts[after] >= ends[before] + lag
    links = {link for route in plan.routes for link in pairwise(route)}
    assert links >= set(case.forced)
    assert links.isdisjoint(case.forbidden)
    assert all((first in done) == (second in done) for first, second in case.together)
    assert (plan.violations, plan.impossible) == ((), ())


def _check_breaks(spotter, breaks):
    for due, (begin, end) in zip(spotter.breaks, breaks, strict=True):
        assert max(due.earliest, spotter.available) <= begin <= due.latest
        assert end - begin == due.duration
        assert spotter.until is None or end <= spotter.until
    assert all(first[1] <= second[0] for first, second in pairwise(sorted(breaks)))


def least_lateness_by_brute_force(case):
    """Tries every order of starting the jobs, each with every spotter. No rosters, no links."""
    problem, crew, lengths = case.problem, case.crew, case.lengths
    due, earliest, weight = problem.start.tolist(), problem.earliest.tolist(), problem.weight
    waits = [[(i, lag) for i, j, lag in problem.waits_for if j == job] for job in range(len(due))]
    drives = {
        (number, before, job): float(case.drive(spotter, before, job))
        for number, spotter in enumerate(crew)
        for before in (None, *range(len(due)))
        for job in range(len(due))
    }
    best = math.inf

    def extend(ends, last, now, lateness):
        nonlocal best
        waiting = [job for job in range(len(due)) if job not in ends]
        if lateness + sum(weight[job] * max(0, now - due[job]) for job in waiting) >= best:
            return
        if not waiting:
            best = lateness
        for job in sorted(waiting, key=due.__getitem__):
            if any(before not in ends for before, _ in waits[job]):
                continue
            ready = max([earliest[job], *(ends[before] + lag for before, lag in waits[job])])
            for number, before in enumerate(last):
                free = crew[number].available if before is None else ends[before]
                start = max(ready, free + drives[number, before, job])
                if now <= start < math.inf:
                    extend(
                        ends | {job: start + lengths[job]},
                        (*last[:number], job, *last[number + 1 :]),
                        start,
                        lateness + weight[job] * max(0, start - due[job]),
                    )

    extend({}, (None,) * len(crew), -math.inf, 0)
    return best


class ExactModel:
    """A case in CP-SAT: a circuit for each spotter, and each job before or after each break."""

    WEIGHTS_DIVIDE = 12

    def __init__(self, cp_model, case, fixed_times, leave_out=False):
        self._cp_model, self._case = cp_model, case
        model = self._model = cp_model.CpModel()
        problem, self._jobs = case.problem, range(len(case.problem))
        self._due, self._weight = problem.start.astype(int), problem.weight.astype(int)
        self._start = [model.new_int_var(-100, 10_000, "") for _ in self._jobs]
        self._end = [
            start + length for start, length in zip(self._start, case.lengths, strict=True)
        ]
        self._buffer = [model.new_int_var(0, 10_000, "") for _ in self._jobs]
        self._done = [model.new_bool_var("") for _ in self._jobs]
        self._arcs = []  # (before or None, job, drive, literal)
        for spotter in case.crew:
            self._add_route(spotter)

        for job, done in enumerate(self._done):
            model.add(sum(used for _, j, _, used in self._arcs if j == job) == done)
            model.add(done >= (not leave_out))
            if fixed_times:
                model.add(self._start[job] == self._due[job])
            model.add(self._start[job] >= int(problem.earliest[job])).only_enforce_if(done)
        for before, after, lag in problem.waits_for:
            both = [self._done[before], self._done[after]]
            model.add(self._start[after] >= self._end[before] + int(lag)).only_enforce_if(both)
        for link in case.forced:
            model.add(sum(used for *ends, _, used in self._arcs if tuple(ends) == link) == 1)
        for first, second in case.together:
            model.add(self._done[first] == self._done[second])

    def optimum(self, figure, link_cost=None):
        """The best value of an objective's first figure, or of "left-out". None without a plan."""
        model, weight, unit = self._model, self._weight, 1
        if figure == "least-late":
            late = [model.new_int_var(0, 10_000, "") for _ in self._jobs]
            for job in self._jobs:
                model.add(late[job] >= self._start[job] - self._due[job])
            model.minimize(weight @ late)
        elif figure in ("max-min", "balanced"):
            least, unit = model.new_int_var(0, 10**6, ""), self.WEIGHTS_DIVIDE
            for before, job, _, used in self._arcs:
                if before is not None or not isinstance(self._case.spotters, int):
                    model.add(least * weight[job] <= self._buffer[job] * unit).only_enforce_if(used)
            model.maximize(least)
        elif figure == "max-sum":
            model.maximize(weight @ self._buffer)
        elif figure == "least-driving":
            model.minimize(sum(drive * used for _, _, drive, used in self._arcs))
        elif figure == "least-cost":
            model.minimize(sum(link_cost[i, j] * x for i, j, _, x in self._arcs if i is not None))
        elif figure == "left-out":
            model.minimize(weight.sum() - weight @ self._done)
        solver = self._cp_model.CpSolver()
        solver.parameters.num_workers = 1
        status = solver.solve(model)
        if status == self._cp_model.INFEASIBLE:
            return None
        assert status == self._cp_model.OPTIMAL
        value = round(solver.objective_value)
        return math.inf if value == 10**6 else value / unit

    def _add_route(self, spotter):
        model, case = self._model, self._case
        begins = [model.new_int_var(b.earliest, b.latest, "") for b in spotter.breaks]
        lengths = [pause.duration for pause in spotter.breaks]
        for (begin, length), (other, its_length) in combinations(
            zip(begins, lengths, strict=True), 2
        ):
            is_first = model.new_bool_var("")
            model.add(begin + length <= other).only_enforce_if(is_first)
            model.add(other + its_length <= begin).only_enforce_if(~is_first)
        for begin, length in zip(begins, lengths, strict=True):
            model.add_linear_constraint(
                begin, spotter.available, (spotter.until or 10_000) - length
            )
        follows = {job: [model.new_bool_var("") for _ in begins] for job in self._jobs}
        rested = {job: np.dot(lengths, follows[job]) if begins else 0 for job in self._jobs}

        circuit = [(node, node, model.new_bool_var("")) for node in range(len(self._jobs) + 1)]
        for job in self._jobs:
            circuit.append((job + 1, 0, model.new_bool_var("")))
            for before in (None, *self._jobs):
                drive = case.drive(spotter, before, job)
                is_barred = before == job or (before, job) in case.forbidden
                if is_barred or drive == math.inf or not case.may_do(spotter, job):
                    continue
                used, sets_off = model.new_bool_var(""), self._start[job] - int(drive)
                circuit.append((0 if before is None else before + 1, job + 1, used))
                self._arcs.append((before, job, int(drive), used))
                free = spotter.available if before is None else self._end[before]
                resting = rested[job] - rested.get(before, 0)
                model.add(self._buffer[job] == sets_off - free - resting).only_enforce_if(used)
                model.add(self._end[job] <= (spotter.until or 10_000)).only_enforce_if(used)
                for begin, length, is_after in zip(begins, lengths, follows[job], strict=True):
                    model.add(begin + length <= sets_off).only_enforce_if([used, is_after])
                    model.add(self._end[job] <= begin).only_enforce_if([used, ~is_after])
        model.add_circuit(circuit)
