"""Small files for the readers' tests, and ways to read them."""

import io

import pytest

from yardplan.cli import load_command
from yardplan.cli.failures import flags_of
from yardplan.files import ReadOptions, load_day
from yardplan.files.jobs.job_rows import ROW_KIND
from yardplan.model import InputError
from yardplan.model.faults import grouped

FLAGS = flags_of(load_command("solve")) | flags_of(load_command("check"))

JOBS = """id,start,end,weight,from,to
007,28800,29100,1.5,D1,P1
008,29400,29700,2,P2,D2
009,30600,30900,1,D2,P1
"""
TRAVEL = """from,to,seconds
P1,P2,30
P1,D2,90
P1,D1,60
D2,D1,15
D2,P2,75
"""
EXPECTED = {
    "ids": ["007", "008", "009"],
    "start": [28800, 29400, 30600],
    "end": [29100, 29700, 30900],
    "weight": [1.5, 2, 1],
    "drives": [30, 90, 0],
}


def stream(content, name):
    """An open file with this content; anything but text and bytes passes through."""
    if not isinstance(content, str | bytes):
        return content
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def load(jobs=JOBS, travel=60, notes=None, **options):
    """`notes` gets each note as a command words it, but for the one that every file gets."""

    def on_note(note):
        if notes is not None and note.kind != ROW_KIND:
            notes.append(note.with_flags(FLAGS))

    return load_day(
        stream(jobs, "jobs.csv"), stream(travel, "travel.csv"), ReadOptions(**options), on_note
    )


def read(jobs=JOBS, travel=60, notes=None, **options):
    return load(jobs, travel, notes, **options).problem


def refusal(jobs=JOBS, travel=60, **options):
    """The message with which the files are refused, as a command words it."""
    with pytest.raises(InputError) as caught:
        load(jobs, travel, **options)
    return grouped(caught.value.faults, FLAGS)


def summary(problem):
    """What EXPECTED holds, for a problem of three jobs."""
    return {
        "ids": list(problem.ids),
        "start": problem.start.tolist(),
        "end": problem.end.tolist(),
        "weight": problem.weight.tolist(),
        "drives": problem.drive([0, 0, 1], [1, 2, 2]).tolist(),
    }


def timed(*pairs, header="start,end"):
    """A jobs file with these times."""
    rows = (",".join(f'"{cell}"' for cell in (f"j{n}", *pair)) for n, pair in enumerate(pairs))
    return "\n".join([f"id,{header}", *rows])


def workbook(**sheets):
    """The bytes of a workbook with these rows on each sheet."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
