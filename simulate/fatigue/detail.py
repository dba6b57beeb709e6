"""The fatigue detail as the user describes it, and the S-N curve that follows."""

from dataclasses import replace
from difflib import get_close_matches
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import AfterValidator, Discriminator, Field, Tag, ValidationInfo, field_validator, model_validator

from simulate.facts.messages import Message
from simulate.fatigue import curves
from simulate.fatigue.code_tables import (
    CODE_CURVES,
    REFERENCE_CYCLES,
    REFERENCE_THICKNESS_MM,
    CodeCurve,
    Standard,
    range_at_mpa,
)
from simulate.fatigue.curves import Curve
from simulate.fatigue.detail_kinds import CLASSES, DetailKind, DetailStandard, curve_name, no_class
from simulate.inputs import InputError, InputModel, suggestion
from simulate.results.life import DetailResult
from simulate.sampling.distributions import Varying, table_or_value, typically_within

Rule = Literal["code", "modified-miner", "haibach", "miner"]
_CORRECTIONS = {"none": curves.NO_CORRECTION, "JSSC": curves.JSSC_CORRECTION, "EN1993": curves.EN_CORRECTION}
_OWN = Standard(Message("curve.source-own", "The user's own curve"), caveat=None)


def _known_curve(name: str) -> str:
    """A curve's name as the tables spell it, whatever its letter case. An unknown name is refused."""
    by_folded = {known.casefold(): known for known in CODE_CURVES}
    if name.casefold() in by_folded:
        return by_folded[name.casefold()]
    if get_close_matches(name.casefold(), by_folded):
        remedy = suggestion(name, CODE_CURVES)
    else:
        families = sorted({known.split(":")[0] for known in CODE_CURVES})
        remedy = Message("curve.name-pattern", 'write it like "JSSC:G", from {families}', families=families)
    raise InputError(Message("curve.unknown", 'unknown curve "{name}"; {remedy}', name=name, remedy=remedy))


CurveName = Annotated[str, AfterValidator(_known_curve)]


class OwnCurve(InputModel):
    """The user's own curve, or a standard's with some of its values replaced."""

    name: CurveName | None = Field(None, description="A standard's curve to start from")
    strength_mpa: float | None = Field(None, ge=5, le=1000, description="Stress range at two million cycles")
    slope: float | None = Field(None, ge=1, le=25, description="m in N S^m = constant; 3 if left out")
    constant_amplitude_limit_mpa: float | None = Field(
        None, ge=0, le=1000, description="The fatigue limit and knee; or give knee_cycles"
    )
    knee_cycles: float | None = Field(None, ge=1e5, le=1e10, description="Cycles at the fatigue limit")
    second_slope: float | None = Field(None, ge=1, le=50, description="Slope below the knee; the first if left out")
    cut_off_mpa: float | None = Field(None, ge=0, le=1000, description="Ranges up to this do no damage")

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        """Refuse keys that leave the S-N curve incomplete, or that contradict each other."""
        if self.name is None and self.strength_mpa is None:
            raise InputError(Message("curve.needs-strength", "give strength_mpa, or the name of a curve to start from"))
        if self.knee_cycles is not None and self.constant_amplitude_limit_mpa is not None:
            raise InputError(Message("curve.two-knees", "give constant_amplitude_limit_mpa or knee_cycles, not both"))
        values = self.values()
        limit_mpa = values.constant_amplitude_limit_mpa
        if self.second_slope is not None and not limit_mpa:
            raise InputError(
                Message(
                    "curve.second-slope-needs-knee",
                    "second_slope needs a knee; give knee_cycles or constant_amplitude_limit_mpa",
                )
            )
        if values.cut_off_mpa > (limit_mpa or values.strength_mpa):
            raise InputError(
                Message(
                    "curve.cut-off-too-high",
                    "cut_off_mpa lies above the constant-amplitude limit or the strength; lower it",
                )
            )
        return self

    def _base_curve(self) -> CodeCurve:
        """The named curve, or else one straight line with no limit."""
        if self.name is not None:
            return CODE_CURVES[self.name]
        assert self.strength_mpa
        slope = self.slope or 3
        return CodeCurve(
            _OWN,
            self.strength_mpa,
            slope,
            constant_amplitude_limit_mpa=0,
            second_slope=slope,
            cut_off_mpa=0,
            thickness_exponent=0,
        )

    def values(self) -> CodeCurve:
        """The curve with every value filled in. A named curve's limits move with `strength_mpa`, unless given too."""
        base = self._base_curve()
        strength_mpa = self.strength_mpa or base.strength_mpa
        slope = self.slope or base.slope
        strength_ratio = strength_mpa / base.strength_mpa
        has_one_slope = base.second_slope == base.slope
        second_slope = self.second_slope or (slope if has_one_slope else base.second_slope)
        if self.knee_cycles is not None:
            # The strength is at two million cycles, on whichever slope the curve has there.
            slope_at_strength = second_slope if self.knee_cycles < REFERENCE_CYCLES else slope
            limit_mpa = range_at_mpa(strength_mpa, slope_at_strength, self.knee_cycles)
        elif self.constant_amplitude_limit_mpa is not None:
            limit_mpa = self.constant_amplitude_limit_mpa
        else:
            limit_mpa = strength_ratio * base.constant_amplitude_limit_mpa
        return replace(
            base,
            strength_mpa=strength_mpa,
            slope=slope,
            constant_amplitude_limit_mpa=limit_mpa,
            second_slope=second_slope,
            cut_off_mpa=strength_ratio * base.cut_off_mpa if self.cut_off_mpa is None else self.cut_off_mpa,
        )


def thickness_factor(thickness_mm: float, exponent: float) -> float:
    """Loss of strength in plates over 25 mm, (25 / t)^k (JSSC; EN 1993-1-9, Table 8.3; IIW; DNV-RP-C203)."""
    return min(REFERENCE_THICKNESS_MM / thickness_mm, 1.0) ** exponent


class Detail(InputModel):
    """The fatigue detail."""

    QUESTIONED_KEYS = ("partial_factor",)

    kind: DetailKind | None = Field(None, description="What the detail is; with a standard, its class follows")
    standard: DetailStandard | None = Field(None, description="The standard whose class for that kind is used")
    curve: (
        Annotated[
            Annotated[CurveName, Tag("<value>")] | Annotated[OwnCurve, Tag("<table>")], Discriminator(table_or_value)
        ]
        | None
    ) = Field(
        None,
        validate_default=True,
        description='S-N curve: a name such as "JSSC:G" or "EN1993:71", or a table; left out, the class of the kind',
    )
    rule: Rule = Field("code", description="What ranges below the constant-amplitude limit do")
    location: str | None = Field(None, description="Where on the member the detail is")
    scatter_log10: float = Field(
        0,
        ge=0,
        le=0.6,
        description="Standard deviation of log10 of life; the mean curve lies two deviations above the design curve",
    )
    miner_limit: Annotated[Varying, typically_within(0.01, 10)] = Field(
        1.0, description="Damage at failure: a number or a distribution"
    )
    prior_damage: float = Field(
        0, ge=0, le=10, description="Damage done so far, on the design curve; a [history] adds to it"
    )
    new_steel: bool | None = Field(None, description="Whether the steel has carried no traffic so far")
    partial_factor: float = Field(1, ge=0.5, le=3, description="Divides the strength and its limits")
    thickness_mm: float | None = Field(None, ge=1, le=500, description="Plate thickness, for the size effect")
    thickness_exponent: float | None = Field(
        None, ge=0, le=0.5, description="k in (25 / thickness)^k; left out, the standard's"
    )
    mean_stress: Literal["none", "JSSC", "EN1993"] = Field("none", description="Credit for stress in compression")
    stress_relieved: bool | None = Field(
        None, description="Whether the detail has no weld, or is stress-relieved; if not, EN 1993 gives no credit"
    )
    accessible: bool = Field(False, description="Whether the detail can be inspected from now on")

    @field_validator("curve")
    @classmethod
    def _class_of_the_kind(cls, curve: str | OwnCurve | None, info: ValidationInfo) -> str | OwnCurve | None:
        """The curve as given, or else the standard's class for the kind of detail."""
        kind = info.data.get("kind")
        standard = info.data.get("standard")
        if curve is None and kind and standard and standard in CLASSES[kind]:
            return curve_name(kind, standard)
        return curve

    @model_validator(mode="after")
    def _kind_has_a_class(self) -> Self:
        """Refuse a kind of detail that gets no curve, and a standard with no kind."""
        if self.kind is not None and self.standard is not None and self.curve is None:
            raise InputError(no_class(self.kind, self.standard), key="standard")
        if self.kind is not None and self.curve is None:
            cause = Message("detail.kind-needs-standard", 'missing; give "JSSC", "EN1993" or "AASHTO", for the class')
            raise InputError(cause, key="standard")
        if self.standard is not None and self.kind is None:
            cause = Message("detail.standard-needs-kind", "missing; say which detail it is, or remove standard")
            raise InputError(cause, key="kind")
        return self

    @model_validator(mode="after")
    def _nothing_idle(self) -> Self:
        """Refuse a thickness exponent without a thickness, and a rule that needs a fatigue limit without one."""
        if self.thickness_exponent is not None and self.thickness_mm is None:
            raise InputError(Message("detail.exponent-needs-thickness", "thickness_exponent needs thickness_mm"))
        has_limit = self.curve is None or self.code_curve.constant_amplitude_limit_mpa
        if self.rule in ("haibach", "miner") and not has_limit:
            raise InputError(
                Message(
                    "detail.rule-needs-limit",
                    'rule "{rule}" needs a fatigue limit; give curve.knee_cycles',
                    rule=self.rule,
                )
            )
        return self

    @property
    def code_curve(self) -> CodeCurve:
        """The curve's values before any factor or rule is applied."""
        assert self.curve is not None
        return CODE_CURVES[self.curve] if isinstance(self.curve, str) else self.curve.values()

    @property
    def standard_key(self) -> str | None:
        """The start of the curve's name, such as "EN1993", or None if the curve is not a standard's."""
        name = self.curve.name if isinstance(self.curve, OwnCurve) else self.curve
        return name.partition(":")[0] if name else None

    @property
    def credit_for_compression(self) -> str:
        """`mean_stress` as applied. A weld that is not stress-relieved gets no credit under EN 1993-1-9, 7.2.1."""
        if self.mean_stress == "EN1993" and self.stress_relieved is False:
            return "none"
        return self.mean_stress

    @property
    def size_exponent(self) -> float:
        """The exponent of the size effect: the user's, or else the standard's."""
        return self.code_curve.thickness_exponent if self.thickness_exponent is None else self.thickness_exponent

    @property
    def _strength_factor(self) -> float:
        """The factor on every stress of the curve: the size effect over the partial factor."""
        thickness_mm = self.thickness_mm or REFERENCE_THICKNESS_MM
        return thickness_factor(thickness_mm, self.size_exponent) / self.partial_factor

    def design_curve(self) -> Curve:
        """The curve under this detail's rule and corrections."""
        values = self.code_curve
        factor = self._strength_factor
        limit_mpa = factor * values.constant_amplitude_limit_mpa
        # Modified Miner, from which each other rule departs
        second_slope = values.slope
        cut_off_mpa = 0.0
        whole_life_limit_mpa = 0.0
        if self.rule == "code":
            second_slope = values.second_slope
            cut_off_mpa = factor * values.cut_off_mpa
            whole_life_limit_mpa = limit_mpa
        elif self.rule == "haibach":
            second_slope = 2 * values.slope - 1
        elif self.rule == "miner":
            cut_off_mpa = limit_mpa
        return Curve(
            strength_mpa=factor * values.first_slope_strength_mpa,
            slope=float(values.slope),
            knee_mpa=0.0 if second_slope == values.slope else limit_mpa,
            second_slope=float(second_slope),
            cut_off_mpa=float(cut_off_mpa),
            whole_life_limit_mpa=float(whole_life_limit_mpa),
            mean_stress=_CORRECTIONS[self.credit_for_compression],
        )

    def assumptions(self) -> list[Message]:
        """What the report must say about this curve. The caveat on the standard's values, if any, comes first."""
        assumptions = []
        caveat = self.code_curve.standard.caveat
        if caveat is not None:
            assumptions.append(caveat)
        if self.thickness_mm is None:
            assumptions.append(
                Message(
                    "detail.no-size-effect",
                    "No size effect is applied. For a plate over 25 mm give detail.thickness_mm.",
                )
            )
        elif self.thickness_exponent is None:
            assumptions.append(
                Message(
                    "detail.size-exponent-unchecked",
                    "The size effect uses the exponent {exponent:g}, which was not checked against the "
                    "standard and does not hold for every joint. detail.thickness_exponent overrides it.",
                    exponent=self.size_exponent,
                )
            )
        if self.credit_for_compression != self.mean_stress:
            assumptions.append(
                Message("detail.as-welded", "The detail is not stress-relieved, so compression earns no credit.")
            )
        elif self.mean_stress != "none":
            assumptions.append(
                Message(
                    "detail.mean-stress-unchecked",
                    "The {standard} mean-stress correction is recalled and was not checked against the standard.",
                    standard=self.mean_stress,
                )
            )
        return assumptions

    @property
    def _curve_name(self) -> str:
        """The standard's name of the curve, or a message for a curve that the user changed or made."""
        if isinstance(self.curve, str):
            return self.curve
        if self.curve is not None and self.curve.name:
            return Message("curve.adjusted", "{name}, adjusted", name=self.curve.name)
        return Message("curve.own", "own")

    def describe(self, damage: float | None) -> DetailResult:
        """The curve as results hold it. With a `damage`, they include the range that does it in two million cycles."""
        curve = self.design_curve()
        limit_mpa = self._strength_factor * self.code_curve.constant_amplitude_limit_mpa
        return DetailResult(
            curve=self._curve_name,
            rule=self.rule,
            source=self.code_curve.standard.source,
            constant_amplitude_limit_mpa=limit_mpa or None,
            cut_off_mpa=curve.cut_off_mpa or None,
            equivalent_range_mpa=None if damage is None else curves.damage_equivalent_range_mpa(curve, damage),
            line=_corners(curve),
        )


def _corners(curve: Curve) -> pd.DataFrame:
    """The corners of a curve on logarithmic axes, from 1e4 to about 1e10 cycles. Columns: cycles, range_mpa."""
    first_mpa = range_at_mpa(curve.strength_mpa, curve.slope, 1e4)
    if curve.cut_off_mpa:
        # Just above the cut-off, where the endurance is still finite
        last_mpa = curve.cut_off_mpa * (1 + 1e-6)
    else:
        last_mpa = range_at_mpa(curve.strength_mpa, curve.slope, 1e10)
    corners_mpa = [first_mpa, last_mpa]
    if curve.knee_mpa > last_mpa:
        corners_mpa.insert(1, curve.knee_mpa)
    cycles = curve.cycles_to_failure(corners_mpa)
    if curve.cut_off_mpa:
        corners_mpa.append(last_mpa)
        cycles = np.append(cycles, max(1e10, cycles[-1]))
    return pd.DataFrame({"cycles": cycles, "range_mpa": corners_mpa})
