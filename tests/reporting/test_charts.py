import io
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure

import yardplan as yp
from yardplan import plot
from yardplan.reporting import labels_of
from yardplan.reporting.charts.plan_picture import plan_picture


@pytest.fixture
def ax():
    """Axes of the caller's own, which must still render after the test has drawn on them."""
    figure = Figure(figsize=(10, 4))
    yield figure.subplots()
    figure.savefig(io.BytesIO(), format="png", dpi=40)
    assert len(figure.axes) == 1
    assert not plt.get_fignums()


def boxes(collection):
    return [path.get_extents() for path in collection.get_paths()]


def spans(ax, meaning):
    (bars,) = (bars for bars in ax.collections if bars.get_label() == meaning)
    return sorted((round((box.y0 + box.y1) / 2), box.x0, box.x1) for box in boxes(bars))


def test_gantt_of_the_worked_example(ax, worked_example):
    assert plot.gantt(yp.solve(worked_example, 2), ax) is ax
    assert spans(ax, "Job") == [(0, 3, 5), (0, 9, 15), (1, 6, 8), (1, 11, 14)]
    assert spans(ax, "Empty drive") == [(0, 5, 8), (1, 8, 9)]
    assert spans(ax, "Buffer") == [(0, 8, 9)]
    assert spans(ax, "Tightest links") == [(1, 9, 11)]


def test_gantt_sets_no_id_as_a_formula(ax):
    problem = yp.Problem([0], [10], 1, ids=[r"$\no{$"])
    plot.gantt(yp.solve(problem, [yp.Spotter(r"$\such{$")]), ax)
    assert [text.get_text() for text in ax.texts] == [r"$\no{$"]
    assert [text.get_text() for text in ax.get_yticklabels()] == [r"$\such{$"]


@pytest.mark.parametrize(
    ("midnight", "unit"), [(0, "Time"), (1_741_910_400, "Time (UTC)")], ids=["day", "unix"]
)
def test_gantt_reads_as_a_clock(ax, midnight, unit):
    start = midnight + np.array([6, 14]) * 3600
    plot.gantt(yp.solve(yp.Problem(start, start + 600, 30), 1), ax)
    assert [text.get_text() for text in ax.get_xticklabels()][:2] == ["06:00", "07:00"]
    assert ax.get_xlabel() == unit


def test_gantt_of_many_spotters_names_only_as_many_as_fit(ax):
    plot.gantt(yp.solve(yp.generate(200, 5).problem, 300), ax)
    assert len(spans(ax, "Job")) == 2000
    assert 10 <= len(ax.get_yticks()) <= 20


def test_gantt_of_no_jobs(ax):
    assert spans(plot.gantt(yp.solve(yp.Problem([], [], 0), 3), ax), "Job") == []


def test_gantt_reads_on_the_days_own_clock(ax):
    times = {"start": ["2026-03-10T22:00+05:30"], "end": ["2026-03-11T06:00+05:30"]}
    day = yp.read_day(times, 60)
    plot.gantt(yp.solve(day.problem, 1), ax, day=day)
    assert [text.get_text() for text in ax.get_xticklabels()][:3] == ["22:00", "23:00", "11 Mar"]


def test_gantt_shows_shifts_breaks_and_planned_times(ax):
    ann = yp.Spotter("Ann", 0, until=1000, breaks=[yp.Break(500, 500, 100)])
    plot.gantt(yp.solve(yp.Problem([100, 100], [200, 300], 0), [ann], "least-late"), ax)
    assert (spans(ax, "Shift"), spans(ax, "Break")) == ([(0, 0, 1000)], [(0, 500, 600)])
    assert (spans(ax, "Job"), spans(ax, "Late job")) == ([(0, 100, 200)], [(0, 200, 400)])


def test_a_long_days_picture_has_a_close_up_of_the_worst_lateness():
    start = np.array([6, 12, 12, 22]) * 3600
    problem = yp.Problem(start, start + np.array([240, 200, 240, 240]), 60, ids=list("ABCD"))
    plan = yp.solve(problem, 1, "least-late")
    whole, close_up = plan_picture(plan, labels_of(yp.Day(problem))).axes
    assert whole.get_title("left") == "1 spotter: 1 of 4 jobs starts late, by 4 min 20 s"
    assert [text.get_text() for text in close_up.texts] == ["B", "C"]


def test_frontier(ax, worked_example):
    (line,) = plot.frontier(yp.pareto(worked_example, 2), ax).lines
    np.testing.assert_allclose(line.get_xydata(), [(0, 36), (2 / 3, 22)])


def test_fleet_curve_omits_the_plan_without_links(ax, worked_example):
    (line,) = plot.fleet_curve((yp.solve(worked_example, m) for m in (4, 3, 2)), ax).lines
    np.testing.assert_allclose(line.get_xydata(), [(2, 2 / 3), (3, 4 / 3)])


def test_fleet_curve_of_lateness(ax, worked_example):
    plans = [yp.solve(worked_example, size) for size in (2, 3, 4)]
    results = [yp.simulate(yp.Day(worked_example), plan, runs=50) for plan in plans]
    plot.fleet_curve(plans, ax, simulations=results)
    assert ax.lines[0].get_ydata().tolist() == [result.awl for result in results]
    assert "AWL" in ax.get_ylabel()


def test_yard_layout_is_to_scale(ax):
    yard = yp.Yard(doors=5, lines=2, slot_spacing=5)
    doors, slots = map(boxes, plot.yard_layout(yard, ax).collections)
    noses = [((box.x0 + box.x1) / 2, box.y1) for box in doors]
    noses += [((box.x0 + box.x1) / 2, box.y0) for box in slots]
    np.testing.assert_allclose(noses, yard.positions)
    assert ax.get_aspect() == 1


def test_without_axes_a_figure_is_made(worked_example):
    plt.switch_backend("agg")
    ax = plot.gantt(yp.solve(worked_example, 2))
    assert ax is plt.gca()
    plt.close(ax.figure)


def test_wrong_arguments_are_named(ax, worked_example):
    plan = yp.solve(worked_example, 2)
    with pytest.raises(yp.InputError, match="plan must be"):
        plot.gantt(worked_example, ax)
    with pytest.raises(yp.InputError, match="ax must be"):
        plot.gantt(plan, ax.figure)
    with pytest.raises(yp.InputError, match="0 simulations for 1 plans"):
        plot.frontier([plan], ax, simulations=[])


def test_import_without_matplotlib_says_what_to_install():
    code = "import sys; sys.modules['matplotlib'] = None; import yardplan.plot"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert 'pip install ".[plot]"' in result.stderr.splitlines()[-1]
