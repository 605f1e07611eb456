"""Prints pip constraints that hold each dependency at the lower bound in pyproject.toml."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    if ">=" in requirement:
        print(requirement.replace(">=", "=="))
