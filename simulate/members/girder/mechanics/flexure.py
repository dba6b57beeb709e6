"""Moment against curvature (Schnerch and others, section 3.2). Curvature is per mm."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import scipy  # which loads `optimize` on first use

from simulate.assessment.sections import Section
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.members.girder.inputs import NMM_PER_KNM, Girder
from simulate.members.girder.mechanics.elastic import (
    Strip,
    deck_strip,
    is_compact,
    plate_strip,
    steel_section,
    steel_strips,
    steel_top_mm,
)
from simulate.members.girder.mechanics.fibres import Part, balanced_plane

# About the least elongation of a structural steel. It ends a curve that nothing else ends.
STEEL_STRAIN_LIMIT = 0.15
_CURVATURE_STEP = 1.3

FailureMode = Literal["steel", "concrete", "cfrp"]


class StrainPlane(NamedTuple):
    """A plane of strain that is in equilibrium. Its curvature is in 1/mm."""

    curvature: float
    underside_strain: float
    moment_knm: float

    def strain(self, height_mm: float) -> float:
        return self.underside_strain - self.curvature * height_mm


UNSTRAINED = StrainPlane(0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Capacity:
    """The landmarks of a curve of moment against curvature. A flange that does not yield before failure has None."""

    tension_yield: StrainPlane | None
    compression_yield: StrainPlane | None
    ultimate: StrainPlane  # the highest moment up to failure
    failure: StrainPlane
    failure_mode: FailureMode  # the material that reaches its limit of strain

    @property
    def elastic_limit_knm(self) -> float:
        """The moment at which either flange first yields, or the section fails without yielding."""
        states = (self.tension_yield, self.compression_yield, self.ultimate)
        return min(state.moment_knm for state in states if state is not None)


def _part(strip: Strip, modulus_mpa: float, strength_mpa: float, free_at: StrainPlane) -> Part:
    """Return a strip as a part of a section, which has no stress under the plane of strain `free_at`."""
    area_mm2 = strip.width_mm * strip.height_mm
    shape = (area_mm2, strip.height_mm, strip.bottom_mm)
    return Part(*shape, modulus_mpa, strength_mpa, free_at.curvature, free_at.underside_strain)


def _deck_parts(girder: Girder, cast_at: StrainPlane) -> list[Part]:
    """Return the slab and each layer of its bars, or nothing for a girder with no deck.

    `cast_at` is the steel's plane of strain when the deck set. The deck has no stress under that plane.
    """
    deck = girder.deck
    if deck is None:
        return []
    slab = deck_strip(girder)
    parts = [_part(slab, deck.elastic_modulus_mpa, deck.strength_mpa, cast_at)._replace(is_concrete=True)]
    for bars in deck.bars:
        level = Strip(0.0, 0.0, slab.top_mm - bars.depth_mm)
        parts.append(_part(level, bars.modulus_mpa, bars.yield_mpa, cast_at)._replace(area_mm2=bars.area_mm2))
    return parts


class FibreSection:
    """The bare section, or one with a plate bonded in the state `bonded_at` and stretched by the strain `mismatch`."""

    def __init__(
        self,
        girder: Girder,
        plate_mm: float = 0.0,
        bonded_at: StrainPlane = UNSTRAINED,
        mismatch: float = 0.0,
    ) -> None:
        self._girder = girder
        self._yield_strain = girder.steel.yield_mpa / girder.steel.modulus_mpa
        self._steel_top_mm = steel_top_mm(girder)

        # The deck has no stress at the strain that the steel had when it set.
        steel_alone = steel_section(girder)
        alone_knm = girder.steel_alone_moment_knm
        cast_curvature = alone_knm * NMM_PER_KNM / steel_alone.rigidity_nmm2
        self._cast_at = StrainPlane(cast_curvature, cast_curvature * steel_alone.centroid_y_mm, alone_knm)
        self._top_mm = self._steel_top_mm if girder.deck is None else deck_strip(girder).top_mm

        self._plate = plate_strip(girder, plate_mm).section(girder.plate.modulus_mpa) if plate_mm else None
        self._rupture_strain = girder.plate.design_strain if plate_mm else 0.0
        self._bonded_at = bonded_at
        self._mismatch = mismatch
        # A scale for the searches, and not the curvature at first yield
        self.yield_curvature = self._yield_strain / self._top_mm

        steel = girder.steel
        parts = [_part(strip, steel.modulus_mpa, steel.yield_mpa, UNSTRAINED) for strip in steel_strips(girder)]
        parts += _deck_parts(girder, self._cast_at)
        if plate_mm:
            unstretched_at = bonded_at._replace(underside_strain=bonded_at.underside_strain - mismatch)
            parts.append(_part(plate_strip(girder, plate_mm), girder.plate.modulus_mpa, math.inf, unstretched_at))
        self._parts = np.array(parts, float)
        lowest_mm = 0.0 if self._plate is None else self._plate.centroid_y_mm
        self._depth_mm = self._top_mm - lowest_mm
        self._locked_in_strain = abs(mismatch) + abs(bonded_at.strain(lowest_mm)) + cast_curvature * self._top_mm

    def _plate_strain(self, state: StrainPlane, plate: Section) -> float:
        """Return the strain at the plate's centre: what the section has gained since bonding, and the mismatch."""
        height_mm = plate.centroid_y_mm
        return state.strain(height_mm) - self._bonded_at.strain(height_mm) + self._mismatch

    def at_curvature(self, curvature: float) -> StrainPlane:
        """Return the plane of strain that has this curvature and no axial force."""
        # At an underside strain of plus or minus this reach every fibre, the plate's too, is strained the same way.
        reach = abs(curvature) * self._depth_mm + self._yield_strain + self._locked_in_strain
        underside_strain, moment_nmm = balanced_plane(self._parts, float(curvature), reach)
        return StrainPlane(curvature, underside_strain, moment_nmm / NMM_PER_KNM)

    def _utilisations(self, state: StrainPlane) -> dict[FailureMode, float]:
        """Return each material's strain over the strain at which it fails."""
        steel_strain = max(abs(state.strain(0.0)), abs(state.strain(self._steel_top_mm)))
        utilisations: dict[FailureMode, float] = {"steel": steel_strain / STEEL_STRAIN_LIMIT}
        if self._girder.deck is not None:
            shortening = self._cast_at.strain(self._top_mm) - state.strain(self._top_mm)
            utilisations["concrete"] = shortening / self._girder.deck.crushing_strain
        if self._plate is not None:
            utilisations["cfrp"] = self._plate_strain(state, self._plate) / self._rupture_strain
        return utilisations

    def _crossing(self, excess: Callable[[StrainPlane], float], path: list[StrainPlane]) -> StrainPlane | None:
        """Return the first state along `path` at which `excess` reaches zero, or None if it never does."""
        if excess(path[0]) >= 0:
            return path[0]
        for before, after in pairwise(path):
            if excess(after) >= 0:
                curvature = scipy.optimize.brentq(
                    lambda trial: excess(self.at_curvature(trial)),
                    before.curvature,
                    after.curvature,
                    xtol=1e-8 * self.yield_curvature,
                )
                return self.at_curvature(curvature)
        return None

    def unloaded(self) -> StrainPlane:
        """Return the state under no moment, which a plate's locked-in strain keeps from being straight."""

        def moment_knm(curvature: float) -> float:
            return self.at_curvature(curvature).moment_knm

        reach = self.yield_curvature
        while moment_knm(-reach) > 0 or moment_knm(reach) < 0:
            reach *= 2
        return self.at_curvature(scipy.optimize.brentq(moment_knm, -reach, reach, xtol=1e-8 * reach))

    @cached_property
    def _path_to_failure(self) -> list[StrainPlane]:
        """States of rising curvature, from the unloaded one to that in which a material fails."""

        def excess(state: StrainPlane) -> float:
            return max(self._utilisations(state).values()) - 1

        path = [self.unloaded()]
        added_curvature = self.yield_curvature / 2
        while excess(path[-1]) < 0:
            path.append(self.at_curvature(path[0].curvature + added_curvature))
            added_curvature *= _CURVATURE_STEP
        failure = self._crossing(excess, path)
        assert failure is not None
        return [*path[:-1], failure]

    def at_moment(self, moment_knm: float) -> StrainPlane | None:
        """Return the first state that carries the moment, or None if the section fails before."""
        return self._crossing(lambda state: state.moment_knm - moment_knm, self._path_to_failure)

    def _ultimate(self) -> StrainPlane:
        """Return the state of highest moment. Softening concrete can put it before failure."""
        path = self._path_to_failure
        highest = max(range(len(path)), key=lambda index: path[index].moment_knm)
        before = path[max(highest - 1, 0)].curvature
        after = path[min(highest + 1, len(path) - 1)].curvature
        if self._girder.deck is None or before >= after:
            return path[highest]
        search = scipy.optimize.minimize_scalar(
            lambda curvature: -self.at_curvature(curvature).moment_knm,
            bounds=(before, after),
            method="bounded",
            options={"xatol": 0.01 * (after - before)},
        )
        refined = self.at_curvature(float(search.x))
        return max(path[highest], refined, key=lambda state: state.moment_knm)

    def capacity(self) -> Capacity:
        """Return the states in which each flange yields, the moment is highest and the section fails.

        A section that is not compact is taken to fail when it first yields.
        """

        def past_tension_yield(state: StrainPlane) -> float:
            return state.strain(0.0) - self._yield_strain

        def past_compression_yield(state: StrainPlane) -> float:
            return -state.strain(self._steel_top_mm) - self._yield_strain

        path = self._path_to_failure
        tension_yield = self._crossing(past_tension_yield, path)
        compression_yield = self._crossing(past_compression_yield, path)
        yields = [state for state in (tension_yield, compression_yield) if state is not None]
        if yields and not is_compact(self._girder):
            first_yield = min(yields, key=lambda state: state.moment_knm)
            return Capacity(tension_yield, compression_yield, first_yield, first_yield, "steel")
        at_failure = self._utilisations(path[-1])
        return Capacity(
            tension_yield=tension_yield,
            compression_yield=compression_yield,
            ultimate=self._ultimate(),
            failure=path[-1],
            failure_mode=max(at_failure, key=lambda material: at_failure[material]),
        )


def state_at_bonding(girder: Girder) -> StrainPlane:
    """Return the bare section's state under the moment that it carries while the adhesive cures."""
    state = FibreSection(girder).at_moment(girder.bonding_moment_knm)
    if state is None:
        cause = Message(
            "girder.fails-at-bonding",
            "the bare girder fails under the {moment_knm:g} kN m it carries at bonding; check dead_moment_knm, or "
            "prop it and give moment_at_bonding_knm",
            moment_knm=girder.bonding_moment_knm,
        )
        raise InputError(cause, key="member")
    return state
