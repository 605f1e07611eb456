"""The findings of the study, on as few of its instances as show them."""

import csv
import statistics

import pytest

from yardplan.study import joint_doors, mismatch, pareto_lateness, robustness, table3
from yardplan.study.instances import PLANS, draw_instance
from yardplan.study.result_tables import MEASURES, column, mean_lateness, select
from yardplan.terminal import simulate


def rows_of(tasks):
    return [task.arguments | row for task in tasks for row in task.function(**task.arguments)]


def test_the_packaged_table_is_the_papers(shared_data):
    with (shared_data / "table3.csv").open(newline="") as file:
        rows = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(file)]
    assert table3.paper_table() == rows


def test_the_full_study_has_the_papers_instances():
    assert len({task.name for task in table3.tasks(quick=False, seed=0)}) == 360
    simulated = [task.arguments for task in robustness.tasks(quick=False, seed=0)]
    assert len(select(simulated, arrivals="text", doors=50, lines=6)) == 90


def test_the_small_and_medium_terminals_of_table_3_are_reproduced():
    tasks = [task for task in table3.tasks(quick=False, seed=0) if task.arguments["doors"] < 200]
    means = table3.summarise(rows_of(tasks))[0].rows
    assert column(means, "days") == [10] * 24
    f_sum = [abs(row["max_sum_f_sum"] / row["paper_max_sum_f_sum"] - 1) for row in means]
    f_min = [abs(row["first_jobs_f_min"] / row["paper_max_min_f_min"] - 1) for row in means]
    assert max(f_sum) < 0.15
    assert statistics.mean(f_sum) < 0.06
    assert statistics.median(f_min) < 0.15


@pytest.fixture(scope="module")
def worst_case():
    """For each plan, its simulations on one day each with 30, 60 and 100 spotters."""
    cases = [draw_instance(50, 6, spotters, 0, 0, None) for spotters in (30, 60, 100)]
    return {
        name: [
            simulate(case.day, case.plan(name), runs=200, seed=case.delay_seed) for case in cases
        ]
        for name in PLANS
    }


def total(simulations, measure):
    return sum(getattr(simulation, measure) for simulation in simulations)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("rival", ["max-sum", "packed"])
def test_max_min_is_less_late_in_the_worst_case(worst_case, rival, measure):
    assert total(worst_case["max-min"], measure) < total(worst_case[rival], measure)


def test_expected_delay_halves_the_awl_of_max_min_on_unseen_scenarios(worst_case):
    assert total(worst_case["expected-delay"], "awl") <= total(worst_case["max-min"], "awl") / 2


def test_expected_delay_does_best_when_it_assumes_the_real_delays():
    rows = rows_of(mismatch.tasks(quick=False, seed=0)[:1])

    def awl(plan, real):
        return select(rows, plan=plan, real=real)[0]["awl"]

    for real, other in [("late only", "slow only"), ("slow only", "late only")]:
        assert awl(f"assumes {real}", real) < awl(f"assumes {other}", real)
    assert awl("assumes worst", "worst") < awl("assumes independent", "worst")
    assert awl("assumes worst", "worst") < awl("assumes worst, 20 scenarios", "worst")


def test_the_frontier_trades_one_objective_for_the_other():
    rows = rows_of(pareto_lateness.tasks(quick=True, seed=0))
    assert len(rows) > 2
    assert column(rows, "f_min") == sorted(column(rows, "f_min"))
    assert column(rows, "f_sum") == sorted(column(rows, "f_sum"), reverse=True)


def test_margins_count_days_and_not_rows():
    rows = [
        {"plan": "p", "spotters": 9, "instance": day} | dict.fromkeys(MEASURES, value)
        for day, value in [(0, 1), (0, 3), (1, 4), (1, 4)]
    ]
    (summary,) = mean_lateness(rows, "plan")
    assert (summary["days"], summary["awl"]) == (2, 3)
    assert summary["awl_margin"] == pytest.approx(12.706)


def test_doors_and_spotters_together_are_less_late_than_one_after_the_other():
    rows = joint_doors.planned_doors(120, 6, spare_doors=4, spotters=3, instance=0, seed=0)
    (means,) = joint_doors.summarise([row | {"spare_doors": 4, "spotters": 3} for row in rows])
    (row,) = means.rows
    assert row["together"] < row["doors first"] < row["booked doors"]
