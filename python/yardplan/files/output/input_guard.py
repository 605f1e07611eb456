"""Keeps an output from replacing an input. Files are compared, not their names."""

import os
from collections.abc import Iterable, Mapping

from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Content, open_source
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.options import ReadOptions
from yardplan.files.output.atomic import is_same_file
from yardplan.files.vocabulary import PLAN_MARK
from yardplan.files.vocabulary.plans import MEMORY_SHEETS
from yardplan.model import InputError
from yardplan.terminal import Day


def refuse_inputs(
    output: str | os.PathLike[str], inputs: Iterable[str], *, is_next_plan: bool = False
) -> None:
    """Refuse an output that is one of these files.

    With `is_next_plan`, it may take the place of a file that holds only a plan from yardplan.
    """
    is_input = any(is_same_file(output, path) for path in inputs)
    if is_input and not (is_next_plan and _holds_only_a_plan(output)):
        raise InputError(f"{os.fspath(output)}: is an input too; write to another name")


def holds_one_table(path: str | os.PathLike[str]) -> bool:
    """Whether it is a text file, a workbook of one sheet, or a JSON list."""
    try:
        content = open_source(os.path.realpath(path), "plan", Reading(ReadOptions()))
        return len(content.parts()) <= 1 and not isinstance(content.objects, Mapping)
    except InputError:
        return False


def refuse_files_of(output: str | os.PathLike[str], day: Day, *, is_plan: bool = False) -> None:
    """Refuse an output that is one of the files read with this day, or against it."""
    if isinstance(day, LoadedDay):
        refuse_inputs(output, day.reading.files, is_next_plan=is_plan)


def _holds_only_a_plan(path: str | os.PathLike[str]) -> bool:
    reading = Reading(ReadOptions())
    try:
        return _is_plan(open_source(os.path.realpath(path), "plan", reading), reading)
    except InputError:
        return False


def _is_plan(content: Content, reading: Reading) -> bool:
    if content.objects is not None:
        document = content.objects
        return isinstance(document, Mapping) and {"format_version", "routes"} <= document.keys()
    if content.workbook is not None and len(set(content.parts()) - set(MEMORY_SHEETS)) > 1:
        return False
    grid = content.grid("plan", lambda row: PLAN_MARK in row, reading)
    return any(PLAN_MARK in row for row in grid.rows[:1])
