import re

import numpy as np
import pytest

import yardplan as yp
from yardplan.files import load_day
from yardplan.model import Work, solved
from yardplan.reporting import (
    headline,
    html_page,
    labels_of,
    late_listing,
    provenance,
    tightest_jobs,
)
from yardplan.reporting.gantt_bars import NO_JOB, Bar, extent, lanes_of, tick_times
from yardplan.reporting.page.driver_lists import Move, driver_lists, urgent_jobs
from yardplan.reporting.revision import Revision
from yardplan.reporting.workload import workload_listing

JOBS = {
    "id": ["A", "B", "C"],
    "start": ["08:00", "08:20", "08:40"],
    "end": ["08:10", "08:30", "08:50"],
    "from": ["P1", "P2", "D2"],
    "to": ["D1", "D2", "P2"],
}


def dated(starts, ends):
    """The three jobs, with the given text before each start and end."""
    times = {"start": starts, "end": ends}
    return JOBS | {key: list(map(str.__add__, times[key], JOBS[key])) for key in times}


def lines_of(plan, day):
    """The first driver's list: the start of each move, and the text of each other line."""
    first, *_ = driver_lists(plan, labels_of(day).on_wall_clock())
    return [line.start if isinstance(line, Move) else line.text for line in first.lines]


def test_drivers_list_says_when_to_leave():
    loaded = load_day(JOBS, "2min")
    first, second = driver_lists(yp.evaluate(loaded.problem, [[0, 2], [], [1]]), labels_of(loaded))
    assert (first.title, first.caption) == ("Spotter 1", "2 moves, 08:00 to 08:50")
    assert second.title == "Spotter 3"
    assert first.lines == [
        Move(0, 1, "", "08:00", "08:10", "A", "", "P1", "D1", "", "", {}, False),
        Move(2, 2, "08:38", "08:40", "08:50", "C", "", "D2", "P2", "2 min", "28 min", {}, False),
    ]


@pytest.mark.parametrize("date", ["2025-03-14 ", "2025-03-14T", "14.03.2025 "])
def test_drivers_list_gives_the_date_once(date):
    loaded = load_day(dated([date] * 3, [date] * 3), "2min")
    lines = lines_of(yp.solve(loaded.problem, 1), loaded)
    assert lines == [f"Fri {date[:-1]}", "08:00", "08:20", "08:40"]


def test_a_list_of_several_days_has_each_date():
    days = ["2025-03-14 ", "2025-03-14 ", "2025-03-16 "]
    loaded = load_day(dated(days, days), "2min")
    plan = yp.solve(loaded.problem, 1)
    assert lines_of(plan, loaded) == ["Fri 2025-03-14", "08:00", "08:20", "Sun 2025-03-16", "08:40"]
    assert ">15 Mar</span>" in html_page(plan, labels_of(loaded))


@pytest.mark.parametrize(
    ("starts", "lines"),
    [
        ([3, 90], ["3", "90"]),
        ([28_800, 30_059.5], ["08:00", "08:20"]),
        ([86_000, 87_000], ["Day 1", "23:53", "Day 2", "00:10"]),
        ([1_741_939_200, 1_741_940_400], ["Fri 2025-03-14", "08:00", "08:20"]),
    ],
)
def test_bare_seconds_become_clock_times(starts, lines):
    problem = yp.Problem(starts, [start + 60 for start in starts], 10)
    assert lines_of(yp.solve(problem, 1), yp.Day(problem)) == lines


def test_a_break_stands_between_its_moves_and_in_the_chart():
    loaded = load_day(JOBS, "2min")
    ann = yp.Spotter("Ann", 7.5 * 3600, until=9 * 3600, breaks=[yp.Break(29_460, 29_460, 300)])
    plan = yp.evaluate(loaded.problem, [[0, 1, 2]], spotters=[ann])
    assert lines_of(plan, loaded) == ["08:00", "Break 08:11 to 08:16", "08:20", "08:40"]
    ((_, bars),) = lanes_of(plan)
    assert {Bar("break", NO_JOB, 29_460, 300), Bar("drive", 1, 29_760, 120)} < set(bars)
    assert Bar("shift", NO_JOB, 27_000, 5400) in bars
    (row,) = workload_listing(plan, labels_of(loaded)).rows
    assert row == ("Ann", "07:30 to 09:00", "08:11", "3", "34 min", "100%", "40%")


@pytest.mark.parametrize(
    ("weights", "urgent"),
    [
        ([2, 2, 2], []),
        ([1, 5], [1]),
        ([1, 2, 2, 2], []),
        ([2, 2, 2, 2, 3, 5], [4, 5]),
        ([1, 1, 2, 2, 3, 3], [4, 5]),
    ],
)
def test_only_a_minority_is_urgent(weights, urgent):
    assert urgent_jobs(np.array(weights)) == set(urgent)


def test_links_to_lists_are_distinct():
    loaded = load_day(JOBS, "2min")
    plan = yp.evaluate(loaded.problem, [[0], [1], [2]], names=["Jo B", "jo-b", "Zoë"])
    anchors = [each.anchor for each in driver_lists(plan, labels_of(loaded))]
    assert anchors == ["driver-jo-b", "driver-jo-b_", "driver-zoë"]


def test_headline_counts_only_the_jobs_that_are_done():
    loaded = load_day(JOBS, "2min")
    plan = yp.evaluate(loaded.problem, [[0, 2], []], left_out=[1])
    figures = {name: (value, detail) for name, value, detail in headline(plan, labels_of(loaded))}
    assert figures["Jobs"][0] == "2 of 3"
    assert figures["Spotters"] == ("1", "and 1 idle")
    assert figures["Least buffer"][0] == "28 min"
    assert figures["Empty driving"] == ("2 min", "beside 20 min of jobs")


def test_tightest_links_go_by_weighted_buffer(worked_example):
    plan = yp.evaluate(worked_example, [[0, 2], [1, 3]])
    assert plan.buffers[3] > plan.buffers[2]
    assert tightest_jobs(plan, 5) == [3, 2]


def test_bars_fill_the_time_between_jobs(worked_example):
    first, second = lanes_of(yp.evaluate(worked_example, [[0, 2], [1, 3]]))
    assert sorted(first.bars, key=lambda bar: bar.start) == [
        Bar("move", 0, 3, 2),
        Bar("drive", 2, 5, 3),
        Bar("buffer", 2, 8, 1),
        Bar("move", 2, 9, 6),
    ]
    assert Bar("tight", 3, 9, 2) in second.bars


def test_impossible_link_shows_the_time_missing(worked_example):
    _, lane = lanes_of(yp.evaluate(worked_example, [[0, 1], [2, 3]]))
    assert Bar("impossible", 3, 11, 8) in lane.bars


def test_chart_does_not_begin_in_1970_for_a_named_spotter():
    problem = yp.Problem([1.7e9, 1.7e9 + 900], [1.7e9 + 600, 1.7e9 + 1000], 30)
    first, last = extent(lanes_of(yp.solve(problem, [yp.Spotter("a"), yp.Spotter("b")])))
    assert last - first < 1100


@pytest.mark.parametrize("span", [10, 700, 5000, 86_400, 3e6, 1e9])
def test_ticks_are_few_and_within_the_chart(span):
    ticks = tick_times(12_345, 12_345 + span, 12)
    assert 3 <= len(ticks) <= 12
    assert 12_345 <= ticks[0] < ticks[-1] <= 12_345 + span


def test_revised_page_strikes_out_the_jobs_that_are_done():
    loaded = load_day(JOBS, "2min")
    plan = yp.solve(loaded.problem, 1)
    page = html_page(
        plan, labels_of(loaded), Revision(8 * 3600 + 25 * 60, plan, (), frozenset({2}))
    )
    assert re.findall(r'data-job="(\d)" class=" ?(done|new)"', page) == [
        ("0", "done"),
        ("2", "new"),
    ]
    assert '<i class="now" style="left:50.0000%">' in page


@pytest.mark.parametrize("jobs", [0, 1, 3])
def test_page_refers_to_nothing_outside_itself(jobs):
    loaded = load_day({key: column[:jobs] for key, column in JOBS.items()}, "2min")
    page = html_page(yp.solve(loaded.problem, 2), labels_of(loaded))
    assert page.count('<i class="move job" data-job') == 2 * jobs  # by spotter and by door
    assert not re.search(r'https?:|src=|url\(|@import|href="(?!#)', page)


def test_a_plan_of_a_part_of_the_day_keeps_each_jobs_own_places():
    part = yp.Problem([0, 0], [60, 90], 0, ids=["B", "C"])
    listing = late_listing(yp.solve(part, 1, "least-late"), labels_of(load_day(JOBS, "2min")))
    (row,) = (dict(zip(listing.headers, row, strict=True)) for row in listing.rows)
    assert (row["Job"], row["From"], row["To"]) == ("C", "D2", "P2")


def test_slight_lateness_is_marked_apart():
    problem = yp.Problem([0, 100, 110], [120, 200, 300], 0)
    plan, labels = (
        yp.evaluate(problem, [[0, 1, 2]], starts=[0, 120, 220]),
        labels_of(yp.Day(problem)),
    )
    (lane,), (driver,) = lanes_of(plan), driver_lists(plan, labels)
    assert [bar.kind for bar in lane.bars] == ["move", "slip", "late"]
    marks = [line.marks for line in driver.lines]
    assert marks == [{}, {"slight": "late 20 s"}, {"behind": "LATE 2 min"}]
    detail = "by up to 1 min 50 s, 2 min 10 s in all; 1 by under a minute"
    assert ("Late jobs", "2", detail) in headline(plan, labels)


@pytest.mark.parametrize(
    ("objective", "value", "bound", "text"),
    [
        ("max-min", 100, 107.5, "is 100 s. No plan gets above 107.5 s, so none is over 8% better."),
        (
            "least-late",
            1200,
            900,
            "is 20 min. No plan gets below 15 min, so none is over 25% better.",
        ),
        ("least-late", 500, 5, "is 500 s. No plan gets below 5 s."),
        ("least-late", 500, 0, "is 500 s; the only bound known is 0."),
    ],
)
def test_an_unproven_plan_states_its_bound(worked_example, objective, value, bound, text):
    plan = solved(yp.solve(worked_example, 2), objective, Work(), value=value, bound=bound)
    assert "not proven optimal" in provenance(plan)
    assert provenance(plan).endswith(text)
