"""The verdict of a scenario, without simulating any life."""

from collections.abc import Hashable
from functools import lru_cache
from pathlib import Path

from reports.result import Result
from scenarios.assessment.analysis import analyse
from scenarios.assessment.read_inputs import Preparer
from scenarios.errors import ScenarioError, located
from scenarios.format.named_files import named_files
from scenarios.format.scenario import Scenario, resolved, single_run
from scenarios.load_files.patterns import names_meant
from scenarios.study.designing import as_it_stands
from scenarios.study.results import result_of
from simulate.facts.messages import Message


def _file_version(path: Path) -> Hashable:
    """Return a value that changes whenever the file does, or None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return path.absolute(), status.st_ino, status.st_size, status.st_mtime_ns


@lru_cache(maxsize=1)
def _preparer(file_versions: Hashable) -> Preparer:
    """Return the same preparer, with all that it has read, until it is asked for with other versions of the files."""
    return Preparer()


def preview(scenario: Scenario) -> Result:
    """The verdict, design lives, checks and drawing that `run` would give, in a fraction of its time.

    No life is simulated, so there is no median or probability. A sweep or a search is left out: the result is that
    of the scenario as written. With [design], it is that of the member without a repair.
    Files are read again only when they have changed.
    """
    if not isinstance(scenario, Scenario):
        raise ScenarioError(
            Message("preview.not-a-scenario", "preview takes a scenario; read the file with scenarios.load(path) first")
        )
    if scenario._unfinished:
        cause = Message("preview.of-inventory", "only the rows of its sheet complete it, so it has no preview; run it")
        raise ScenarioError(cause, place=scenario._source)
    scenario = single_run(scenario)
    if scenario.design is not None:
        scenario = as_it_stands(scenario)
    folder = scenario._folder
    names = [match for _, name in named_files(resolved(scenario), folder) for match in names_meant(name, folder)]
    file_versions = tuple(_file_version(folder / name) for name in names)
    with located(scenario._source):
        prepared = _preparer(file_versions).prepare(scenario)
        analysis = analyse(prepared, None, illustrate=False)
        return result_of(scenario, analysis, prepared.sources)
