"""Travel by zone, lists with repeated pairs, charts with several labels, and routers' answers."""

import json
import math
import pickle

import numpy as np
import pytest
from samples import JOBS, TRAVEL, load, read, refusal

from yardplan import Yard

ZONES = (
    "seconds,B1,B12,B12-07,Gate\nB1,5,10,11,12\nB12,20,6,21,22\nB12-07,30,31,7,32\nGate,40,41,42,0"
)
SECONDS = [[0, 240, 300], [250, 0, None], [310, 420, 0]]
METRES = [[None if value is None else 5 * value for value in row] for row in SECONDS]
KILOMETRES = [[None if value is None else value / 1000 for value in row] for row in METRES]
RECORDS = [
    [
        {"time": SECONDS[a][b], "distance": KILOMETRES[a][b], "from_index": a, "to_index": b}
        for b in order
    ]
    for a, order in ((2, (0, 1, 2)), (0, (2, 1, 0)), (1, (0, 1, 2)))
]
ANSWERS = {
    "osrm": {
        "code": "Ok",
        "durations": SECONDS,
        "distances": METRES,
        "sources": [{"name": ""}] * 3,
    },
    "valhalla": {"sources_to_targets": RECORDS, "units": "kilometers"},
    "brief valhalla": {
        "sources_to_targets": {"durations": SECONDS, "distances": KILOMETRES},
        "units": "kilometers",
    },
    "graphhopper": {"times": SECONDS, "distances": METRES, "info": {}},
}


def at(*places):
    """A job at each of these places, one an hour."""
    rows = (f"j{n},{n + 8}:00,{n + 8}:05,{place},{place}" for n, place in enumerate(places))
    return "\n".join(["id,start,end,from,to", *rows])


def drives(problem):
    jobs = np.arange(len(problem.start))
    return problem.drive(jobs[:, None], jobs).tolist()


def test_a_place_lies_in_the_longest_zone_with_which_its_name_begins():
    notes = []
    problem = read(at("B12-07-3", "b12.08.1", "B1A", "GATE 2"), ZONES, notes, by_zone=True)
    assert drives(problem) == [[7, 31, 30, 32], [21, 6, 20, 22], [11, 10, 5, 12], [42, 41, 40, 0]]
    assert any("'B12-07-3' lies in 'B12-07'" in note for note in notes)


def test_zones_are_offered_and_never_guessed():
    assert "if 'B12-08' lies in 'B12', give --by-zone" in refusal(at("B12-08", "B1"), ZONES)
    assert "'B13-01' is not in travel.csv" in refusal(at("B13-01", "B1"), ZONES, by_zone=True)


def test_many_places_make_a_table_of_few_zones():
    rows = (f"j{n},{n},{n},A-{n},B-{n}" for n in range(0, 30_000, 10))
    notes = []
    jobs = "\n".join(["id,start,end,from,to", *rows])
    problem = read(jobs, "from,to,seconds\nA,B,9", notes, by_zone=True, both_ways=True)
    assert (problem.locations, problem.drive(0, 1)) == (("A", "B"), 9)
    assert any("within a zone takes no time" in note for note in notes)


@pytest.mark.parametrize(("rule", "minutes"), [("shortest", 20), ("longest", 25), ("mean", 23)])
def test_repeated_pairs_follow_the_stated_rule(rule, minutes):
    travel = "from,to,minutes\nA,B,25\nB,A,7\na,b,24\nA,B,\nA,B,20"
    assert drives(read(at("A", "B"), travel, repeated_pairs=rule)) == [[0, 60 * minutes], [420, 0]]
    assert "give --repeated-pairs shortest" in refusal(at("A", "B"), travel)


def test_a_list_under_unknown_headers_says_how_to_name_them():
    travel = "start,end,max_travel_time\nA,B,25\nB,A,25\nA,C,3"
    assert "--column travel.from=HEADER" in refusal(at("A", "B"), travel)
    columns = {"travel.from": "start", "travel.to": "end", "travel.travel": "max_travel_time"}
    assert read(at("A", "B"), travel, columns=columns, travel_unit="minutes").drive(0, 1) == 1500
    assert "is not a table" in refusal(at("A", "B"), 60, columns=columns)


@pytest.mark.parametrize(
    "chart",
    [
        "Mileage chart,,,\n,,,\nPlace,Address,Hub,North\nHub,1 First St,0,\nNorth,2 Second St,2,0",
        "No.,Place,Hub,North\n1,Hub,0\n2,North,2,0",
        "Address,Name,Hub,North\n1 First St,Hub,,2\nThe Lane,North,,",
    ],
)
def test_a_triangle_with_two_columns_of_labels(chart):
    problem = read(at("Hub", "North"), chart, travel_unit="miles", speed="18mph", both_ways=True)
    assert drives(problem) == [[0, 400], [400, 0]]


@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
def test_the_places_of_a_router_are_indices_and_null_is_no_route(answer):
    expected = [[0, 240, 300], [250, 0, math.inf], [310, 420, 0]]
    assert drives(read(at(0, 1, 2), json.dumps(answer))) == expected
    assert drives(read(at(0, 1, 2), answer, speed="10 m/s")) == (np.array(expected) / 2).tolist()


@pytest.mark.parametrize(
    ("answer", "options", "message"),
    [
        ({"code": "NoTable", "message": "Too big"}, {}, "the error 'Too big'"),
        ({"durations": SECONDS[:2]}, {}, "not square"),
        ({"durations": [[0, -1], ["x", 0]]}, {}, "from 1 to 0: 'x' is not a drive"),
        ({"distances": METRES}, {}, "--speed"),
        ({"durations": SECONDS}, {"speed": "5 m/s"}, "has no distances"),
        (
            {"durations": [[5]], "sources": [{"lat": 1}], "destinations": [{"lat": 2}]},
            {},
            "different places",
        ),
    ],
)
def test_answers_that_are_no_square_matrix(answer, options, message):
    assert message in refusal(at(0, 1), answer, **options)


def test_a_speed_is_obeyed_wherever_there_are_distances():
    both = "from,to,seconds,metres\nA,B,30,100"
    assert [read(at("A", "B"), both, **o).drive(0, 1) for o in ({}, {"speed": "5m/s"})] == [30, 20]
    jobs, yard = at("D1", "D9"), {"doors": 9, "lines": 1}
    slow = read(jobs, Yard(**yard, empty_speed=1)).drive(0, 1)
    assert read(jobs, Yard(**yard), speed="1 m/s").drive(0, 1) == slow
    assert "cannot apply" in refusal(jobs, Yard(**yard), travel_unit="feet")
    notes = []
    read(JOBS, TRAVEL, notes, speed="5 m/s")
    assert any("--speed changes nothing" in note for note in notes)


@pytest.mark.parametrize(
    "travel", ["from,to,s\nD1,D2,6", "place,x,y\nD1,0,0\nD2,6,0", Yard(2, 1, door_spacing=6)]
)
def test_drives_pickle_and_give_single_pairs(travel):
    loaded = load(at("D1", "D2"), travel, speed="1 m/s")
    copy = pickle.loads(pickle.dumps(loaded.travel))
    one, other = copy.find("D1"), copy.find("D2")
    seconds = copy.seconds(np.array([one, -1]), np.array([other, one]), loaded.clock)
    assert np.array_equal(seconds, [loaded.problem.drive(0, 1), np.nan], equal_nan=True)
