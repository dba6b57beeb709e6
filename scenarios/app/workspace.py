"""What the server holds for one tab: the scenario being edited, the files given, and the latest run."""

import copy
import json
import shutil
import threading
from pathlib import Path, PureWindowsPath
from typing import Any

import scenarios
from climate_data.tables.text import decode_text
from scenarios.app import verdict
from scenarios.app.faults import Refused, checked, fault
from scenarios.app.files import SCENARIO_NAME, GivenFiles, write_zip
from scenarios.app.full_run import FullRun
from scenarios.errors import ScenarioError, located
from scenarios.examples import example_sheet, example_text
from scenarios.format.dotted_keys import Tables, flattened, overlap
from scenarios.format.loading import parse_toml
from scenarios.format.named_files import named_files
from scenarios.format.study_tables import is_inventory
from scenarios.limits import shortage_behind

Answer = dict[str, Any]

_LARGEST_EXACT_IN_A_BROWSER = 2**53


def _for_the_form(tables: Tables) -> Tables:
    """With dotted keys where the user names them. What a browser's JSON cannot hold becomes text."""
    for name in ("uncertainty", "sweep"):
        if isinstance(tables.get(name), dict):
            tables[name] = dict(flattened(tables[name]))
    return json.loads(
        json.dumps(tables, default=str),
        parse_constant=str,
        parse_int=lambda text: int(text) if abs(int(text)) < _LARGEST_EXACT_IN_A_BROWSER else text,
    )


class Workspace:
    def __init__(self, folder: Path, previewing: threading.Lock) -> None:
        folder.mkdir()
        self.files = GivenFiles(folder / "files")
        self.name = "scenario"
        self.tables: Tables | None = None
        self.run: FullRun | None = None
        self._folder = folder
        self._saved: Path | None = None
        # The tables and files that the run is of
        self._run_of: tuple[Tables, int] | None = None
        self._newest_preview: Tables | None = None
        self._previewing = previewing
        self._writing = threading.RLock()

    @property
    def has_previewed(self) -> bool:
        """Whether the tab has asked for a preview yet."""
        return self._newest_preview is not None

    def copy_inputs(self, other: "Workspace") -> None:
        """Take a copy of another tab's scenario and files, but not of its run."""
        self.name = other.name
        self.tables = copy.deepcopy(other.tables)
        self.files.copy_from(other.files)

    def open_text(self, raw: bytes, name: str, origin: Path | None = None) -> None:
        """Only a scenario with an `origin` brings the files that it names. Its faults are left for the form."""
        with located(name):
            tables = _for_the_form(parse_toml(decode_text(raw, "it")))
        # A file of the last job must not stand in for its namesake in this one.
        self.files.names.clear()
        self.tables = self.files.adopt(tables, origin) if origin else tables
        self.name = PureWindowsPath(name).stem

    def open_file(self, path: Path) -> None:
        if not path.is_file():
            raise ScenarioError(f"{path}: no such file; check the path, or leave it out to start from an example")
        self.open_text(path.read_bytes(), str(path), path.parent)

    def open_example(self, name: str) -> None:
        sheet = example_sheet(name)
        self.open_text(example_text(name).encode(), name, sheet and sheet.parent)

    def files_beside(self, key: str) -> list[str]:
        """Those of other inputs, which a file chosen for this key must not replace."""
        named = named_files(self.tables or {}, self.files.folder)
        return [name for other, name in named if key and not overlap(key, other)]

    def preview(self, tables: Tables) -> Answer:
        """One at a time. Of those that wait, only the newest is worked out, and faults of form do not wait."""
        self.tables = self._newest_preview = tables
        try:
            scenario = checked(tables, self.files)
            if is_inventory(scenario.sweep):
                return verdict.of_inventory(scenario)
            with self._previewing:
                if tables is not self._newest_preview:
                    return {"overtaken": True}
                return verdict.shown(scenario, scenarios.preview(scenario))
        except Refused as refused:
            return {"faults": refused.faults}
        except ScenarioError as error:
            return {"faults": [fault(shortage_behind(error) or str(error), self.files.folder)]}

    def _emptied(self, name: str) -> Path:
        folder = self._folder / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        return folder

    def save(self, tables: Tables) -> Answer:
        """Makes the download: the scenario alone, or a zip if it has files. An unfinished one can be saved too."""
        with self._writing:
            packed = self._emptied("saved") / "scenario"
            has_files = self.files.pack(tables, packed)
            self._saved = packed.with_suffix(".zip") if has_files else packed / SCENARIO_NAME
            if has_files:
                write_zip(packed, self._saved)
        return {}

    def start_run(self, tables: Tables) -> Answer:
        """What is run is the scenario as it would be saved."""
        try:
            checked(tables, self.files)
        except Refused as refused:
            return {"faults": refused.faults}
        with self._writing:
            self.cancel_run()
            packed = self._emptied("run") / "scenario"
            self.files.pack(tables, packed)
            self.run, self._run_of = FullRun(packed), (tables, self.files.arrivals)
        return self.run_state()

    def confirm_run(self) -> Answer:
        """Let a long run go ahead, now that the user has agreed to it."""
        with self._writing:
            if self.run is not None:
                self.run.confirm()
        return self.run_state()

    def cancel_run(self) -> None:
        with self._writing:
            if self.run is not None:
                self.run.stop()
                self.run = None

    def run_state(self) -> Answer:
        run = self.run
        if run is None:
            return {}
        if refusal := run.state.get("refusal"):
            return {"faults": [fault(refusal, run.folder)]}
        return run.state | {"outdated": self._run_of != (self.tables, self.files.arrivals)}

    def download(self, what: str) -> Path | None:
        finished = self.run.archive if self.run and self.run.state.get("finished") else None
        return {"scenario": self._saved, "results": finished}.get(what)
