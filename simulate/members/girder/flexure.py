"""Moment against curvature (Schnerch and others, section 3.2). Curvature is per mm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import scipy  # which loads `optimize` on first use

from simulate.assessment.sections import Section
from simulate.inputs import InputError
from simulate.members.girder.elastic import Strip, deck_strip, plate_strip, steel_section, steel_strips, steel_top_mm
from simulate.members.girder.inputs import NMM_PER_KNM, Girder

# About the least elongation of a structural steel. It ends a curve that nothing else ends.
STEEL_STRAIN_LIMIT = 0.15
_CURVATURE_STEP = 1.3
_GAUSS_POINT = 3**-0.5
_SOFTENED_STRAIN = 0.0038


class _Material(NamedTuple):
    """Stress in MPa from strain, tension positive: at most a parabola between the strains `kinks`, which fall."""

    stress_mpa: Callable[[float], float]
    kinks: tuple[float, ...]


def _steel(modulus_mpa: float, yield_mpa: float) -> _Material:
    limit = yield_mpa / modulus_mpa

    def stress_mpa(strain: float) -> float:
        return yield_mpa if strain > limit else -yield_mpa if strain < -limit else modulus_mpa * strain

    return _Material(stress_mpa, (limit, -limit))


def _concrete(strength_mpa: float, modulus_mpa: float) -> _Material:
    """Hognestad's (1951) curve, with no tensile strength.

    A parabola rises to the strength at 2 fc / Ec, then a line falls to 0.85 fc at a strain of 0.0038.
    """
    peak = 2 * strength_mpa / modulus_mpa
    end = max(peak, _SOFTENED_STRAIN)
    softening = 0.15 / (end - peak) if end > peak else 0.0

    def stress_mpa(strain: float) -> float:
        if strain >= 0:
            return 0.0
        if strain > -peak:
            return strength_mpa * strain / peak * (2 + strain / peak)
        return -strength_mpa * (1 - softening * (min(-strain, end) - peak))

    return _Material(stress_mpa, (0.0, -peak, -end))


def _strip_resultants(strip: Strip, material: _Material, curvature: float, underside: float) -> tuple[float, float]:
    """Force in N and moment in N mm. Two fibres at the Gauss points of each smooth stretch make both exact."""
    width_mm, height_mm, low_mm = strip
    top_mm, (stress_mpa, kinks) = low_mm + height_mm, material
    ends_mm = []
    if curvature:
        for kink in kinks if curvature > 0 else kinks[::-1]:
            if low_mm < (at_mm := (underside - kink) / curvature) < top_mm:
                ends_mm.append(at_mm)
    force = moment = 0.0
    for high_mm in (*ends_mm, top_mm):
        half_mm = (high_mm - low_mm) / 2
        lower_mm, upper_mm = low_mm + half_mm * (1 - _GAUSS_POINT), low_mm + half_mm * (1 + _GAUSS_POINT)
        lower, upper = stress_mpa(underside - curvature * lower_mm), stress_mpa(underside - curvature * upper_mm)
        force += half_mm * (lower + upper)
        moment -= half_mm * (lower * lower_mm + upper * upper_mm)
        low_mm = high_mm
    return width_mm * force, width_mm * moment


class StrainPlane(NamedTuple):
    """A plane of strain that is in equilibrium."""

    curvature: float
    underside_strain: float
    moment_knm: float

    def strain(self, height_mm: float) -> float:
        return self.underside_strain - self.curvature * height_mm


@dataclass(frozen=True)
class Capacity:
    """The landmarks of a curve. A flange that does not yield before failure has None."""

    tension_yield: StrainPlane | None
    compression_yield: StrainPlane | None
    ultimate: StrainPlane  # the highest moment up to failure
    failure: StrainPlane
    failure_mode: str

    @property
    def elastic_limit_knm(self) -> float:
        """The moment at which either flange first yields, or the section fails without yielding."""
        states = (self.tension_yield, self.compression_yield, self.ultimate)
        return min(state.moment_knm for state in states if state is not None)


class FibreSection:
    """The bare section, or one with a plate bonded in the state `bonded_at` and stretched by `mismatch`.

    Away from mid-span the steel alone carried only `dead_share` of its moment there.
    """

    def __init__(
        self,
        girder: Girder,
        plate_mm: float = 0.0,
        bonded_at: StrainPlane | None = None,
        mismatch: float = 0.0,
        dead_share: float = 1.0,
    ) -> None:
        self._girder = girder
        steel, deck = girder.steel, girder.deck
        self._yield_strain = steel.yield_mpa / steel.modulus_mpa
        self._top_mm = self._steel_top_mm = steel_top_mm(girder)
        self._steel, self._strips = _steel(steel.modulus_mpa, steel.yield_mpa), steel_strips(girder)
        # The deck has no stress at the strain that the steel had when it set.
        alone_knm, alone = dead_share * girder.steel_alone_moment_knm, steel_section(girder)
        curvature = alone_knm * NMM_PER_KNM / alone.rigidity_nmm2
        self._cast_at = StrainPlane(curvature, curvature * alone.centroid_y_mm, alone_knm)
        self._slab = None
        if deck is not None:
            self._slab = deck_strip(girder), _concrete(deck.strength_mpa, deck.elastic_modulus_mpa)
            self._top_mm = self._slab[0].top_mm
            self._bars = [
                (self._top_mm - layer.depth_mm, layer.area_mm2, _steel(layer.modulus_mpa, layer.yield_mpa))
                for layer in deck.bars
            ]
        self._plate = plate_strip(girder, plate_mm).section(girder.plate.modulus_mpa) if plate_mm else None
        self._rupture_strain = girder.plate.design_strain if plate_mm else 0.0
        self._bonded_at = bonded_at or StrainPlane(0.0, 0.0, 0.0)
        self._mismatch = mismatch
        self.yield_curvature = self._yield_strain / self._top_mm

    def _plate_strain(self, state: StrainPlane, plate: Section) -> float:
        height_mm = plate.centroid_y_mm
        return state.strain(height_mm) - self._bonded_at.strain(height_mm) + self._mismatch

    def _resultants(self, curvature: float, underside_strain: float) -> tuple[float, float]:
        """Axial force in N and moment in N mm."""
        force_n = moment_nmm = 0.0
        for strip in self._strips:
            force, moment = _strip_resultants(strip, self._steel, curvature, underside_strain)
            force_n, moment_nmm = force_n + force, moment_nmm + moment
        if self._slab is not None:
            bent, stretched = curvature - self._cast_at.curvature, underside_strain - self._cast_at.underside_strain
            force, moment = _strip_resultants(*self._slab, bent, stretched)
            force_n, moment_nmm = force_n + force, moment_nmm + moment
            for height_mm, area_mm2, material in self._bars:
                force = area_mm2 * material.stress_mpa(stretched - bent * height_mm)
                force_n, moment_nmm = force_n + force, moment_nmm - force * height_mm
        if (plate := self._plate) is not None:
            pull_n = plate.axial_n * self._plate_strain(StrainPlane(curvature, underside_strain, 0.0), plate)
            force_n += pull_n
            moment_nmm += plate.rigidity_nmm2 * (curvature - self._bonded_at.curvature)
            moment_nmm -= pull_n * plate.centroid_y_mm
        return force_n, moment_nmm

    def at_curvature(self, curvature: float) -> StrainPlane:
        # At either end of this range every fibre, the plate's too, is strained the same way.
        lowest_mm = 0.0 if self._plate is None else self._plate.centroid_y_mm
        reach = abs(curvature) * (self._top_mm - lowest_mm) + self._yield_strain
        reach += abs(self._mismatch) + abs(self._bonded_at.strain(lowest_mm)) + self._cast_at.curvature * self._top_mm
        strain = scipy.optimize.brentq(lambda trial: self._resultants(curvature, trial)[0], -reach, reach, xtol=1e-13)
        return StrainPlane(curvature, strain, self._resultants(curvature, strain)[1] / NMM_PER_KNM)

    def _usage(self, state: StrainPlane) -> dict[str, float]:
        """Strain over its limit, for each way to fail."""
        steel_strain = max(abs(state.strain(0.0)), abs(state.strain(self._steel_top_mm)))
        usage = {"steel yielding": steel_strain / STEEL_STRAIN_LIMIT}
        if self._girder.deck is not None:
            squeeze = self._cast_at.strain(self._top_mm) - state.strain(self._top_mm)
            usage["concrete crushing"] = squeeze / self._girder.deck.crushing_strain
        if self._plate is not None:
            usage["CFRP rupture"] = self._plate_strain(state, self._plate) / self._rupture_strain
        return usage

    def _crossing(self, excess: Callable[[StrainPlane], float], path: list[StrainPlane]) -> StrainPlane | None:
        """The first state along `path` at which `excess` reaches zero."""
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
        """The state under no moment, which a plate's locked-in strain keeps from being straight."""
        reach = self.yield_curvature
        while self.at_curvature(-reach).moment_knm > 0 or self.at_curvature(reach).moment_knm < 0:
            reach *= 2
        return self.at_curvature(
            scipy.optimize.brentq(lambda trial: self.at_curvature(trial).moment_knm, -reach, reach, xtol=1e-8 * reach)
        )

    @cached_property
    def _path_to_failure(self) -> list[StrainPlane]:
        def excess(state: StrainPlane) -> float:
            return max(self._usage(state).values()) - 1

        path = [self.unloaded()]
        start, step = path[0].curvature, self.yield_curvature / 2
        while excess(path[-1]) < 0:
            path.append(self.at_curvature(start + step))
            step *= _CURVATURE_STEP
        failure = self._crossing(excess, path)
        assert failure is not None
        return [*path[:-1], failure]

    def at_moment(self, moment_knm: float) -> StrainPlane | None:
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
            found = scipy.optimize.minimize_scalar(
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


def state_at_bonding(girder: Girder) -> StrainPlane:
    """The bare section under the moment that it carries while the adhesive cures."""
    state = FibreSection(girder).at_moment(girder.bonding_moment_knm)
    if state is None:
        raise InputError(
            f"member: the bare girder fails under the {girder.bonding_moment_knm:g} kN m it carries at "
            "bonding; check dead_moment_knm, or prop it and give moment_at_bonding_knm"
        )
    return state
