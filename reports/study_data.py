"""What a sweep, an inventory and a solve found."""

from typing import Any

from pydantic import JsonValue, model_validator

from simulate.facts.stored import Text
from simulate.results.base import ResultModel, Table
from simulate.results.bond import BondResult
from simulate.results.life import SteelResult, SuperpositionResult, Verdict
from simulate.results.member import Check, MemberResult
from simulate.results.monte_carlo import MonteCarloResult

SheetCell = str | bool | int | float | None


class StudySite(ResultModel):
    """The weather's name, and the structure's place, or else the station's."""

    name: Text | None
    latitude_deg: float | None
    longitude_deg: float | None


class StudyPoint(ResultModel):
    """One case of a sweep, or one member of an inventory, and what its run found."""

    # Set for a named case or a member
    name: str | None = None
    values: dict[str, JsonValue]
    site: StudySite | None = None
    verdict: Verdict | None = None
    steel: SteelResult | None = None
    bond: BondResult | None = None
    member: MemberResult
    checks: list[Check]
    warnings: list[Text]
    superposition: SuperpositionResult | None = None
    monte_carlo: MonteCarloResult | None = None
    # What the loads before the repair did, on the design curve. None without a history.
    past_damage: float | None = None
    # Of a member: the name of its whole result in the archive. Its tables are there, and empty here.
    digest: str | None = None


class KeyName(ResultModel):
    """A dotted key as a sentence would have it, such as "CFRP thickness" and "mm"."""

    words: Text
    unit: str


class InventorySheet(ResultModel):
    """The user's sheet, with a row for each point."""

    file: str
    headings: list[str]
    rows: list[list[SheetCell]]
    # As the spreadsheet numbers them
    row_numbers: list[int]


class SweepResult(ResultModel):
    """What the points have in common. Results stored by version 0.1 have none."""

    keys: dict[str, KeyName]
    # The figures that the user chose to have drawn
    show: list[str]
    sheet: InventorySheet | None = None


class SolveResult(ResultModel):
    """The search for the value of one key. The rest of the result is the run at `value`."""

    key: str
    key_words: Text | None = None
    unit: str
    # What was measured, in words, such as "median life in years"
    measure: Text
    # Of the measure and the target, such as "years"
    measure_unit: str = ""
    target: float
    reached: bool
    # The value that meets the target, or else the best one found
    value: float
    achieved: float | None
    conclusion: Text
    # value, achieved (NaN where infinite or undefined), meets_target, and in words any obstacle besides the figure
    trials: Table
    # The texts in the column obstacle. The table itself keeps only their English.
    obstacles: list[Text] = []

    @model_validator(mode="before")
    @classmethod
    def _fill_in_unit(cls, fields: Any) -> Any:
        """Version 0.2 and earlier stored the measure's unit only at the end of its English."""
        if not isinstance(fields, dict) or "measure_unit" in fields:
            return fields
        if str(fields.get("measure")).endswith("in years"):
            return fields | {"measure_unit": "years"}
        return fields
