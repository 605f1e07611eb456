import re

import pytest

import yardplan as yp
from yardplan.files import load_day
from yardplan.reporting import headline, html_page, tightest_jobs
from yardplan.reporting.gantt_bars import Bar, extent, lanes_of, tick_times
from yardplan.reporting.listings import driver_listings

JOBS = {
    "id": ["A", "B", "C"],
    "start": ["08:00", "08:20", "08:40"],
    "end": ["08:10", "08:30", "08:50"],
    "from": ["P1", "P2", "D2"],
    "to": ["D1", "D2", "P2"],
}


def test_drivers_list_says_when_to_leave():
    loaded = load_day(JOBS, "2min")
    first, second = driver_listings(yp.evaluate(loaded.problem, [[0, 2], [], [1]]), loaded)
    assert (first.title, first.caption) == ("Spotter 1", "2 jobs, 08:00 to 08:50")
    assert second.title == "Spotter 3"
    assert first.rows == [
        ["1", "", "08:00", "08:10", "A", "P1", "D1", "", ""],
        ["2", "08:38", "08:40", "08:50", "C", "D2", "P2", "2 min", "28 min"],
    ]


@pytest.mark.parametrize("date", ["2025-03-14 ", "2025-03-14T", "14.03.2025 "])
def test_drivers_list_gives_the_date_once(date):
    dated = JOBS | {key: [date + time for time in JOBS[key]] for key in ("start", "end")}
    loaded = load_day(dated, "2min")
    (listing,) = driver_listings(yp.evaluate(loaded.problem, [[0, 1, 2]]), loaded)
    assert listing.caption == f"3 jobs, {date}08:00 to 08:50"
    assert listing.rows[1][1:4] == ["08:18", "08:20", "08:30"]


def test_jobs_of_several_days_keep_their_dates():
    days = ["2025-03-14", "2025-03-15", "2025-03-16"]
    dated = JOBS | {key: list(map("{} {}".format, days, JOBS[key])) for key in ("start", "end")}
    loaded = load_day(dated, "2min")
    page = html_page(yp.solve(loaded.problem, 1), loaded, "")
    assert ">2025-03-15 08:18</td>" in page
    assert ">15 Mar</span>" in page


def test_headline_counts_only_the_jobs_that_are_done():
    loaded = load_day(JOBS, "2min")
    plan = yp.evaluate(loaded.problem, [[0, 2], []], left_out=[1])
    figures = {name: (value, detail) for name, value, detail in headline(plan, loaded.clock)}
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
    page = html_page(yp.solve(loaded.problem, 1), loaded, "", now=8 * 3600 + 25 * 60)
    assert re.findall(r'data-job="(\d)" class="done"', page) == ["0"]
    assert '<i class="now" style="left:50.0000%">' in page


@pytest.mark.parametrize("jobs", [0, 1, 3])
def test_page_refers_to_nothing_outside_itself(jobs):
    loaded = load_day({key: column[:jobs] for key, column in JOBS.items()}, "2min")
    page = html_page(yp.solve(loaded.problem, 2), loaded, "")
    assert page.count('<i class="move" data-job') == jobs
    assert not re.search(r'https?:|src=|url\(|@import|href="(?!#)', page)
