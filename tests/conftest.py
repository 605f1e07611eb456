from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared_data():
    """Public instances with known answers, kept beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference instances in ../shared/data are absent")
    return folder
