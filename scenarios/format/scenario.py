"""The scenario format: the packages' own input models, composed."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr, ValidationError, ValidationInfo, field_validator, model_validator

from climate_data.inputs import ClimateInput, MemberTemperature
from scenarios.errors import ScenarioError
from scenarios.format import dotted_keys
from scenarios.format.design_table import check_design, with_bare_tie
from scenarios.format.named_files import is_file_name, renamed
from scenarios.format.nesting import refuse_deep_key, refuse_deep_tables
from scenarios.format.project import Project
from scenarios.format.questions import unanswered_keys
from scenarios.format.service_record import check_history, check_inspections
from scenarios.format.spellings import plainly_spelt
from scenarios.format.study_tables import Solve, is_inventory, studied_keys, tidy_sweep
from scenarios.format.validation import is_unfinished, refusal, validate
from simulate.bond.inputs import Bond
from simulate.design.inputs import RepairDesign
from simulate.facts.messages import Message
from simulate.facts.questions import UNANSWERED, without_keys
from simulate.fatigue.detail import Detail
from simulate.inputs import InputModel, suggestion
from simulate.life.hand_method import Superposition
from simulate.life.past import History
from simulate.members.axial import AxialMember
from simulate.members.base import BondedMember
from simulate.members.cracked_plate import CrackedPlateMember
from simulate.members.girder import GirderMember
from simulate.members.laminate import LaminateMember
from simulate.members.plain import PlainMember
from simulate.members.strut import StrutMember
from simulate.monte_carlo.inspections import Inspection, InspectionPlan
from simulate.monte_carlo.settings import MonteCarlo
from simulate.results.base import HORIZON_YEARS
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
    project: Project | None = Field(None, description="The project's number, and who signs the note")
    required_life_years: float | None = Field(
        None, gt=0, le=HORIZON_YEARS, description="Years that the member must last, from the repair or from now"
    )
    climate: ClimateInput | None = Field(None, description="Where the air temperature comes from")
    member_temperature: MemberTemperature | None = Field(None, description="How the steel follows the air")
    member: AnyMember = Field(description="The member")
    detail: Detail = Field(Detail(), description="The fatigue detail")
    bond: Bond = Field(Bond(), description="What the bond at the plate's ends can carry")
    loads: tuple[AnyLoad, ...] = Field((), max_length=50, description="Traffic")
    history: History | None = Field(None, description="The years of service so far")
    inspections: tuple[Inspection, ...] = Field((), max_length=100, description="Inspections that found nothing")
    inspection_plan: InspectionPlan | None = Field(None, description="The years in which to inspect")
    uncertainty: dict[str, AnyDistribution] = Field(
        {}, max_length=50, description="Dotted key and its distribution, drawn once for each trial"
    )
    superposition: Superposition | None = Field(None, description="The hand method")
    monte_carlo: MonteCarlo | None = Field(None, description="The simulation")
    sweep: dict[str, Any] | None = Field(None, description="Dotted keys and their values, named cases, or a file")
    design: RepairDesign | None = Field(None, description="The search for the least CFRP that passes")
    solve: Solve | None = Field(None, description="The search for a value that meets a target")

    # Where it came from: the name for messages, and the folder that its paths are relative to
    _source: str = PrivateAttr("scenario")
    _folder: Path = PrivateAttr(Path())
    # From reading the scenario's own file
    _file_warnings: tuple[Message, ...] = PrivateAttr(())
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
        """Refuse a later format by its version, and not by the first of its keys that is unknown here."""
        version = tables.get("format") if isinstance(tables, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise ScenarioError(
                Message(
                    "scenario.newer-format",
                    "format {version} is from a newer thermofatigue; upgrade to open it",
                    version=version,
                )
            )
        return tables

    @model_validator(mode="before")
    @classmethod
    def _tie_may_wait_for_its_design(cls, tables: Any) -> Any:
        return with_bare_tie(tables) if isinstance(tables, dict) else tables

    @field_validator("loads", mode="before")
    @classmethod
    def _bare_without_plates(cls, loads: Any, info: ValidationInfo) -> Any:
        """Let `stress_in` default to "bare" where there are no plates, since there is then only that member."""
        member = info.data.get("member")
        if member is None or member.is_repaired or not isinstance(loads, list | tuple):
            return loads
        return [{"stress_in": "bare"} | load if isinstance(load, dict) else load for load in loads]

    @field_validator("uncertainty", mode="before")
    @classmethod
    def _with_dotted_keys(cls, table: Any) -> Any:
        """Return [uncertainty] with one dotted key for each distribution, however its tables were nested."""
        if not isinstance(table, dict):
            return table
        refuse_deep_tables(table)
        distributions = dict(dotted_keys.flattened(table))
        for key in distributions:
            refuse_deep_key(key)
        return distributions

    @field_validator("sweep")
    @classmethod
    def _tidy(cls, sweep: dict[str, Any] | None) -> dict[str, Any] | None:
        return None if sweep is None else tidy_sweep(sweep)

    @model_validator(mode="after")
    def _tables_fit_together(self) -> Self:
        """Refuse tables that are each valid alone, but that contradict or need one another."""
        if self.design is not None:
            check_design(self, self.design)
        self._check_location()
        self._check_flaw()
        self._check_inputs_of_a_life()
        self._check_simulation()
        self._check_hand_method()
        self._check_past()
        self._check_studies()
        return self

    def _check_location(self) -> None:
        """Refuse a detail at a place that the member does not have."""
        location = self.detail.location
        if location is None or location in self.member.locations:
            return
        cause = Message(
            "scenario.unknown-location",
            '"{location}" is not on this member; {remedy}',
            location=location,
            remedy=suggestion(location, self.member.locations),
        )
        raise ScenarioError(cause, key="detail.location")

    def _check_flaw(self) -> None:
        """Refuse a flaw in the bond that is as long as the plate."""
        member = self.member
        if not self.bond.flaw_mm or not isinstance(member, BondedMember):
            return
        if member.is_repaired and member.why_bond_is_not_assessed is None:
            self.bond.require_flaw_fits(member.length_on_steel_mm)

    def _check_inputs_of_a_life(self) -> None:
        """Refuse a scenario that asks for a life or a steel temperature without the climate, curve or loads for it."""
        wants_life = self.superposition is not None or self.monte_carlo is not None
        needs_climate = self.member.takes_climate and (wants_life or self.member_temperature is not None)
        if (needs_climate or self.member.is_restrained) and self.climate is None:
            cause = Message("scenario.no-climate", 'missing; add a [climate] table, for instance with site = "tokyo"')
            raise ScenarioError(cause, key="climate")
        if not wants_life:
            return
        if self.detail.curve is None and self.member.crack_path() is None:
            cause = Message("scenario.no-curve", 'missing; add [detail] with an S-N curve, such as curve = "JSSC:G"')
            raise ScenarioError(cause, key="detail.curve")
        if not (self.member.takes_climate or self.loads or self.superposition):
            cause = Message("scenario.no-loads", "missing; steel alone takes no thermal stress, so add [[loads]]")
            raise ScenarioError(cause, key="loads")

    def _has_only_temperature_ranges(self) -> bool:
        """Return whether the thermal stress comes from a table of ranges, and not from weather in time."""
        return self.member.takes_climate and self.climate is not None and self.climate.ranges_c is not None

    def _check_simulation(self) -> None:
        """Refuse a simulation without weather, and uncertain inputs without a simulation."""
        if self.monte_carlo and self._has_only_temperature_ranges():
            cause = Message(
                "scenario.simulation-needs-weather",
                "needs weather in time; give [climate] a file or site in place of ranges_c",
            )
            raise ScenarioError(cause, key="monte_carlo")
        if self.uncertainty and self.monte_carlo is None:
            cause = Message(
                "scenario.uncertainty-needs-simulation", "only a simulation can use it; add [monte_carlo] or remove it"
            )
            raise ScenarioError(cause, key="uncertainty")

    def _check_hand_method(self) -> None:
        """Refuse a [superposition] table that does not suit the member, the climate or the loads."""
        hand_method = self.superposition
        if hand_method is None:
            return
        if self.member.crack_path() is not None:
            cause = Message("scenario.hand-method-on-crack", "is for S-N curves, not for a crack; use [monte_carlo]")
            raise ScenarioError(cause, key="superposition")
        if hand_method.counting and self._has_only_temperature_ranges():
            cause = Message("scenario.ranges-counted-already", "ranges_c is counted already; remove counting")
            raise ScenarioError(cause, key="superposition.counting")
        if not self.loads and None in (hand_method.peak_stress_range_mpa, hand_method.base_life_years):
            cause = Message(
                "scenario.hand-method-needs-loads", "give peak_stress_range_mpa and base_life_years, or add [[loads]]"
            )
            raise ScenarioError(cause, key="superposition")

    def _check_past(self) -> None:
        """Refuse years of service or inspections that the rest of the scenario cannot account for."""
        if self.history:
            has_weather = self.climate is not None and self.climate.ranges_c is None
            check_history(self.member, self.detail, has_loads=bool(self.loads), has_weather=has_weather)
            if self.superposition and self.superposition.base_life_years:
                cause = Message(
                    "scenario.history-with-given-life", "a [history] cannot shorten a given life; remove one"
                )
                raise ScenarioError(cause, key="superposition.base_life_years")
        if self.inspections or self.inspection_plan:
            check_inspections(
                self.inspections,
                self.inspection_plan,
                self.history,
                self.member,
                self.detail,
                self.monte_carlo,
                has_uncertainty=bool(self.uncertainty),
            )

    def _check_studies(self) -> None:
        """Refuse a search that lacks what its target needs, and a studied key whose values would have no effect."""
        if self.solve:
            has_life = self.counts_cycles or self.hand_settings is not None
            self.solve.check_has(self.sweep, simulation=bool(self.monte_carlo), has_life=has_life)
        studied_and_drawn = studied_keys(self.sweep, self.solve) & self.uncertainty.keys()
        if studied_and_drawn:
            raise ScenarioError(
                Message(
                    "scenario.studied-and-drawn",
                    "{key} is both studied and drawn from [uncertainty], which would replace each value; "
                    "study uncertainty.{key}.mean, or remove one",
                    key=min(studied_and_drawn),
                )
            )

    @property
    def _gives_a_life_unasked(self) -> bool:
        """Whether there are loads and a curve or crack, but no table that chooses a method for their life."""
        if self.monte_carlo is not None or self.superposition is not None:
            return False
        has_damage_law = self.detail.curve is not None or self.member.crack_path() is not None
        return bool(self.loads) and has_damage_law

    @property
    def counts_cycles(self) -> bool:
        """Whether a design life is found by counting the loads and any weather in time."""
        if self._gives_a_life_unasked:
            return not self._has_only_temperature_ranges()
        return self.monte_carlo is not None

    @property
    def hand_settings(self) -> Superposition | None:
        """The hand method's settings, or None if it is not used. Only this method can take a table of ranges."""
        if self._gives_a_life_unasked and self._has_only_temperature_ranges() and self.member.crack_path() is None:
            return Superposition()
        return self.superposition

    @property
    def service_years(self) -> int:
        """The design checks allow for this many years of warming and growth, however few are simulated."""
        simulated_years = self.monte_carlo.years if self.monte_carlo else 0
        required_years = math.ceil(self.required_life_years or 0)
        return max(simulated_years, required_years, _LEAST_SERVICE_YEARS)

    @classmethod
    def from_tables(cls, tables: dotted_keys.Tables, source: str, folder: Path) -> "Scenario":
        """Return the checked scenario. `source` names it in messages, and its paths are relative to `folder`.

        The tables of an inventory may lack what its rows give. They are then kept as they are, beside a stand-in.
        """
        refuse_deep_tables(tables)
        tables = plainly_spelt(tables)
        if UNANSWERED in tables:
            tables = cls._without_unanswered(tables)
        if is_inventory(tables.get("sweep")) and is_unfinished(cls, tables):
            stand_in = {key: tables[key] for key in ("format", "title", "sweep", "solve") if key in tables}
            scenario = validate(cls, stand_in | {"member": {"type": "plain"}})
            scenario._unfinished = tables
        else:
            scenario = validate(cls, tables)
        scenario._source = source
        scenario._folder = folder
        return scenario

    @classmethod
    def _without_unanswered(cls, stored: dotted_keys.Tables) -> dotted_keys.Tables:
        """Return the tables of a result without the defaults that stand for open questions.

        A value that has been changed since is an answer, and stays.
        """
        tables = {name: table for name, table in stored.items() if name != UNANSWERED}
        keys = stored[UNANSWERED]
        if not isinstance(keys, list | tuple) or not all(isinstance(key, str) for key in keys):
            cause = Message("scenario.unanswered-not-keys", "is written by the program, as a list of keys; remove it")
            raise ScenarioError(cause, key=UNANSWERED)
        defaults = resolved(validate(cls, without_keys(tables, keys)))
        unchanged = [key for key in keys if dotted_keys.value_at(tables, key) == dotted_keys.value_at(defaults, key)]
        return without_keys(tables, unchanged)

    def with_values(self, values: Mapping[str, Any]) -> "Scenario":
        """A copy with dotted keys changed, checked as a file would be."""
        changed_tables = dotted_keys.with_values(as_written(self), values)
        changed = self.from_tables(changed_tables, self._source, self._folder)
        changed._file_warnings = self._file_warnings
        return changed


def as_written(scenario: Scenario) -> dotted_keys.Tables:
    """Return the tables that the user gave, without defaults."""
    return scenario._unfinished or scenario.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def single_run(scenario: Scenario) -> Scenario:
    """Return the scenario without its sweep and its search."""
    return scenario.model_copy(update={"sweep": None, "solve": None})


def resolved(scenario: Scenario) -> dotted_keys.Tables:
    """Return the scenario's tables with every default filled in."""
    return scenario.model_dump(mode="json", exclude_none=True)


def as_stored(scenario: Scenario) -> dotted_keys.Tables:
    """Return the tables with every default filled in, and a list of the defaults that are open questions."""
    return resolved(scenario) | {UNANSWERED: list(unanswered_keys(scenario))}


def with_full_paths(value: Any, folder: Path, key: str = "") -> Any:
    """Return tables, or the value of `key`, with each file's path made absolute from `folder`.

    The scenario then still runs from the folder of its results.
    """

    def full_path(file_key: str, name: str) -> str:
        if not is_file_name(file_key, name, folder):
            return name
        return (folder / name).resolve().as_posix()

    return renamed(value, full_path, key)
