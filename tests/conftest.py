import gc
import os
from pathlib import Path

import pytest

# Before numpy loads: test processes run side by side, and BLAS threads that spin for a busy core are very slow.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")

pytest_plugins = ["tests.browser", "tests.command_line", "tests.thorough"]


def pytest_collection_finish():
    """Spare the garbage collector the thousands of tests and modules that live to the end."""
    gc.freeze()


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real weather and strain files, which are not part of the project."""
    folder = os.environ.get("THERMOFATIGUE_DATA")
    if not folder:
        pytest.skip("THERMOFATIGUE_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def reference_scenarios(data_dir):
    """The folder of reference scenarios, which stands beside the real files."""
    return data_dir.parent / "scenarios"
