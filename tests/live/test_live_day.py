"""The rules of a live day, each on a day that is small enough to work out by hand."""

import datetime as dt
from pathlib import Path

import pytest

import yardplan as yp
from clock_times import at
from yardplan import Event

# A move takes 4 minutes, and an empty drive half a minute.
BOOKINGS = {
    "Appt #": ["A", "B"],
    "Trailer": ["TA", "TB"],
    "Door": ["D1", "D1"],
    "Yard Slot": ["S1", "S2"],
    "Appt Start": ["08:00", "09:30"],
    "Appt End": ["09:00", "10:30"],
}
DOORS = {"Door": ["D1", "D2"]}


def booked(columns=(), **options):
    options = yp.ReadOptions(move_time="4min", **options)
    return yp.read_day(BOOKINGS | dict(columns), travel="30s", options=options)


def live_day(day=None, crew=("Ann",), **options):
    crew = [yp.Spotter(one) if isinstance(one, str) else one for one in crew]
    return yp.LiveDay(day or booked(), crew, **options)


def with_a_docked(live):
    live.report(Event("started", "07:56", job="A-in", spotter="Ann", door="D1"))
    live.report(Event("done", "08:00", id="docked", job="A-in"))
    return live


def jobs_told(live, now):
    return {name: order.job for name, order in live.orders(now).items()}


def start_of(live, job):
    return live.plan.starts[live.plan.problem.ids.index(job)]


def test_an_order_names_the_trailer_its_places_and_when_to_leave():
    order = with_a_docked(live_day()).orders("08:00")["Ann"]
    told = (order.job, order.trailer, order.origin, order.destination)
    assert told == ("A-out", "TA", "D1", "S1")
    assert (order.leave_by, order.start) == (at("08:59:30"), at("09:00"))


@pytest.mark.parametrize(
    ("kind", "fields", "fault"),
    [
        ("done", {"job": "Z-in"}, "no job 'Z-in'"),
        ("started", {"job": "A-out", "spotter": "Zed"}, "no spotter 'Zed'"),
        ("started", {"job": "B-in", "spotter": "Ann", "door": "D9"}, "no door 'D9'"),
        ("out", {"door": "D9"}, "no door 'D9'"),
        ("undone", {"event": "never"}, "no event 'never'"),
        ("expected", {"job": "B-in", "when": "soon"}, "'soon'"),
        ("added", {"job": "A-in"}, "a job 'A-in' already"),
        ("added", {"job": "C", "slot": "S3", "door": "D1"}, "'end' or 'stay'"),
        ("added", {"job": "C", "weight": -1}, "weight"),
        ("added", {"job": "C", "colour": "red"}, "'colour' is no column"),
    ],
)
def test_a_bad_event_is_named_and_changes_nothing(kind, fields, fault):
    live, twin = with_a_docked(live_day()), with_a_docked(live_day())
    with pytest.raises(yp.InputError, match=f"^the '{kind}' event 'e7'.*{fault}"):
        live.report(Event(kind, "08:10", id="e7", **fields))
    assert (live.events, live.orders("08:10")) == (twin.events, twin.orders("08:10"))
    assert live.plan.problem.ids == twin.plan.problem.ids
    assert live.report(Event("ready", "08:10", id="e7", job="A-out"))


@pytest.mark.parametrize(
    ("kind", "time", "fields", "fault"),
    [
        ("arrived", 0, {}, "kind must be one of"),
        ("done", 0, {}, "needs the field 'job'"),
        ("done", 0, {"job": "a", "when": 5}, "no field 'when'"),
        ("done", float("nan"), {"job": "a"}, "at must be"),
        ("out", 0, {}, "'spotter' or 'door'"),
        ("out", 0, {"spotter": "Ann", "door": "D1"}, "a door alone"),
    ],
)
def test_a_malformed_event_cannot_be_made(kind, time, fields, fault):
    with pytest.raises(yp.InputError, match=fault):
        Event(kind, time, **fields)


def test_an_id_counts_once_and_for_one_event_only():
    live = with_a_docked(live_day())
    assert not live.report(Event("done", "08:03", id="docked", job="A-in"))
    with pytest.raises(yp.InputError, match="its id is that of another event"):
        live.report(Event("done", "08:03", id="docked", job="B-in"))
    assert len(live.events) == 2


def test_real_times_leave_the_bookings_alone():
    live = live_day()
    live.report(Event("done", "08:20", job="A-in", spotter="Ann"))
    live.orders("08:20")
    assert live.plan.problem.ids == ("A-in", "A-out", "B-in", "B-out")
    assert live.plan.lateness.tolist() == [1200, 1200, 0, 0]


def test_a_start_that_is_reported_after_its_end_is_the_same_fact():
    events = [
        Event("started", "08:05", job="A-in", spotter="Bob"),
        Event("done", "08:12", job="A-in"),
    ]
    plans = []
    for log in (events, events[::-1]):
        live = live_day(crew=("Ann", "Bob"))
        assert all(map(live.report, log))
        plans.append((live.plan.routes, live.plan.starts.tolist()))
    assert plans[0] == plans[1]
    assert plans[0][0][1][0] == 0


def test_an_undone_event_was_never_reported_until_that_is_undone():
    live = with_a_docked(live_day())
    live.report(Event("cancelled", "08:05", id="slip", job="B-in"))
    assert live.plan.problem.ids == ("A-in", "A-out")
    live.report(Event("undone", "08:06", id="second thought", event="slip"))
    assert len(live.plan.problem) == 4
    live.report(Event("undone", "08:07", event="second thought"))
    assert live.plan.problem.ids == ("A-in", "A-out")


def test_a_cancelled_trailer_must_still_leave_its_door():
    live = with_a_docked(live_day())
    live.report(Event("cancelled", "08:10", job="A-in"))
    assert jobs_told(live, "08:10") == {"Ann": "A-out"}


def test_no_order_comes_before_word_that_its_trailer_is_ready():
    live = with_a_docked(live_day(await_ready=True))
    assert live.orders("09:10") == {}
    assert start_of(live, "A-out") > at("09:10")
    live.report(Event("ready", "09:12", job="A-out", when="09:15"))
    order = live.orders("09:12")["Ann"]
    assert (order.job, order.start) == ("A-out", at("09:15"))


def test_a_trailer_that_is_ready_early_is_pulled_early():
    live = with_a_docked(live_day())
    live.report(Event("ready", "08:20", job="A-out"))
    assert live.orders("08:20")["Ann"].leave_by == at("08:20")


def test_a_trailer_is_fetched_from_the_slot_that_it_was_put_in():
    live = live_day()
    live.report(Event("ready", "07:40", job="A-in", slot="S9"))
    assert live.orders("07:40")["Ann"].origin == "S9"


def test_a_trailer_is_sent_to_a_door_only_once_the_pull_there_has_begun():
    live = with_a_docked(live_day(crew=("Ann", "Bob"), await_ready=True))
    live.report(Event("ready", "09:00", job="B-in"))
    assert live.orders("09:40") == {}
    live.report(Event("ready", "09:41", job="A-out"))
    assert list(jobs_told(live, "09:41").values()) == ["A-out"]
    live.report(Event("started", "09:41", job="A-out", spotter="Ann"))
    assert jobs_told(live, "09:41") == {"Bob": "B-in"}


def test_a_trailer_takes_another_door_if_its_own_is_held():
    live = with_a_docked(live_day(booked(choose_doors=True, doors=DOORS)))
    live.report(Event("expected", "09:00", job="A-out", when="11:00"))
    order = live.orders("09:00")["Ann"]
    assert (order.job, order.destination) == ("B-in", "D2")
    live.report(Event("started", order.leave_by, job="B-in"))
    assert live.events[-1].assumed == {"spotter": "Ann", "door": "D2"}
    assert live.plan.doors["B-out"] == "D2"


def test_a_late_trailer_loses_its_turn_at_a_fixed_door():
    live = live_day()
    live.report(Event("expected", "07:30", job="A-in", when="10:40"))
    order = live.orders("09:00")["Ann"]
    assert (order.job, order.start) == ("B-in", at("09:26"))


def test_a_door_that_is_out_of_service_takes_no_trailer():
    live = live_day(booked(choose_doors=True, doors=DOORS))
    live.report(Event("out", "07:30", door="D1"))
    assert live.orders("07:30")["Ann"].door == "D2"
    live.report(Event("out", "07:31", door="D2"))
    assert live.orders("07:31") == {}
    assert any("'A-in'" in warning for warning in live.warnings)
    live.report(Event("back", "07:32", door="D1"))
    assert (live.orders("07:32")["Ann"].door, live.warnings) == ("D1", ())


def test_a_pin_overrules_the_plan():
    live = live_day(booked(choose_doors=True, doors=DOORS), crew=("Ann", "Bob"))
    (other,) = {"Ann", "Bob"} - {n for n, job in jobs_told(live, "07:55").items() if job == "A-in"}
    live.report(Event("pinned", "07:55", job="A-in", spotter=other, door="D2"))
    order = live.orders("07:55")[other]
    assert (order.job, order.door) == ("A-in", "D2")


def test_a_trailer_is_fetched_from_where_a_breakdown_left_it():
    live = live_day(crew=("Ann", "Bob"))
    live.report(Event("started", "07:56", job="A-in", spotter="Ann"))
    live.report(Event("out", "07:58", spotter="Ann"))
    assert "out of service with job 'A-in' in hand" in live.warnings[0]
    live.report(Event("out", "07:59", spotter="Ann", place="Lane 2"))
    (order,) = live.orders("07:59").values()
    assert (order.job, order.origin, live.warnings) == ("A-in", "Lane 2", ())
    assert live.plan.routes[0] == ()


def test_an_added_move_without_a_time_is_wanted_now():
    live = with_a_docked(live_day())
    live.report(Event("added", "08:15", job="hot", origin="S5", destination="S6"))
    order = live.orders("08:15")["Ann"]
    assert (order.job, order.origin, order.leave_by) == ("hot", "S5", at("08:15"))


def test_an_appointment_is_added_by_the_columns_of_the_days_file():
    live = live_day()
    row = {name: cells[0] for name, cells in BOOKINGS.items()}
    row |= {"Appt #": "C", "Trailer": "TC", "Appt Start": "06:00", "Appt End": "07:00"}
    live.report(Event("added", "05:00", **row))
    order = live.orders("05:00")["Ann"]
    assert (order.job, order.trailer, order.start) == ("C-in", "TC", at("05:56"))
    assert start_of(live, "C-out") == at("07:00")


def test_a_job_that_nobody_may_do_waits_and_is_named():
    jobs = yp.Problem([600, 1200], [900, 1500], 60, ids=["a", "b"], needs=[("hazmat",), ()])
    live = yp.LiveDay(jobs, [yp.Spotter("Ann", skills=["hazmat"]), yp.Spotter("Bob")])
    live.report(Event("out", 0, spotter="Ann"))
    assert (jobs_told(live, 0), live.plan.left_out) == ({"Bob": "b"}, (0,))
    assert len(live.warnings) == 1
    assert "'a'" in live.warnings[0]
    live.report(Event("back", 700, spotter="Ann"))
    assert (jobs_told(live, 700)["Ann"], live.warnings) == ("a", ())


def test_overtime_is_planned_only_where_nothing_else_serves():
    jobs = yp.Problem([600], [900], 60, ids=["a"])
    live = yp.LiveDay(jobs, [yp.Spotter("Ann", until=800), yp.Spotter("Bob", available=2000)])
    assert (jobs_told(live, 0), live.warnings) == ({"Bob": "a"}, ())
    live.report(Event("out", 10, spotter="Bob"))
    assert jobs_told(live, 10) == {"Ann": "a"}
    (warning,) = live.warnings
    assert "'Ann'" in warning
    assert "overtime" in warning


def test_an_order_comes_after_the_drivers_break():
    jobs = yp.Problem([600], [900], 60, ids=["a"])
    order = yp.LiveDay(jobs, [yp.Spotter("Ann", breaks=[yp.Break(500, 500, 300)])]).orders(400)
    assert (order["Ann"].rest, order["Ann"].leave_by) == ((500, 800), 800)


def test_an_exports_statuses_are_the_first_events():
    day = booked({"Status": ["Ready to pull", "Not arrived"]})
    live = live_day(day)
    assert jobs_told(live, "08:40") == {"Ann": "A-out"}
    live.report(Event("done", "08:45", job="A-out"))
    assert live.orders("09:40") == {}
    assert live.warnings == ("Job 'B-in' is due, but has not arrived. It needs a 'ready' event.",)
    live.report(Event("ready", "09:41", job="B-in"))
    assert jobs_told(live, "09:41") == {"Ann": "B-in"}

    again = live_day(day)
    assert sum(map(again.report, live.events)) == 2
    assert again.events == live.events


def test_a_datetime_is_on_the_clock_of_the_days_file():
    dated = {name: [f"2026-03-10 {t}" for t in BOOKINGS[name]] for name in list(BOOKINGS)[-2:]}
    live = live_day(booked(dated, timezone="Europe/Berlin"))
    live.report(Event("done", dt.datetime(2026, 3, 10, 7, 10, tzinfo=dt.UTC), job="A-in"))
    live.orders(dt.datetime(2026, 3, 10, 8, 10))
    assert live.plan.lateness[0] == 600


def test_a_time_of_day_that_could_precede_the_jobs_or_follow_them_needs_a_date():
    begins, ends = (
        ["2026-03-10 06:00", "2026-03-11 05:00"],
        ["2026-03-10 07:00", "2026-03-11 06:00"],
    )
    live = live_day(booked({"Appt Start": begins, "Appt End": ends}))
    for time in ("05:50", "07:30"):
        with pytest.raises(yp.InputError, match=f"'{time}' needs a date"):
            live.report(Event("ready", time, job="A-in"))
    assert live.orders("12:00")["Ann"].leave_by == at("12:00")


def test_a_log_of_format_version_1_still_replays():
    live = live_day(booked(choose_doors=True, doors=DOORS), crew=("Ann", "Bob"))
    log = yp.read_events(Path(__file__).with_name("log-version-1.jsonl"))
    assert len({event.kind for event in log}) == 10
    assert all(map(live.report, log))
    assert live.plan.problem.ids == ("A-in", "A-out", "B-in", "B-out", "hot")
    assert (live.plan.doors["A-in"], live.plan.routes[0][0]) == ("D2", 0)
    assert live.plan.lateness[0] == 600
    assert jobs_told(live, "08:30")["Bob"] == "hot"
