"""The scenario format: the packages' own input models, composed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr, ValidationError, ValidationInfo, field_validator, model_validator

from climate_data.inputs import ClimateInput, MemberTemperature
from scenarios.format import dotted_keys
from scenarios.format.named_files import is_file_name, renamed
from scenarios.format.service_record import check_history, check_inspections
from scenarios.format.study_tables import Solve, is_inventory, studied_keys, tidy_sweep
from scenarios.format.validation import is_unfinished, refusal, validate
from simulate.bond.inputs import Bond
from simulate.fatigue.detail import Detail
from simulate.inputs import InputModel, suggestion
from simulate.life.hand_method import Superposition
from simulate.life.past import History
from simulate.members.axial import AxialMember
from simulate.members.cracked_plate import CrackedPlateMember
from simulate.members.girder import GirderMember
from simulate.members.laminate import LaminateMember
from simulate.members.plain import PlainMember
from simulate.members.strut import StrutMember
from simulate.monte_carlo.inspections import Inspection, InspectionPlan
from simulate.monte_carlo.settings import MonteCarlo
from simulate.sampling.distributions import AnyDistribution
from simulate.traffic.loads import AnyLoad

FORMAT = 1
_LEAST_SERVICE_YEARS = 100

AnyMember = Annotated[
    AxialMember | LaminateMember | GirderMember | StrutMember | CrackedPlateMember | PlainMember,
    Field(discriminator="type"),
]


class Scenario(InputModel):
    """One member at one site, and the analyses wanted of it."""

    format: int = Field(FORMAT, ge=1, description="Version of the scenario format")
    title: str | None = Field(None, max_length=500, description="Heading of the report; left out, the file's name")
    climate: ClimateInput | None = Field(None, description="Where the air temperature comes from")
    member_temperature: MemberTemperature | None = Field(None, description="How the steel follows the air")
    member: AnyMember = Field(description="The member")
    detail: Detail = Field(Detail(), description="The fatigue detail")
    bond: Bond = Field(Bond(), description="What the joint at the plate's ends can carry")
    loads: tuple[AnyLoad, ...] = Field((), max_length=50, description="Traffic")
    history: History | None = Field(None, description="The years of service so far")
    inspections: tuple[Inspection, ...] = Field((), max_length=100, description="Inspections that found nothing")
    inspection_plan: InspectionPlan | None = Field(None, description="The years in which to inspect")
    uncertainty: dict[str, AnyDistribution] = Field(
        {}, max_length=50, description="Dotted key and its distribution, drawn once for each life"
    )
    superposition: Superposition | None = Field(None, description="The hand method")
    monte_carlo: MonteCarlo | None = Field(None, description="The simulation")
    sweep: dict[str, Any] | None = Field(None, description="Dotted keys and their values, named cases, or a file")
    solve: Solve | None = Field(None, description="The search for a value that meets a target")

    # Where it came from: the name for messages, and the folder that its paths are relative to
    _source: str = PrivateAttr("scenario")
    _folder: Path = PrivateAttr(Path())
    # The tables of an inventory that only its rows complete. The fields above are then a stand-in.
    _unfinished: dotted_keys.Tables | None = PrivateAttr(None)

    def __init__(self, **tables: Any) -> None:
        try:
            super().__init__(**dotted_keys.plain(tables))
        except ValidationError as failure:
            raise refusal(type(self), failure) from None

    # Keeps pydantic from validating through `__init__`, which is only for those who call the class.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @model_validator(mode="before")
    @classmethod
    def _is_not_newer(cls, tables: Any) -> Any:
        version = tables.get("format") if isinstance(tables, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise ValueError(f"format {version} is from a newer thermofatigue; upgrade to open it")
        return tables

    @field_validator("loads", mode="before")
    @classmethod
    def _bare_without_plates(cls, loads: Any, info: ValidationInfo) -> Any:
        """With no plates there is only one member that a stress can be given for."""
        member = info.data.get("member")
        if member is None or member.is_repaired or not isinstance(loads, list | tuple):
            return loads
        return [{"stress_in": "bare"} | load if isinstance(load, dict) else load for load in loads]

    @field_validator("uncertainty", mode="before")
    @classmethod
    def _dotted(cls, table: Any) -> Any:
        return dict(dotted_keys.flattened(table)) if isinstance(table, dict) else table

    @field_validator("sweep")
    @classmethod
    def _tidy(cls, sweep: dict[str, Any] | None) -> dict[str, Any] | None:
        return None if sweep is None else tidy_sweep(sweep)

    @model_validator(mode="after")
    def _analyses_have_their_inputs(self) -> Self:
        location, cracked = self.detail.location, self.member.crack_path() is not None
        if location is not None and location not in self.member.locations:
            raise ValueError(
                f'detail.location: "{location}" is not on this member; {suggestion(location, self.member.locations)}'
            )
        wants_life = self.superposition or self.monte_carlo
        if self.climate is None and self.member.is_repaired and (self.member_temperature or wants_life):
            raise ValueError('climate: missing; add a [climate] table, for instance with site = "tokyo"')
        if wants_life and self.detail.curve is None and not cracked:
            raise ValueError('detail.curve: missing; add [detail] with an S-N curve, such as curve = "JSSC:G"')
        if wants_life and not (self.member.is_repaired or self.loads or self.superposition):
            raise ValueError("loads: missing; steel alone takes no thermal stress, so add [[loads]]")
        ranges_only = self.member.is_repaired and self.climate is not None and self.climate.ranges_c is not None
        if self.monte_carlo and ranges_only:
            raise ValueError("monte_carlo: needs weather in time; give [climate] a file or site in place of ranges_c")
        if self.uncertainty and self.monte_carlo is None:
            raise ValueError("uncertainty: only a simulation can use it; add [monte_carlo] or remove it")
        if hand := self.superposition:
            if cracked:
                raise ValueError("superposition: is for S-N curves, not for a crack; use [monte_carlo]")
            if hand.counting and ranges_only:
                raise ValueError("superposition.counting: ranges_c is counted already; remove counting")
            if not self.loads and None in (hand.peak_stress_range_mpa, hand.base_life_years):
                raise ValueError("superposition: give peak_stress_range_mpa and base_life_years, or add [[loads]]")
        return self

    @model_validator(mode="after")
    def _past_fits(self) -> Self:
        if self.history:
            check_history(self.history, self.member, self.detail, bool(self.loads))
            if self.superposition and self.superposition.base_life_years:
                raise ValueError("superposition.base_life_years: a [history] cannot shorten a given life; remove one")
        if self.inspections or self.inspection_plan:
            inspected = self.inspections, self.inspection_plan, self.history
            check_inspections(*inspected, self.member, self.detail, self.monte_carlo, bool(self.uncertainty))
        return self

    @model_validator(mode="after")
    def _studies_have_an_effect(self) -> Self:
        if self.solve:
            self.solve.check_has(self.sweep, simulation=bool(self.monte_carlo), hand_method=bool(self.superposition))
        for key in sorted(studied_keys(self.sweep, self.solve) & self.uncertainty.keys()):
            raise ValueError(
                f"{key} is both studied and drawn from [uncertainty], which would replace each value; "
                f"study uncertainty.{key}.mean, or remove one"
            )
        return self

    @property
    def service_years(self) -> int:
        """The design checks allow for this many years of warming and growth, however few are simulated."""
        return max(self.monte_carlo.years if self.monte_carlo else 0, _LEAST_SERVICE_YEARS)

    @classmethod
    def from_tables(cls, tables: dotted_keys.Tables, source: str, folder: Path) -> "Scenario":
        if is_inventory(tables.get("sweep")) and is_unfinished(cls, tables):
            stand_in = {key: tables[key] for key in ("format", "title", "sweep", "solve") if key in tables}
            scenario = validate(cls, stand_in | {"member": {"type": "plain"}})
            scenario._unfinished = tables
        else:
            scenario = validate(cls, tables)
        scenario._source, scenario._folder = source, folder
        return scenario

    def with_values(self, values: Mapping[str, Any]) -> "Scenario":
        """A copy with dotted keys changed, checked as a file would be."""
        return self.from_tables(dotted_keys.with_values(as_written(self), values), self._source, self._folder)


def as_written(scenario: Scenario) -> dotted_keys.Tables:
    return scenario._unfinished or scenario.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def single_run(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"sweep": None, "solve": None})


def resolved(scenario: Scenario) -> dotted_keys.Tables:
    """With every default filled in."""
    return scenario.model_dump(mode="json", exclude_none=True)


def with_full_paths(value: Any, folder: Path, key: str = "") -> Any:
    """So that the scenario still runs from the folder of its results."""

    def in_full(at: str, name: str) -> str:
        return (folder / name).resolve().as_posix() if is_file_name(at, name, folder) else name

    return renamed(value, in_full, key)
