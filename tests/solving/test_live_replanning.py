"""replan on a live day: least-late, what has begun, rosters and the cost of a change."""

import itertools
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import yardplan as yp
from yardplan.solving.replanning import Change
from yardplan.terminal.booked_days import booked_day

LATE = {"objective": "least-late"}


def day(*jobs, travel=60, **rules):
    """Jobs as (id, start, end)."""
    ids, start, end = zip(*jobs, strict=True)
    return yp.Problem(start, end, travel, ids=ids, **rules)


def routes_of(plan):
    ids = plan.problem.ids
    return {
        name: [ids[j] for j in route] for name, route in zip(plan.names, plan.routes, strict=True)
    }


def starts_of(plan):
    return dict(zip(plan.problem.ids, plan.starts.tolist(), strict=True))


def edited(problem, start=None, end=None):
    start = problem.start if start is None else start
    return yp.Problem(
        start,
        start + (problem.end - problem.start) if end is None else end,
        problem.travel,
        weight=problem.weight,
        origin=problem.origin,
        destination=problem.destination,
        ids=problem.ids,
        earliest=problem.earliest + (start - problem.start),
        waits_for=problem.waits_for,
        needs=problem.needs,
    )


JOBS = [("a", 0, 300), ("b", 0, 300), ("c", 1000, 1300), ("d", 1000, 1300), ("e", 5000, 5300)]


@pytest.fixture
def plan():
    return yp.evaluate(day(*JOBS), [[0, 2, 4], [1, 3]], names=["T1", "T2"])


@pytest.fixture(scope="module")
def booked():
    return yp.solve(booked_day(360, seed=7, early=120).problem, 4, "least-late", effort=0.2)


def test_a_move_that_is_wanted_now_starts_as_soon_as_someone_is_there(plan):
    hot = day(*JOBS, ("hot", 500, 600))
    result = yp.replan(plan, 500, hot, **LATE)
    assert (starts_of(result.plan)["hot"], result.plan.lateness[5]) == (560, 60)
    assert [change.kind for change in result.changes] == ["new"]
    assert result.ahead.optimal
    with pytest.raises(yp.InfeasibleError, match=r"'hot' .* can reach it before 560") as error:
        yp.replan(plan, 500, hot)
    assert error.value.obstacles[0].job == 5


def test_with_begun_every_other_job_is_still_to_do(plan):
    result = yp.replan(plan, 2000, begun={"a": "T1", "b": "T2"}, **LATE)
    assert result.plan.starts.tolist() == [0, 0, 2060, 2060, 5000]
    assert result.plan.lateness.tolist() == [0, 0, 1060, 1060, 0]
    assert result.ahead.problem.ids == ("c", "d", "e")


def test_real_times_that_overlap_are_facts(plan):
    real = day(("a", 0, 900), ("b", 100, 400), *JOBS[2:])
    result = yp.replan(plan, 500, real, begun={"a": "T2", "b": "T2"}, **LATE)
    assert result.overlaps == (("a", "b"),)
    assert result.ahead.spotters[1].available == 900
    for revised in (result.plan, yp.replan(result.plan, 600, **LATE).plan):
        assert revised.starts[:2].tolist() == [0, 100]
        assert revised.violations == ()
        yp.verify(revised)


def test_an_overrun_holds_up_a_job_that_was_planned_before_now(plan):
    result = yp.replan(plan, 1100, day(("a", 0, 3000), *JOBS[1:]), **LATE)
    assert routes_of(result.plan) == {"T1": ["a", "e"], "T2": ["b", "d", "c"]}
    assert starts_of(result.plan)["c"] == 1360


def test_a_spotter_has_not_waited_for_a_truck_that_is_still_to_come(plan):
    late_truck = day(("a", 3000, 3300), *JOBS[1:])
    result = yp.replan(plan, 2000, late_truck, **LATE)
    assert routes_of(result.plan)["T1"] == ["c", "a", "e"]
    assert not result.plan.lateness.any()


def test_a_wait_for_a_begun_job_counts_from_its_real_end():
    waits = {"waits_for": [(0, 1, 600)]}
    plan = yp.solve(day(("in", 0, 100), ("out", 700, 800), **waits), 2, "least-late")
    slow = day(("in", 0, 400), ("out", 700, 800), **waits)
    assert yp.replan(plan, 450, slow, **LATE).plan.starts.tolist() == [0, 1000]


def test_a_trailer_on_its_way_to_a_door_binds_the_move_that_clears_it():
    problem = day(("out", 1000, 1200), ("in", 800, 1000), waits_for=[(0, 1, -400)])
    plan = yp.evaluate(problem, [[0], [1]])
    assert len(yp.replan(plan, 850, **LATE).ahead.problem) == 0


def test_a_plan_remembers_who_is_out_of_service_until_a_roster_lists_it(plan):
    broken = pickle.loads(pickle.dumps(yp.replan(plan, 100, out_of_service=["T1"], **LATE).plan))
    later = yp.replan(broken, 200, **LATE)
    assert routes_of(later.plan)["T1"] == ["a"]
    back = yp.replan(later.plan, 400, spotters=[yp.Spotter("T1", 1100), yp.Spotter("T2")], **LATE)
    assert sorted(back.plan.starts[2:4]) == [1000, 1160]
    still_away = yp.replan(back.plan, 500, change_cost=0, **LATE)
    assert still_away.ahead.spotters[0].available == 1100
    assert still_away.plan.starts[0] == 0
    assert still_away.plan.impossible == still_away.plan.violations == ()


@pytest.mark.parametrize("objective", ["balanced", "least-late"])
def test_a_change_of_shift_keeps_the_old_drivers_work(plan, objective):
    night = [yp.Spotter("N1", 900), yp.Spotter("N2", 900, until=2000)]
    result = yp.replan(plan, 800, spotters=night, objective=objective)
    routes = routes_of(result.plan)
    assert (routes["T1"], routes["T2"], routes["N1"][-1]) == (["a"], ["b"], "e")
    assert yp.replan(result.plan, 850, objective=objective).ahead.names == ("N1", "N2")


def test_a_spotter_comes_back_at_the_place_that_the_roster_names():
    places = {"origin": [0, 1], "destination": [0, 1]}
    problem = day(("a", 0, 100), ("b", 1000, 1100), travel=[[0, 300], [300, 0]], **places)
    plan = yp.evaluate(problem, [[0, 1]], spotters=[yp.Spotter("T", 0, 0)])

    def start_of_b(spotter):
        return yp.replan(plan, 200, spotters=[spotter], **LATE).plan.starts[1]

    assert (start_of_b(yp.Spotter("T", 950, 1)), start_of_b(yp.Spotter("T", 950))) == (1000, 1250)


class TestBreaks:
    jobs = (("a", 0, 300), ("b", 2000, 2300))
    driver = yp.Spotter("T", 0, until=9000, breaks=[yp.Break(600, 900, 1000)])

    @pytest.fixture
    def plan(self):
        problem = day(*self.jobs)
        return yp.evaluate(problem, [[0, 1]], spotters=[self.driver], breaks=[[(600, 1600)]])

    def test_one_under_way_is_finished(self, plan):
        result = yp.replan(plan, 700, day(*self.jobs, ("hot", 700, 800)), **LATE)
        assert (result.plan.breaks, result.plan.starts[2]) == ((((600, 1600),),), 1660)

    @pytest.mark.parametrize("roster", [None, [driver], [replace(driver, breaks=())]])
    def test_one_that_was_taken_stays_and_is_not_taken_again(self, plan, roster):
        result = yp.replan(plan, 1700, spotters=roster, **LATE)
        assert (result.plan.breaks, result.ahead.spotters[0].breaks) == (plan.breaks, ())

    @pytest.mark.parametrize("begun", [None, {"a": "T"}])
    def test_an_overdue_one_is_taken_at_once(self, plan, begun):
        result = yp.replan(plan, 1000, day(("a", 0, 1500), self.jobs[1]), begun=begun, **LATE)
        for revised in (result.plan, yp.replan(result.plan, 1600, **LATE).plan):
            assert (revised.breaks, revised.starts[1]) == ((((1500, 2500),),), 2560)
            assert revised.violations == ()
            yp.verify(revised)

    def test_one_that_real_work_left_no_room_for_is_still_owed(self, plan):
        real = day(("a", 0, 300), ("b", 800, 1100), ("c", 1200, 1300))
        result = yp.replan(plan, 1000, real, begun={"a": "T", "b": "T"}, **LATE)
        assert (result.plan.breaks, result.plan.starts[2]) == ((((1100, 2100),),), 2160)


def test_a_job_may_have_been_planned_before_the_horizon():
    problem = day(("a", 0, 300), ("b", 100, 400), earliest=[-600, 100])
    plan = yp.solve(problem, [yp.Spotter("T", -900)], "least-late")
    assert plan.starts[0] < 0
    for now in (-800, 50):
        assert yp.replan(plan, now, **LATE).plan.starts.tolist() == plan.starts.tolist()


def test_a_long_real_job_overlaps_every_job_inside_it(plan):
    real = day(("a", 0, 900), ("b", 100, 200), ("c", 300, 400), *JOBS[3:])
    result = yp.replan(plan, 500, real, begun=dict.fromkeys("abc", "T2"), **LATE)
    assert result.overlaps == (("a", "b"), ("a", "c"))


def test_a_late_truck_on_a_crowded_day_disturbs_few_jobs():
    problem = booked_day(400, seed=3, hours=5).problem
    plan = yp.solve(problem, 20, "least-late", effort=0.2)
    for job in np.argsort(plan.starts)[20:220:40]:
        late = edited(problem, start=problem.start + 1800 * (np.arange(400) == job))
        assert len(yp.replan(plan, problem.start[job] - 600, late, **LATE).changes) <= 20


def test_finished_work_at_fixed_times_is_not_started_early_in_hindsight():
    jobs, early = [("a", 1000, 1200), ("b", 1300, 1400)], {"earliest": [500, 1300]}
    plan = yp.solve(day(*jobs, **early), 1)
    result = yp.replan(plan, 1500, day(("a", 1000, 1350), jobs[1], **early))
    assert result.plan.starts.tolist() == [1000, 1410]
    assert result.plan.impossible == (1,)


def test_overtime_is_a_fact_and_ends_the_shift():
    crew = [yp.Spotter("T1", until=2000), yp.Spotter("T2")]
    plan = yp.evaluate(day(JOBS[0], JOBS[2]), [[0, 1], []], spotters=crew)
    result = yp.replan(plan, 400, day(("a", 0, 2500), JOBS[2]), **LATE)
    assert routes_of(result.plan) == {"T1": ["a"], "T2": ["c"]}
    assert result.plan.violations == ()


def test_pins_are_remembered_and_named_when_they_cannot_hold():
    plan = yp.solve(day(*JOBS), 2, "least-late", pinned={4: "2"})
    assert yp.replan(plan, 100, change_cost=0, **LATE).plan.pinned == {4: "2"}
    with pytest.raises(yp.InfeasibleError, match=r"job 'e'.* is pinned to spotter '2'"):
        yp.replan(plan, 100, out_of_service=["2"], **LATE)
    assert yp.replan(plan, 100, out_of_service=["2"], leave_out=True, **LATE).plan.left_out == (4,)
    assert 4 in yp.replan(plan, 100, out_of_service=["2"], pinned={}, **LATE).plan.routes[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"begun": {"x": "T1"}}, "there is no job 'x'"),
        ({"begun": {"a": "T9"}}, "job 'a' was begun by the unknown spotter 'T9'"),
        ({"begun": ["a"]}, "begun must map job ids"),
        ({"change_cost": -1}, "change_cost must be at least 0"),
        ({"change_cost": math.nan}, "change_cost must be a finite number"),
        ({"spotters": 1}, "uses 2 spotters"),
        ({"forced": [(0, 2)], "out_of_service": ["T1"]}, "'a' -> 'c' can no .* out of service"),
        ({"forced": [(0, 3)], "now": 1100}, "'a' -> 'd' can no longer be kept: .* went on to 'c'"),
        ({"forced": [(2, 4)], "begun": {"e": "T2"}}, "'c' -> 'e' can no .* job 'e' has begun"),
    ],
)
@pytest.mark.parametrize("objective", ["balanced", "least-late"])
def test_bad_input_is_named(plan, objective, arguments, message):
    with pytest.raises(yp.InputError, match=message):
        yp.replan(plan, **{"now": 100, "objective": objective} | arguments)


def test_a_forced_link_that_time_has_overtaken_is_an_error_unless_jobs_may_be_late(plan):
    stuck = {"now": 990, "begun": {"a": "T1", "b": "T2"}, "forced": [(0, 3)]}
    with pytest.raises(yp.InputError, match="'a' -> 'd' can no longer be kept: it is 50 s short"):
        yp.replan(plan, **stuck)
    assert routes_of(yp.replan(plan, **stuck, **LATE).plan)["T1"][:2] == ["a", "d"]


def test_a_stopped_replan_carries_a_plan_of_the_whole_day(booked):
    calls = itertools.count()

    class Soon:
        def is_set(self):
            return next(calls) > 2

    with pytest.raises(yp.StoppedError) as stop:
        yp.replan(booked, 40_000, out_of_service=["1"], effort=1000, cancel=Soon(), **LATE)
    assert len(stop.value.plan.problem) == 360
    assert stop.value.plan.violations == ()


def test_with_nothing_new_nothing_changes(booked):
    plan = booked
    for now in np.linspace(20_000, 115_000, 40):
        result = yp.replan(plan, now, **LATE)
        plan = result.plan
        assert (result.changes, plan.routes) == ((), booked.routes)
        assert np.array_equal(plan.starts, booked.starts)
        assert result.ahead.work.moves == 0
    assert booked.lateness.any()


def test_one_overrun_of_15_minutes_changes_few_jobs(booked):
    problem, changes = booked.problem, []
    for job in range(5, 360, 18):
        overrun = edited(problem, end=problem.end + 900 * (np.arange(360) == job))
        result = yp.replan(booked, booked.starts[job] + 60, overrun, **LATE)
        yp.verify(result.ahead)
        changes.append(len(result.changes))
        held = yp.evaluate(overrun, booked.routes)
        assert result.plan.lateness @ problem.weight <= held.lateness @ problem.weight + 1800
    assert 0 < max(changes) <= 8


@pytest.mark.parametrize(
    "objective", ["max-min", "balanced", "max-sum", "feasible", "least-driving", "least-late"]
)
def test_a_change_cost_keeps_two_drivers_from_swapping_their_days(objective):
    first = [
        ("a1", 0, 300),
        ("a2", 1200, 1500),
        *((f"a{h}", h * 3600, h * 3600 + 300) for h in (3, 4, 5)),
    ]
    second = [("b1", 0, 300), *((f"b{h}", h * 3600 - 600, h * 3600 - 300) for h in (3, 4, 5))]
    plan = yp.evaluate(day(*first, *second), [range(5), range(5, 9)])
    overrun = day(("a1", 0, 1800), *first[1:], *second)
    cost = 300 if objective == "least-late" else math.inf
    result = yp.replan(plan, 360, overrun, objective=objective, change_cost=cost)
    assert result.changes == (Change("a2", "moved", "1", "2"),)


def test_lateness_and_changes_together_equal_brute_force():
    random = np.random.default_rng(5)
    for _ in range(25):
        start, length = random.integers(0, 600, 5), random.integers(60, 400, 5)
        weight, cost = random.integers(1, 4, 5), float(random.choice([0, 100, 400]))
        problem = yp.Problem(start, start + length, 30, weight=weight)
        owner = random.integers(2, size=5)
        old = yp.evaluate(problem, [np.flatnonzero(owner == k).tolist() for k in (0, 1)])

        totals = []
        for order, cut in itertools.product(itertools.permutations(range(5)), range(6)):
            total = 0
            for spotter, route in enumerate((order[:cut], order[cut:])):
                free = 200 - 30
                for job in route:
                    begins = max(free + 30, start[job])
                    total += weight[job] * (begins - start[job]) + cost * (owner[job] != spotter)
                    free = begins + length[job]
            totals.append(total)
        result = yp.replan(old, 200, begun={}, change_cost=cost, **LATE)
        assert result.plan.lateness @ weight + cost * len(result.changes) == min(totals)


@pytest.mark.parametrize("reports_progress", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_day_of_mishaps_keeps_every_rule_and_its_past(seed, reports_progress):
    random = np.random.default_rng(seed)
    problem = booked_day(60, seed, hours=4, early=300 * seed).problem
    crew = [
        yp.Spotter(name, 20_000, 0, until, [yp.Break(27_000, 30_000, 1200)])
        for name, until in zip("ABCD", (None, None, 34_000, 36_000), strict=True)
    ]
    plan = yp.solve(problem, crew, "least-late", effort=0.1)
    for now in np.arange(21_000, 46_000, 900) + random.integers(600, size=28):
        spotter_of = {
            j: name for name, route in zip(plan.names, plan.routes, strict=True) for j in route
        }
        has_begun = plan.starts < now
        start, end = problem.start.copy(), problem.end.copy()
        if reports_progress:
            start[has_begun] = plan.starts[has_begun]
        start[~has_begun & (start > now + 600) & (random.random(60) < 0.05)] += 1500
        end += start - problem.start
        is_in_hand = has_begun & (plan.starts + end - start > now)
        end[is_in_hand & (random.random(60) < 0.3)] += 900
        problem = edited(problem, start, end)
        begun = {problem.ids[job]: spotter_of[job] for job in np.flatnonzero(has_begun)}
        mishap = random.choice([{}, {}, {"out_of_service": ["B"]}, {"spotters": crew}])

        result = yp.replan(
            plan, now, problem, begun=begun if reports_progress else None, **mishap, **LATE
        )

        yp.verify(result.ahead)
        yp.verify(result.plan)
        assert result.plan.violations == ()
        assert (result.ahead.starts >= now).all()
        is_over = plan.starts + (plan.problem.end - plan.problem.start) <= now
        assert np.array_equal(result.plan.starts[is_over], plan.starts[is_over])
        assert not {change.job for change in result.changes} & set(np.array(problem.ids)[is_over])
        for old, new in zip(plan.breaks, result.plan.breaks, strict=True):
            assert len(new) == 1
            assert old[0][1] > now or old == new
        plan = result.plan
