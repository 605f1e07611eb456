"""Wrote the files of this folder. It was run once, in this folder, with 776f5df installed."""

import pickle
import subprocess
import sys
from pathlib import Path

import yardplan as yp

SOLVES = {
    "moves": "moves.csv --travel 60s --spotters 2 --objective balanced",
    "crew": "moves.csv --travel 60s --spotters crew.csv --objective max-sum",
    "short": "moves.csv --travel 60s --spotters 1 --leave-out",
    "booked": "appointments.csv --travel yard.toml --spotters 3",
}
for name, words in SOLVES.items():
    for suffix in ("csv", "tsv", "xlsx", "json"):
        solve = ["solve", *words.split(), "--out", f"{name}-plan.{suffix}"]
        subprocess.run([sys.executable, "-m", "yardplan", *solve], check=True)

day = yp.generate(doors=3, lines=2, seed=1)
crew = [yp.Spotter(name, available=0, location=0) for name in "abcdef"]
plan = yp.solve(day.problem, crew, "balanced")
objects = {
    "day": day,
    "problem": day.problem,
    "options": yp.ReadOptions(columns={"start": "Begin"}, date_order="dmy"),
    "spotter": crew[0],
    "balanced": plan,
    "max-sum": yp.solve(day.problem, 20, "max-sum"),
    "left-out": yp.solve(day.problem, 1, "max-min", leave_out=True),
    "evaluated": yp.evaluate(day.problem, [range(len(day.problem))], names=["alone"]),
    "replan": yp.replan(plan, float(day.problem.start.mean()), stability=60),
    "simulation": yp.simulate(day, plan, runs=5),
}
Path("objects.pickle").write_bytes(pickle.dumps(objects))
