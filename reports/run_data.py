"""Everything that one run found."""

from typing import Annotated, Any, Literal

from pydantic import Field, JsonValue

from climate_data.results import ClimateSummary, MemberTemperatureResult, SourceFile
from reports.member_archive import MemberArchive
from reports.study_data import SolveResult, StudyPoint, SweepResult
from simulate.facts.stored import KeepsFacts, Text, messages_in
from simulate.results.base import ResultModel
from simulate.results.bond import BondResult
from simulate.results.code import CodeResult
from simulate.results.design import DesignResult
from simulate.results.life import DetailResult, HistoryResult, LoadResult, SteelResult, SuperpositionResult, Verdict
from simulate.results.member import Chart, Check, MemberResult, MemberSheet
from simulate.results.monte_carlo import InspectionPlanResult, MonteCarloResult
from simulate.results.worked import WorkedResult


class InputValue(ResultModel):
    """One key of the scenario, as the run used it."""

    key: str
    value: JsonValue
    unit: str
    description: Text
    is_default: bool


class Provenance(ResultModel):
    """What is needed to repeat the run."""

    version: str
    created: str
    python: str
    libraries: dict[str, str]
    files: list[SourceFile]


class RunData(ResultModel, KeepsFacts):
    """The outcome of a scenario. With a sweep, the top level is the scenario as written, or the worst member."""

    format: Literal[1] = 1
    title: str
    # None in results stored by version 0.1
    verdict: Verdict | None = None
    steel: SteelResult | None = None
    bond: BondResult | None = None
    warnings: list[Text]
    assumptions: list[Text]
    climate: ClimateSummary | None = None
    member_temperature: MemberTemperatureResult | None = None
    member: MemberResult
    member_sheet: MemberSheet
    checks: list[Check]
    detail: DetailResult | None = None
    loads: list[LoadResult] = []
    # The record or histogram of each load's file as it was read. A chart's name is its load's key, such as "loads.0".
    load_charts: list[Chart] = []
    code: CodeResult | None = None
    history: HistoryResult | None = None
    inspection_plan: InspectionPlanResult | None = None
    worked: WorkedResult | None = None
    superposition: SuperpositionResult | None = None
    monte_carlo: MonteCarloResult | None = None
    study: list[StudyPoint] | None = None
    sweep: SweepResult | None = None
    member_archive: Annotated[MemberArchive | None, Field(exclude=True, repr=False)] = None
    solve: SolveResult | None = None
    design: DesignResult | None = None
    references: list[Text]
    inputs: list[InputValue]
    # The scenario with its defaults filled in, ready to be written as TOML
    scenario: dict[str, Any]
    provenance: Provenance
    # The title and the names that the scenario has from a built-in example, and which can so be translated
    example_texts: list[Text] = []

    @property
    def has_facts(self) -> bool:
        """Whether its texts can be worded in another language. Versions up to 0.2 stored only their English."""
        return next(messages_in(self), None) is not None

    @property
    def is_repaired(self) -> bool:
        """Whether the member has plates bonded to it."""
        member = self.scenario.get("member", {})
        if member.get("type") == "girder":
            return "cfrp" in member
        if member.get("type") == "cracked-plate":
            return bool(member.get("cfrp", {}).get("layers"))
        return member.get("type") != "plain"

    @property
    def feels_temperature(self) -> bool:
        """Whether temperature stresses the member: through a bonded plate, or through a restraint."""
        return self.is_repaired or self.member.thermal_stress_mpa_per_c != 0

    @property
    def inspection_years(self) -> list[float]:
        """The years of the inspections that found nothing, earliest first."""
        return sorted(inspection["year"] for inspection in self.scenario.get("inspections", []))

    @property
    def shorter_place(self) -> str | None:
        """The name of the place where the steel's life is shorter than at the detail that was assessed."""
        verdict = self.verdict
        if verdict is None or verdict.place is None:
            return None
        if verdict.place_key:
            is_the_detail = verdict.place_key == self.member_sheet.location_key
        else:  # Version 0.2 stored only the places' names.
            is_the_detail = verdict.place == self.member_sheet.location
        return None if is_the_detail else verdict.place

    @property
    def start_year(self) -> int | None:
        """The calendar year from which lives count, where it is known."""
        return self.history.repaired if self.history else None
