"""yardplan beside its peers. Every value must agree, and the checker must accept every plan.

Our time runs from NumPy arrays to a Plan. From 500 jobs on, a peer's time leaves out building its
input.
"""

from functools import partial
from itertools import count, product

import pytest

import workloads
import yardplan as yp
from peers import TIMETABLE_PEERS, YARD_PEERS
from yardplan.model.vector_width import SUPPORTED

FLEETS = (200, 300, 400)
PUBLIC_TIMETABLES = {"lieshout-1000": (219, 250), "capmetro-austin": (272, 366)}
LINES_AND_TERMINALS = [(13, 12), (28, 40), (50, 100)]  # about 1,000, 2,200 and 4,000 trips


def cases(suite, name, workload, peers, kernels=(), tracked=True, marks=()):
    """A case for each goal in `peers` and each solver. yardplan runs right before its peers."""
    for goal, rivals in peers.items():
        for solver in ["yardplan", *kernels, *rivals]:
            tracking = [pytest.mark.tracked] if tracked and solver == "yardplan" else []
            yield pytest.param(
                *(suite, name, workload, goal, solver, rivals.get(solver)),
                id=f"{suite}-{name}-{goal}-{solver}",
                marks=[*marks, *tracking],
            )


def yard_peers(goals, without=()):
    return {
        goal: {name: peer for name, peer in YARD_PEERS[goal].items() if name not in without}
        for goal in goals
    }


def yard_cases(seeds):
    narrower = list(SUPPORTED)[:-1]
    peers = yard_peers(["max-sum", "max-min"], without=["lap", "OR-Tools-all-links"])
    matrix_peers = yard_peers(YARD_PEERS, without=["POT", "SciPy", "lap", "OR-Tools-all-links"])
    for rate in workloads.RATES:
        for spotters in FLEETS:
            day = partial(workloads.yard, spotters, rate, next(seeds))
            yield from cases("yard", f"{rate}_{spotters}", day, peers, narrower)
        day = partial(workloads.yard, 300, rate, next(seeds))
        yield from cases("fleet", rate, day, yard_peers(["min-fleet"]))
        yield from cases("matrix", rate, lambda day=day: day().job_by_job(), matrix_peers)


def table3_cases(seeds):
    for doors, lines, spotters in workloads.table3_rows():
        # POT and SciPy are never the fastest, and the other two only on small days. The speed
        # target for 2,000 jobs was set against all links, so that peer runs there too.
        beaten = ["POT", "SciPy"]
        if doors == 200:
            beaten += ["lap"] if lines == 5 else ["lap", "OR-Tools-all-links"]
        day = partial(workloads.yard, spotters, "77s", next(seeds), doors, lines)
        peers, name = yard_peers(["max-sum", "max-min"], beaten), f"{doors}x{lines}_{spotters}"
        yield from cases("table3", name, day, peers, tracked=(doors, lines) == (20, 2))


def timetable_cases(seeds):
    for name, fleets in PUBLIC_TIMETABLES.items():
        absent = pytest.mark.skipif(
            not (workloads.TIMETABLES / name).is_dir(),
            reason=f"set YARDPLAN_TIMETABLES to the folder that holds {name}",
        )
        for spotters in fleets:
            day = partial(workloads.timetable, name, spotters)
            yield from cases(
                "timetable", f"{name}_{spotters}", day, TIMETABLE_PEERS, marks=[absent]
            )
    for (lines, terminals), percent in product(LINES_AND_TERMINALS, (0, 15)):
        day = partial(workloads.generated_timetable, lines, terminals, next(seeds), percent / 100)
        yield from cases("generated", f"{lines}lines_{percent}spare", day, TIMETABLE_PEERS)


def all_cases():
    seeds = count(workloads.FRESH_SEED)
    return [*yard_cases(seeds), *table3_cases(seeds), *timetable_cases(seeds)]


def ours(day, goal):
    return yp.min_fleet(day.problem()) if goal == "min-fleet" else day.solve(goal)


def value_of(result, goal):
    if goal == "min-fleet":
        return result
    return result.buffer_sum if goal == "max-sum" else result.buffer_min


@pytest.mark.parametrize(("suite", "name", "workload", "goal", "solver", "peer"), all_cases())
def test_solver(timed, monkeypatch, suite, name, workload, goal, solver, peer):
    day = workload()
    expected = value_of(ours(day, goal), goal)
    labels = {"suite": suite, "day": name, "jobs": day.jobs, "goal": goal, "solver": solver}
    timed = partial(timed, group=f"{suite} {name} {goal}", **labels)

    if peer:
        on_all_links = peer in YARD_PEERS["max-sum"].values() or solver.endswith("all-links")
        solve = peer(day) if day.jobs >= 500 else lambda: peer(day)()
        value = timed(solve, slow=on_all_links and day.jobs >= 1500)
    else:
        if solver in SUPPORTED:
            monkeypatch.setenv("YARDPLAN_KERNEL", solver)
        result = timed(partial(ours, day, goal))
        value = value_of(result, goal)
        if goal != "min-fleet":
            yp.verify(result)
    assert value == pytest.approx(expected, rel=1e-9)
