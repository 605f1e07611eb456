"""Every option is obeyed, refused, or said to change nothing; and each can be a site's setting."""

import csv
import datetime as dt
import io
import json
from dataclasses import fields

import pytest
from samples import FLAGS, load, workbook

from yardplan.files import ReadOptions
from yardplan.files.options import given_settings
from yardplan.files.site_settings import settings_text
from yardplan.model import InputError

MOVES = "id,start,end,from,to,site\na,08:00,08:05,A,B,N\nb,09:00,09:05,C,A,S"
DATED = "id,start,end\na,2026-03-04 08:00,2026-03-04 08:05\nb,2026-03-05 09:00,2026-03-05 09:05"
STARTS = "id,start,from,to\na,08:00,A,B\nb,09:00,C,A"
LIST = "from,to,seconds\nB,C,30\nA,B,5"

FILES = {"travel", "doors"}

# For each other field: a value, and the jobs and travel whose reading it changes.
USES = {
    "columns": ({"id": "site"}, MOVES, 60),
    "rows": ("appointments", MOVES, 60),
    "where": ({"site": ["N"]}, MOVES, 60),
    "where_not": ({"site": "N"}, MOVES, 60),
    "day": (dt.date(2026, 3, 5), DATED, 60),
    "skip_untimed": (True, MOVES.replace("09:05", "NA"), 60),
    "priorities": ({"N": 3, "S": 0.5}, MOVES.replace("site", "priority"), 60),
    "statuses": ({"N": "cancelled"}, MOVES.replace("site", "status"), 60),
    "early": ("15min", MOVES, 60),
    "stay": ("1h", "trailer,door,start\nT1,1,08:00", 60),
    "time_format": ("%Y-%d-%m %H.%M", DATED.replace(":", "."), 60),
    "year": (2025, DATED.replace("2026-03-0", "Mar "), 60),
    "encoding": ("cp1250", MOVES.replace("a,", "é,"), 60),
    "decimal": (",", "id,start,end,weight\na,08:00,08:05,1.500", 60),
    "date_order": (
        "dmy",
        DATED.replace("2026-03-04", "04/03/26").replace("2026-03-0", "5/3/2"),
        60,
    ),
    "timezone": ("Asia/Tokyo", DATED.replace(":00,", ":00Z,").replace(":05", ":05Z"), 60),
    "horizon_start": ("07:00", MOVES, 60),
    "time_unit": ("minutes", "id,start,end\na,100,200", 60),
    "duration_unit": ("minutes", "id,start,duration\na,08:00,5", 60),
    "move_time": ("4min", STARTS, 60),
    "travel_unit": ("minutes", MOVES, LIST),
    "speed": ("18km/h", MOVES, LIST.replace("seconds", "metres")),
    "both_ways": (True, MOVES, LIST.replace("B,C", "C,B")),
    "missing_no_route": (True, MOVES, LIST.replace("B,C", "C,B")),
    "repeated_pairs": ("longest", MOVES, LIST + "\nB,C,40"),
    "by_zone": (True, MOVES.replace(",B,", ",B-7,"), LIST),
    "door_gap": ("1min", "trailer,door,start,end\nT1,1,08:00,09:00\nT2,1,09:30,10:00", 60),
    "choose_doors": (True, "trailer,door,start,end\nT1,1,08:00,09:00\nT2,,09:30,10:00", 60),
}


def as_workbook(text):
    return workbook(Sheet=list(csv.reader(io.StringIO(text))))


def as_records(text):
    return list(csv.DictReader(io.StringIO(text)))


def as_json(text):
    return json.dumps(as_records(text), ensure_ascii=False)


def outcome(jobs, travel, notes=None, **options):
    """All that was read; None for a refusal."""
    try:
        problem = load(jobs, travel, notes, **options).problem
    except InputError:
        return None
    arrays = problem.start, problem.end, problem.weight, problem.earliest
    drive = problem.drive([0], [len(problem) - 1])
    columns = [array.tolist() for array in (*arrays, drive)]
    return problem.ids, problem.horizon_start, problem.waits_for, problem.doors, columns


def test_each_field_has_a_flag_and_a_case():
    assert {field.name for field in fields(ReadOptions)} - FILES == USES.keys() <= FLAGS.keys()


@pytest.mark.parametrize("form", [str, as_workbook, as_json, as_records])
@pytest.mark.parametrize("name", [name for name in USES if name != "encoding"])
def test_an_option_is_obeyed_in_every_format(name, form):
    value, jobs, travel = USES[name]
    files, notes = (form(jobs), form(travel) if isinstance(travel, str) else travel), []
    obeyed = outcome(*files, notes, **{name: value})
    assert obeyed is not None
    assert obeyed == outcome(jobs, travel, **{name: value}) != outcome(*files)
    assert not any("changes nothing" in note for note in notes)


@pytest.mark.parametrize("form", [str, as_json])
def test_an_encoding_is_obeyed_in_every_format_of_text(form):
    value, jobs, travel = USES["encoding"]
    assert outcome(form(jobs), travel, encoding=value)[0] == ("Ă©", "b")


# These say how to read what a file may lack, so a file without it reads the same.
SILENT = {"skip_untimed", "encoding", "decimal", "duration_unit"}


@pytest.mark.parametrize("travel", [60, "doors = 2\nlines = 1", "s,D1,D2\nD1,0,9\nD2,9,0"])
@pytest.mark.parametrize("name", sorted(USES.keys() - SILENT))
def test_no_option_is_ignored_in_silence(name, travel):
    jobs, notes = "id,start,end,from,to\na,08:00,08:05,D1,D2\nb,09:00,09:05,D1,D2", []
    result = outcome(jobs, travel, notes, **{name: USES[name][0]})
    has_nothing_to_add = (name == "by_zone" and travel != 60) or (
        name in ("both_ways", "missing_no_route") and str(travel).startswith("s,")
    )
    is_named = any(FLAGS[name] in note for note in notes)
    assert result != outcome(jobs, travel) or is_named or has_nothing_to_add


def test_every_option_reads_back_from_a_sites_settings(tmp_path):
    options = ReadOptions(**{name: value for name, (value, _, _) in USES.items()})
    (tmp_path / "site.toml").write_text(settings_text(given_settings(options)), encoding="utf-8")
    again = ReadOptions.from_toml(tmp_path / "site.toml")
    assert vars(again) == vars(options) | {"day": "2026-03-05"}
