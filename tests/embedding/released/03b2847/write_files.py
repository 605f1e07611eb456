"""Wrote the files of this folder. It was run once, in this folder, with 03b2847 installed."""

import pickle
import subprocess
import sys
from pathlib import Path

import yardplan as yp

BOOKED = "appointments.csv --travel yard.toml --spotters crew.csv"
COMMANDS = {
    "late": f"solve {BOOKED} --objective least-late --early 2min",
    "short": f"solve {BOOKED} --objective max-sum --leave-out",
    "moves": "solve moves.csv --travel yard.toml --spotters 1 --objective least-late",
    "revised": "replan late-plan.json --travel yard.toml --now 10:20 --out-of-service Bo",
}


def run(command):
    subprocess.run([sys.executable, "-m", "yardplan", *command.split()], check=True)


def raised(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except (yp.InfeasibleError, yp.StoppedError) as error:
        return error
    raise AssertionError("nothing was raised")


for name, command in COMMANDS.items():
    for suffix in ("csv", "tsv", "xlsx", "json"):
        run(f"{command} --out {name}-plan.{suffix}")
run("inspect appointments.csv --travel yard.toml --early 2min --write-config site.toml")

options = yp.ReadOptions(early="2min", where_not={"Remark": "void"}, priorities={"AOG": 10})
booked = yp.read_day("appointments.csv", "yard.toml", options=options)
moves = yp.read_day("moves.csv", "yard.toml")
crew = yp.read_spotters("crew.csv", booked)
late = yp.solve(booked.problem, crew, "least-late", pinned=booked.pinned)
problem = yp.generate(doors=3, lines=2, seed=1).problem
noon = float(problem.start.mean())
shifts = [yp.Spotter(name, 0, until=noon if name < "c" else None) for name in "abcdef"]
objects = {
    "options": options,
    "booked": booked,
    "moves": moves,
    "spotter": crew[0],
    "break": crew[0].breaks[0],
    "late": late,
    "late moves": yp.solve(moves.problem, 1, "least-late"),
    "delayed": yp.solve(moves.problem, 3, "least-late", delays=moves.sample_delays(5)),
    "exact": yp.solve(moves.problem, 2, "balanced"),
    "left-out": yp.solve(booked.problem, crew, "max-sum", leave_out=True),
    "shifts max-sum": yp.solve(problem, shifts, "max-sum"),
    "shifts balanced": yp.solve(problem, shifts, "balanced"),
    "shifts left-out": yp.solve(problem, shifts[1:3], "max-min", leave_out=True),
    "evaluated": yp.evaluate(booked.problem, [range(10), ()], spotters=crew),
    "replan": yp.replan(late, 10 * 3600, objective="least-late"),
    "stable": yp.replan(yp.solve(problem, 6, "max-sum"), noon, stability=60),
    "simulation": yp.simulate(moves, yp.solve(moves.problem, 2), runs=50),
    "blocked": raised(yp.solve, booked.problem, crew, pinned={2: "Bo"}),
    "stopped": raised(yp.solve, problem, 6, time_limit=0),
}
Path("objects.pickle").write_bytes(pickle.dumps(objects))
