"""Shows that an installed yardplan works. Run it in a copy of examples/yard."""

import os
import sys
from importlib.metadata import entry_points, version
from pathlib import Path

import yardplan as yp
from yardplan.model.vector_width import SUPPORTED

assert Path(yp.__file__).is_relative_to(sys.prefix), f"{yp.__file__} is not the installed package"
assert version("yardplan") == yp.__version__
kernels = " ".join(SUPPORTED)
assert kernels == os.environ.get("EXPECTED_KERNELS", kernels), kernels

problem = yp.read_problem("jobs.csv", travel="travel.csv")
spotters = yp.min_fleet(problem) + 1
for objective in ("max-min", "max-sum", "balanced"):
    plan = yp.solve(problem, spotters, objective)
    yp.verify(plan)
assert yp.simulate(yp.Day(problem), plan, runs=10).awl > 0

print(f"Python {sys.version.split()[0]}, NumPy {version('numpy')}, kernels: {kernels}")
(command,) = entry_points(group="console_scripts", name="yardplan")
words = f"solve jobs.csv --travel travel.csv --spotters {spotters} --out p.xlsx --report p.html"
sys.argv = ["yardplan", *words.split()]
sys.exit(command.load()())
