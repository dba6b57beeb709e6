"""Gives each tab of the browser a workspace of its own, so that no tab can change another's files, run or note."""

import threading
import uuid
from pathlib import Path

import scenarios
from scenarios.app.form import form
from scenarios.app.workspace import Workspace

# Between them they use the kernels of a preview.
_WARM_UP_EXAMPLES = ("tokyo", "girder", "crack")


class Tabs:
    """The workspaces, by the ids of their tabs. Each lasts until the program ends."""

    def __init__(self, folder: Path, scenario: Path | None = None) -> None:
        self._folder = folder
        self._workspaces: dict[str, Workspace] = {}
        # The calculation's caches are shared, so all tabs take turns to preview.
        self._previewing = threading.Lock()
        self._last_used = Workspace(folder / "first", self._previewing)
        if scenario is not None:
            self._last_used.open_file(scenario)

    def add(self, copy_of: str = "") -> str:
        """Return the id of a new tab. It starts with a copy of the inputs of tab `copy_of`, or of the last one used."""
        tab_id = uuid.uuid4().hex[:12]
        workspace = Workspace(self._folder / tab_id, self._previewing)
        workspace.copy_inputs(self._workspaces.get(copy_of, self._last_used))
        self._workspaces[tab_id] = workspace
        return tab_id

    def use(self, tab_id: str) -> Workspace | None:
        """Return the workspace of a tab, or None if there is no such tab."""
        workspace = self._workspaces.get(tab_id)
        if workspace is not None:
            self._last_used = workspace
        return workspace

    def warm_up(self) -> None:
        """Load the kernels before the first preview needs them. Stop as soon as a tab has asked for one."""
        form()
        for name in _WARM_UP_EXAMPLES:
            with self._previewing:
                if self._last_used.has_previewed:
                    return
                scenarios.preview(scenarios.load_example(name))

    def cancel_runs(self) -> None:
        """End the run of every tab."""
        for workspace in list(self._workspaces.values()):
            workspace.cancel_run()
