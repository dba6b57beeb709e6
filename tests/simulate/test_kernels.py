"""The cache of compiled kernels, in a small install made of the real `kernels` and `sources` and three toy modules."""

import ast
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from simulate.compiled import kernels, sources
from simulate.facts import messages

TOYS = {
    "constants.py": "SLOPE = 3\n",
    "curve.py": "from simulate.compiled.kernels import kernel\nfrom .constants import SLOPE\n\n"
    "@kernel()\ndef damage(x):\n    return x * SLOPE\n",
    "total.py": "from simulate.compiled.kernels import kernel\nfrom simulate import (\n    curve,\n)\n\n"
    "@kernel()\ndef total(x):\n    return curve.damage(x) + 1\n",
    "unrelated.py": "",
    "__init__.py": "",
}
RELEASED_KERNELS = "import numba\n\ndef kernel(**options):\n    return numba.njit(cache=True, nogil=True, **options)\n"
PROGRAM = "import logging; logging.basicConfig(level='INFO')\nfrom simulate.total import total\n{}\nprint(total({}))"


class Install:
    def __init__(self, folder, cache):
        self.package, self.cache = folder / "simulate", cache
        self.package.mkdir(parents=True)
        for name, text in TOYS.items():
            (self.package / name).write_text(text)
        self.upgrade()

    def upgrade(self):
        for module in (kernels, sources, messages):
            folder = self.package / Path(module.__file__).parent.name
            folder.mkdir(exist_ok=True)
            shutil.copy(module.__file__, folder)

    def start(self, argument=2, before=""):
        variables = {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": "1", "NUMBA_CACHE_DIR": str(self.cache or "")}
        command = [sys.executable, "-c", PROGRAM.format(before, argument)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen(command, cwd=self.package.parent, env=os.environ | variables, **pipes)

    def run(self, *arguments, **keywords):
        return finish(self.start(*arguments, **keywords))


def finish(process):
    """The answer, and whether anything was compiled."""
    out, err = process.communicate()
    assert process.returncode == 0, err
    return float(out), "Compiling" in err


@pytest.fixture
def install(tmp_path):
    return Install(tmp_path / "one", tmp_path / "cache")


def test_the_cache_follows_what_a_kernel_imports_and_nothing_else(install, tmp_path):
    assert install.run() == (7, True)
    windows = Install(tmp_path / "two", install.cache)
    (windows.package / "unrelated.py").write_text("CHANGED = True\n")
    (windows.package / "curve.py").write_bytes(TOYS["curve.py"].replace("\n", "\r\n").encode())
    assert windows.run() == (7, False)
    (install.package / "constants.py").write_text("SLOPE = 5\n")
    assert install.run() == (11, True)


def test_an_upgrade_from_the_released_cache(install, tmp_path, monkeypatch):
    monkeypatch.setenv("THERMOFATIGUE_CACHE", str(tmp_path / "user"))
    install.cache = None
    (install.package / "compiled/kernels.py").write_text(RELEASED_KERNELS)
    assert install.run()[0] == 7
    assert list(install.package.glob("__pycache__/total*.nbi"))
    install.upgrade()
    (install.package / "constants.py").write_text("SLOPE = 5\n")
    assert install.run() == (11, True)
    assert list((tmp_path / "user").rglob("simulate.total-*"))


def test_an_upgrade_under_a_running_program_does_not_spoil_the_cache(install):
    assert install.run(before="open('simulate/constants.py', 'w').write('SLOPE = 5')") == (7, True)
    assert not install.cache.exists()


def test_processes_at_once_and_then_a_damaged_cache(install):
    processes = [install.start(argument) for argument in (2, 2.5, 2)]
    assert [finish(process)[0] for process in processes] == [7, 8.5, 7]
    files = sorted(path for path in install.cache.rglob("*") if path.is_file())
    whole = [path.read_bytes() for path in files]
    flipped = whole[3][:-900] + bytes([whole[3][-900] ^ 1]) + whole[3][-899:]
    for path, damaged in zip(files, (b"", whole[1][:500], b"garbage" * 99, flipped), strict=True):
        path.write_bytes(damaged)
    assert install.run(2.5, before="assert total(2) == 7") == (8.5, True)
    assert install.run(2.5, before="assert total(2) == 7") == (8.5, False)


def test_nowhere_to_write(install):
    # Files in the folders' places stop an administrator too.
    for path in (install.cache, install.package / "__pycache__"):
        path.touch()
    assert install.run() == (7, True)


@pytest.mark.parametrize(
    "change",
    [
        "del numba.core.compiler.CompileResult._rebuild",
        "numba.core.codegen.CPUCodegen.magic_tuple = lambda self, added: ()",
        "del numba.core.compiler.CompileResult._reduce; import shutil; shutil.rmtree('../cache')",
    ],
)
def test_a_numba_whose_private_calls_have_changed_compiles_and_says_so_once(install, change):
    install.run()
    process = install.start(before=f"import numba; {change}")
    out, err = process.communicate()
    assert (process.returncode, float(out)) == (0, 7), err
    assert err.count("WARNING:simulate.compiled.kernels") == 1


def test_a_private_option_that_numba_has_dropped_is_left_out():
    assert kernels._known_options(no_cfunc_wrapper=True, dropped=True) == {"no_cfunc_wrapper": True}


def test_old_versions_are_removed(tmp_path):
    ages_days = {f"a-{age}": age for age in range(1, 15)} | {"b-recent": 30, "b-forgotten": 90}
    for name, age in ages_days.items():
        (tmp_path / name).mkdir()
        os.utime(tmp_path / name, (0, time.time() - age * 86400))
    kernels._save(tmp_path / "a-0" / "entry", b"code")
    assert {path.name for path in tmp_path.iterdir()} == {"b-recent", *(f"a-{age}" for age in range(10))}


def test_every_import_is_found_and_every_kernel_is_made_here():
    for file in (name for name in sources._SOURCES if name.endswith(".py")):
        nodes = list(ast.walk(ast.parse(sources._SOURCES[file])))
        imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        assert {found for name in imported for found in sources._files_of(name)} <= set(sources._imported_by(file))
        assert file == "simulate/compiled/kernels.py" or not any(name.startswith("numba") for name in imported)
    assert "simulate/fatigue/curves.py" in sources.reach("simulate.fatigue.miner")


def test_the_command_says_once_that_it_is_compiling(tmp_path):
    (tmp_path / "gauge.csv").write_text("stress_mpa\n0\n50\n10\n60\n0\n")
    command = [sys.executable, "-m", "scenarios", "count", tmp_path / "gauge.csv"]
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [subprocess.run(command, env=variables, capture_output=True, text=True, check=True) for _ in range(2)]
    assert [run.stderr.count("Compiling") for run in runs] == [1, 0]
    assert runs[0].stdout == runs[1].stdout
