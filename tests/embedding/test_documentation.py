"""The examples in the manual and in docstrings run, and the manual's links lead somewhere.

After a change to what the commands print, run this file as a script to refresh the tutorial.
"""

import difflib
import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import pytest

import yardplan

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
TUTORIAL = ROOT / "docs" / "tutorial.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
RUNNERS = {"python": [sys.executable, "-W", "error", "-c"], "sh": ["sh", "-e", "-c"]}

# In a console block: a command with its continued lines, and then the output that is shown.
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ |```).*\n)*)", re.MULTILINE)
GAP = "...\n"

needs_sh = pytest.mark.skipif(not shutil.which("sh"), reason="there is no sh")


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def output_of(code, language, folder):
    path = os.pathsep.join((sysconfig.get_path("scripts"), os.environ["PATH"]))
    result = subprocess.run(
        [*RUNNERS[language], code],
        cwd=folder,
        env=os.environ | {"PATH": path},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


def with_examples(folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    return folder


@pytest.mark.parametrize(
    ("page", "language"),
    [
        pytest.param(page, language, id=f"{page.stem}-{language}", marks=marks)
        for page in PAGES
        for language, marks in (("python", ()), ("sh", needs_sh))
        if blocks(page, language)
    ],
)
def test_examples_run(page, language, tmp_path):
    output_of("\n".join(blocks(page, language)), language, with_examples(tmp_path))


@needs_sh
def test_the_readmes_first_command_plans_the_booked_day(tmp_path):
    _, command = blocks(README, "bash")[0].split("pip install . && ")
    assert "least-late" in output_of(command, "sh", with_examples(tmp_path))
    assert "Night 2" in (tmp_path / "plan.html").read_text("utf-8")


@pytest.mark.skipif(not (ROOT / ".ci").is_dir(), reason="an sdist has no .ci")
def test_the_readmes_test_command_is_the_one_that_ci_runs():
    _, command = blocks(README, "bash")[1].split("activate && ")
    assert command.strip() in (ROOT / ".ci" / "tests.sh").read_text("utf-8").splitlines()


def refreshed(shown, printed):
    """The excerpt of `printed` that has the shape of `shown`, whose gaps stand for any lines."""
    lines, parts = printed.splitlines(keepends=True), shown.split(GAP)
    for number, part in enumerate(parts):
        if not (wanted := part.splitlines(keepends=True)):
            continue
        if number > 0:
            (first,) = difflib.get_close_matches(wanted[0], lines, n=1, cutoff=0) or [None]
            lines = lines[lines.index(first) :] if first else []
        end = len(lines) if number == len(parts) - 1 else len(wanted)
        parts[number], lines = "".join(lines[:end]), lines[end:]
    return GAP.join(parts)


def followed_tutorial(folder):
    """Runs the tutorial's commands in order, and returns its text with what they printed."""
    folder = with_examples(folder)

    def follow(step):
        nonlocal folder
        command, shown = step.groups()
        if command.startswith("cd "):
            folder /= command.removeprefix("cd ")
            return step.group()
        return f"$ {command}\n{refreshed(shown, output_of(command, 'sh', folder))}"

    text, steps = STEP.subn(follow, TUTORIAL.read_text("utf-8"))
    assert steps > 5
    return text


@needs_sh
def test_the_tutorial_shows_what_its_commands_print(tmp_path):
    assert followed_tutorial(tmp_path) == TUTORIAL.read_text("utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), anchor


def test_docstring_examples_run():
    names = [module.name for module in pkgutil.walk_packages(yardplan.__path__, "yardplan.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 5


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        TUTORIAL.write_text(followed_tutorial(Path(scratch)), "utf-8")
