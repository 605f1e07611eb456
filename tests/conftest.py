from pathlib import Path

import pytest

import yardplan as yp
from yardplan.model.vector_width import SUPPORTED


@pytest.fixture(scope="session")
def shared_data():
    """Public instances with known answers, kept beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference instances in ../shared/data are absent")
    return folder


@pytest.fixture(params=["scalar", "avx2", "avx512", "neon"])
def kernel(request, monkeypatch):
    """Runs a test on each vector width."""
    if request.param not in SUPPORTED:
        pytest.skip(f"this processor lacks {request.param}")
    monkeypatch.setenv("YARDPLAN_KERNEL", request.param)
    return request.param


@pytest.fixture
def worked_example():
    """Table 1 of the paper."""
    travel = [[0, 1, 3, 2], [1, 0, 1, 1], [3, 1, 0, 4], [2, 1, 3, 0]]
    return yp.Problem([3, 6, 9, 11], [5, 8, 15, 14], travel, weight=[1, 2, 1, 3])
