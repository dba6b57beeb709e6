"""Everything that one run found."""

import json
from typing import Any, Literal

import xarray as xr
from pydantic import JsonValue

from climate_data.results import ClimateSummary, MemberTemperatureResult, SourceFile
from reports.errors import ReportError
from simulate.results import (
    Check,
    DetailResult,
    LoadResult,
    MemberResult,
    MemberSheet,
    MonteCarloResult,
    ResultModel,
    SuperpositionResult,
    Table,
)


class InputValue(ResultModel):
    """One key of the scenario, as the run used it."""

    key: str
    value: JsonValue
    unit: str
    description: str
    is_default: bool


class Provenance(ResultModel):
    """What is needed to repeat the run."""

    version: str
    created: str
    python: str
    libraries: dict[str, str]
    files: list[SourceFile]


class StudyPoint(ResultModel):
    # Set for a named case
    name: str | None = None
    values: dict[str, JsonValue]
    member: MemberResult
    checks: list[Check]
    warnings: list[str]
    superposition: SuperpositionResult | None = None
    monte_carlo: MonteCarloResult | None = None


class SolveResult(ResultModel):
    """The search for the value of one key. The rest of the result is the run at `value`."""

    key: str
    unit: str
    # What was measured, in words, such as "median life in years"
    measure: str
    target: float
    reached: bool
    # The value that meets the target, or else the best one found
    value: float
    achieved: float | None
    conclusion: str
    # value, achieved (NaN where infinite), meets_target
    trials: Table


class Result(ResultModel):
    """The outcome of a scenario. With a sweep, the top level is the scenario as written."""

    format: Literal[1] = 1
    title: str
    warnings: list[str]
    assumptions: list[str]
    climate: ClimateSummary | None = None
    member_temperature: MemberTemperatureResult | None = None
    member: MemberResult
    member_sheet: MemberSheet
    checks: list[Check]
    detail: DetailResult | None = None
    loads: list[LoadResult] = []
    superposition: SuperpositionResult | None = None
    monte_carlo: MonteCarloResult | None = None
    study: list[StudyPoint] | None = None
    solve: SolveResult | None = None
    references: list[str]
    inputs: list[InputValue]
    # The scenario with its defaults filled in, ready to be written as TOML
    scenario: dict[str, Any]
    provenance: Provenance

    # The modules that these methods import build on this one.

    def to_json_dict(self) -> dict[str, Any]:
        """What results.json holds: all but the tables, with None for what is infinite or undefined."""
        return json.loads(self.model_dump_json())

    def study_dataset(self) -> xr.Dataset:
        """A sweep's results: over the swept keys for a grid, and over `case` for named cases."""
        from reports.study import dataset

        if not self.study:
            raise ReportError("This result has no study; add a [sweep] table to the scenario")
        return dataset(self.study)

    def __str__(self) -> str:
        from reports.verdict import summary_text

        return summary_text(self)

    def __repr__(self) -> str:
        from reports.verdict import verdict

        return f"<Result {self.title!r}: {verdict(self).answer}>"

    def _repr_html_(self) -> str:
        from reports.templates import render
        from reports.verdict import verdict

        return render("notebook.html", title=self.title, verdict=verdict(self))
