"""Moment against curvature by fibres (Schnerch and others, section 3.2). Curvature is per mm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from simulate.inputs import FloatArray, InputError
from simulate.members.girder.elastic import Strip, deck_strip, plate_strip, steel_strips, steel_top_mm
from simulate.members.girder.inputs import NMM_PER_KNM, Girder
from simulate.members.sections import Section

# About the least elongation of a structural steel. It ends a curve that nothing else ends.
STEEL_STRAIN_LIMIT = 0.15
_FIBRES_PER_STRIP = 200
_CURVATURE_STEP = 1.3


def _clip(values: FloatArray, low: float, high: float) -> FloatArray:
    """As np.clip, without its overhead on short arrays."""
    return np.minimum(np.maximum(values, low), high)


def concrete_stress_mpa(strain: FloatArray, strength_mpa: float, modulus_mpa: float) -> FloatArray:
    """Hognestad's (1951) curve, tension positive, with no tensile strength.

    A parabola rises to the strength at 2 fc / Ec, then a line falls to 0.85 fc at a strain of 0.0038.
    """
    peak_strain = 2 * strength_mpa / modulus_mpa
    rising = _clip(-strain / peak_strain, 0, 1)
    share = rising * (2 - rising)
    if peak_strain < 0.0038:
        share -= 0.15 * _clip((-strain - peak_strain) / (0.0038 - peak_strain), 0, 1)
    return -strength_mpa * share


class State(NamedTuple):
    """A plane of strain that is in equilibrium."""

    curvature: float
    underside_strain: float
    moment_knm: float

    def strain(self, height_mm: float) -> float:
        return self.underside_strain - self.curvature * height_mm


@dataclass(frozen=True)
class _Fibres:
    heights_mm: FloatArray
    areas_mm2: FloatArray
    stress_mpa: Callable[[FloatArray], FloatArray]

    @classmethod
    def of(cls, strips: list[Strip], stress_mpa: Callable[[FloatArray], FloatArray]) -> "_Fibres":
        middles = (np.arange(_FIBRES_PER_STRIP) + 0.5) / _FIBRES_PER_STRIP
        heights = np.concatenate([strip.bottom_mm + strip.height_mm * middles for strip in strips])
        areas = [strip.width_mm * strip.height_mm / _FIBRES_PER_STRIP for strip in strips]
        return cls(heights, np.repeat(areas, _FIBRES_PER_STRIP), stress_mpa)


def _yielding(modulus_mpa: float, yield_mpa: float) -> Callable[[FloatArray], FloatArray]:
    return lambda strain: _clip(modulus_mpa * strain, -yield_mpa, yield_mpa)


@dataclass(frozen=True)
class Capacity:
    """The landmarks of a curve. A flange that does not yield before failure has None."""

    tension_yield: State | None
    compression_yield: State | None
    ultimate: State  # the highest moment up to failure
    failure: State
    failure_mode: str

    @property
    def elastic_limit_knm(self) -> float:
        """The moment at which either flange first yields, or the section fails without yielding."""
        states = (self.tension_yield, self.compression_yield, self.ultimate)
        return min(state.moment_knm for state in states if state is not None)


class FibreSection:
    """The bare section, or one with a plate bonded in the state `bonded_at` and stretched by `mismatch`."""

    def __init__(
        self, girder: Girder, plate_mm: float = 0.0, bonded_at: State | None = None, mismatch: float = 0.0
    ) -> None:
        self._girder = girder
        steel, deck = girder.steel, girder.deck
        self._yield_strain = steel.yield_mpa / steel.modulus_mpa
        self._top_mm = self._steel_top_mm = steel_top_mm(girder)
        self._groups = [_Fibres.of(list(steel_strips(girder)), _yielding(steel.modulus_mpa, steel.yield_mpa))]
        if deck is not None:
            slab = deck_strip(girder)
            self._top_mm = slab.top_mm
            fc, ec = deck.strength_mpa, deck.elastic_modulus_mpa
            self._groups.append(_Fibres.of([slab], lambda strain: concrete_stress_mpa(strain, fc, ec)))
            self._groups += [
                _Fibres(
                    np.array([slab.top_mm - layer.depth_mm]),
                    np.array([layer.area_mm2]),
                    _yielding(layer.modulus_mpa, layer.yield_mpa),
                )
                for layer in deck.bars
            ]
        self._plate = plate_strip(girder, plate_mm).section(girder.cfrp.modulus_mpa) if plate_mm else None
        self._bonded_at = bonded_at or State(0.0, 0.0, 0.0)
        self._mismatch = mismatch
        self.yield_curvature = self._yield_strain / self._top_mm

    def _plate_strain(self, state: State, plate: Section) -> float:
        height_mm = plate.centroid_y_mm
        return state.strain(height_mm) - self._bonded_at.strain(height_mm) + self._mismatch

    def _resultants(self, curvature: float, underside_strain: float) -> tuple[float, float]:
        """Axial force in N and moment in N mm."""
        force_n = moment_nmm = 0.0
        for group in self._groups:
            forces = group.areas_mm2 * group.stress_mpa(underside_strain - curvature * group.heights_mm)
            force_n += float(forces.sum())
            moment_nmm -= float(forces @ group.heights_mm)
        if (plate := self._plate) is not None:
            pull_n = plate.axial_n * self._plate_strain(State(curvature, underside_strain, 0.0), plate)
            force_n += pull_n
            moment_nmm += plate.rigidity_nmm2 * (curvature - self._bonded_at.curvature)
            moment_nmm -= pull_n * plate.centroid_y_mm
        return force_n, moment_nmm

    def at_curvature(self, curvature: float) -> State:
        # At either end of this range every fibre, the plate's too, is strained the same way.
        lowest_mm = 0.0 if self._plate is None else self._plate.centroid_y_mm
        reach = abs(curvature) * (self._top_mm - lowest_mm) + self._yield_strain
        reach += abs(self._mismatch) + abs(self._bonded_at.strain(lowest_mm))
        strain = brentq(lambda trial: self._resultants(curvature, trial)[0], -reach, reach, xtol=1e-15)
        return State(curvature, strain, self._resultants(curvature, strain)[1] / NMM_PER_KNM)

    def _usage(self, state: State) -> dict[str, float]:
        """Strain over its limit, for each way to fail."""
        steel_strain = max(abs(state.strain(0.0)), abs(state.strain(self._steel_top_mm)))
        usage = {"steel yielding": steel_strain / STEEL_STRAIN_LIMIT}
        if self._girder.deck is not None:
            usage["concrete crushing"] = -state.strain(self._top_mm) / self._girder.deck.crushing_strain
        if self._plate is not None:
            usage["CFRP rupture"] = self._plate_strain(state, self._plate) / self._girder.cfrp.design_strain
        return usage

    def _crossing(self, excess: Callable[[State], float], path: list[State]) -> State | None:
        """The first state along `path` at which `excess` reaches zero."""
        if excess(path[0]) >= 0:
            return path[0]
        for before, after in pairwise(path):
            if excess(after) >= 0:
                curvature = brentq(
                    lambda trial: excess(self.at_curvature(trial)),
                    before.curvature,
                    after.curvature,
                    xtol=1e-10 * self.yield_curvature,
                )
                return self.at_curvature(curvature)
        return None

    def unloaded(self) -> State:
        """The state under no moment, which a plate's locked-in strain keeps from being straight."""
        reach = self.yield_curvature
        while self.at_curvature(-reach).moment_knm > 0 or self.at_curvature(reach).moment_knm < 0:
            reach *= 2
        return self.at_curvature(
            brentq(lambda trial: self.at_curvature(trial).moment_knm, -reach, reach, xtol=1e-12 * reach)
        )

    @cached_property
    def _path_to_failure(self) -> list[State]:
        def excess(state: State) -> float:
            return max(self._usage(state).values()) - 1

        path = [self.unloaded()]
        start, step = path[0].curvature, self.yield_curvature / 2
        while excess(path[-1]) < 0:
            path.append(self.at_curvature(start + step))
            step *= _CURVATURE_STEP
        failure = self._crossing(excess, path)
        assert failure is not None
        return [*path[:-1], failure]

    def at_moment(self, moment_knm: float) -> State | None:
        """The first state that carries the moment; None if the section fails before."""
        return self._crossing(lambda state: state.moment_knm - moment_knm, self._path_to_failure)

    def capacity(self) -> Capacity:
        path = self._path_to_failure
        failure, usage = path[-1], self._usage(path[-1])
        # Softening concrete can put the highest moment before failure.
        best = max(range(len(path)), key=lambda index: path[index].moment_knm)
        around = path[max(best - 1, 0)].curvature, path[min(best + 1, len(path) - 1)].curvature
        ultimate = path[best]
        if self._girder.deck is not None and around[0] < around[1]:
            found = minimize_scalar(
                lambda trial: -self.at_curvature(trial).moment_knm,
                bounds=around,
                method="bounded",
                options={"xatol": 0.01 * (around[1] - around[0])},
            )
            ultimate = max(ultimate, self.at_curvature(float(found.x)), key=lambda state: state.moment_knm)
        return Capacity(
            tension_yield=self._crossing(lambda state: state.strain(0.0) - self._yield_strain, path),
            compression_yield=self._crossing(
                lambda state: -state.strain(self._steel_top_mm) - self._yield_strain, path
            ),
            ultimate=ultimate,
            failure=failure,
            failure_mode=max(usage, key=usage.__getitem__),
        )


def state_at_bonding(girder: Girder) -> State:
    """The bare section under the moment that it carries while the adhesive cures."""
    state = FibreSection(girder).at_moment(girder.bonding_moment_knm)
    if state is None:
        raise InputError(
            f"member: the bare girder fails under the {girder.bonding_moment_knm:g} kN m it carries at "
            "bonding; check dead_moment_knm, or prop it and give moment_at_bonding_knm"
        )
    return state
