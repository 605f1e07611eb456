"""Feeds any bytes to a file reader, which must give a result or an InputError, and nothing else.

tests/files/test_fuzzed_files.py drives this with Hypothesis. For a longer run, guided by coverage:

    pip install atheris
    python tests/fuzz/readers.py -max_total_time=300
"""

import io
import sys
import tempfile
import warnings
from contextlib import nullcontext
from pathlib import Path

if __name__ == "__main__":
    import atheris

with atheris.instrument_imports(include=["yardplan"]) if __name__ == "__main__" else nullcontext():
    from yardplan import files
    from yardplan.model import InputError, evaluate

JOBS = b"""id,start,end,priority,from,to,status
1,2025-03-14 08:00,2025-03-14 08:05,high,D1,P1-1,open
2,2025-03-14 23:58,2025-03-15 00:03,low,P1-1,D1,open
"""
TRAVEL = b"from,to,seconds\nP1-1,D1,30\nD1,P1-1,40\nD1,Gate,inf\n"
SEEDS = {
    "jobs": [
        JOBS,
        b"id;start;end;weight;from;to\n007;28800;29100,5;1,5;D1;P1-1\n8;3e4;30100;2;P1-1;D1\n",
        b"Move ID,date,due_by,Duration (min),rank,from,to\na,14/03/25,8:05 PM,4,1,D1,D1\n",
        b"id,start,duration,from,to\na,23:58,0:05:00,D1,D1\nb,01:00,4 min,D1,D1\n",
        b"id,start,end,from,to\na,45730.3541667,45730.375,D1,D1\n",
        b"id,start,end,from,to\na,14 Mar 2025 08:00+01:00,2025-03-14T08:00Z,D1,D1\n",
        b"trailer,door,slot,start,end,eta\nT,D1,P1-1,08:00,09:00,07:30\n",
        b"id,start,end,from,to,trailer,door,arrival\na,0,5,D1,D1,T,1,0\nb,9,15,D1,D1,T,1,\n",
        b'{"jobs": [{"id": 1, "start": 1741939200, "end": 1741939500, "from": "D1", "to": "D1"}]}',
    ],
    "travel": [
        TRAVEL,
        b"minutes,D1,P1-1\nD1,0,1.5\nP1-1,2,-\n",
        b"from,to,distance (ft)\nP1-1,D1,300\n",
        b"place,x,y\nD1,0,0\nP1-1,30,-40.5\n",
        b"place,lat,lon\nD1,50.1,8.6\nP1-1,50.2,8.7\n",
        b'doors = 2\nlines = 1\nempty_speed = 4.5\nline_names = ["P1"]\n',
    ],
    "plan": [b"id,spotter\n1,A\n2,\n", b'{"routes": [["1"]], "spotters": ["A"], "left_out": [2]}'],
    "spotters": [b"spotter,available,location\nA,07:00,D1\nB,2025-03-14 06:00,\n"],
    "delays": [
        b"day,id,minutes\nMon,1,5\nTue,2,-1\n",
        b"id,a,b\n1,5 s,\n",
        b"run,1,2\nx,1 min,0\n",
    ],
    "links": [b"before,after\n1,2\n"],
}
OPTIONS = [
    files.ReadOptions(speed="5m/s"),
    files.ReadOptions(speed="5m/s", timezone="Europe/Berlin", date_order="mdy", both_ways=True),
    files.ReadOptions(decimal=",", time_unit="days", duration_unit="minutes", move_time="4min"),
    files.ReadOptions(time_unit="clock", horizon_start="06:00", missing_no_route=True),
]
COMPANIONS = {
    "plan": files.read_plan,
    "spotters": files.read_spotters,
    "delays": files.read_delays,
    "links": files.read_links,
}


def is_accepted(reader, data, options):
    """Read `data` as the file of this reader. A day that is accepted must also be writable."""
    jobs, travel = data if reader == "jobs" else JOBS, data if reader == "travel" else TRAVEL
    try:
        loaded = files.load_day(io.BytesIO(jobs), io.BytesIO(travel), options)
        if reader in COMPANIONS:
            COMPANIONS[reader](io.BytesIO(data), loaded)
            return True
    except InputError:
        return False
    plan = evaluate(loaded.problem, [range(len(loaded.problem))])
    return all(files.plan_file(plan, loaded, name) for name in ("plan.csv", "plan.json"))


def run_one(data):
    """The first byte picks the reader and the second the options."""
    if len(data) >= 2:
        is_accepted(list(SEEDS)[data[0] % len(SEEDS)], data[2:], OPTIONS[data[1] % len(OPTIONS)])


def main():
    warnings.simplefilter("error")
    with tempfile.TemporaryDirectory() as corpus:
        for reader, seeds in enumerate(SEEDS.values()):
            for number, seed in enumerate(seeds):
                Path(corpus, f"{reader}-{number}").write_bytes(bytes([reader, 0]) + seed)
        atheris.Setup([*sys.argv, "-timeout=5", corpus], run_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
