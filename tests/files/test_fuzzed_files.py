"""Whatever a file holds, a reader gives a result or an InputError; and text survives a plan."""

import io
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import load, stream, workbook

from fuzz.readers import JOBS, OPTIONS, SEEDS, is_accepted
from yardplan.files import TABLE_SUFFIXES, plan_file, read_plan
from yardplan.files.cells import clean
from yardplan.model import evaluate

AWKWARD = [
    *["", " ", "\0", '"', "\n", ",", ";", "#", "-", "=", "{", "[", "Total", "nan", "inf", "\u0663"],
    *["0", "-1", "1e308", "1e-320", "9" * 5000, "1,234", "1.234", "0.999999999", "79999.9999"],
    *["24:00", "167:59", "0:00:60", "12 am", "+14:00", "PT", "9999999 days", "02/29", "31/12/99"],
    *["9999-12-31 23:59", "0001-01-01 00:00", "2025-10-26 02:30", "1 May 99999", "\\ud800"],
]
PIECES = st.one_of(st.sampled_from(AWKWARD).map(str.encode), st.binary(max_size=4))
seeded = settings(derandomize=True, database=None, deadline=None)


@st.composite
def damaged(draw, seeds):
    """A valid file in which a few words or marks are replaced."""
    tokens = re.findall(rb"[\w.: -]+|[^\w.: -]", draw(st.sampled_from(seeds)))
    for _ in range(draw(st.integers(1, 3))):
        tokens[draw(st.integers(0, len(tokens) - 1))] = draw(PIECES)
    return b"".join(tokens)


@pytest.mark.parametrize("reader", SEEDS)
def test_the_seeds_are_valid(reader):
    assert all(is_accepted(reader, seed, OPTIONS[0]) for seed in SEEDS[reader])


@pytest.mark.parametrize("reader", SEEDS)
@settings(seeded, max_examples=120)
@given(data=st.data(), options=st.sampled_from(OPTIONS))
def test_damaged_files_get_the_same_answer_with_or_without_a_final_line_end(reader, data, options):
    content = data.draw(damaged(SEEDS[reader])).rstrip(b"\n")
    assert is_accepted(reader, content, options) == is_accepted(reader, content + b"\n", options)


BOOK = zipfile.ZipFile(
    io.BytesIO(workbook(Moves=[line.split(",") for line in JOBS.decode().splitlines()]))
)


@settings(seeded, max_examples=60)
@given(data=st.data(), member=st.sampled_from([n for n in BOOK.namelist() if "theme" not in n]))
def test_damaged_workbooks_get_the_same_answer_however_they_are_packed(data, member):
    broken = data.draw(damaged([BOOK.read(member)]))
    answers = set()
    for packing in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", packing) as archive:
            for name in BOOK.namelist():
                archive.writestr(name, broken if name == member else BOOK.read(name))
        answers.add(is_accepted("jobs", file.getvalue(), OPTIONS[0]))
    assert len(answers) == 1


NAMES = st.text(st.sampled_from("=+-@'\",;#_x0 \t\r\n") | st.characters(codec="utf-8"), max_size=8)


@pytest.mark.parametrize("suffix", TABLE_SUFFIXES)
@settings(seeded, max_examples=40)
@given(ids=st.lists(NAMES.filter(clean), min_size=2, max_size=2, unique_by=clean), spotter=NAMES)
def test_any_names_read_back_from_a_plan(suffix, ids, spotter):
    loaded = load({"start": [0, 5000], "end": [5, 5005], "id": ids})
    plan = evaluate(loaded.problem, [[0, 1]], names=[clean(spotter) or "S"])
    data = plan_file(plan, loaded, "plan" + suffix)
    assert read_plan(stream(data, "plan"), loaded).routes == ((0, 1),)
    assert load(data).problem.ids == loaded.problem.ids
