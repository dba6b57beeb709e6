"""The result as a user holds it: the run's data, and the ways to look at it."""

import json
from typing import Any

import xarray as xr

from reports.errors import ReportError
from reports.language import say
from reports.packing import load_model
from reports.run_data import RunData
from reports.study import member_named
from reports.study_table import dataset
from reports.summary.first_screen import first_screen, summary_text
from reports.templates import render
from simulate.facts.messages import Message


class Result(RunData):
    """The outcome of a scenario. With a sweep, the top level is the scenario as written, or the worst member."""

    def to_json_dict(self) -> dict[str, Any]:
        """What results.json holds: all but the tables, with None for what is infinite or undefined."""
        return json.loads(self.model_dump_json())

    def study_dataset(self) -> xr.Dataset:
        """A sweep's results: over the swept keys for a grid, and over `case` for named cases."""
        if not self.study:
            raise ReportError(
                Message("results.no-study", "This result has no study; add a [sweep] table to the scenario")
            )
        return dataset(self)

    def member_result(self, name: str) -> "Result":
        """The whole result of one member of an inventory, which `write` makes into its own note."""
        point = member_named(self, name)
        if self.member_archive is None:
            raise ReportError(
                Message("results.no-archive", "members.zip is missing from these results; run the scenario again")
            )
        member = load_model(Result, self.member_archive.read(point.digest))
        scenario = member.scenario | {"title": point.name}
        labels = {"title": point.name, "scenario": scenario, "example_texts": self.example_texts}
        return member.model_copy(update=labels | {"warnings": point.warnings})

    def __str__(self) -> str:
        return summary_text(self)

    def __repr__(self) -> str:
        return f"<Result {self.title!r}: {say(first_screen(self).answer)}>"

    def _repr_html_(self) -> str:
        return render("notebook.html", title=self.title, verdict=first_screen(self))
