"""A review splits lateness by its causes. The expectations are worked out by hand."""

import io
import pickle
import random
import re

import pytest

import yardplan as yp
from yardplan.files.jobs.actual_events import events_so_far
from yardplan.live.booked import BookedDay
from yardplan.live.ledger import Ledger
from yardplan.reporting.page.review import review_ledger

BOOK = """Id,Trailer,Door,Slot,Start,End,Carrier
A,TA,D1,S1,08:00,09:00,Acme
B,TB,D1,S2,09:10,10:00,Bolt
C,TC,D2,S3,09:00,10:00,ACME"""


def read(text=BOOK, **options):
    options = {"move_time": "4min"} if "Slot" in text and not options else options
    return yp.read_day(io.StringIO(text), 0, options=yp.ReadOptions(**options))


def docks(job, time, spotter="Ana"):
    return yp.Event("done", time, job=f"{job}-in", spotter=spotter)


def leaves(job, time, spotter="Ana"):
    hours, minutes = map(int, time.split(":"))
    start = 3600 * hours + 60 * minutes
    return [
        yp.Event("started", start, job=f"{job}-out", spotter=spotter, when=start),
        yp.Event("done", start + 240, job=f"{job}-out"),
    ]


def minutes(result):
    """Each move's truck, door and spotter."""
    return {
        m.job: (m.truck_delay / 60, m.door_wait / 60, m.spotter_wait / 60) for m in result.moves
    }


MORNING = [
    yp.Event("ready", "08:26", job="A-in"),
    docks("A", "08:40"),  # 30 minutes for the truck, and 10 for the spotter
    yp.Event("ready", "09:45", job="A-out"),  # its stay would have ended at 09:40
    *leaves("A", "09:47"),
    yp.Event("ready", "09:11", job="B-in"),  # could have docked at 09:15
    docks("B", "09:50", "Bob"),
    docks("C", "09:05", "Bob"),
]


def test_each_minute_has_one_cause():
    assert minutes(yp.review(read(), MORNING)) == {
        "A-in": (30, 0, 10),
        "A-out": (30 + 5, 0, 10 + 2),
        "B-in": (5, 32, 3),
        "C-in": (0, 0, 5),
    }


def test_moves_are_grouped_and_counted():
    result = yp.review(read(), MORNING, by="carrier")
    assert result.overall == (4, 1, 0.25, 47 * 60, 132 * 60, 70 * 60, 32 * 60, 30 * 60)
    counts = [
        {name: total[:2] for name, total in groups.items()}
        for groups in (result.by_hour, result.by_door, result.by_driver, *result.by_column.values())
    ]
    assert counts == [
        {"08:00": (1, 0), "09:00": (3, 1)},
        {"D1": (3, 0), "D2": (1, 1)},
        {"Ana": (2, 0), "Bob": (2, 1)},
        {"Acme": (3, 1), "Bolt": (1, 0)},
    ]
    assert result.notes == ("Not in these figures: 2 moves still to do.",)
    assert yp.review(read(), MORNING, tolerance=299).overall.on_time == 0
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_order_of_the_reports_does_not_matter():
    assert yp.review(read(), MORNING[::-1]) == yp.review(read(), MORNING)


def test_a_trailer_that_makes_up_time_at_the_door_hands_on_less():
    events = [*MORNING[:2], yp.Event("ready", "09:20", job="A-out"), *leaves("A", "09:21")]
    assert minutes(yp.review(read(), events))["A-out"] == (15, 0, 5 + 1)


def test_a_door_is_waited_for_only_while_it_is_out_of_service():
    events = [
        yp.Event("out", "09:05", door="D2"),
        yp.Event("back", "09:25", door="D2"),
        yp.Event("out", "09:26", id="slip", door="D2"),
        yp.Event("undone", "09:27", event="slip"),
        docks("C", "09:30"),
    ]
    assert minutes(yp.review(read(), events)) == {"C-in": (0, 20, 10)}


def test_the_gap_and_a_trailer_out_of_turn_hold_the_door():
    events = [docks("B", "08:10"), *leaves("B", "08:30"), docks("A", "08:35")]
    result = yp.review(read(move_time="4min", door_gap="2min"), events)
    assert minutes(result) == {"A-in": (0, 22, 13), "B-in": (0, 0, 0), "B-out": (0, 0, 0)}


def test_a_trailer_sent_to_another_door_was_waiting_for_its_own():
    moved = yp.Event("done", "09:30", job="B-in", place="D2")
    result = yp.review(read(), [docks("A", "08:00"), *leaves("A", "09:40"), moved])
    assert minutes(result)["B-in"] == (0, 20, 0)
    assert result.moves[-1].door == "D2"


def test_a_live_load_holds_its_door_and_is_no_move():
    events = [
        yp.Event("added", "08:00", job="L", door="D2", start="08:30", stay="20min", live=True),
        yp.Event("started", "08:30", job="L"),
        yp.Event("done", "09:12", job="L"),
        docks("C", "09:15"),
    ]
    result = yp.review(read(), events)
    assert (minutes(result), result.to_do) == ({"C-in": (0, 12, 3)}, 5)


def test_a_move_that_waits_for_another_has_its_causes():
    day = read("id,start,end,waits for\na,08:00,08:05,\nb,08:05,08:10,a")
    events = [yp.Event("ready", "08:10", job="a"), yp.Event("done", "08:15", job="a")]
    result = yp.review(day, [*events, yp.Event("done", "08:22", job="b")])
    assert minutes(result) == {"a": (10, 0, 0), "b": (10, 0, 2)}


def test_a_shift_so_far_counts_what_is_not_finished():
    day = read()
    ledger = Ledger(BookedDay(day.problem, day.export().words), None, {})
    for event in [
        docks("A", "08:00"),
        yp.Event("started", "09:00", job="A-out", spotter="Ana"),
        yp.Event("cancelled", "08:00", job="B-in"),
        yp.Event("added", "08:00", job="X", Carrier="Zed"),
        yp.Event("done", "08:30", job="X"),
        yp.Event("added", "08:00", id="slip", job="Y"),
        yp.Event("undone", "08:01", event="slip"),
    ]:
        ledger.add(event)
    result = review_ledger(ledger, day, by=["Carrier"])
    assert (result.overall.moves, result.in_hand, result.cancelled, result.to_do) == (2, 1, 2, 2)
    assert {name: t.late for name, t in result.by_column["Carrier"].items()} == {
        "Acme": 0,
        "Zed": 26 * 60,
    }


EXPORT = """Id,Door,Slot,Start,End,Gate In,Actual Start,Actual End,Status
A,D1,S1,08:00,09:00,08:26,08:40,09:47,
B,D1,S2,09:10,10:00,08:50,09:50,,
C,D2,S3,09:00,10:00,,,,Completed
D,D2,S4,10:10,11:00,,10:30,,"""


def test_an_export_is_reviewed_by_its_real_times_and_says_what_it_cannot_tell():
    result = yp.review(read(EXPORT))
    assert minutes(result) == {
        "A-in": (30, 0, 10),
        "A-out": (30, 0, 17),
        "B-in": (0, 37, 3),
        "D-in": (0, 0, 20),
    }
    apart, arrival, work, door = result.notes
    assert "2 moves with a status but no real time, 2 moves still to do" in apart
    assert arrival.startswith("For 1 late move, nothing says when the trailer was ready")
    assert work.startswith("For 1 late move away from a door")
    assert door.startswith("For 1 late move to a door, nothing says when the door was free")


def test_an_exports_live_load_holds_its_door_unless_it_is_skipped_as_done():
    export = """Id,Door,Slot,Start,End,Live,Actual Start,Actual End,Status
L,D1,,07:00,07:50,live,07:10,08:15,{}
B,D1,S1,08:00,09:00,drop,08:20,,"""
    assert minutes(yp.review(read(export.format("")))) == {"B-in": (0, 15, 5)}
    assert yp.review(read(export.format("Done"))).notes[-1].startswith("A live load whose status")


def test_a_door_that_was_never_named_is_not_known_to_have_been_free():
    export = "Id,Door,Slot,Start,End,Actual Start\nA,TBD,S,08:00,09:00,08:20\nB,D1,S,10:00,11:00,"
    result = yp.review(read(export, move_time="4min", choose_doors=True))
    assert "nothing says when the door was free" in result.notes[-1]


def test_an_earliest_start_is_the_trucks_own_delay():
    rows = "a,08:00,08:05,08:10,08:12\nb,09:00,09:05,08:30,09:20"
    result = yp.review(read(f"id,start,end,earliest,actual start\n{rows}"))
    assert minutes(result) == {"a": (10, 0, 2), "b": (0, 0, 20)}
    assert not any("trailer was ready" in note for note in result.notes)


def test_a_status_is_never_on_time_even_after_it_was_stored(tmp_path):
    day = read("id,start,end,status\na,08:00,08:05,Done")
    yp.write_events(tmp_path / "log.jsonl", events_so_far(day, 9 * 3600))
    for result in (yp.review(day), yp.review(day, tmp_path / "log.jsonl")):
        assert (result.overall.moves, result.overall.share, result.untimed) == (0, None, 1)
        assert "no finished move has a real time" in result.to_html()


def test_a_night_shifts_hours_stay_in_order():
    day = read("id,start,end,actual start\na,23:00,23:05,23:00\nb,00:30,00:35,00:30")
    assert list(yp.review(day).by_hour) == ["23:00", "00:00"]


def test_a_day_from_no_file_is_reviewed_in_seconds():
    day = yp.Day(yp.Problem([7200], [7260], 0, ids=["a"]))
    result = yp.review(day, [yp.Event("done", 7300, job="a")])
    assert {hour: total.late for hour, total in result.by_hour.items()} == {"02:00": 40}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "has no real times beside its booked ones; give a log"),
        ({"events": [], "by": ["Haulier"]}, "no column 'Haulier' among 'Id', .*, 'Carrier'$"),
        ({"events": [], "tolerance": -1}, "tolerance must be at least 0"),
        ({"events": [docks("Z", "08:00")]}, r"events\[0\]: .* there is no job 'Z-in'"),
        ({"events": [{"kind": "done"}]}, r"events\[0\] must be an Event"),
        ({"events": 3}, "events must be a path or an open file, not 3"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(yp.InputError, match=message):
        yp.review(read(), **arguments)


def test_the_page_keeps_text_as_text_and_needs_nothing_else(tmp_path):
    markup = "<img src=x onerror=alert(1)>{{7*7}}"
    day = read(BOOK.replace("Bolt", markup).replace("Carrier", "><b>"))
    result = yp.review(day, MORNING, by=["><b>"])
    result.write_report(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "&lt;img src=x onerror=alert(1)&gt;{{7*7}}" in page
    assert not re.search("<img|<script|<link|https?:|url\\(|By ><b>", page)
    # Bolt's 40 minutes make the longest bar by carrier, and 5 and 32 of them come first.
    assert '<rect class="door_wait" x="12.50%" width="80.00%"' in page


def test_the_page_does_not_replace_the_log(tmp_path):
    yp.write_events(log := tmp_path / "log.html", MORNING)
    with pytest.raises(yp.InputError, match="is an input too"):
        yp.review(read(), log).write_report(log)
    assert yp.read_events(log) == MORNING


def simulated(seed, spotters, late_trucks):
    """Runs a yard minute by minute, and notes in each why each overdue move has not been made.

    Moves take no time, and a spotter then needs three minutes before its next one.
    """
    rng = random.Random(seed)
    visits = [
        {"id": f"V{door}{turn}", "door": f"D{door}", "begin": 60 + 40 * turn + rng.randrange(8)}
        for door in range(4)
        for turn in range(6)
    ]
    ready, due, truth, events = {}, {}, {}, []
    for visit in visits:
        name = visit["id"]
        due |= {f"{name}-in": visit["begin"], f"{name}-out": visit["begin"] + 30}
        ready[f"{name}-in"] = visit["begin"] + late_trucks * rng.choice([0, 0, 9, 45])
    free, holder, to_do = [0] * spotters, {}, {job: job[:3] for job in sorted(due, key=due.get)}
    door_of = {visit["id"]: visit["door"] for visit in visits}
    for minute in range(2000):
        for job in sorted(to_do, key=lambda job: job.endswith("-in")):
            name, is_in = to_do[job], job.endswith("-in")
            if minute < due[job]:
                continue
            why = truth.setdefault(job, [0, 0, 0])
            if minute < ready.get(job, minute + 1):
                why[0] += 1
            elif is_in and door_of[name] in holder:
                why[1] += 1
            elif min(free) > minute:
                why[2] += 1
            else:
                free[spotter := free.index(min(free))] = minute + 3
                now = 60 * minute
                events += [
                    yp.Event("ready", 60 * ready[job], job=job),
                    yp.Event("started", now, job=job, spotter=spotter, when=now),
                    yp.Event("done", now, job=job),
                ]
                del to_do[job]
                if is_in:
                    holder[door_of[name]] = name
                    ready[f"{name}-out"] = minute + 30 + late_trucks * rng.choice([0, 0, 12])
                else:
                    del holder[door_of[name]]
    rng.shuffle(events)
    rows = [f"{v['id']},{v['door']},S,{60 * v['begin']},{60 * v['begin'] + 1800}" for v in visits]
    day = read("\n".join(["Id,Door,Slot,Start,End", *rows]), move_time=0)
    return yp.review(day, events), truth


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("spotters", "late_trucks"), [(1, True), (1, False), (8, True)])
def test_the_causes_are_those_of_a_simulated_yard(seed, spotters, late_trucks):
    result, truth = simulated(seed, spotters, late_trucks)
    found = minutes(result)
    assert len(found) == len(truth) == 48
    for job, (unready, door, spotter) in truth.items():
        if job.endswith("-in"):
            assert found[job] == (unready, door, spotter)
            continue
        # A move out was not ready for as long as its docking was late, and then for slow work.
        docking = truth[job.replace("-out", "-in")]
        slow = unready - sum(docking)
        assert found[job] == (docking[0] + slow, docking[1], docking[2] + spotter)
    assert bool(result.overall.truck_delay) == late_trucks
    assert bool(result.overall.spotter_wait) == (spotters == 1)
