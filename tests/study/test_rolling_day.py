import numpy as np
import pytest

import yardplan as yp
from yardplan.study import rolling
from yardplan.study.dispatchers import Replanner, greedy
from yardplan.study.greedy import Dispatch
from yardplan.study.live_day import delayed, expected_starts, live_through
from yardplan.terminal import Yard, day_from_appointments
from yardplan.terminal.booked_days import booked_day


@pytest.fixture(scope="module")
def day():
    return yp.generate(12, 4, seed=1)


@pytest.fixture(scope="module")
def plan(day):
    return yp.solve(day.problem, 12, "balanced")


def keeping_to(plan):
    return lambda briefing: Dispatch([list(route) for route in plan.routes], plan.starts)


def recording(dispatcher, briefings):
    def record(briefing):
        briefings.append(briefing)
        return dispatcher(briefing)

    return record


def test_a_day_that_keeps_to_its_plan_is_the_replay_of_that_plan(day, plan):
    delays = day.sample_delays(3)
    for scenario, lateness in zip(delays, yp.replay(plan, delays), strict=True):
        lived = live_through(day, scenario, 12, keeping_to(plan), step=600)
        assert lived == pytest.approx(lateness)


def test_replanning_an_undisturbed_day_changes_nothing(day, plan):
    replanner = Replanner(plan, None)
    lateness = live_through(day, np.zeros(len(day.problem)), 12, replanner, step=300, notice=600)
    assert not lateness.any()
    assert replanner.changes == 0


@pytest.mark.parametrize("notice", [0, 600])
def test_the_dispatcher_knows_nothing_beyond_its_notice(day, notice):
    delays = day.sample_delays(1, seed=2)[0]
    noon = 5400
    other_future = delays + 1000 * (day.problem.start + delays > noon + notice)

    def told(scenario):
        briefings = []
        live_through(day, scenario, 12, recording(greedy, briefings), step=600, notice=notice)
        return [(briefing.now, briefing.problem.start.tolist()) for briefing in briefings]

    first, second = told(delays), told(other_future)
    morning = sum(now <= noon for now, _ in first)
    assert morning >= 8
    assert first[:morning] == second[:morning]
    assert first != second


@pytest.mark.parametrize("doors_in_loop", [False, True])
@pytest.mark.parametrize("replans", [False, True])
def test_what_happens_keeps_every_rule_of_the_delayed_day(doors_in_loop, replans):
    day = booked_day(50, seed=4, hours=2, waits=doors_in_loop)
    delays = day.sample_delays(1, seed=4)[0]
    plan = yp.solve(day.problem, 3, "least-late", effort=0.1)
    dispatcher, spotter_of = Replanner(plan, None) if replans else greedy, {}

    def noting_spotters(briefing):
        orders = dispatcher(briefing)
        spotter_of.update((job, k) for k, route in enumerate(orders.routes) for job in route)
        return orders

    truth = delayed(day, day.problem.start + delays)
    starts = truth.start + live_through(day, delays, 3, noting_spotters, step=240, notice=600)
    routes = [[j for j in np.argsort(starts).tolist() if spotter_of[j] == k] for k in range(3)]
    assert yp.evaluate(truth, routes, starts=starts.round(3)).violations == ()
    assert (starts > truth.start).any()
    assert bool(truth.waits_for) == doors_in_loop


def test_a_slow_truck_lengthens_its_stay_and_keeps_the_rule_of_its_door():
    day = booked_day(60, seed=1, hours=3)
    truck = day.trucks[0]
    starts = day.problem.start + 500 * (np.arange(60) == truck.outbound)
    grown = np.subtract(delayed(day, starts).waits_for, day.problem.waits_for)[:, 2]
    assert grown.tolist() == [500 * (w[1] == truck.outbound) for w in day.problem.waits_for]


def test_replanning_beats_the_rule_and_both_beat_a_fixed_plan():
    rows = rolling.rolled_booked_day(48, 2, 5, 3, doors_in_loop=True, instance=0, seed=0)
    awl = {row["plan"]: row["awl"] for row in rows}
    assert awl["re-planned"] < awl["greedy"] < awl["fixed least-late"]
    changes = {row["plan"]: row["changes"] for row in rows}
    assert changes["re-planned, few changes"] < changes["re-planned"]


def test_an_overdue_job_holds_up_those_behind_it_at_its_door():
    day = day_from_appointments(
        "ABC", [0, 0, 1], [2, 3, 3], [1000, 2100, 2100], [2000, 3000, 3000], Yard(2, 1)
    )
    start = day.problem.start
    seen = np.full(6, np.nan)
    late = 1500 - start[0]
    overdue = expected_starts(day, seen, known_until=1250)
    assert (overdue - start).tolist() == [late, late, late - 100, late - 100, 0, 0]
    seen[0] = start[0] + 150
    arrived = expected_starts(day, seen, known_until=1250)
    assert (arrived - start).tolist() == [150, 150, 50, 50, 0, 0]
