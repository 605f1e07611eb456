import csv
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

import yardplan
from yardplan.cli import main
from yardplan.model import InputError
from yardplan.solving import min_fleet
from yardplan.study import dask_cluster, run_study
from yardplan.study.instances import draw_instance


def study(*arguments):
    return CliRunner().invoke(main, ["study", "--quick", *map(str, arguments)])


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def untimed_tables(folder):
    return {
        path.name: [
            {key: cell for key, cell in row.items() if not key.endswith("_seconds")}
            for row in read_rows(path)
        ]
        for path in folder.glob("*.csv")
    }


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    """The folder and the output of a quick study in local processes."""
    folder = tmp_path_factory.mktemp("study")
    result = study("--out", folder, "--workers", 2)
    assert result.exit_code == 0, result.output
    return folder, result


def test_a_study_writes_every_figure_and_prints_its_results(local):
    folder, result = local
    figures = sorted(folder.glob("*.png"))
    assert [path.name[:5] for path in figures] == [f"fig{number:02}" for number in range(6, 13)]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in figures)
    assert "673,733" in result.stdout  # The first row of the paper's Table 3.
    assert "100% of the instances" in result.stderr


def test_each_plan_meets_54_disturbances(local):
    rows = read_rows(local[0] / "lateness_by_disturbance.csv")
    assert len({(row["kind"], row["percent"], row["minutes"]) for row in rows}) == 54
    assert len(rows) == 54 * 6


def test_infeasible_instances_are_listed_and_counted(local):
    listed = read_rows(local[0] / "robustness_infeasible.csv")
    assert listed
    for row in listed:
        sizes = [int(row[key]) for key in ("doors", "lines", "spotters", "instance", "seed")]
        day = draw_instance(*sizes, None if row["arrivals"] == "text" else 77).day
        assert int(row["spotters_needed"]) == min_fleet(day.problem) > int(row["spotters"])
    solved = {
        (row["arrivals"], row["spotters"], row["instance"])
        for row in read_rows(local[0] / "robustness.csv")
    }
    counts = {row["experiment"]: row for row in read_rows(local[0] / "instances.csv")}
    assert int(counts["robustness"]["infeasible"]) == len(listed)
    assert int(counts["robustness"]["instances"]) == len(listed) + len(solved)


def test_threads_give_the_same_results(local, tmp_path):
    with ThreadPoolExecutor(2) as threads:
        run_study(tmp_path, threads, quick=True, figures=False)
    assert untimed_tables(tmp_path) == untimed_tables(local[0])


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard, the scheduler serves HTTP; keep that on a free loopback port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    ) as cluster:
        yield cluster


def test_a_dask_cluster_gives_the_same_results(local, cluster, tmp_path):
    result = study("--out", tmp_path, "--no-figures", "--scheduler", cluster.scheduler_address)
    assert result.exit_code == 0, result.output
    assert cluster.scheduler.n_tasks == len(list((tmp_path / "finished").iterdir()))
    assert untimed_tables(tmp_path) == untimed_tables(local[0])


def test_a_cluster_with_another_version_is_refused(cluster, monkeypatch, tmp_path):
    theirs = yardplan.__version__
    monkeypatch.setattr(yardplan, "__version__", "99.0")
    result = study("--out", tmp_path, "--scheduler", cluster.scheduler_address)
    assert result.exit_code == 2
    assert "install yardplan 99.0" in result.stderr
    assert f"some have {theirs}" in result.stderr


def test_a_finished_study_is_only_read_back(local):
    folder, first = local
    before = {path: path.read_bytes() for path in folder.glob("*.csv")}
    again = study("--out", folder, "--no-figures")
    assert again.stdout == first.stdout
    assert {path: path.read_bytes() for path in before} == before  # The timings too.


def test_an_unreachable_scheduler_gets_one_line():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))  # Bound but not listening, so that nothing can answer.
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        with pytest.raises(InputError) as error, dask_cluster(address, print, timeout=0.2):
            pass
    (line,) = str(error.value).splitlines()
    assert address in line
    assert "dask scheduler" in line


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [("matplotlib", [], "[plot]"), ("distributed", ["--scheduler", ""], "[dask]")],
)
def test_a_missing_extra_gets_one_line_before_any_work(
    monkeypatch, tmp_path, module, arguments, extra
):
    monkeypatch.setitem(sys.modules, module, None)
    result = study("--out", tmp_path / "study", *arguments)
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, extra in line) == (2, True)
    assert not (tmp_path / "study").exists()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--workers", 0], "workers"),
        (["--seed", -1], "seed"),
        (["--only", "table4"], "--only"),
        (["--scheduler", " "], "scheduler"),
        (["--scheduler", " ", "--workers", 2], "--workers"),
    ],
)
def test_bad_options_are_named(tmp_path, arguments, named):
    result = study("--out", tmp_path, *arguments)
    assert result.exit_code == 2
    assert named in result.stderr
