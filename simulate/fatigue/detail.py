"""The fatigue detail as the user describes it, and the S-N curve that follows."""

from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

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
from simulate.inputs import InputModel, suggestion
from simulate.results.life import DetailResult
from simulate.sampling.distributions import Varying, table_or_value, typically_within

Rule = Literal["code", "modified-miner", "haibach", "miner"]
_CORRECTIONS = {"none": curves.NO_CORRECTION, "JSSC": curves.JSSC_CORRECTION, "EN1993": curves.EN_CORRECTION}
_OWN = Standard("The user's own curve", "")


def _known_curve(name: str) -> str:
    by_folded = {known.casefold(): known for known in CODE_CURVES}
    if name.casefold() not in by_folded:
        families = sorted({known.split(":")[0] for known in CODE_CURVES})
        close = suggestion(name, CODE_CURVES)
        remedy = close if close.endswith("?") else f'write it like "JSSC:G", from {", ".join(families)}'
        raise ValueError(f'unknown curve "{name}"; {remedy}')
    return by_folded[name.casefold()]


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
        if self.name is None and self.strength_mpa is None:
            raise ValueError("give strength_mpa, or the name of a curve to start from")
        if self.knee_cycles is not None and self.constant_amplitude_limit_mpa is not None:
            raise ValueError("give constant_amplitude_limit_mpa or knee_cycles, not both")
        values = self.values()
        limit_mpa = values.constant_amplitude_limit_mpa
        if self.second_slope is not None and not limit_mpa:
            raise ValueError("second_slope needs a knee; give knee_cycles or constant_amplitude_limit_mpa")
        if values.cut_off_mpa > (limit_mpa or values.strength_mpa):
            raise ValueError("cut_off_mpa lies above the constant-amplitude limit or the strength; lower it")
        return self

    def values(self) -> CodeCurve:
        """A named curve's limits move with `strength_mpa`, unless they are given too."""
        if self.name is None:
            assert self.strength_mpa
            base = CodeCurve(_OWN, self.strength_mpa, self.slope or 3, 0, self.slope or 3, 0, 0)
        else:
            base = CODE_CURVES[self.name]
        strength_mpa, slope = self.strength_mpa or base.strength_mpa, self.slope or base.slope
        shift = strength_mpa / base.strength_mpa
        limit_mpa = self.constant_amplitude_limit_mpa
        if self.knee_cycles is not None:
            limit_mpa = range_at_mpa(strength_mpa, slope, self.knee_cycles)
        return replace(
            base,
            strength_mpa=strength_mpa,
            slope=slope,
            constant_amplitude_limit_mpa=shift * base.constant_amplitude_limit_mpa if limit_mpa is None else limit_mpa,
            second_slope=self.second_slope or (slope if base.second_slope == base.slope else base.second_slope),
            cut_off_mpa=shift * base.cut_off_mpa if self.cut_off_mpa is None else self.cut_off_mpa,
        )


def thickness_factor(thickness_mm: float, exponent: float) -> float:
    """Loss of strength in plates over 25 mm, (25 / t)^k (JSSC; EN 1993-1-9, Table 8.3; IIW; DNV-RP-C203)."""
    return min(REFERENCE_THICKNESS_MM / thickness_mm, 1.0) ** exponent


class Detail(InputModel):
    """The fatigue detail."""

    curve: (
        Annotated[
            Annotated[CurveName, Tag("<value>")] | Annotated[OwnCurve, Tag("<table>")], Discriminator(table_or_value)
        ]
        | None
    ) = Field(None, description='S-N curve: a name such as "JSSC:G" or "EN1993:71", or a table')
    rule: Rule = Field("code", description="What ranges below the constant-amplitude limit do")
    location: str | None = Field(None, description="Where on the member the detail is")
    scatter_log10: float = Field(
        0, ge=0, le=0.6, description="Deviation of log10 of life; the mean curve lies two above the design curve"
    )
    miner_limit: Annotated[Varying, typically_within(0.01, 10)] = Field(
        1.0, description="Damage at failure: a number or a distribution"
    )
    prior_damage: float = Field(
        0, ge=0, le=10, description="Damage done so far, on the design curve; a [history] adds to it"
    )
    partial_factor: float = Field(1, ge=0.5, le=3, description="Divides the strength and its limits")
    thickness_mm: float | None = Field(None, ge=1, le=500, description="Plate thickness, for the size effect")
    thickness_exponent: float | None = Field(
        None, ge=0, le=0.5, description="k in (25 / thickness)^k; left out, the standard's"
    )
    mean_stress: Literal["none", "JSSC", "EN1993"] = Field("none", description="Credit for stress in compression")
    accessible: bool = Field(False, description="Whether the detail can be inspected from now on")

    @model_validator(mode="after")
    def _nothing_idle(self) -> Self:
        if self.thickness_exponent is not None and self.thickness_mm is None:
            raise ValueError("thickness_exponent needs thickness_mm")
        has_limit = self.curve is None or self.code_curve.constant_amplitude_limit_mpa
        if self.rule in ("haibach", "miner") and not has_limit:
            raise ValueError(f'rule "{self.rule}" needs a fatigue limit; give curve.knee_cycles')
        return self

    @property
    def code_curve(self) -> CodeCurve:
        assert self.curve is not None
        return CODE_CURVES[self.curve] if isinstance(self.curve, str) else self.curve.values()

    @property
    def size_exponent(self) -> float:
        return self.code_curve.thickness_exponent if self.thickness_exponent is None else self.thickness_exponent

    @property
    def _strength_factor(self) -> float:
        thickness_mm = self.thickness_mm or REFERENCE_THICKNESS_MM
        return thickness_factor(thickness_mm, self.size_exponent) / self.partial_factor

    def design_curve(self) -> Curve:
        """The curve under this detail's rule and corrections."""
        values, factor = self.code_curve, self._strength_factor
        limit_mpa = factor * values.constant_amplitude_limit_mpa
        second_slope, cut_off_mpa, whole_life_limit_mpa = {
            "code": (values.second_slope, factor * values.cut_off_mpa, limit_mpa),
            "modified-miner": (values.slope, 0, 0),
            "haibach": (2 * values.slope - 1, 0, 0),
            "miner": (values.slope, limit_mpa, 0),
        }[self.rule]
        return Curve(
            strength_mpa=factor * values.strength_mpa,
            slope=float(values.slope),
            knee_mpa=0.0 if second_slope == values.slope else limit_mpa,
            second_slope=float(second_slope),
            cut_off_mpa=float(cut_off_mpa),
            whole_life_limit_mpa=float(whole_life_limit_mpa),
            mean_stress=_CORRECTIONS[self.mean_stress],
        )

    def assumptions(self) -> list[str]:
        notes = [self.code_curve.standard.caveat]
        if self.thickness_mm is None:
            notes.append("No size effect is applied. For a plate over 25 mm give detail.thickness_mm.")
        elif self.thickness_exponent is None:
            notes.append(
                f"The size effect uses the exponent {self.size_exponent:g}, which was not checked against the "
                "standard and does not hold for every joint. detail.thickness_exponent overrides it."
            )
        if self.mean_stress != "none":
            notes.append(
                f"The {self.mean_stress} mean-stress correction is recalled and was not checked against the standard."
            )
        return [note for note in notes if note]

    def describe(self, damage: float | None) -> DetailResult:
        curve = self.design_curve()
        last_mpa = curve.cut_off_mpa * (1 + 1e-6) or range_at_mpa(curve.strength_mpa, curve.slope, 1e10)
        corners_mpa = [curve.strength_mpa * (REFERENCE_CYCLES / 1e4) ** (1 / curve.slope), last_mpa]
        if curve.knee_mpa > last_mpa:
            corners_mpa.insert(1, curve.knee_mpa)
        cycles = curve.cycles_to_failure(corners_mpa)
        if curve.cut_off_mpa:
            corners_mpa, cycles = [*corners_mpa, last_mpa], np.append(cycles, max(1e10, cycles[-1]))
        own_name = f"{self.curve.name}, adjusted" if isinstance(self.curve, OwnCurve) and self.curve.name else "own"
        return DetailResult(
            curve=self.curve if isinstance(self.curve, str) else own_name,
            rule=self.rule,
            source=self.code_curve.standard.source,
            constant_amplitude_limit_mpa=self._strength_factor * self.code_curve.constant_amplitude_limit_mpa or None,
            cut_off_mpa=curve.cut_off_mpa or None,
            equivalent_range_mpa=None if damage is None else curves.damage_equivalent_range_mpa(curve, damage),
            line=pd.DataFrame({"cycles": cycles, "range_mpa": corners_mpa}),
        )
