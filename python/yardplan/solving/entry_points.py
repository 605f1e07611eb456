"""The best plan for a fleet, and the smallest fleet with a plan."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from numpy.typing import ArrayLike

from yardplan.model import Plan, Problem, Spotter, chooses_doors
from yardplan.model.rules.doors import USUAL_DOOR_CHANGE_COST
from yardplan.solving.costs import LinkCostFunction
from yardplan.solving.exact.networks import network_of
from yardplan.solving.exact.thresholds import FloorSearch
from yardplan.solving.links import link_rules
from yardplan.solving.objectives import objective_for, objective_named
from yardplan.solving.planning import best_plan, check_links_suffice, plan_over_best_floor
from yardplan.solving.request import Request, checked_effort
from yardplan.solving.watch import Flag, Watch

BEST = "best"


def solve(
    problem: Problem,
    spotters: int | Sequence[Spotter],
    objective: str = "max-min",
    *,
    floor: float | Literal["best"] | None = None,
    scale: float | None = None,
    delays: ArrayLike | None = None,
    link_cost: ArrayLike | LinkCostFunction | None = None,
    forbidden: Iterable[tuple[int, int]] = (),
    forced: Iterable[tuple[int, int]] = (),
    pinned: Mapping[int, str] | None = None,
    leave_out: bool = False,
    door_change_cost: float = USUAL_DOOR_CHANGE_COST,
    effort: float = 1,
    seed: int = 0,
    time_limit: float | None = None,
    cancel: Flag | None = None,
    progress: Callable[[float], object] | None = None,
) -> Plan:
    """Assigns every job to a spotter. The same input always gives the same plan.

    The plan is optimal, unless jobs must be late, or shifts, breaks, skills or pins stand in the
    way of the best plan. A search then takes over, and `Plan.optimal` and `Plan.bound` say what is
    proven. The plan keeps every rule in either case.

    Args:
        problem: The jobs.
        spotters: A count of spotters that are free from the horizon's start, each of which gets
            a job if there are enough and the search does not take over; or `Spotter` objects,
            which may stay idle.
        objective: What to optimise, with b a job's buffer and w its weight.
            "max-min": the least b / w over all links.
            "max-sum": the sum of w * b, first jobs included.
            "balanced": max-min, and then the least sum of w * exp(-b / scale).
            "expected-delay": the least weighted lateness that single links pass on in `delays`.
            "least-cost": the least sum of `link_cost`.
            "least-driving": the least time of empty driving.
            "feasible": nothing.
            "least-late": the least sum of weight times lateness; then wide buffers, and then
            little empty driving. It is the only one under which jobs move in time, and the
            only one that chooses doors.
        floor: Use only links whose b / w is at least this. "best" is the highest floor that a plan
            reaches; if a search does not reach it again, the result is the max-min plan. Not for
            least-late.
        scale: For balanced, in seconds. By default, the length of the day times spotters per job.
        delays: Each job's own delay in seconds, one row for each scenario. expected-delay needs
            them. With them, least-late minimises the mean lateness of the whole plan's replay.
        link_cost: For least-cost: a job-by-job matrix, or a function of three arrays (before,
            after, buffer) that returns the links' costs. inf forbids a link; first jobs are free.
        forbidden: Links (before, after), as job positions, that the plan must not use.
        forced: Links that the plan must use.
        pinned: The name of the only spotter that may do a job, by job position. The spotters of a
            count are named "1", "2" and so on.
        leave_out: With too few spotters, leave out jobs of the least total weight, and optimise
            the objective over the others. Jobs that nobody may do are set aside. No job of a
            forced link is left out, and the two moves of an appointment go together.
        door_change_cost: Where the problem's doors are chosen, what it costs to leave a booked
            door: seconds of lateness, for a job of the mean weight.
        effort: The search does a fixed amount of work, in proportion to this.
        seed: For the search's random choices.
        time_limit: Stop after this many seconds.
        cancel: Stop once this flag, such as a `threading.Event`, is set.
        progress: Called about 20 times a second with the estimated share that is done.

    Returns:
        The best plan that was found.

    Raises:
        InputError: An argument is malformed or does not apply, or forced links clash.
        InfeasibleError: There is no plan: it says how many spotters are needed, or which job
            cannot be done, and why. Where `proven` is false, the search merely found none.
        StoppedError: The time limit or the cancel flag ended the solve. It holds the best plan so
            far.

    Examples:
        >>> solve(Problem([0, 50, 100, 150], [60, 110, 160, 210], travel=30), spotters=2).routes
        ((0, 2), (1, 3))
        >>> solve(Problem([0, 0], [60, 90], travel=30), 1, "least-late").lateness
        array([ 0., 90.])
    """
    watch = Watch(time_limit, cancel, progress)
    named, wants_best = objective_named(objective), isinstance(floor, str) and floor == BEST
    if wants_best:
        named.check_takes("floor")
    least = None if wants_best else floor
    rules = link_rules(problem, spotters, least, forbidden, forced, pinned, named.fixed_times)
    goal = objective_for(objective, rules, scale, delays, link_cost)
    goal = goal.with_door_change_cost(door_change_cost)
    request = Request(rules, goal, watch, bool(leave_out), checked_effort(effort, seed))
    return plan_over_best_floor(request) if wants_best else best_plan(request)


def min_fleet(
    problem: Problem,
    *,
    floor: float | None = None,
    forbidden: Iterable[tuple[int, int]] = (),
    forced: Iterable[tuple[int, int]] = (),
) -> int:
    """The fewest spotters that can do every job at its own time.

    Args:
        problem: The jobs.
        floor: As in `solve`, like the other options.
        forbidden: Links that the plan must not use.
        forced: Links that it must use.

    Raises:
        InputError: An argument is malformed, or jobs need skills, which a count does not have.
        InfeasibleError: No fleet would do, as where a wait keeps a job from its time.

    Examples:
        >>> min_fleet(Problem([0, 50, 100, 150], [60, 110, 160, 210], travel=30))
        2
    """
    rules, watch = link_rules(problem, 0, floor, forbidden, forced), Watch()
    request = Request(rules, objective_for("feasible", rules), watch)
    check_links_suffice(request, "min_fleet")
    network = network_of(request.day.native, rules, watch)
    return FloorSearch(network, rules.worst_forced_link(), watch).probe(rules.floor)


def needs_search(problem: Problem, spotters: int | Sequence[Spotter], leave_out: bool) -> bool:
    """Whether `solve` would go beyond the exact engines, even with every job at its own time."""
    if chooses_doors(problem):
        return True
    rules = link_rules(problem, spotters)
    return Request(rules, objective_for("feasible", rules), Watch(), leave_out).needs_search()
