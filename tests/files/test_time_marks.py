"""AM or PM and time zones in columns of their own, a roster's weekdays, and short texts."""

import io

import pytest
from samples import load, read, refusal, stream
from test_rosters import march, roster, shifts

import yardplan as yp


def hours(problem):
    return list(zip(problem.start / 3600, problem.end / 3600, strict=True))


@pytest.mark.parametrize(
    "jobs",
    [
        "start,AM/PM,end,AM/PM\n11:30,AM,12:15,PM\n2:00,pm,2:30,p.m.",
        "start,,end,\n11:30,AM,12:15,PM\n2:00,PM,2:30,PM",
        "start,AM/PM,end\n1130,AM,12.15\n2,PM,0230",
        "start,AM/PM,end\n11:30,AM,12:15\n2:00,PM,2:30",
        "start,end,End AM/PM,Start AM/PM\n11:30,12:15,P,A\n2:00,2:30,P,P",
        "start,Meridiem,duration\n2026-03-10 11:30,AM,45min\n2026-03-10 02:00:00,PM,30min",
        "start,end,Shift\n11:30,12:15,AM\n14:00,14:30,PM",
    ],
)
def test_a_time_takes_its_half_of_the_day_from_another_column(jobs, tmp_path):
    day = load(jobs)
    assert hours(day.problem) == [(11.5, 12.25), (14, 14.5)]
    yp.write_plan(tmp_path / "plan.csv", yp.solve(day.problem, 1), day)
    assert hours(yp.read_problem(tmp_path / "plan.csv", 60)) == hours(day.problem)


def test_a_doubtful_half_is_never_guessed():
    assert "may be for the start or the end" in refusal("start,end,AM/PM\n11:30,12:15,PM")
    assert "row 3, column 'AM/PM'" in refusal("start,AM/PM,end\n1:00,PM,1:30\n2:00,,2:30")
    assert "'noon' is neither" in refusal("start,AM/PM,end\n12:00,noon,12:30\n2:00,PM,2:30")
    jobs, notes = "start,end,Shift\n2:00,2:30,PM", []
    assert hours(read(jobs, notes=notes)) == [(2, 2.5)]
    assert any("--column am_pm=Shift" in note for note in notes)
    assert hours(read(jobs, columns={"am_pm": "Shift"})) == [(14, 14.5)]


def zoned(first, second, date="2026-01-10 "):
    return f"start,end,Time Zone\n{date}08:00,{date}08:30,{first}\n{date}08:00,{date}08:30,{second}"


@pytest.mark.parametrize("zones", [("EST", "CST"), ("-5", "-6"), ("+01:00", "UTC")])
def test_a_time_takes_its_zone_from_another_column(zones):
    first, second = read(zoned(*zones)).start
    assert second - first == 3600


def test_one_zone_is_read_as_written_unless_another_is_stated():
    assert hours(read(zoned("UTC", "UTC")))[0] == (8, 8.5)
    assert hours(read(zoned("UTC", "UTC"), timezone="Europe/Berlin"))[0] == (9, 9.5)


def test_several_named_zones_are_refused_with_remedies_that_work():
    jobs = zoned("America/New_York", "America/Chicago")
    assert '--where "Time Zone=America/New_York"' in refusal(jobs)
    assert "--column time_zone=" in refusal(zoned("EST", "CST", date=""))
    assert len(read(jobs, where={"Time Zone": "America/New_York"})) == 1
    assert len(read(jobs, columns={"time_zone": ""})) == 2


def test_a_roster_takes_its_halves_from_other_columns():
    (ann,) = roster("Driver,Start,AM/PM,End,AM/PM\nAnn,2:00,PM,10:00,PM")
    assert shifts(ann) == [(14, 22)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Days", "Mon-Fri"),
        ("Pattern", "Monday to Friday"),
        ("Work Days", "weekdays"),
        ("Weekday", "M/Tu/W/Th/F"),
        ("Days Off", '"Sat, Sun"'),
        ("Mon,Tue,Wed,Thu,Fri,Sat,Sun", "x,x,x,x,x,,off"),
    ],
)
def test_a_shift_is_worked_on_its_weekdays_alone(header, cells):
    friday_to_monday = march("13 07:00", "14 07:00", "16 07:00")
    (ann,) = roster(f"Driver,Shift,{header}\nAnn,06:00-14:00,{cells}", friday_to_monday)
    assert shifts(ann) == [(6, 14), (78, 86)]


def test_a_night_shift_belongs_to_the_day_on_which_it_starts():
    crew = "Driver,Shift,Days\nAnn,22:00-06:00,Mon-Fri\nBo,06:00-14:00,Mon-Fri\nCy,,Sat-Sun"
    ann, cy = roster(crew, march("14 02:00", "14 23:00"))
    assert (shifts(ann), cy.name, shifts(cy)) == ([(-2, 6)], "Cy", [(0, 24)])


def test_weekdays_that_cannot_be_read_or_applied_are_named():
    with pytest.raises(yp.InputError, match="row 3, column 'Days': 'Mon-Fry' is not days"):
        roster("Driver,Days\nAnn,Mon-Fri\nBo,Mon-Fry")
    with pytest.raises(yp.InputError, match="a column for each day"):
        roster("Driver,Mon,Tue\nAnn,06:00-14:00,off")
    notes = []
    yp.read_spotters(stream("Driver,Days\nAnn,Sun", "crew.csv"), load(), on_note=notes.append)
    assert "the jobs have no dates, so every shift is worked" in notes[0]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "张三 李四"),
        ("gbk", "仓库 大门"),
        ("gbk", "一号门 停车场"),
        ("cp1251", "Иван Пётр"),
        ("cp1251", "Склад Ворота"),
        ("cp1251", "Ворота Склад".upper()),
        ("cp949", "김철수 이영희"),
        ("cp949", "창고 정문"),
    ],
)
def test_a_few_words_in_a_code_page_are_read_soundly(encoding, names):
    text = "id,start,end\n" + "".join(f"{name},08:00,08:05\n" for name in names.split())
    assert yp.read_problem(io.BytesIO(text.encode(encoding)), 60).ids == tuple(names.split())
