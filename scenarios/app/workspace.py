"""What the server holds for one tab: the scenario being edited, the files given, and the latest run."""

import copy
import json
import shutil
import threading
from pathlib import Path, PureWindowsPath
from typing import Any

import scenarios
from climate_data.tables.text import decode_text
from reports.files import named_after
from reports.language import say
from scenarios.app import verdict
from scenarios.app.faults import Refused, answer_of_faults, checked
from scenarios.app.files import SCENARIO_NAME, GivenFiles, write_zip
from scenarios.app.full_run import FullRun
from scenarios.app.outcome import outcome
from scenarios.errors import ScenarioError, located
from scenarios.examples import example_sheet, worded_example, worded_sheet
from scenarios.format.dotted_keys import Tables, flattened, overlap
from scenarios.format.named_files import named_files
from scenarios.format.scenario import Scenario, as_written
from scenarios.format.study_tables import is_inventory
from scenarios.format.toml_text import THE_FILE, parse_toml
from scenarios.limits import as_refusal
from scenarios.study.designing import as_it_stands, repaired
from scenarios.study.inventory.blank import blank_sheet
from simulate.facts.messages import Message

Answer = dict[str, Any]

_LARGEST_EXACT_IN_A_BROWSER = 2**53


def _integer_or_text(digits: str) -> int | str:
    """Return an integer, or its digits if a browser would round it."""
    number = int(digits)
    return number if abs(number) < _LARGEST_EXACT_IN_A_BROWSER else digits


def _for_the_form(tables: Tables) -> Tables:
    """Return the tables as the form holds them: the user's keys dotted, and as text what JSON in a browser loses."""
    for name in ("uncertainty", "sweep"):
        if isinstance(tables.get(name), dict):
            tables[name] = dict(flattened(tables[name]))
    with_dates_as_text = json.dumps(tables, default=str)
    return json.loads(with_dates_as_text, parse_constant=str, parse_int=_integer_or_text)


class Workspace:
    """Keeps its files in `folder`. All workspaces hold the one lock `previewing` to work out a verdict."""

    def __init__(self, folder: Path, previewing: threading.Lock) -> None:
        folder.mkdir()
        self.files = GivenFiles(folder / "files")
        self.name = "scenario"
        self.tables: Tables | None = None
        self.run: FullRun | None = None
        self._folder = folder
        self._saved: Path | None = None
        self._sheet: Path | None = None
        # The tables and files that the run is of
        self._run_of: tuple[Tables, int] | None = None
        self._newest_preview: Tables | None = None
        self._previewing = previewing
        self._writing = threading.RLock()

    @property
    def has_previewed(self) -> bool:
        """Whether the tab has asked for a preview yet."""
        return self._newest_preview is not None

    def file_stem(self, *, of_the_run: bool = False) -> str:
        """Return what to call a saved file: the title of the inputs or of the run, or else the opened file's name."""
        tables = self._run_of[0] if of_the_run and self._run_of else self.tables
        return named_after(str((tables or {}).get("title") or self.name), "")

    def copy_inputs(self, other: "Workspace") -> None:
        """Take a copy of another tab's scenario and files, but not of its run."""
        self.name = other.name
        self.tables = copy.deepcopy(other.tables)
        self.files.copy_from(other.files)

    def open_text(self, raw: bytes, name: str, origin: Path | None = None) -> None:
        """Replace the inputs with those of a scenario file's bytes. Faults in them are left for the form.

        Only a scenario with an `origin`, its folder on this computer, brings the files that it names.
        """
        with located(name):
            tables = _for_the_form(parse_toml(decode_text(raw, THE_FILE)))
        # A file of the last job must not stand in for its namesake in this one.
        self.files.names.clear()
        self.tables = self.files.adopt(tables, origin) if origin else tables
        self.name = PureWindowsPath(name).stem

    def open_file(self, path: Path) -> None:
        """Replace the inputs with those of a scenario file, and copy in the files that it names."""
        if not path.is_file():
            cause = Message(
                "page.no-such-file", "no such file; check the path, or leave it out to start from an example"
            )
            raise ScenarioError(cause, place=str(path))
        self.open_text(path.read_bytes(), str(path), path.parent)

    def open_example(self, name: str) -> None:
        """Replace the inputs with those of a built-in example, with its sheet if it is an inventory."""
        sheet = example_sheet(name)
        origin = sheet.parent if sheet else None
        self.open_text(worded_example(name).encode(), name, origin)
        if sheet is not None:
            (self.files.folder / sheet.name).write_bytes(worded_sheet(name) or b"")

    def open_job(self, title: str) -> None:
        """Empty the inputs and forget the run, for a job whose `title` serves until the user gives one."""
        self.cancel_run()
        self.open_text(b"", SCENARIO_NAME)
        self.name = title

    def files_beside(self, key: str) -> list[str]:
        """Return the names of other inputs' files, which a file chosen for this dotted key must not replace."""
        named = named_files(self.tables or {}, self.files.folder)
        return [name for other, name in named if key and not overlap(key, other)]

    def preview(self, tables: Tables) -> Answer:
        """Keep the tables as the tab's inputs, and return their verdict or their faults.

        Verdicts are worked out one at a time. Of those that wait, only the newest is, and the rest are `overtaken`.
        Faults of form do not wait.
        """
        self.tables = tables
        self._newest_preview = tables
        try:
            scenario = checked(tables, self.files)
            if is_inventory(scenario.sweep):
                return verdict.of_inventory(scenario)
            with self._previewing:
                if tables is not self._newest_preview:
                    return {"overtaken": True}
                return verdict.shown(scenario, scenarios.preview(scenario))
        except Refused as refused:
            return answer_of_faults(refused.refusals, self.files.folder)
        except ScenarioError as error:
            return answer_of_faults([as_refusal(error)], self.files.folder)

    def _emptied(self, name: str) -> Path:
        """Return a folder of this name in the workspace, with nothing in it."""
        folder = self._folder / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        return folder

    def save(self, tables: Tables) -> Answer:
        """Make the download: the scenario alone, or a zip if it has files. An unfinished one can be saved too."""
        with self._writing:
            self.tables = tables
            packed = self._emptied("saved") / "scenario"
            has_files = self.files.pack(tables, packed)
            self._saved = packed.with_suffix(".zip") if has_files else packed / SCENARIO_NAME
            if has_files:
                write_zip(packed, self._saved)
        return {}

    def make_sheet(self, tables: Tables, keys: list[str]) -> Answer:
        """Make the download of an inventory's blank sheet. Its columns are `keys`, or else all that the tables give."""
        shared = tables | {"sweep": {"file": "members.xlsx"}}
        content = blank_sheet(
            Scenario.from_tables(shared, SCENARIO_NAME, self.files.folder), keys, as_csv=False, say=say
        )
        with self._writing:
            self.tables = tables
            self._sheet = self._emptied("sheet") / "members.xlsx"
            self._sheet.write_bytes(content)
        return {}

    def start_run(self, tables: Tables) -> Answer:
        """Start to run the scenario as it would be saved, in place of any earlier run. Return its state or faults."""
        try:
            checked(tables, self.files)
        except Refused as refused:
            return answer_of_faults(refused.refusals, self.files.folder)
        with self._writing:
            self.cancel_run()
            packed = self._emptied("run") / "scenario"
            # The note would otherwise be headed by the name of the temporary file.
            self.files.pack({"title": self.name} | tables, packed)
            self.run = FullRun(packed)
            self._run_of = (tables, self.files.arrivals)
        return self.run_state()

    def confirm_run(self) -> Answer:
        """Let a long run go ahead, now that the user has agreed to it."""
        with self._writing:
            if self.run is not None:
                self.run.confirm()
        return self.run_state()

    def cancel_run(self) -> None:
        """Stop the tab's run if it is going on, and forget it."""
        with self._writing:
            if self.run is not None:
                self.run.stop()
                self.run = None

    def run_state(self) -> Answer:
        """Return how far the run has come, or its faults, for `showRun` in static/page.js. Empty if there is none."""
        run = self.run
        if run is None:
            return {}
        state = run.state
        if state.refusal is not None:
            return answer_of_faults([state.refusal], run.folder)
        answer: Answer = {
            "running": state.is_running,
            "finished": state.finished,
            "outdated": self._run_of != (self.tables, self.files.arrivals),
        }
        if state.question is not None:
            answer["question"] = say(state.question)
        if state.progress is not None:
            answer |= {"done": state.done, "total": state.total, "progress": say(state.progress)}
        return answer

    @property
    def _finished_run(self) -> FullRun | None:
        run = self.run
        return run if run is not None and run.state.finished else None

    def outcome(self) -> Answer:
        """Return the options of the finished run's design, or its inventory's members. Empty if it has neither."""
        run = self._finished_run
        return {} if run is None else outcome(run.result)

    def with_option(self, place: int) -> Tables | None:
        """Return the tables of the finished run with one option of its design entered, or None if there is none."""
        run = self._finished_run
        design = run.result.design if run else None
        if design is None or self._run_of is None or place >= len(design.options):
            return None
        scenario = Scenario.from_tables(self._run_of[0], SCENARIO_NAME, self.files.folder)
        option = design.options[place]
        entered = repaired(scenario, option.values) if option.plies else as_it_stands(scenario)
        return _for_the_form(as_written(entered))

    def member_note(self, place: int) -> Path | None:
        """Return the path of the note of a member of the finished run's inventory, or None if there is none."""
        with self._writing:
            run = self._finished_run
            return None if run is None else run.member_note(place)

    def download(self, what: str) -> Path | None:
        """Return the file of the saved "scenario", the blank "sheet" or the "results", or None if there is none."""
        if what == "sheet":
            return self._sheet
        if what == "scenario":
            return self._saved
        run = self._finished_run
        if what == "results" and run is not None:
            return run.archive
        return None
