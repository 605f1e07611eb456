"""The HTML page as headless Chromium shows and prints it."""

import base64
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
from yardplan.reporting import html_page

CHROMIUM = shutil.which("chromium")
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
    }
    loaded = load_day(table, "45s")
    return yp.solve(loaded.problem, spotters), loaded


def browse(page, folder, *flags):
    path = folder / "plan.html"
    path.write_text(page, encoding="utf-8")
    words = [CHROMIUM, *FLAGS, f"--user-data-dir={folder / 'profile'}", *flags, path.as_uri()]
    return subprocess.run(words, capture_output=True, check=True, timeout=120).stdout.decode()


def probed(plan, loaded, folder):
    probe = Path(__file__).with_name("page_probe.js").read_text()
    page = html_page(plan, loaded, "").replace("<body>", f"<body>{WATCH}")
    dom = browse(page.replace("</body>", f"<script>{probe}</script></body>"), folder, "--dump-dom")
    title = html.unescape(re.search("<title>(.*?)</title>", dom)[1])
    return json.loads(base64.b64decode(title, validate=True))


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
    assert facts["Start"] == clock(int(problem.start[0]))
    assert plan.buffers[problem.ids.index(seen["tightest"])] == plan.buffer_min
    assert seen["listsFound"] == [f"Spotter {spotters}"]


def test_markup_in_the_users_text_stays_text(tmp_path):
    plan, loaded = planned(6, 2, 1, prefix=MARKUP)
    named = yp.evaluate(plan.problem, plan.routes, names=[MARKUP, "other"])
    seen = probed(named, loaded, tmp_path)
    assert (seen["problems"], seen["requests"], seen["injected"]) == ([], 0, 0)
    assert sorted(seen["ids"]) == list(plan.problem.ids)
    assert seen["details"][0] == MARKUP


@pytest.mark.parametrize(("button", "pages"), [("lists", 6), ("list", 1), ("overview", 1)])
def test_each_driver_gets_a_page(tmp_path, button, pages):
    press = f"<script>print = () => {{}}; one('[data-print={button}]').click()</script></body>"
    page = html_page(*planned(60, 6, 6), "").replace("</body>", press)
    browse(page, tmp_path, f"--print-to-pdf={tmp_path / 'plan.pdf'}")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "plan.pdf").read_bytes())) == pages
