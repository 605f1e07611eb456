"""What `solve` claims and refuses under rules of whole routes, and what `verify` makes of it."""

import copy
import pickle
import threading
from dataclasses import replace

import numpy as np
import pytest

import yardplan as yp
from route_oracles import random_ruled_case
from yardplan.model import Obstacle, certificate_of, value_of
from yardplan.model.vector_width import SUPPORTED
from yardplan.solving import OBJECTIVES

FIXED = [
    name for name, objective in OBJECTIVES.items() if objective.fixed_times and not objective.needs
]


@pytest.fixture(scope="module")
def day():
    return yp.generate(8, 4, seed=1)


@pytest.fixture(scope="module")
def late_plan(day):
    return yp.solve(day.problem, 2, "least-late", effort=0.1)


def two_jobs(**options):
    return yp.Problem([0, 100], [60, 160], 10, ids=["a", "b"], **options)


def altered(plan, **attributes):
    forged = copy.copy(plan)
    vars(forged).update(attributes)
    return forged


def test_with_spotters_enough_least_late_is_the_balanced_plan(day):
    plan = yp.solve(day.problem, 14, "least-late")
    assert plan.routes == yp.solve(day.problem, 14, "balanced").routes
    assert (plan.optimal, plan.bound, plan.work.moves, plan.lateness.max()) == (True, 0, 0, 0)
    assert yp.verify(plan) == "optimal"


def test_lateness_that_no_plan_avoids_is_proven():
    plan = yp.solve(
        two_jobs(earliest=[50, 100], waits_for=[(0, 1, 20)], weight=[1, 3]), 1, "least-late"
    )
    assert (plan.starts.tolist(), plan.bound, plan.optimal) == ([50, 130], 50 + 3 * 30, True)
    assert yp.verify(plan) == "optimal"


def test_a_searched_plan_claims_validity_alone(late_plan):
    assert not late_plan.optimal
    assert late_plan.bound < value_of(late_plan)
    assert value_of(late_plan) == pytest.approx(late_plan.lateness @ late_plan.problem.weight)
    assert yp.verify(pickle.loads(pickle.dumps(late_plan))) == "valid"


def test_with_delays_the_mean_lateness_of_the_replay_is_lowered(day):
    delays = day.sample_delays(40, seed=3)
    plan = yp.solve(day.problem, 8, "least-late", delays=delays, effort=0.1)
    start = yp.solve(day.problem, 8, "expected-delay", delays=delays)
    own, other = ((yp.replay(p, delays) @ day.problem.weight).mean() for p in (plan, start))
    assert plan.bound <= value_of(plan) == pytest.approx(own)
    assert own < other
    assert yp.verify(plan, delays=delays) == yp.verify(plan) == "valid"


def test_delay_that_waits_pass_on_is_proven():
    delays = [[0, 0], [100, 0]]
    plan = yp.solve(two_jobs(waits_for=[(0, 1, 20)]), 2, "least-late", delays=delays)
    assert (plan.bound, yp.verify(plan, delays=delays)) == (80 / 2, "optimal")
    with pytest.raises(yp.InputError, match="pass them again"):
        yp.verify(plan)
    alone = yp.solve(two_jobs(waits_for=[(0, 1, 0)]), 1, "least-late", delays=delays)
    with pytest.raises(yp.ProofError, match="does not reach its bound"):
        yp.verify(altered(alone, optimal=True), delays=delays)


@pytest.mark.parametrize("objective", FIXED)
def test_rules_that_the_exact_plan_keeps_cost_no_search(day, objective):
    free = [yp.Spotter(number, 0) for number in range(14)]
    crew = [replace(spotter, until=1e6, breaks=[yp.Break(9e5, 9e5, 60)]) for spotter in free]
    exact = yp.solve(day.problem, free, objective)
    plan = yp.solve(day.problem, crew, objective, pinned={exact.routes[3][0]: "3"})
    assert (plan.routes, plan.bound, plan.work.moves) == (exact.routes, exact.bound, 0)
    assert yp.verify(plan) == "optimal"


def test_the_ends_of_shifts_tighten_the_bound():
    problem = yp.Problem([100, 200, 300], [150, 250, 350], 0)
    crew = [yp.Spotter("early", 0, until=150), yp.Spotter("late", 0)]
    assert yp.solve(problem, [replace(spotter, until=None) for spotter in crew]).bound == 100
    plan = yp.solve(problem, crew)
    assert (plan.bound, plan.buffer_min, yp.verify(plan)) == (50, 50, "optimal")


def test_least_driving_keeps_its_floor(day):
    widest = yp.solve(day.problem, 14)
    plan = yp.solve(day.problem, 14, "least-driving", floor=widest.buffer_min)
    jobs = np.arange(len(day.problem))
    drives = day.problem.drive(jobs[:, None], jobs)
    same = yp.solve(day.problem, 14, "least-cost", link_cost=drives, floor=widest.buffer_min)
    assert plan.buffer_min == widest.buffer_min
    assert plan.bound == pytest.approx(same.bound) == plan.drives.sum()
    assert plan.drives.sum() < widest.drives.sum()
    assert yp.verify(plan) == "optimal"


@pytest.mark.parametrize("objective", ["max-sum", "least-late"])
def test_pins_name_the_spotters_of_a_huge_count(objective):
    size = 10**15
    plan = yp.solve(two_jobs(), size, objective, pinned={0: str(size), 1: 2})
    assert (len(plan.routes), plan.routes[-1], plan.routes[:3]) == (size, (0,), ((), (1,), ()))
    assert (plan.pinned, plan.breaks[-1]) == ({0: str(size), 1: "2"}, ())
    assert yp.verify(plan) == "optimal"
    assert not yp.replay(plan, [[0, 0]]).any()


ANN, COLD = yp.Spotter("Ann"), yp.Spotter("Bob", skills="cold")
BLOCKED = [
    (two_jobs(needs=[(), "cold"]), [ANN], {}, Obstacle("skill", 1)),
    (two_jobs(needs=[(), "cold"]), 2, {}, Obstacle("skill", 1)),
    (two_jobs(needs=[(), "cold"]), [ANN, COLD], {1: "Ann"}, Obstacle("skill", 1, "Ann")),
    (two_jobs(needs=[(), "cold"]), [ANN, replace(COLD, until=159)], {}, Obstacle("shift", 1)),
    (two_jobs(), [ANN, replace(COLD, until=99)], {1: "Bob"}, Obstacle("shift", 1, "Bob")),
]
HELD_BACK = [
    (two_jobs(earliest=[0, 101]), 2, {}, Obstacle("earliest", 1, time=101)),
    (two_jobs(waits_for=[(0, 1, 41)]), 2, {}, Obstacle("wait", 1, other=0, time=101)),
    (two_jobs(), [replace(ANN, breaks=[yp.Break(90, 150, 20)])], {}, Obstacle("break", 1)),
    (
        two_jobs(),
        [ANN, replace(COLD, available=105)],
        {1: "Bob"},
        Obstacle("reach", 1, "Bob", time=105),
    ),
]


@pytest.mark.parametrize(
    ("objective", "problem", "spotters", "pinned", "obstacle"),
    [("least-late", *case) for case in BLOCKED] + [("max-min", *c) for c in BLOCKED + HELD_BACK],
)
def test_a_job_that_nobody_may_do_is_named_or_set_aside(
    objective, problem, spotters, pinned, obstacle
):
    with pytest.raises(yp.InfeasibleError, match="no plan exists: job 'b'") as error:
        yp.solve(problem, spotters, objective, pinned=pinned)
    for raised in (error.value, pickle.loads(pickle.dumps(error.value))):
        assert (raised.proven, raised.obstacles) == (True, (obstacle,))
    plan = yp.solve(problem, spotters, objective, pinned=pinned, leave_out=True)
    assert (plan.left_out, yp.verify(plan)) == ((1,), "optimal")
    paired = problem.replace(appointments=[yp.Appointment(0, 1, stay=0)])
    assert yp.solve(paired, spotters, objective, pinned=pinned, leave_out=True).left_out == (0, 1)


@pytest.mark.parametrize(
    "function", [yp.min_fleet, lambda p: yp.pareto(p, 2), lambda p: yp.solve(p, 2)]
)
def test_no_function_ignores_a_wait(function):
    assert function(two_jobs(waits_for=[(0, 1, 40)], earliest=[-5, 0]))
    with pytest.raises(yp.InfeasibleError, match=r"job 'b' .* wait for job 'a' .*least-late"):
        function(two_jobs(waits_for=[(0, 1, 41)]))


def test_the_exact_functions_refuse_rosters_and_needs():
    with pytest.raises(yp.InputError, match="min_fleet is exact"):
        yp.min_fleet(two_jobs(needs=["cold", ()]))
    with pytest.raises(yp.InputError, match="pareto is exact"):
        yp.pareto(two_jobs(), [replace(ANN, until=500)])


@pytest.mark.parametrize("objective", ["max-min", "least-late"])
def test_pins_that_clash_are_named(objective):
    problem = yp.Problem([0, 30], [60, 90], 0, ids=["a", "b"], weight=[1, 2])
    crew, pinned = [replace(ANN, until=100), COLD], {0: "Ann", 1: "Ann"}
    with pytest.raises(yp.InfeasibleError, match="both pinned to spotter 'Ann'") as error:
        yp.solve(problem, crew, objective, pinned=pinned)
    assert (error.value.proven, error.value.jobs) == (True, (0, 1))
    assert yp.solve(problem, crew, objective, pinned=pinned, leave_out=True).left_out == (0,)
    with pytest.raises(yp.InfeasibleError, match="forced links"):
        yp.solve(two_jobs(), 2, objective, pinned={0: "1", 1: "2"}, forced=[(0, 1)])


def test_pins_do_not_clash_where_a_job_between_them_shortens_the_way():
    travel = [[0, 0, 500], [0, 0, 0], [0, 0, 0]]
    problem = yp.Problem([0, 20, 40], [10, 30, 50], travel)
    assert yp.solve(problem, 2, pinned={0: "2", 2: "2"}).routes == ((), (0, 1, 2))


def test_too_few_hours_or_spotters_are_proven():
    problem = yp.Problem([0, 0, 0], [60, 60, 60], 0)
    crew = [replace(ANN, until=70), replace(COLD, until=70)]
    for spotters, objective, message in [
        (crew, "least-late", "the jobs take 0.05 hours"),
        (0, "least-late", "no spotters"),
        (crew, "max-min", "at least 3 needed, 2 given"),
    ]:
        with pytest.raises(yp.InfeasibleError, match=message) as error:
            yp.solve(problem, spotters, objective)
        assert error.value.proven


def test_a_search_that_finds_nothing_does_not_say_that_there_is_nothing():
    problem = yp.Problem([0, 0], [60, 60], 0, needs=["cold", "cold"])
    with pytest.raises(
        yp.InfeasibleError, match=r"no plan was found.*try a higher effort"
    ) as error:
        yp.solve(problem, [ANN, COLD])
    assert not error.value.proven


def test_leaving_out_never_splits_a_trailer():
    problem = yp.Problem([0, 100, 0, 200], [60, 160, 60, 260], 0, weight=[1, 1, 2, 2])
    assert yp.solve(problem, 1, leave_out=True).left_out == (0,)
    paired = problem.replace(appointments=[yp.Appointment(0, 1), yp.Appointment(2, 3)])
    assert yp.solve(paired, 1, leave_out=True).left_out == (0, 1)


def test_under_least_late_a_forced_link_may_be_short_of_time():
    assert yp.solve(two_jobs(), 2, "least-late", forced=[(1, 0)]).starts.tolist() == [170, 100]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"floor": 1}, "floor goes with .* not with least-late"),
        ({"scale": 1}, "scale goes with the objective balanced"),
        ({"link_cost": np.zeros((2, 2))}, "link_cost goes with"),
        ({"delays": [[0]]}, "delays must have the shape"),
        ({"effort": -1}, "effort must be at least 0"),
        ({"effort": np.nan}, "effort must be a finite number"),
        ({"effort": True}, "effort must be a finite number"),
        ({"seed": 0.5}, "seed must be a whole number"),
        ({"seed": 2**64}, "seed must be below"),
        ({"forced": [(0, 1), (1, 0)]}, "circle: 'a' -> 'b' -> 'a'"),
    ],
)
def test_arguments_that_do_not_fit_least_late_are_refused(options, message):
    with pytest.raises(yp.InputError, match=message):
        yp.solve(two_jobs(), 1, "least-late", **options)


@pytest.mark.parametrize(
    ("objective", "runs"),
    [("least-late", 0), ("least-late", 21), ("expected-delay", 21), ("balanced", 0)],
)
def test_every_vector_width_gives_the_same_plan(monkeypatch, objective, runs):
    rng = np.random.default_rng(5)
    case = random_ruled_case(
        rng, 50, 4, ["breaks", "shifts", "waits"], objective != "least-late", chance=1
    )
    delays = rng.random((runs, 50)) * 30 if runs else None
    results = set()
    for width in [*SUPPORTED, "scalar"]:
        monkeypatch.setenv("YARDPLAN_KERNEL", width)
        plan = case.solve(objective, delays=delays, leave_out=True, effort=0.05)
        results.add((plan.routes, plan.breaks, plan.starts.tobytes(), plan.bound, plan.work.moves))
    assert len(results) == 1
    assert plan.work.moves > 0


def test_effort_and_seed_steer_the_search(day, late_plan):
    assert yp.solve(day.problem, 2, "least-late", effort=0.3).work.moves > 2 * late_plan.work.moves
    assert yp.solve(day.problem, 2, "least-late", effort=0.1, seed=1).work != late_plan.work


@pytest.mark.parametrize("objective", ["least-late", "max-sum"])
def test_a_stopped_search_offers_its_best_valid_plan(day, objective):
    crew = [
        yp.Spotter(n, breaks=[yp.Break(0, 1e5, 60), yp.Break(900, 4000, 600)]) for n in range(9)
    ]
    cancel, reports = threading.Event(), []

    def progress(done):
        reports.append(done)
        if len(reports) > 4:
            cancel.set()

    fleet = crew[:2] if objective == "least-late" else crew
    with pytest.raises(yp.StoppedError, match="cancelled") as stop:
        yp.solve(day.problem, fleet, objective, effort=1e4, cancel=cancel, progress=progress)
    plan = stop.value.plan
    assert (plan.optimal, plan.violations, plan.left_out) == (False, (), ())
    assert reports == sorted(reports)
    if objective == "least-late":
        assert yp.verify(plan) == "valid"
    else:
        with pytest.raises(yp.ProofError, match="is valid, but has no certificate"):
            yp.verify(plan)


def test_a_time_limit_ends_a_long_search(day):
    with pytest.raises(yp.StoppedError, match="time limit"):
        yp.solve(day.problem, 2, "least-late", effort=1e6, time_limit=0.1)


def test_progress_ends_at_one_only_once(day):
    reports = []
    yp.solve(day.problem, 2, "least-late", effort=0.2, progress=reports.append)
    assert (reports[-1], reports.count(1)) == (1, 1)


def test_verify_rejects_false_claims(late_plan):
    starts = late_plan.starts.copy()
    starts[np.argmax(late_plan.lateness)] -= 1
    for attributes, fault in [
        ({"optimal": True}, "does not reach its bound"),
        ({"optimal": True, "bound": value_of(late_plan)}, "nothing shows that the bound holds"),
        ({"starts": starts}, "before its spotter can be there"),
        ({"lateness": late_plan.lateness / 2}, "lateness is misstated"),
        ({"buffers": late_plan.buffers + 1}, "buffers are misstated"),
        ({"drives": late_plan.drives + 1}, "drives are misstated"),
        ({"routes": (late_plan.routes[0][1:], late_plan.routes[1])}, "missing or repeated"),
    ]:
        with pytest.raises(yp.ProofError, match=fault):
            yp.verify(altered(late_plan, **attributes))


def test_verify_rejects_a_worse_plan_under_a_true_certificate():
    problem = yp.Problem([100, 200, 300], [150, 250, 350], 0)
    crew = [yp.Spotter("early", 0, until=150), yp.Spotter("late", 0)]
    best = yp.solve(problem, crew, "max-sum")
    claims = {"objective": "max-sum", "optimal": True, "_certificate": certificate_of(best)}
    for routes, left_out, fault in [
        ([[], [0, 1, 2]], [], "does not reach its bound"),
        ([[0], [1]], [2], "the bound is for other jobs"),
    ]:
        worse = yp.evaluate(problem, routes, spotters=crew, left_out=left_out)
        with pytest.raises(yp.ProofError, match=fault):
            yp.verify(altered(worse, **claims))


LUNCH = replace(ANN, breaks=[yp.Break(60, 70, 20)])


@pytest.mark.parametrize(
    ("problem", "spotter", "forgery", "fault"),
    [
        (two_jobs(earliest=[1, 100]), ANN, {}, "before its earliest time"),
        (two_jobs(waits_for=[(0, 1, 41)]), ANN, {}, "before its wait is over"),
        (two_jobs(needs=["cold", ()]), ANN, {}, "needs a skill"),
        (two_jobs(), replace(ANN, until=159), {}, "ends after its spotter's shift"),
        (two_jobs(), replace(ANN, breaks=[yp.Break(60, 70, 31)]), {}, "no room for a break"),
        (two_jobs(), LUNCH, {"breaks": ((), ())}, "does not take each of its breaks"),
        (two_jobs(), LUNCH, {"breaks": (((60, 70),), ())}, "wrong length"),
        (two_jobs(), LUNCH, {"breaks": (((200, 220),), ())}, "ill-timed"),
        (two_jobs(), ANN, {"pinned": {0: "Bob"}}, "pinned to another spotter"),
    ],
)
def test_verify_finds_each_broken_rule_by_itself(problem, spotter, forgery, fault):
    plan = yp.evaluate(
        problem,
        [[0, 1], []],
        spotters=[spotter, COLD],
        starts=[0, 100],
        pinned=forgery.get("pinned"),
    )
    with pytest.raises(yp.ProofError, match=fault):
        yp.verify(altered(plan, **forgery))


def test_a_pin_may_differ_in_case_and_spacing_where_it_fits_one_spotter():
    problem = yp.Problem([0], [60], travel=0)
    crew = [yp.Spotter(name) for name in ("ann", "Ann", "Early 1")]
    assert yp.solve(problem, crew, pinned={0: " EARLY  1"}).routes == ((), (), (0,))
    assert yp.solve(problem, crew, pinned={0: "Ann"}).routes == ((), (0,), ())
    with pytest.raises(yp.InputError, match="unknown spotter 'ANN'"):
        yp.solve(problem, crew, pinned={0: "ANN"})


def test_among_plans_that_no_scenario_makes_late_the_buffers_are_wide():
    problem = yp.generate(20, 2, seed=1, mean_interarrival=77).problem
    balanced = yp.solve(problem, 40, "balanced")
    delays = np.zeros((1, len(problem)))
    assert yp.solve(problem, 40, "least-late", delays=delays).routes == balanced.routes

    tightest = np.nanargmin(np.where(balanced.predecessors >= 0, balanced.buffers, np.nan))
    delays[0, balanced.predecessors[tightest]] = balanced.buffers[tightest] + 1
    plan = yp.solve(problem, 40, "least-late", delays=delays, effort=0.2)
    assert (plan.bound, yp.verify(plan, delays=delays)) == (0, "optimal")
    assert plan.buffer_min > balanced.buffer_min / 2


def test_progress_rises_during_one_long_cooling():
    problem = yp.Problem(np.arange(1000) // 10 * 600, np.arange(1000) // 10 * 600 + 100, travel=10)
    cancel, reports = threading.Event(), set()

    def progress(done):
        reports.add(done)
        if len([share for share in reports if 0.11 < share < 0.9]) == 2:
            cancel.set()

    with pytest.raises(yp.StoppedError):
        yp.solve(problem, 2, "least-late", effort=4, cancel=cancel, progress=progress)
