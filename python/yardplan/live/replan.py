"""A new plan for the rest of a day that has begun."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from yardplan.live.as_planned import as_planned
from yardplan.live.replan_policy import AUTO, ReplanFlags, ReplanPolicy, policy_for
from yardplan.model import (
    InfeasibleError,
    InputError,
    Plan,
    Problem,
    Spotter,
    StoppedError,
    checked_delays,
    checked_problem,
    has_planned_starts,
    in_millis,
    listed,
    moment,
    real_number,
    shown,
)
from yardplan.model.door_plans import refuse_choice_of_doors
from yardplan.model.plan import with_made_for
from yardplan.model.rules.doors import USUAL_DOOR_CHANGE_COST
from yardplan.model.rules.guesses import have_known_skills, settled
from yardplan.model.violations import OBSTACLES_WITH_A_TIME
from yardplan.solving.costs import LinkCostFunction, cost_function
from yardplan.solving.links import link_rules
from yardplan.solving.objectives import LEAST_LATE, objective_for, objective_named
from yardplan.solving.replanning import crew as crews
from yardplan.solving.replanning.carried_doors import at_old_doors
from yardplan.solving.replanning.carried_links import rules_ahead
from yardplan.solving.replanning.carried_plan import CarriedPlan
from yardplan.solving.replanning.changes import changes_between
from yardplan.solving.replanning.leeway import Leeway, Outset, plan_with_leeway
from yardplan.solving.replanning.plan_ahead import ChangeCosts, checked_change_cost, plan_ahead
from yardplan.solving.replanning.plan_review import PlanReview
from yardplan.solving.replanning.revision import Replan
from yardplan.solving.replanning.situation import Situation, past_of
from yardplan.solving.replanning.whole_day import with_its_past
from yardplan.solving.request import Request, checked_effort
from yardplan.solving.watch import Flag, Watch


def replan(
    plan: Plan,
    now: float,
    problem: Problem | None = None,
    *,
    objective: str = "balanced",
    begun: Mapping[str, str] | None = None,
    spotters: int | Sequence[Spotter] | None = None,
    out_of_service: Iterable[str] = (),
    back_in_service: Iterable[str] = (),
    closed_doors: Iterable[str] = (),
    change_cost: float | None = None,
    stability: float = 0.0,
    floor: float | None = None,
    scale: float | None = None,
    delays: ArrayLike | None = None,
    link_cost: ArrayLike | LinkCostFunction | None = None,
    forbidden: Iterable[tuple[int, int]] = (),
    forced: Iterable[tuple[int, int]] = (),
    pinned: Mapping[int, str] | None = None,
    leave_out: bool = False,
    best_effort: bool = False,
    door_change_cost: float = USUAL_DOOR_CHANGE_COST,
    effort: float = 1,
    seed: int = 0,
    time_limit: float | None = None,
    cancel: Flag | None = None,
    progress: Callable[[float], object] | None = None,
) -> Replan:
    """Plans the rest of the day. Work that has begun keeps its spotter and its time.

    For a live day, use the objective "least-late". It takes overdue jobs, overruns and moves that
    are wanted at once, and starts from the old plan. With nothing new, it changes nothing.

    A break that is under way is finished, and one that is overdue is taken at once.

    Args:
        plan: The plan so far.
        now: The time, in seconds.
        problem: The updated jobs, matched to the plan's by id. A job that is missing is cancelled,
            so keep those that are done. By default, the jobs are unchanged.
            Job positions, in the arguments and in an `InfeasibleError`, are those of `problem`.
        objective: As in `solve`, or "auto" to choose as the command does. A plan at fixed times
            then keeps them and its objective, and changes only what it must, unless some job cannot
            be on time whoever does it. Any other plan is revised for least-late.
        begun: The spotter's name for the id of each job that has really begun, or for which a
            spotter has set off. Their times in `problem` are the real ones. Every other job is
            then still to do, however overdue. By default the spotters have kept to the plan: a job
            has begun if it starts before `now`, or if its spotter has had to set off for it.
        spotters: The roster from now on. A spotter that it lists is in service, and one that it
            lacks gets no further job. It changes nothing that is past. A count adds spare spotters.
        out_of_service: Names of spotters that finish the job in hand and take no other, until
            they are back. Unnamed spotters are "1", "2" and so on, in the order of `plan.routes`.
        back_in_service: Names of spotters that work again, as do those that `spotters` lists.
        closed_doors: Names of doors that take no further trailer. One that has no other door is
            left out. A plan does not remember them.
        change_cost: What it costs to give a job to another spotter: seconds of lateness, or of
            buffer, as for a job of weight 1; for least-cost, units of `link_cost`. inf changes
            only what must change. By default it is 0, but for least-late, where it is two minutes
            for a job of the day's mean weight.
        stability: What keeping a link of the old plan is worth, in seconds of buffer; in seconds
            of lateness for expected-delay and least-late; in units of `link_cost` for least-cost.
            Under max-min and balanced, an old link may fall short of the best F_min by that much
            buffer. Two spotters can swap the rest of their days for the price of two links.
        floor: As in `solve`.
        scale: As in `solve`.
        delays: As in `solve`, with a column for every job of `problem`.
        link_cost: As in `solve`.
        forbidden: As in `solve`.
        forced: As in `solve`. A link that can no longer be kept is an error.
        pinned: As in `solve`. By default, the plan's own pins hold.
        leave_out: As in `solve`. A trailer whose move out is left out keeps its door from others.
        best_effort: There is always a plan. Jobs start late if they cannot keep their times, a job
            that nobody may do waits, and overtime is planned where nothing else serves, unless
            `leave_out` is given too. `Replan.warnings` names both.
        door_change_cost: As in `solve`. A door that the old plan chose counts as booked too, and to
            leave it costs `change_cost`. A trailer keeps its door once its move in has begun.
        effort: As in `solve`. The work goes to the jobs near what has changed.
        seed: As in `solve`.
        time_limit: As in `solve`.
        cancel: As in `solve`.
        progress: As in `solve`.

    Returns:
        The plan of the whole day, the plan of the jobs ahead, and what has changed.

    Raises:
        InputError: An argument is malformed, `begun` names an unknown job or spotter, or a forced
            link can no longer be kept.
        InfeasibleError: No plan does the jobs ahead with the spotters that can still work.
        StoppedError: The time limit or the cancel flag ended the search.

    Examples:
        >>> from yardplan import evaluate
        >>> booked = Problem([0, 0, 400], [300, 300, 700], travel=60, ids="a b c".split())
        >>> overrun = Problem([0, 0, 400], [900, 300, 700], travel=60, ids="a b c".split())
        >>> replan(evaluate(booked, [[0, 2], [1]]), 310, overrun, objective="least-late").changes
        (Change(job='c', kind='moved', before='1', after='2'),)
    """
    arguments = dict(locals())
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {shown(plan)}")
    watch = Watch(time_limit, cancel, progress)
    day = plan.problem if problem is None else checked_problem(problem)
    now = moment("now", now)
    costs = ChangeCosts(
        checked_change_cost(change_cost), real_number("stability", stability, least=0, most=1e12)
    )
    if isinstance(objective, str) and objective == AUTO:
        flags = ReplanFlags(None, costs.change_cost, costs.stability or None, floor)
        return _revised_by(policy_for(flags, plan, day, now, begun is not None), arguments, watch)
    fixed_times = objective_named(objective).fixed_times
    if fixed_times and best_effort:
        return _at_best_effort(arguments, watch)
    day = settled(day, plan.spotters if have_known_skills(plan.spotters) else spotters, fixed_times)
    if fixed_times:
        refuse_choice_of_doors(day)
    day = at_old_doors(plan, day, begun if isinstance(begun, Mapping) else ())

    crews.check_size(plan.routes)
    old = CarriedPlan(plan, day)
    before = crews.crew_of(old)
    is_at_own_times = fixed_times and begun is None and not has_planned_starts(plan)
    change = crews.CrewChange(spotters, out_of_service, back_in_service)
    if begun is None:
        crew, past = as_planned(old, before, change, now, is_at_own_times, keeps_times=fixed_times)
    else:
        crew = crews.revised(before, change, old, now)
        past = past_of(day, crew, _checked_begun(day, crew, begun))
    pins = crews.checked_pins(crew, day, old.pins() if pinned is None else pinned)
    links = link_rules(day, 0, floor, forbidden, forced, None, fixed_times)
    scenarios = None if delays is None else checked_delays(delays, len(day))
    work = checked_effort(effort, seed)

    def whole_day(situation: Situation, rest: Plan) -> Plan:
        return with_made_for(with_its_past(situation, rest, pins, is_at_own_times), objective)

    def plan_rest(situation: Situation, leeway: Leeway) -> Plan:
        if fixed_times and begun is None:
            _check_nothing_new_is_past(old, situation)
        ahead, rules = situation.jobs, rules_ahead(situation, links)
        own_cost = None if link_cost is None else cost_function(link_cost, len(day), ahead)
        own_delays = None if scenarios is None else scenarios[:, ahead]
        goal = objective_for(objective, rules, scale, own_delays, own_cost)
        goal = goal.with_door_change_cost(door_change_cost)
        request = Request(rules, goal, watch, leeway is Leeway.LEAVE_OUT, work)
        review = PlanReview(old, before, situation)
        try:
            return plan_ahead(request, review, costs, leeway is Leeway.OVERTIME)
        except InfeasibleError as error:
            error.jobs = tuple(ahead[list(error.jobs)].tolist())
            error.obstacles = tuple(found.renumbered(ahead.tolist()) for found in error.obstacles)
            raise
        except StoppedError as stop:
            stop.plan = None if stop.plan is None else whole_day(situation, stop.plan)
            raise

    leeway = Leeway.LEAVE_OUT if leave_out else Leeway.OVERTIME if best_effort else Leeway.NONE
    outset = Outset(day, crew, past, now, pins).with_doors_closed(_checked_doors(day, closed_doors))
    outcome = plan_with_leeway(
        outset.with_all_held_back() if best_effort else outset, leeway, plan_rest
    )
    situation, rest = outcome.situation, outcome.rest
    updated = whole_day(situation, rest)
    changes, overlaps = changes_between(plan, updated), _overlaps(situation)
    warnings = tuple(outcome.warnings()) if best_effort or outset.held.doors else ()
    return Replan(updated, rest, changes, now, overlaps, plan, warnings=warnings)


def _at_best_effort(arguments: dict[str, Any], watch: Watch) -> Replan:
    """Jobs keep their times if all of them can, and may otherwise start late."""
    revised = _caller(arguments, watch)
    try:
        return revised(best_effort=False, leave_out=False)
    except InfeasibleError as error:
        late = revised(objective=LEAST_LATE, floor=None, scale=None, link_cost=None)
        return replace(late, late_because=next(iter(error.obstacles), None))


def _caller(arguments: dict[str, Any], watch: Watch) -> Callable[..., Replan]:
    """Calls `replan` again with some of its arguments changed, in the time that is left."""
    given: dict[str, Any] = {
        name: list(value) if isinstance(value, Iterator) else value
        for name, value in arguments.items()
    }

    def revised(**changes: Any) -> Replan:
        changes["time_limit"] = watch.time_left
        return replan(**given | changes)

    return revised


def _revised_by(policy: ReplanPolicy, arguments: dict[str, Any], watch: Watch) -> Replan:
    """Too few spotters remain an error, since the planner then has a choice to make."""
    revised = _caller(arguments, watch)
    usual = {"objective": policy.objective, "change_cost": policy.change_cost}
    if policy.may_give_up_times:
        try:
            return revised(**usual, leave_out=False, best_effort=False)
        except InfeasibleError as error:
            if found := [o for o in error.obstacles if o.rule in (*OBSTACLES_WITH_A_TIME, "break")]:
                return replace(revised(objective=LEAST_LATE), late_because=found[0])
            if not (arguments["leave_out"] or arguments["best_effort"]):
                raise
    return revised(**usual)


def _checked_begun(day: Problem, crew: crews.Crew, begun: Any) -> dict[int, str]:
    """The spotter's name for the position of each job that the caller says has begun."""
    if not isinstance(begun, Mapping):
        raise InputError(f"begun must map job ids to spotters' names, not {shown(begun)}")
    jobs, names = {name: job for job, name in enumerate(day.ids)}, set(crew.names)
    spotters, faults = dict[int, str](), []
    for key, spotter in begun.items():
        job_id, name = str(key), spotter.name if isinstance(spotter, Spotter) else str(spotter)
        if job_id not in jobs:
            faults.append(f"begun: there is no job {job_id!r}")
        elif name not in names:
            faults.append(f"job {job_id!r} was begun by the unknown spotter {name!r}")
        elif jobs[job_id] in spotters:
            faults.append(f"begun: job {job_id!r} is listed twice")
        else:
            spotters[jobs[job_id]] = name
    if faults:
        raise InputError(*faults)
    return spotters


def _checked_doors(day: Problem, names: Any) -> set[int]:
    numbers = {name: door for door, name in enumerate(in_millis(day).bookings.doors)}
    given = list(map(str, listed("closed_doors", names)))
    if unknown := [name for name in given if name not in numbers]:
        raise InputError(f"closed_doors: the day has no door {unknown[0]!r}")
    return {numbers[name] for name in given}


def _check_nothing_new_is_past(old: CarriedPlan, situation: Situation) -> None:
    day, jobs, now = situation.day, situation.jobs, situation.now
    past = jobs[in_millis(day).start[jobs] < round(now * 1000)].tolist()
    known = set(old.plan.problem.ids) if past else set()
    faults = [
        f"job {day.ids[job]!r} is not in the plan, yet it starts {now - day.start[job]:.15g} s "
        "before now; give it a later start, or use the objective least-late"
        for job in past
        if day.ids[job] not in known
    ]
    if faults:
        raise InputError(*faults)


def _overlaps(situation: Situation) -> tuple[tuple[str, str], ...]:
    """Each begun job that started while its spotter had another in hand, after that other."""
    ids, starts, ends = situation.day.ids, situation.past.starts.tolist(), situation.ends.tolist()
    pairs = []
    for route in filter(None, situation.past.routes):
        in_hand = route[0]
        for job in route[1:]:
            if starts[job] < ends[in_hand]:
                pairs.append((ids[in_hand], ids[job]))
            if ends[job] >= ends[in_hand]:
                in_hand = job
    return tuple(pairs)
