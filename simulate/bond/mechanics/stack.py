"""A beam with plates bonded on one or both faces, and its stresses by composite theory. Units: N, mm."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from simulate.inputs import FloatArray
from simulate.inputs.materials import Adhesive


@dataclass(frozen=True)
class Beam:
    """The member that carries the plates. An infinite rigidity keeps it straight."""

    modulus_mpa: float
    area_mm2: float
    second_moment_mm4: float
    # From the centroid to each face
    front_mm: float
    back_mm: float
    expansion_per_c: float

    @classmethod
    def plate(cls, width_mm: float, thickness_mm: float, modulus_mpa: float, expansion_per_c: float) -> Self:
        """A flat plate that is free to bend."""
        area_mm2 = width_mm * thickness_mm
        half_mm = thickness_mm / 2
        return cls(modulus_mpa, area_mm2, area_mm2 * thickness_mm**2 / 12, half_mm, half_mm, expansion_per_c)

    @classmethod
    def held_straight(cls, width_mm: float, thickness_mm: float, modulus_mpa: float, expansion_per_c: float) -> Self:
        """A flat plate that cannot bend, such as the share of a symmetric member that belongs to one face."""
        return replace(cls.plate(width_mm, thickness_mm, modulus_mpa, expansion_per_c), second_moment_mm4=np.inf)


@dataclass(frozen=True)
class Glue:
    """The glue line under a ply."""

    width_mm: float
    thickness_mm: float
    modulus_mpa: float
    shear_modulus_mpa: float

    @classmethod
    def of(cls, adhesive: Adhesive, width_mm: float, thickness_mm: float | None = None) -> Self:
        """A glue line of this adhesive, with the adhesive's own thickness unless another is given."""
        return cls(width_mm, thickness_mm or adhesive.thickness_mm, adhesive.modulus_mpa, adhesive.shear_modulus_mpa)


@dataclass(frozen=True)
class Ply:
    """A bonded plate, centred on the mid-length and no longer than the ply under it."""

    width_mm: float
    thickness_mm: float
    length_mm: float
    modulus_mpa: float
    expansion_per_c: float
    glue: Glue
    # The CFRP's stress over this ply's: 0 for a metal, and below 1 where the ply stands for the fibre alone
    cfrp_stress_share: float = 1.0

    @property
    def area_mm2(self) -> float:
        return self.width_mm * self.thickness_mm

    @property
    def stiffness_n(self) -> float:
        """The axial stiffness E A."""
        return self.modulus_mpa * self.area_mm2

    def stepped(self, count: int, step_mm: float) -> tuple[Self, ...]:
        """This ply and others like it, each ending `step_mm` short of the one under it."""
        return tuple(replace(self, length_mm=self.length_mm - 2 * layer * step_mm) for layer in range(count))


@dataclass(frozen=True)
class Action:
    """What acts after bonding. Force and moment are taken at the centroid of the bare beam.

    A positive moment stretches the front face. `moment_nmm` is its value at mid-length; it falls by
    `shear_n` for each millimetre toward either end, as under a central point load.
    """

    temperature_change_c: float = 0.0
    force_n: float = 0.0
    moment_nmm: float = 0.0
    shear_n: float = 0.0
    # Stretch of the plies when they were bonded
    prestrain: float = 0.0


class CompositeSection(NamedTuple):
    """A stack as one section in which plane sections stay plane."""

    # Axial stiffness E A of each part
    stiffnesses_n: FloatArray
    # Height above the beam's own centroid, toward the front
    centroid_mm: float
    rigidity_nmm2: float


@dataclass(frozen=True)
class Stack:
    """A beam and the plies on its two faces, each listed from the beam outward.

    Every array of a stack has the beam first, then the front plies, then the back plies.
    """

    beam: Beam
    front: tuple[Ply, ...]
    back: tuple[Ply, ...] = ()
    # At each end, this length of the plies that lie on the beam is not bonded to it.
    unbonded_mm: float = 0.0

    @property
    def plies(self) -> tuple[Ply, ...]:
        return self.front + self.back

    @property
    def stepped_mm(self) -> float:
        """The length that the steps take at each end, on the face where that is longest."""
        return max((face[0].length_mm - face[-1].length_mm) / 2 for face in (self.front, self.back) if face)

    @property
    def steps_from_end_mm(self) -> list[float]:
        """The rising distances from the end of a plate on the beam to each step above it."""
        faces = (self.front, self.back)
        distances_mm = {(face[0].length_mm - ply.length_mm) / 2 for face in faces for ply in face}
        return sorted(distances_mm - {0.0})

    @property
    def length_on_beam_mm(self) -> float:
        """The length of the ply that lies on the beam, or of the shorter one if both faces have plies."""
        return min(face[0].length_mm for face in (self.front, self.back) if face)

    @property
    def glue_ends_mm(self) -> FloatArray:
        """The distance from mid-length to the end of each glue line. Plies stay bonded to each other over a flaw."""
        ends_mm = np.array([ply.length_mm / 2 for ply in self.plies])
        on_beam = [0, len(self.front)] if self.back else [0]
        ends_mm[on_beam] -= self.unbonded_mm
        # Two ends that differ only by rounding are one.
        return ends_mm.round(6) if self.unbonded_mm else ends_mm

    @property
    def moduli_mpa(self) -> FloatArray:
        return np.array([self.beam.modulus_mpa, *(ply.modulus_mpa for ply in self.plies)])

    @property
    def areas_mm2(self) -> FloatArray:
        return np.array([self.beam.area_mm2, *(ply.area_mm2 for ply in self.plies)])

    @property
    def second_moments_mm4(self) -> FloatArray:
        """Each part's second moment of area about its own centroid."""
        of_plies = (ply.area_mm2 * ply.thickness_mm**2 / 12 for ply in self.plies)
        return np.array([self.beam.second_moment_mm4, *of_plies])

    @property
    def mismatches_per_c(self) -> FloatArray:
        """Each part's thermal expansion less the beam's."""
        return np.array([0.0, *(ply.expansion_per_c - self.beam.expansion_per_c for ply in self.plies)])

    def free_strains(self, action: Action) -> FloatArray:
        """The strain that each part would have by itself, less the beam's."""
        prestrains = np.r_[0.0, np.full(len(self.plies), action.prestrain)]
        return np.asarray(self.mismatches_per_c * action.temperature_change_c - prestrains)

    @property
    def centres_mm(self) -> FloatArray:
        """The height of each part's centroid above the beam's, toward the front."""
        front_mm = _centre_distances_mm(self.beam.front_mm, self.front)
        back_mm = _centre_distances_mm(self.beam.back_mm, self.back)
        return np.array([0.0, *front_mm, *(-distance_mm for distance_mm in back_mm)])

    @property
    def composite(self) -> CompositeSection:
        """The stiffnesses, centroid and bending rigidity of all parts as one section."""
        stiffnesses_n = self.moduli_mpa * self.areas_mm2
        centres_mm = self.centres_mm
        centroid_mm = stiffnesses_n @ centres_mm / stiffnesses_n.sum()
        rigidity_nmm2 = self.moduli_mpa @ self.second_moments_mm4 + stiffnesses_n @ (centres_mm - centroid_mm) ** 2
        return CompositeSection(stiffnesses_n, float(centroid_mm), float(rigidity_nmm2))

    @property
    def faces_mm(self) -> tuple[FloatArray, FloatArray]:
        """Distances from each centroid to the part's own front and back face."""
        halves_mm = [ply.thickness_mm / 2 for ply in self.plies]
        return np.array([self.beam.front_mm, *halves_mm]), np.array([self.beam.back_mm, *halves_mm])


def _centre_distances_mm(face_mm: float, plies: tuple[Ply, ...]) -> list[float]:
    """The distance from the beam's centroid to that of each ply, on a face that is `face_mm` from it."""
    distances_mm = []
    for ply in plies:
        face_mm += ply.glue.thickness_mm + ply.thickness_mm
        distances_mm.append(face_mm - ply.thickness_mm / 2)
    return distances_mm


@dataclass(frozen=True, eq=False)
class PartStresses:
    """Stress in the beam and each ply in MPa, tension positive: at its centroid and on its two faces."""

    centre_mpa: FloatArray
    front_mpa: FloatArray
    back_mpa: FloatArray


def composite_stresses(stack: Stack, action: Action) -> PartStresses:
    """Stresses at mid-length if plane sections stay plane (Ishikawa and others, Eq. 8 to 13).

    The glue lines keep the plies apart but carry no axial stress.
    """
    stiffnesses_n, centroid_mm, rigidity_nmm2 = stack.composite
    moduli_mpa = stack.moduli_mpa
    arms_mm = stack.centres_mm - centroid_mm
    free_strains = stack.free_strains(action)
    restraints_n = stiffnesses_n * free_strains  # Eq. 12
    strain = (action.force_n + restraints_n.sum()) / stiffnesses_n.sum()
    curvature = (action.moment_nmm - action.force_n * centroid_mm + restraints_n @ arms_mm) / rigidity_nmm2
    centre_mpa = moduli_mpa * (strain + curvature * arms_mm - free_strains)
    front_mm, back_mm = stack.faces_mm
    return PartStresses(
        centre_mpa=centre_mpa,
        front_mpa=centre_mpa + moduli_mpa * curvature * front_mm,
        back_mpa=centre_mpa - moduli_mpa * curvature * back_mm,
    )
