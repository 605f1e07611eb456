"""The HTML page as headless Chromium shows and prints it."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import yardplan as yp
from yardplan.files import load_day
from yardplan.reporting import html_page, labels_of
from yardplan.reporting.revision import Revision

CHROMIUM, PDFTOTEXT = shutil.which("chromium"), shutil.which("pdftotext")
needs_pdftotext = pytest.mark.skipif(PDFTOTEXT is None, reason="pdftotext is not installed")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not installed")

FLAGS = (
    "--headless",
    "--no-sandbox",  # which cannot start as root, as in CI; the only page opened is our own
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1366,768",
)
WATCH = """<script>
window.problems = [];
addEventListener("error", (event) => problems.push(event.message));
addEventListener("securitypolicyviolation", (event) => problems.push(event.blockedURI));
</script>"""
MARKUP = '"><img src=x onerror=problems.push(1)></script>&amp;{{7*7}}'


def clock(seconds):
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def planned(jobs, spotters, hours, prefix="J"):
    random = np.random.default_rng(jobs)
    starts = 6 * 3600 + np.sort(random.integers(0, hours * 3600, jobs))
    table = {
        "id": [f"{prefix}{job:04}" for job in range(jobs)],
        "start": [clock(start) for start in starts],
        "end": [clock(start + 240) for start in starts],
        "trailer": [f"{prefix}T{job}" for job in range(jobs)],
        "from": [f"P{job % 50}" for job in range(jobs)],
        "to": [f"D{1 + job % 12}" for job in range(jobs)],
    }
    loaded = load_day(table, "45s")
    return yp.solve(loaded.problem, spotters), loaded


def night_shift(moves, notices=()):
    """One driver's moves across midnight, with long names, a break, and urgent and late moves."""
    begin = np.datetime64("2026-03-10T21:45:00")
    starts = begin + 600 * np.arange(moves) - 600 * (np.arange(moves) % 4 == 3)
    table = {
        "id": [f"MV-2026-{move:05}" for move in range(moves)],
        "start": list(map(str, starts)),
        "end": list(map(str, starts + 240)),
        "trailer": [f"MSKU{move:07}" for move in range(moves)],
        "priority": ["hot" if move % 9 == 3 else "normal" for move in range(moves)],
        "from": [f"North Lot B-{move}" for move in range(moves)],
        "to": [f"Dock Door {move % 12}" for move in range(moves)],
    }
    loaded = load_day(table, "60s")
    first = loaded.problem.start[0]
    pause = yp.Break(first + 3 * 3600, first + 4 * 3600, 1800)
    crew = [
        yp.Spotter("Maria Gonzalez", first - 600, until=first + 700 * moves, breaks=[pause]),
        yp.Spotter("Bob", first, until=first + 3600),
    ]
    plan = yp.evaluate(loaded.problem, [range(moves), []], spotters=crew)
    revision = Revision(0, plan, (), frozenset(), {crew[0].name: notices}) if notices else None
    return html_page(plan, labels_of(loaded), revision)


def browse(page, folder, *flags):
    path = folder / "plan.html"
    path.write_text(page, encoding="utf-8")
    words = [CHROMIUM, *FLAGS, f"--user-data-dir={folder / 'profile'}", *flags, path.as_uri()]
    return subprocess.run(words, capture_output=True, check=True, timeout=120).stdout.decode()


def probed(plan, loaded, folder):
    page = html_page(plan, labels_of(loaded)).replace("<body>", f"<body>{WATCH}")
    return reported(with_script(page, "page_probe.js"), folder)


def on_phone(page, folder):
    """Chromium's window is never as narrow as a phone, so the page goes into a frame."""
    (folder / "framed.html").write_text(with_script(page, "phone_probe.js"), encoding="utf-8")
    frame = """<title></title><script>onmessage = (event) => (document.title = event.data)</script>
        <iframe src="framed.html" width="390" height="700" style="border: 0"></iframe>"""
    return reported(frame, folder, "--hide-scrollbars", "--virtual-time-budget=5000")


def with_script(page, name):
    return page.replace("</body>", f"<script>{Path(__file__).with_name(name).read_text()}</script>")


def reported(page, folder, *flags):
    dom = browse(page, folder, "--dump-dom", *flags)
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))


def printed(page, folder, button):
    """The text of each page that a print button gives."""
    press = f"<script>print = () => {{}}; one('[data-print={button}]').click()</script></body>"
    pdf = folder / "plan.pdf"
    browse(
        page.replace("</body>", press), folder, "--no-pdf-header-footer", f"--print-to-pdf={pdf}"
    )
    text = subprocess.run([PDFTOTEXT, "-layout", pdf, "-"], capture_output=True, check=True).stdout
    return text.decode().split("\f")[:-1]


@pytest.mark.parametrize(("jobs", "spotters", "hours"), [(20, 6, 1), (2000, 200, 16)])
def test_page_is_legible_and_works(tmp_path, jobs, spotters, hours):
    plan, loaded = planned(jobs, spotters, hours)
    problem, seen = plan.problem, probed(plan, loaded, tmp_path)
    assert (seen["problems"], seen["requests"]) == ([], 0)

    order = [job for route in plan.routes for job in route]
    assert seen["ids"] == [problem.ids[job] for job in order]
    times, edges = np.column_stack((problem.start, problem.end))[order], np.array(seen["edges"])
    scale = np.ptp(edges) / np.ptp(times)
    np.testing.assert_allclose(edges - edges.min(), (times - times.min()) * scale, atol=1e-3)

    assert seen["thinnest"] >= 2
    assert seen["labelled"] == (jobs if jobs == 20 else 0)
    assert (seen["labelledWhenZoomed"], seen["cutLabels"]) == (jobs, 0)
    assert len(seen["ticks"]) >= 5
    assert all(re.fullmatch(r"\d\d:\d[05]", tick) for tick in seen["ticks"])
    assert (seen["tickOverlaps"], seen["pageScrollsSideways"]) == (0, False)

    spotter, *details = seen["details"]
    facts = dict(zip(details[::2], details[1::2], strict=True))
    assert (spotter, facts["Job"], facts["Trailer"]) == ("Spotter 1", "J0000", "JT0")
    assert facts["Start"] == clock(int(problem.start[0]))[:5]
    assert plan.buffers[problem.ids.index(seen["tightest"])] == plan.buffer_min
    assert (seen["doors"], seen["movesAtDoors"]) == ([f"D{door}" for door in range(1, 13)], jobs)
    assert seen["listsFound"] == [f"Spotter {spotters}"]


def test_markup_in_the_users_text_stays_text(tmp_path):
    plan, loaded = planned(6, 2, 1, prefix=MARKUP)
    named = yp.evaluate(plan.problem, plan.routes, names=[MARKUP, "other"])
    seen = probed(named, loaded, tmp_path)
    assert (seen["problems"], seen["requests"], seen["injected"]) == ([], 0, 0)
    assert sorted(seen["ids"]) == list(plan.problem.ids)
    assert seen["details"][0] == MARKUP


def test_a_phone_shows_one_drivers_moves_without_sideways_scrolling(tmp_path):
    seen = on_phone(night_shift(45), tmp_path)
    assert (seen["width"], seen["overflowing"], seen["overflowingAlone"]) == (390, [], [])
    assert (seen["link"], seen["headingsAlone"]) == ("#driver-maria-gonzalez", ["Maria Gonzalez"])
    assert len(seen["moves"]) == 45
    assert seen["moves"][1] == ["21:54", "21:55", "MSKU0000001", "North Lot B-1", "Dock Door 1"]
    assert seen["moves"][3][-1] == "URGENT LATE 5 min"
    assert seen["wrappedTimes"] == 0


@needs_pdftotext
@pytest.mark.parametrize(("button", "pages"), [("lists", 6), ("list", 1), ("overview", 2)])
def test_each_driver_gets_a_page(tmp_path, button, pages):
    plan, loaded = planned(60, 6, 6)
    assert len(printed(html_page(plan, labels_of(loaded)), tmp_path, button)) == pages


@needs_pdftotext
def test_a_shift_of_45_moves_fits_one_page(tmp_path):
    (page,) = printed(night_shift(45), tmp_path, "list")
    assert len(re.findall(r"\d\d:\d\d +MSKU\d{7} +North Lot B-\d+ +Dock Door \d+", page)) == 45
    assert re.findall(r"\w+ 2026-03-\d+", page) == ["Tue 2026-03-10", "Wed 2026-03-11"]
    assert (page.count("URGENT"), page.count("BREAK")) == (5, 1)
    assert page.count("LATE") >= 11


@needs_pdftotext
def test_every_page_of_a_long_list_names_its_driver(tmp_path):
    *long, idle = printed(night_shift(120), tmp_path, "lists")
    assert [page.count("Maria Gonzalez") for page in long] == [1, 1, 1]
    assert re.search("Bob +0 moves, shift 21:45 to 22:45", idle)


@needs_pdftotext
def test_each_shift_of_a_driver_has_a_page_with_its_name_and_date(tmp_path):
    days = np.datetime64("2026-03-10T06:10") + np.array([0, 1440])
    starts = (days[:, None] + 10 * np.arange(45)).ravel()
    day = yp.read_day({"start": list(map(str, starts)), "end": list(map(str, starts + 5))}, 60)
    shift = {"shift start": ["06:00"], "shift end": ["15:00"], "break length": ["30 min"]}
    crew = yp.read_spotters({"driver": ["Ann"], **shift}, day)
    pages = printed(html_page(yp.solve(day.problem, crew), labels_of(day)), tmp_path, "lists")
    assert [(page.count("Ann"), page.count("BREAK")) for page in pages] == [(1, 1), (1, 1)]
    assert [re.findall(r"2026-03-\d+", page) for page in pages] == [["2026-03-10"], ["2026-03-11"]]


@needs_pdftotext
def test_paper_has_every_job_that_is_left_out(tmp_path):
    plan, loaded = planned(30, 10, 6)
    idle = yp.evaluate(plan.problem, [[0]], left_out=range(1, 30))
    text = "".join(printed(html_page(idle, labels_of(loaded)), tmp_path, "overview"))
    assert set(re.findall(r"J\d{4}", text)) >= set(plan.problem.ids[1:])


def test_a_revised_list_on_a_phone_begins_with_the_next_move(tmp_path):
    plan, loaded = planned(6, 1, 12)
    revision = Revision(plan.problem.end[3], plan, (), frozenset({5}))
    seen = on_phone(html_page(plan, labels_of(loaded), revision), tmp_path)
    assert [[cell for cell in move if cell[0] in "JN"] for move in seen["moves"]] == [
        ["JT4"],
        ["JT5", "NEW"],
    ]


@needs_pdftotext
def test_a_revised_list_is_headed_by_its_drivers_own_notices(tmp_path):
    plan, loaded = planned(6, 2, 12)
    revision = Revision(0, plan, (), frozenset(), {"2": ["Give up: <b>X7"]})
    first, second = printed(html_page(plan, labels_of(loaded), revision), tmp_path, "lists")
    assert "Give up" not in first
    assert second.index("Give up: <b>X7") < second.index("JT")


@needs_pdftotext
def test_a_long_notice_does_not_squeeze_the_moves(tmp_path):
    (page,) = printed(night_shift(38, ["New times: " + "a move at 10:34, " * 12]), tmp_path, "list")
    assert len(re.findall(r"MSKU\d{7} +North Lot B-\d+ +Dock Door \d+", page)) == 38
