import pytest

import yardplan as yp
from yardplan.reporting import write_report


def test_report_of_a_generated_day_names_its_trailers_places_and_doors(tmp_path):
    day = yp.generate(3, 2, seed=1)
    write_report(tmp_path / "plan.html", yp.solve(day.problem, 4), day)
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    truck = day.trucks[0]
    slot = day.problem.locations[day.problem.origin[truck.inbound]]
    cells = f'"what">{truck.trailer}</td><td class="from">{slot}</td><td class="to">{truck.door}<'
    assert cells in page
    assert "The day by door" in page


def test_report_of_a_bare_problem(tmp_path, worked_example):
    path = str(tmp_path / "plan.htm")
    write_report(path, yp.solve(worked_example, 2), yp.Day(worked_example))
    page = (tmp_path / "plan.htm").read_text(encoding="utf-8")
    assert page.count('<section class="list"') == 2
    assert "by door" not in page


def test_wrong_arguments_are_named_and_write_nothing(tmp_path, worked_example):
    plan, day, path = yp.solve(worked_example, 2), yp.Day(worked_example), tmp_path / "plan.html"
    for arguments, message in [
        ((tmp_path / "plan.csv", plan, day), "must end in .html"),
        ((None, plan, day), "path must"),
        ((path, day, plan), "plan must be a Plan"),
        ((path, plan, worked_example), r"try Day\(problem\)"),
        ((path, plan, yp.generate(2, 1)), "other jobs"),
    ]:
        with pytest.raises(yp.InputError, match=message):
            write_report(*arguments)
    assert not list(tmp_path.iterdir())
