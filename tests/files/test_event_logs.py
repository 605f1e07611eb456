"""Logs of events are written and read as JSON Lines."""

import datetime as dt
import io
import json
from zoneinfo import ZoneInfo

import numpy as np
import pytest

import yardplan as yp
from yardplan.files import feed_events
from yardplan.files.formats import sources
from yardplan.live.booked import BookedDay
from yardplan.live.events import assuming
from yardplan.live.ledger import Ledger

NOON = dt.datetime(2026, 3, 10, 12, 0, 0, 250)
GOOD = '{"kind": "done", "at": 60, "job": "Zoë"}'


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path.joinpath("log.jsonl").relative_to(tmp_path)


def faults(log, text):
    log.write_text(text, encoding="utf-8")
    with pytest.raises(yp.InputError) as caught:
        yp.read_events(log)
    return caught.value.faults


def test_what_is_written_reads_back_equal(log):
    events = [
        yp.Event("ready", np.float32(0.1), id=np.int64(7), job="a\u2028\n\udc80", when=NOON),
        yp.Event("done", NOON.replace(tzinfo=ZoneInfo("Asia/Kolkata")), job=np.str_("b")),
        yp.Event("expected", NOON.isoformat(), job="a", when="08:30"),
        assuming(yp.Event("started", 5, job="a"), {"spotter": "Ana", "door": "D1"}),
        yp.Event("added", 1, start=NOON, Note=NOON.isoformat(), weight=np.int8(2), live=np.True_),
        yp.Event("added", 1, needs=("a", "b"), door_needs={"c"}, allowed_doors=["D1"]),
        yp.Event("added", 1, format_version=9, assumed="x", _assumed="y", types="z", _other=1),
    ]
    yp.write_events(log, iter(events))
    found = yp.read_events(log)
    assert found == events
    assert [event.assumed for event in found] == [event.assumed for event in events]


def test_a_line_is_one_flat_object(log):
    yp.write_events(log, [assuming(yp.Event("started", NOON, id="e", job="é"), {"spotter": "Bo"})])
    assert json.loads(log.read_bytes().decode("utf-8")) == {
        "format_version": 1,
        "kind": "started",
        "at": "2026-03-10T12:00:00.000250",
        "id": "e",
        "job": "é",
        "assumed": {"spotter": "Bo"},
    }


def test_an_empty_log_has_no_events(log):
    yp.write_events(log, [])
    assert yp.read_events(log) == []


@pytest.mark.parametrize("value", [np.nan, dt.timedelta(1), {"a": 1}, [[1]], np.datetime64("2026")])
def test_a_value_that_cannot_be_stored_leaves_the_old_log(log, value):
    log.write_text("old")
    with pytest.raises(yp.InputError, match=r"'added' event for job 'x': its Note, .* cannot be"):
        yp.write_events(log, [yp.Event("added", 0, job="x", Note=value)])
    assert log.read_text() == "old"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_log_is_read_however_it_was_saved(encoding, line_end):
    data = line_end.join(["", GOOD, "  ", GOOD]).encode(encoding)
    assert yp.read_events(io.BytesIO(data)) == [yp.Event("done", 60, job="Zoë")] * 2


def test_iso_times_become_datetimes_and_other_text_is_left_for_the_day():
    line = '{"kind": "ready", "at": "2026-03-10 08:00Z", "job": 7, "when": "2026-03-10 08:05 AM"}'
    (event,) = yp.read_events(line)
    assert event.at == dt.datetime(2026, 3, 10, 8, tzinfo=dt.UTC)
    assert event.fields == {"job": "7", "when": "2026-03-10 08:05 AM"}


def test_all_faults_are_listed_with_their_lines(log):
    lines = {
        '{"kind": "done", "at": NaN, "job": "a"}': "at must be a finite number, not nan",
        '{"kind": "added", "at": 1, "x": 1e999}': "x must be a finite number, not inf",
        '{"kind": "done", "at": 1, "at": 2}': "the key 'at' twice",
        '{"kind": "done", "job": "a"}': "it needs the field 'at'",
        '{"kind": "gone", "at": 1}': "not 'gone'",
        '{"kind": "done", "at": true, "job": "a"}': "at must be a finite number, not True",
        '{"kind": "done", "at": 1, "job": "a", "jb": 1}': "no field 'jb'",
        '{"kind": "added", "at": 1, "self": 1}': "no field 'self'",
        '{"kind": "added", "at": 1, "x": {}}': "x must be text, a number or a list of names",
        '{"kind": "added", "at": 1, "assumed": 3}': "assumed must be an object of names, not 3",
        '{"kind": "added", "at": 1, "types": {"at": "set"}}': "at must be a set, not 1",
        '{"format_version": 2, "sort": "new"}': "format_version is 2, but only 1 can be read",
        "[1]": "[1] is not an event",
        "kind,at": "'kind,at' is not valid JSON",
        "[" * 100_000: "nested too deeply",
    }
    found = faults(log, "\n".join([GOOD, "", *lines, ""]))
    for number, (fault, expected) in enumerate(zip(found, lines.values(), strict=True), 3):
        assert fault.startswith(f"log.jsonl, line {number}: ")
        assert expected in fault


def test_a_torn_last_line_is_called_so_wherever_it_ends(log):
    line = '{"kind": "started", "at": 60.5, "id": null, "job": "a}", "assumed": {"door": "D1"}}'
    for length in range(1, len(line)):
        (fault,) = faults(log, f"{GOOD}\n{line[:length]}")
        assert fault.startswith("log.jsonl, line 2: the last line is cut short")


def test_the_size_limit_holds(log, monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 10)
    assert faults(log, GOOD) == ("log.jsonl: more than 10 bytes, which is the limit",)


def test_events_that_the_day_refuses_are_named_by_file_and_line(log):
    day = yp.read_day({"id": ["Zoë"], "start": ["08:00"], "end": ["08:05"]}, travel=60)
    ledger = Ledger(BookedDay(day.problem, day.export().words), None, {})
    late = '{"kind": "ready", "at": "soon", "job": "Zoë"}'
    log.write_text("\n".join([GOOD.replace("Zoë", "b"), "", GOOD, late]), encoding="utf-8")
    with pytest.raises(yp.InputError) as caught:
        feed_events(log, ledger.add)
    unknown, untimed = caught.value.faults
    assert unknown == "log.jsonl, line 1: the 'done' event for job 'b': there is no job 'b'"
    assert untimed.startswith("log.jsonl, line 4: the 'ready' event for job 'Zoë': at 'soon' is")
    assert ledger.records[0].end == 60_000
