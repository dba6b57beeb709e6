"""The seconds that whole commands take, by the clock. Names of examples may be given."""

import os
import subprocess
import sys
import tempfile
import time

from measuring import best_seconds

from scenarios.examples import DEFAULT, example_titles


def python(*arguments: str, folder: str, **environment: str) -> None:
    subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | environment, check=True, capture_output=True
    )


def seconds_to_run(name: str, *, first_run: bool = False) -> float:
    """The quicker of two runs of an example, with its report. A `first_run` has to compile the kernels."""
    with tempfile.TemporaryDirectory() as folder:
        python("-m", "scenarios", "new", name, folder=folder)

        def run() -> None:
            # A folder of its own, or a study would resume from its saved points
            out = tempfile.mkdtemp(dir=folder)
            cache = {"THERMOFATIGUE_CACHE": tempfile.mkdtemp(dir=folder)} if first_run else {}
            python("-m", "scenarios", "run", f"{name}.toml", "--out", out, folder=folder, **cache)

        return best_seconds(run, rounds=2, clock=time.perf_counter)[0]


os.environ.pop("NUMBA_CACHE_DIR", None)
# The libraries have their bytecode, and so does an installed product.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
for example in sys.argv[1:] or example_titles():
    print(f"{example}: {seconds_to_run(example):.1f} s", flush=True)
if DEFAULT in sys.argv[1:] or not sys.argv[1:]:
    print(f"The very first run, which compiles: {seconds_to_run(DEFAULT, first_run=True):.1f} s")
