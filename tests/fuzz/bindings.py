"""Calls the public functions, and the core beneath them, with sound and unsound arguments.

tests/embedding/test_fuzzed_bindings.py drives this with Hypothesis. For a longer run, guided by
coverage:

    pip install atheris
    python tests/fuzz/bindings.py -max_total_time=120
"""

import math
import sys
import warnings
from contextlib import nullcontext, suppress

import numpy as np

if __name__ == "__main__":
    import atheris

with atheris.instrument_imports(include=["yardplan"]) if __name__ == "__main__" else nullcontext():
    import yardplan as yp
    import yardplan.solving
    from yardplan import _core

REFUSALS = (yp.InputError, yp.InfeasibleError)
CORE_REFUSALS = (ValueError, TypeError, IndexError, RuntimeError)

INTEGERS = [0, 1, -1, -2, 7, 2**31 - 1, -(2**31), 2**31, 10**14, 2**63 - 1, -(2**63)]
FLOATS = [-0.0, 0.0005, 5e-324, 1e-300, 1e-30, 1e-6, 1e6, 2e6, 1e11, -1e11, 1e30, 1e200, 1.7e308]
NUMBERS = [*INTEGERS, *FLOATS, math.inf, -math.inf, math.nan]
STRANGERS = [None, True, "1", b"1", 1j, 10**400, (), [[]], [None], [[1], 2], {0: 1}, {1}, len]
DTYPES = ["?", "i1", "u1", ">i4", "i8", "u8", "f2", "f4", ">f8", "g", "c16", "O", "U4", "m8[s]"]


def unaligned(array):
    if array.dtype.hasobject:
        return array
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


RESHAPES = [
    np.transpose,
    np.flip,
    np.ravel,
    unaligned,
    lambda array: array.tolist(),
    lambda array: array[None],
    lambda array: np.atleast_1d(array)[1:],
    lambda array: np.atleast_1d(array)[..., :0],
    lambda array: np.array(array.flat[0]) if array.size else array,
    lambda array: np.ma.masked_array(array, array == 0),
]


class Arguments:
    """Makes arguments, of which a few are spoilt. `below(n)` supplies every choice."""

    def __init__(self, below):
        self.below = below

    def pick(self, options):
        return options[self.below(len(options))]

    def table(self, options, *shape):
        values = [self.pick(options) for _ in range(math.prod(shape))]
        return np.array(values, np.asarray(options).dtype).reshape(shape)

    def __call__(self, value):
        """Most often the value itself."""
        if self.below(24) < 23:
            return value
        if not isinstance(value, np.ndarray) or self.below(6) == 5:
            return self.pick([*NUMBERS, *STRANGERS])
        return self.pick([self._with_odd_entry, self._recast, self.pick(RESHAPES)])(value)

    def some(self, **options):
        return {name: self(value) for name, value in options.items() if self.below(4) == 3}

    def _with_odd_entry(self, array):
        array = array.copy()
        if array.size:
            odd = self.pick(NUMBERS if array.dtype.kind == "f" else INTEGERS)
            array.flat[self.below(array.size)] = np.array(odd).astype(array.dtype)
        return array

    def _recast(self, array):
        with np.errstate(all="ignore"):
            return array.astype(self.pick(DTYPES))


def a_problem(arg):
    jobs, places = arg.below(7), 1 + arg.below(3)
    start = arg.table([0, 10, 25, 40.5, 60, 100], jobs)
    end = start + arg.table([0, 5, 20.25], jobs)
    options = arg.some(
        weight=arg.table([1, 2, 0.1, 1e-6, 1e6], jobs), ids=np.arange(jobs), horizon_start=-5
    )
    form = arg.pick(["constant", "jobs", "locations"])
    size = jobs if form == "jobs" else places
    travel = 3 if form == "constant" else arg.table([0, 2, 7.5, 30, math.inf], size, size)
    if form == "locations":
        options |= {name: arg(arg.table(range(places), jobs)) for name in ("origin", "destination")}
    return yp.Problem(arg(start), arg(end), arg(travel), **options)


def a_fleet(arg):
    size = arg.pick([3, 6, 2, 1, 0])
    if arg.below(3) < 2:
        return arg(size)
    return [arg(yp.Spotter(f"S{n}", **arg.some(available=10, location=0))) for n in range(size)]


def an_objective(arg, jobs):
    """The options that solve and replan share, and those of them that verify needs again."""
    name = arg.pick(["max-min", "max-sum", "balanced", "feasible", "expected-delay", "least-cost"])
    costs = {}
    if name == "expected-delay":
        costs["delays"] = arg(arg.table([0, 8.5, 100], 2, jobs))
    if name == "least-cost":
        costs["link_cost"] = arg(arg.table([0, 1, -3.5, 1e9, math.inf], jobs, jobs))
    links = {kind: arg.table(range(jobs or 1), 1, 2) for kind in ("forbidden", "forced")}
    options = arg.some(floor=2, leave_out=1, **links)
    if name == "balanced":
        options |= arg.some(scale=30)
    return {"objective": arg(name), **options, **costs}, costs


def use_public_functions(arg):
    """Returns how many plans were proven. Any error but a plain refusal is a fault."""
    proven = 0
    with suppress(*REFUSALS):
        problem = a_problem(arg)
        fleet = a_fleet(arg)
        options, costs = an_objective(arg, len(problem))
        plan = yp.solve(arg(problem), fleet, **options)
        proven += prove(plan, **costs)
        if len(plan.routes) < 100:
            routes = [arg(np.array(route, int)) for route in plan.routes]
            yp.evaluate(problem, arg(routes), spotters=plan.spotters, left_out=arg(plan.left_out))

        changes = arg.some(stability=10, out_of_service=["1"], leave_out=1)
        update = a_problem(arg) if arg.below(3) == 2 else arg(problem)
        objective = arg.pick(["balanced", "max-min", "max-sum"])
        proven += prove(yp.replan(arg(plan), arg(30), update, objective=objective, **changes).ahead)
        proven += sum(map(prove, yp.pareto(problem, fleet, **arg.some(step=5))))
    return proven


def an_open_appointment(arg, *moves):
    wishes = arg.some(allowed_doors=["0", "1"], door_needs="cold", door="0", gap=5, ready=20)
    wishes |= arg.some(early=10, docked=True, planned=("1", 30))
    return yp.Appointment(*map(arg, moves), arg(arg.pick([0, 10, 40])), begin=arg(15), **wishes)


def choose_doors(arg):
    """Returns how many plans were proven, like `use_public_functions`."""
    with suppress(*REFUSALS):
        problem = a_problem(arg)
        kinds = [(0, 1), (2, None), (None, 3), (4, 5), (None, None), (None, None)]
        moves = [
            pair for pair in kinds if arg.below(3) and max(j or 0 for j in pair) < len(problem)
        ]
        doors = [yp.Door("0", "cold", arg([(20, 50)])), yp.Door(arg("1"), location=arg(0))]
        problem = problem.replace(
            appointments=[an_open_appointment(arg, *pair) for pair in moves],
            doors=arg(doors),
            **arg.some(loaded_travel=np.asarray(problem.travel) * 2, waits_for=[(1, 2, 0)]),
        )
        options = {"effort": 0.002, **arg.some(door_change_cost=5, leave_out=1)}
        plan = yp.solve(problem, a_fleet(arg), "least-late", **options)
        revised = yp.replan(plan, arg(30), objective="least-late", **options)
        return prove(plan) + prove(revised.ahead)
    return 0


def prove(plan, **costs):
    try:
        yp.verify(plan, **costs)
    except REFUSALS as error:
        raise AssertionError("verify refused what solve took") from error
    return 1


def a_core_day(arg, jobs, width):
    places, spotters = 1 + arg.below(3), arg.below(3)
    seconds = arg.table([0, 0.002, 0.03, math.inf], places, places)
    drives, longest, _ = _core.drive_table(arg(seconds), width)
    day = _core.DayBuilder(arg(drives), arg(longest), arg(0))
    start = _core.floor_millis(arg(arg.table([0, 0.01, 0.025, 0.06, 0.1], jobs)))
    weight = arg.table([1, 0.5, 1e-100, 1e100], jobs)
    ends = [arg(arg.table(range(places), jobs)) for _ in range(2)]
    day.set_jobs(arg(start), arg(start + 5), arg(weight), *ends)
    day.set_ranks(arg(arg.table(range(3), jobs)))
    day.set_spotters(*(arg(arg.table([0, -1], spotters)) for _ in range(2)))
    day.set_links(*(arg(arg.table(range(jobs or 1), arg.below(2), 2)) for _ in range(2)))
    return day


def a_core_cost(arg, network, jobs, width):
    def costs_of(job, sources, buffers):
        return arg(arg.table([0, 1, -2.5, 1e200], len(sources)))

    kind = arg.pick([*_core.CostKind, "delay", "table"])
    if kind == "delay":
        shifts = arg.table([0, 0.05, 1e11], 2, jobs)
        cost = _core.expected_delay_cost(arg(network), arg(shifts), width, arg(None))
    elif kind == "table":
        cost = _core.tabulated_cost(arg(network), arg(costs_of))
    else:
        cost = _core.LinkCost(arg(kind), arg(20.0))
    if arg.below(3) == 2:
        offers = arg.table(range(-1, jobs), jobs), arg.table([0, -1.5, 9], jobs)
        cost = cost.with_offers(*map(arg, offers))
    return cost


def use_core(arg):
    """Calls the engines' methods in any order, and returns how many of the calls succeeded."""
    succeeded = 0
    with suppress(*CORE_REFUSALS):
        jobs = arg.below(7)
        width = arg(arg.pick([width for width in _core.VectorWidth if _core.is_supported(width)]))
        day = a_core_day(arg, jobs, width)
        network = _core.Network(arg(day), arg(arg.pick([3, 6, 1, 0])), arg(arg.below(4) == 3), None)
        cost = a_core_cost(arg, network, jobs, width)
        engines = [
            _core.Matcher(arg(network), width),
            _core.Assignment(arg(network), arg(cost), width),
        ]
        del network, cost  # the engines must keep what they need
        for _ in range(8):
            with suppress(*CORE_REFUSALS):
                call_a_method(arg, arg.pick(engines), day)
                succeeded += 1
    return succeeded


def call_a_method(arg, engine, day):
    kind = type(engine)
    main = "match" if kind is _core.Matcher else "solve"
    name = arg.pick([main] * 4 + [name for name in vars(kind) if not name.startswith("_")])
    floor = arg(arg.pick([0, 0.01, 0.05]))
    given = {main: (floor, arg(None)), "highest_open_floor": (arg(None),)}.get(name, ())
    result = getattr(kind, name)(arg(engine), *given)
    if name == "sources":
        _core.describe_plan(arg(day), arg(result))


def run_one(data):
    choices = iter(data)
    arg = Arguments(lambda limit: next(choices, 0) % limit)
    arg.pick([use_public_functions, use_core, choose_doors])(arg)


def main():
    warnings.simplefilter("error")
    atheris.Setup([*sys.argv, "-timeout=5", "-max_len=400", "-len_control=0"], run_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
