"""No output replaces an input or another output, and a failed run changes no file."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import yardplan as yp

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and descriptors")
FILES = {
    "jobs.csv": "id,start,end,from,to,spotter\na,0,60,X,Y,1\nb,600,660,Y,X,1\n",
    "travel.csv": "from,to,seconds\nX,Y,30\nY,X,30\n",
    "crew.csv": "name\n1\n2\n",
    "who.csv": "id,spotter\na,1\nb,2\n",
    "links.csv": "before,after\na,b\n",
    "delays.csv": "scenario,id,seconds\n1,a,5\n",
    "new.csv": "id,start,end,from,to\na,0,60,X,Y\n",
    "site.toml": "both_ways = true\n",
}
DAY = ("jobs.csv", "--travel", "travel.csv")
SOLVE = ("solve", *DAY, "--spotters", 2)


@pytest.fixture(autouse=True)
def _files(_in_scratch_folder):
    for name, text in FILES.items():
        Path(name).write_text(text)


def contents():
    return {path: path.read_bytes() for path in Path().iterdir()}


def refused(run, *words, reason="is an input"):
    before = contents()
    assert reason in run(*words, status=2).stderr
    assert contents() == before


@posix_only
@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(
    ("words", "source", "flag", "output"),
    [
        (SOLVE, "jobs.csv", "--out", "o.csv"),
        (SOLVE, "travel.csv", "--report", "o.html"),
        (("solve", *DAY, "--spotters", "crew.csv"), "crew.csv", "--out", "o.csv"),
        ((*SOLVE, "--forbid", "links.csv"), "links.csv", "--out", "o.json"),
        ((*SOLVE, "--force", "links.csv"), "links.csv", "--out", "o.xlsx"),
        ((*SOLVE, "--config", "site.toml"), "site.toml", "--out", "o.csv"),
        (("check", *DAY, "--plan", "who.csv"), "who.csv", "--out", "o.csv"),
        (
            ("simulate", *DAY, "--plan", "jobs.csv", "--plan", "who.csv"),
            "who.csv",
            "--out",
            "o.csv",
        ),
        (("simulate", *DAY, "--delays", "delays.csv"), "delays.csv", "--out", "o.csv"),
        (("fleet", *DAY), "jobs.csv", "--plot", "o.png"),
        (("pareto", *DAY, "--spotters", 2), "travel.csv", "--out", "o.csv"),
        (("inspect", *DAY), "travel.csv", "--write-config", "o.toml"),
        (("replan", *DAY, "--now", 0, "--where", "id=a"), "jobs.csv", "--out", "o.csv"),
        (("replan", *DAY, "--now", 0, "--plan", "who.csv"), "jobs.csv", "--out", "o.csv"),
        (("replan", *DAY, "--now", 0, "--jobs", "new.csv"), "new.csv", "--out", "o.csv"),
    ],
)
def test_no_link_lets_an_output_replace_an_input(run, words, source, flag, output, link):
    link(source, output)
    refused(run, *words, flag, output)


@pytest.mark.parametrize("title", ["Moves", "Dock #1", "#", "a#b#c"])
def test_no_sheet_name_lets_an_output_replace_its_workbook(run, title):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in (["start", "end"], [0, 60]):
        book.active.append(row)
    book.save("book #2.xlsx")
    words = ("solve", f"book #2.xlsx#{title}", "--travel", 1, "--spotters", 1, "--out")
    refused(run, *words, Path("book #2.xlsx").resolve())
    run(*words, "other.xlsx")


@pytest.mark.parametrize("plan", ["plan.csv", "plan.xlsx", "plan.json"])
def test_only_replan_may_replace_the_plan_that_it_reads(run, plan):
    run(*SOLVE, "--out", plan)
    run("replan", plan, *DAY[1:], "--now", 100, "--out", plan)
    refused(run, "check", plan, *DAY[1:], "--out", plan)
    os.link(plan, "page.html")
    refused(run, "replan", plan, *DAY[1:], "--now", 100, "--report", "page.html")


@pytest.mark.parametrize(("plan", "flags"), [("jobs.csv", ()), ("who.csv", ("--plan", "who.csv"))])
def test_replan_may_replace_a_plan_made_by_hand(run, plan, flags):
    run("replan", *DAY, *flags, "--now", 100, "--out", plan)
    assert Path(plan).read_text().startswith("spotter,order,id,")


def test_a_plan_with_a_sheet_of_the_users_is_not_replaced(run):
    run(*SOLVE, "--out", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    book.create_sheet("Notes").append(["call Ann"])
    book.save("plan.xlsx")
    refused(run, "replan", "plan.xlsx", *DAY[1:], "--now", 100, "--out", "plan.xlsx")


@posix_only
@pytest.mark.parametrize("source", ["jobs.csv", "travel.csv", "crew.csv", "delays.csv", "who.csv"])
def test_the_python_writers_keep_off_every_file_of_the_day(source):
    with Path("jobs.csv").open("rb") as jobs:
        day = yp.read_day(jobs, Path("travel.csv"))
    yp.read_delays("delays.csv", day)
    plan = yp.read_plan("who.csv", day, yp.read_spotters("crew.csv", day))
    os.link(source, "page.html")
    before = contents()
    for write, path in [(yp.write_plan, source), (yp.write_report, "page.html")]:
        with pytest.raises(yp.InputError, match="is an input"):
            write(path, plan, day)
    assert contents() == before


@posix_only
def test_two_outputs_cannot_be_one_file(run):
    Path("page.html").symlink_to("plan.csv")
    words = (*SOLVE, "--out", "plan.csv", "--report", "page.html")
    assert "are one file" in run(*words, status=2).stderr
    assert not Path("plan.csv").exists()


@pytest.mark.parametrize(
    "words",
    [
        (*SOLVE, "--out", "a.csv", "--out=b.xlsx"),
        (*SOLVE, "--report", "a.html", "--report", "b.html"),
        ("fleet", *DAY, "--plot", "a.png", "--plot", "b.png"),
        ("inspect", *DAY, "--out", "a.toml", "--write-config", "b.toml"),
        ("generate", "--doors", 1, "--lines", 1, "--out", "a", "--out", "b"),
    ],
)
def test_an_output_given_twice_is_refused(run, words):
    refused(run, *words, reason="is given 2 times")


def identity(name):
    found = Path(name).stat()
    return found.st_uid, found.st_gid, found.st_mode


def refusing(name, function):
    def refuse(source, target):
        if Path(target).name == name:
            raise PermissionError(errno.EACCES, "Permission denied")
        return function(source, target)

    return refuse


@pytest.mark.parametrize("has_hard_links", [True, False])
@pytest.mark.parametrize("is_new", [False, True])
def test_a_failed_second_rename_undoes_the_first(run, write, monkeypatch, is_new, has_hard_links):
    names = [write(name, "old") for name in ["page.html", "plan.csv"][: 2 - is_new]]
    for name in names:
        Path(name).chmod(0o640)
        if os.name == "posix" and os.geteuid() == 0:
            os.chown(name, 1234, 5678)
    before, identities = contents(), list(map(identity, names))
    words = (*SOLVE, "--out", "plan.csv", "--report", "page.html")
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", refusing("page.html", os.replace))
        if not has_hard_links:
            patch.setattr(os, "link", refusing("old", os.link))
        assert "page.html: Permission denied" in run(*words, status=2).stderr
    assert (contents(), list(map(identity, names))) == (before, identities)
    run(*words)
    assert list(map(identity, names)) == identities
    assert all(Path(name).read_bytes() != before[Path(name)] for name in names)


def test_too_many_columns_for_a_workbook_are_refused(run, write):
    extra = 16_380
    header = ",".join(f"c{number}" for number in range(extra))
    jobs = write("wide.csv", f"id,start,end,{header}", "a,0,5" + ",x" * extra)
    words = ("solve", jobs, "--travel", 1, "--spotters", 1, "--out", "plan.xlsx")
    refused(run, *words, reason="16,390 columns, and a workbook holds 16,384")


@pytest.mark.parametrize(("length", "is_cut"), [(32_767, False), (32_768, True)])
def test_text_that_a_workbook_cuts_is_named(run, write, length, is_cut):
    jobs = write("long.csv", "id,start,end,remark", "a,0,5," + "x" * length)
    result = run("solve", jobs, "--travel", 1, "--spotters", 1, "--out", "plan.xlsx")
    assert ("the text in Sheet!F2 is cut" in result.stderr) == is_cut
    assert openpyxl.load_workbook("plan.xlsx").active["F2"].value == "x" * 32_767


def in_shell(line):
    words = ["sh", "-c", f'"$0" -m yardplan {line}', sys.executable]
    result = subprocess.run(words, capture_output=True, text=True)
    assert "Traceback" not in result.stdout + result.stderr
    return result


@posix_only
@pytest.mark.parametrize("closing", ["<&-", ">&-", "2>&-", "<&- >&- 2>&-"])
def test_a_closed_stream_does_not_cost_the_plan(closing):
    result = in_shell(f"solve jobs.csv --travel 1 --spotters 2 --out plan.csv {closing}")
    assert result.returncode == 0
    assert len(Path("plan.csv").read_text().splitlines()) == 3


@posix_only
@pytest.mark.parametrize(
    ("ending", "reason"), [("<&-", "it is closed"), ("--out jobs.csv < jobs.csv", "is an input")]
)
def test_standard_input_is_guarded_too(ending, reason):
    result = in_shell(f"solve - --travel 1 --spotters 2 {ending}")
    assert (result.returncode, reason in result.stderr) == (2, True)
    assert Path("jobs.csv").read_text() == FILES["jobs.csv"]
