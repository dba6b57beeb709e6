"""Influence lines: stress at the detail for one kilonewton at each place along the road."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError, InputModel, IntArray
from simulate.traffic.measured.units import Column, LengthUnit, SteelModulus, Unit

# Straight pieces for each span of a continuous beam; the line is then within 0.2 % of its peak.
_PIECES_PER_SPAN = 24
MAX_POINTS = 2000
# A line that ends off zero, as for shear, falls to zero over this length.
_END_RAMP_M = 1e-3
_N_PER_KN = 1000
_FILE_KEYS = ("position_column", "stress_column", "position_unit", "length_m", "unit", "modulus_mpa", "load_kn")


class InfluenceLine(InputModel):
    """The bending moment in a simple or continuous beam, or the user's own table of stress, moment or force."""

    spans_m: tuple[Annotated[float, Field(ge=0.5, le=500)], ...] | None = Field(
        None, min_length=1, max_length=20, description="One span, or those of a continuous beam of one section"
    )
    position_m: float | None = Field(
        None, gt=0, description="Position of the detail, from the first support; left out, the middle of the first span"
    )
    section_modulus_mm3: float | None = Field(
        None,
        ge=-1e12,
        le=1e12,
        description="At the detail; negative for a fibre that sagging compresses; left out, that of a girder member. "
        "With a file, it says that the file holds moments",
    )
    points: tuple[tuple[float, float], ...] | None = Field(
        None, min_length=2, description="Pairs of position in m and stress in MPa for 1 kN"
    )
    moments: tuple[tuple[float, float], ...] | None = Field(
        None, min_length=2, description="Pairs of position in m and sagging moment in kN m for 1 kN"
    )
    forces: tuple[tuple[float, float], ...] | None = Field(
        None, min_length=2, description="Pairs of position in m and axial force in kN for 1 kN; tension is positive"
    )
    area_mm2: float | None = Field(
        None, ge=10, le=1e7, description="Area of the member at the detail, less any holes; it turns forces into stress"
    )
    file: str | None = Field(None, description="Table of position, and of stress or moment")
    position_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    stress_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    position_unit: LengthUnit | None = Field(
        None, description="Unit of the file's positions; left out, that of the heading, or else m"
    )
    length_m: float | None = Field(None, gt=0, le=5000, description="L, where the file gives positions as x/L")
    unit: Unit | None = Field(None, description="Unit of the file's stress; left out, that of the heading, or else MPa")
    modulus_mpa: SteelModulus = None
    load_kn: float | None = Field(
        None,
        gt=0,
        le=1e5,
        description="The load that gives the file's stress; left out, that of the heading, or else 1",
    )

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        """Require exactly one way of giving the line, and refuse keys that do not go with it."""
        if sum(value is not None for value in (self.spans_m, self.points, self.moments, self.forces, self.file)) != 1:
            raise InputError(Message("influence.one-kind", "give one of spans_m, points, moments, forces or file"))
        for key in _FILE_KEYS:
            if self.file is None and getattr(self, key) is not None:
                raise InputError(Message("influence.key-without-file", "{name} describes a file; remove it", name=key))
        if self.position_unit and self.length_m:
            raise InputError(Message("influence.unit-and-length", "give position_unit or length_m, not both"))
        return self

    @model_validator(mode="after")
    def _area_goes_with_forces(self) -> Self:
        if self.forces is None and self.area_mm2 is not None:
            cause = Message("influence.area-without-forces", "serves only a table of forces; remove it")
            raise InputError(cause, key="area_mm2")
        if self.forces is not None and self.area_mm2 is None:
            cause = Message("influence.forces-need-area", "missing; it turns the forces into stress at the detail")
            raise InputError(cause, key="area_mm2")
        if self.forces is not None and self.section_modulus_mm3 is not None:
            cause = Message("influence.forces-with-modulus", "serves only moments; remove it, as forces take the area")
            raise InputError(cause, key="section_modulus_mm3")
        return self

    @model_validator(mode="after")
    def _modulus_goes_with_moments(self) -> Self:
        """Require a section modulus with moments, and refuse one that is too small or that comes with stresses."""
        if self.section_modulus_mm3 is None:
            if self.moments is not None:
                raise InputError(
                    Message(
                        "influence.moments-need-modulus", "missing; it turns the moments into stress at the detail"
                    ),
                    key="section_modulus_mm3",
                )
        elif self.points is not None:
            raise InputError(
                Message(
                    "influence.points-give-stress",
                    "points give stress itself; remove section_modulus_mm3, or write moments in place of points",
                )
            )
        elif abs(self.section_modulus_mm3) < 1e4:
            raise InputError(
                Message(
                    "influence.modulus-too-small", "give section_modulus_mm3 in mm3, at least 10,000 (1 m3 is 1e9 mm3)"
                )
            )
        return self

    @model_validator(mode="after")
    def _detail_is_on_the_beam(self) -> Self:
        """Refuse a detail's position that comes without spans, or that lies beyond their end."""
        if self.position_m is None:
            return self
        if self.spans_m is None:
            raise InputError(
                Message(
                    "influence.keys-without-spans",
                    "position_m goes with spans_m; a table is for one detail already, so remove it",
                )
            )
        if self.position_m >= sum(self.spans_m):
            raise InputError(
                Message(
                    "influence.position-off-beam",
                    "position_m must lie on the beam, which is {length_m:g} m long",
                    length_m=sum(self.spans_m),
                )
            )
        return self

    @property
    def gives_stress(self) -> bool:
        """Whether the ordinates are stress in MPa for 1 kN. Otherwise they are moments in kN m for 1 kN."""
        return self.spans_m is None and self.section_modulus_mm3 is None

    @property
    def typed_table(self) -> FloatArray:
        """The rows of position in m and ordinate that the scenario itself gives, with forces turned into MPa."""
        if self.forces is None:
            return np.array(self.points or self.moments, dtype=np.float64)
        assert self.area_mm2 is not None
        return np.array(self.forces, dtype=np.float64) * (1, _N_PER_KN / self.area_mm2)

    @property
    def place_m(self) -> tuple[float, float, float]:
        """The positions in m of the support before the detail, the detail, and the support after it."""
        assert self.spans_m is not None
        supports_m = np.cumsum([0.0, *self.spans_m])
        position_m = self.position_m or self.spans_m[0] / 2
        after = int(np.searchsorted(supports_m, position_m))
        return float(supports_m[after - 1]), position_m, float(supports_m[after])


@dataclass(frozen=True, eq=False)
class Line:
    """An influence line that is straight between its points, from zero at position zero to zero at its end."""

    positions_m: FloatArray
    ordinates: FloatArray

    @classmethod
    def from_table(cls, positions_m: FloatArray, ordinates: FloatArray, *, of_moment: bool = False) -> "Line":
        """A line from the user's table, checked, and brought to zero at both ends.

        The ordinates are stress in MPa for 1 kN, or with `of_moment` moments in kN m for 1 kN.
        """
        if not 2 <= positions_m.size <= MAX_POINTS:
            raise InputError(
                Message(
                    "influence.number-of-points",
                    "the influence line has {points} points; give 2 to {limit}",
                    points=positions_m.size,
                    limit=MAX_POINTS,
                )
            )
        too_close = np.diff(positions_m) < _END_RAMP_M / 2
        if too_close.any():
            raise InputError(
                Message(
                    "influence.positions-must-rise",
                    "the influence line's positions must rise, but point {point} does not; "
                    "write a jump as two points 1 mm apart",
                    point=too_close.argmax() + 2,
                )
            )
        if np.ptp(positions_m) > 5000:
            raise InputError(
                Message(
                    "influence.too-long",
                    "the influence line is {length_m:g} m long; give positions in metres",
                    length_m=np.ptp(positions_m),
                )
            )
        if of_moment:
            _check_moments(float(np.abs(ordinates).max()), float(np.ptp(positions_m)))
        elif not 0 < np.abs(ordinates).max() <= 100:
            raise InputError(
                Message(
                    "influence.largest-ordinate",
                    "the influence line's largest ordinate must be above 0 and at most 100 MPa for 1 kN",
                )
            )
        if ordinates[0]:
            positions_m = np.append(positions_m[0] - _END_RAMP_M, positions_m)
            ordinates = np.append(0.0, ordinates)
        if ordinates[-1]:
            positions_m = np.append(positions_m, positions_m[-1] + _END_RAMP_M)
            ordinates = np.append(ordinates, 0.0)
        return cls(positions_m - positions_m[0], np.array(ordinates, dtype=np.float64))

    @property
    def length_m(self) -> float:
        return float(self.positions_m[-1])

    def reversed(self) -> "Line":
        """The line as a vehicle meets it from the other end."""
        return Line(self.length_m - self.positions_m[::-1], self.ordinates[::-1].copy())


def _check_moments(largest_knm: float, length_m: float) -> None:
    """Refuse moments that 1 kN cannot cause: its lever arm is no longer than the line."""
    if not 0 < largest_knm <= length_m:
        raise InputError(
            Message(
                "influence.largest-moment",
                "the largest moment is {largest_knm:g} kN m, but for 1 kN it must be above 0 and at most the line's "
                "length of {length_m:g} m; give moments in kN m for a load of 1 kN",
                largest_knm=largest_knm,
                length_m=length_m,
            )
        )


def moment_line(spans_m: tuple[float, ...], position_m: float) -> Line:
    """The line of sagging moment in kN m at `position_m` for 1 kN, on a beam of one section over rigid supports."""
    lengths_m = np.array(spans_m, dtype=np.float64)
    supports_m = np.append(0.0, np.cumsum(lengths_m))
    load_positions_m = _load_positions_m(supports_m, position_m)

    def locate(x_m: FloatArray) -> tuple[IntArray, FloatArray]:
        """The span that holds each position, and the distance from that span's left support."""
        span = np.clip(np.searchsorted(supports_m, x_m, side="right") - 1, 0, lengths_m.size - 1)
        return span, x_m - supports_m[span]

    loaded_span, left_m = locate(load_positions_m)
    right_m = lengths_m[loaded_span] - left_m
    support_moments = _support_moments(lengths_m, loaded_span, left_m)

    detail_span, detail_left_m = locate(np.array(position_m))
    share = detail_left_m / lengths_m[detail_span]
    as_simple_beam = np.where(loaded_span == detail_span, np.minimum(left_m * (1 - share), right_m * share), 0.0)
    ordinates = as_simple_beam + (1 - share) * support_moments[detail_span] + share * support_moments[detail_span + 1]
    ordinates[[0, -1]] = 0.0
    return Line(load_positions_m, ordinates)


def _load_positions_m(supports_m: FloatArray, position_m: float) -> FloatArray:
    """The rising positions in m at which the line gets a point: the supports, the detail, and a grid if it curves."""
    is_continuous = supports_m.size > 2
    pieces = _PIECES_PER_SPAN if is_continuous else 1
    within_spans_m = np.linspace(supports_m[:-1], supports_m[1:], pieces, endpoint=False, axis=1)
    grid_m = np.append(within_spans_m, supports_m[-1])
    is_other_support = np.isin(grid_m, supports_m) & (grid_m != position_m)
    is_clear_of_detail = np.abs(grid_m - position_m) > _END_RAMP_M
    return np.sort(np.append(grid_m[is_other_support | is_clear_of_detail], position_m))


def _support_moments(lengths_m: FloatArray, loaded_span: IntArray, left_m: FloatArray) -> FloatArray:
    """The moments in kN m, with the axes support and load, for 1 kN at `left_m` from the start of `loaded_span`.

    They come from Clapeyron's three-moment equation:
    M[i-1] L[i] + 2 M[i] (L[i] + L[i+1]) + M[i+1] L[i+1] = -a (L^2 - a^2) / L for a load at a from the far support.
    """
    moments = np.zeros((lengths_m.size + 1, left_m.size))
    if lengths_m.size == 1:
        return moments
    span_m = lengths_m[loaded_span]
    right_m = span_m - left_m
    loads = np.arange(left_m.size)
    load_terms = np.zeros_like(moments)
    load_terms[loaded_span, loads] = -right_m * (span_m**2 - right_m**2) / span_m
    load_terms[loaded_span + 1, loads] = -left_m * (span_m**2 - left_m**2) / span_m
    coupling = np.diag(lengths_m[1:-1], 1)
    flexibility = np.diag(2 * (lengths_m[:-1] + lengths_m[1:])) + coupling + coupling.T
    moments[1:-1] = np.linalg.solve(flexibility, load_terms[1:-1])
    return moments
