"""Runs the `thermofatigue` command."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from scenarios.cli import main
from scenarios.limits import as_refusal
from tests.facts import ids

# Python's arguments for the command in the made-up language, which is chosen before any help is worded
IN_MARKED_LANGUAGE = (
    "-c",
    f"import sys; sys.path.append({str(Path(__file__).parents[1])!r})\n"
    "from tests.facts import marked_language\n"
    "with marked_language():\n"
    "    from scenarios.cli import main\n"
    "    main()",
)


@dataclass
class Finished:
    status: int
    out: str
    err: str
    # The error that ended the command, if one did
    error: BaseException | None = None

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)

    @property
    def refusal(self):
        assert (self.status, self.out) == (2, "")
        (line,) = self.err.splitlines()
        return line

    @property
    def refusal_ids(self):
        """The ids of the messages in the one line of a refusal."""
        assert self.refusal
        return ids(as_refusal(self.error).message)


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["thermofatigue", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return Finished(ended.value.code or 0, *capsys.readouterr(), ended.value.__context__)

    return run
