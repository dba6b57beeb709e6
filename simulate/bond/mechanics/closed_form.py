"""Closed-form shear and peel in the glue line near the square end of a long plate bonded under a beam.

Shear is Eq. 1 of Schnerch and others, written with decaying exponentials so that it cannot overflow.
Peel is the uncoupled solution of Smith and Teng (2001). Units are N and mm.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from simulate.inputs import FloatArray
from simulate.inputs.materials import Adhesive


@dataclass(frozen=True)
class Adherend:
    """The beam or the plate. `face_mm` is the distance from its centroid to its bonded face."""

    axial_n: float
    rigidity_nmm2: float
    face_mm: float

    @classmethod
    def plate(cls, width_mm: float, thickness_mm: float, modulus_mpa: float) -> "Adherend":
        """A flat plate of this width and thickness."""
        axial_n = modulus_mpa * width_mm * thickness_mm
        return cls(axial_n, axial_n * thickness_mm**2 / 12, thickness_mm / 2)


@dataclass(frozen=True)
class EndLoading:
    """What acts after bonding. Moment (sagging positive) and shear are the beam's, at the plate end."""

    moment_nmm: float = 0.0
    shear_n: float = 0.0
    uniform_n_per_mm: float = 0.0
    # Free strain of the beam less the plate's: expansion difference times warming, plus the plate's
    # prestrain, plus the strain of any axial force in the beam.
    mismatch_strain: float = 0.0
    # Downward loads over the plate: (distance from the plate end in mm, force in N).
    point_loads: tuple[tuple[float, float], ...] = ()

    def __add__(self, other: "EndLoading") -> "EndLoading":
        return EndLoading(
            self.moment_nmm + other.moment_nmm,
            self.shear_n + other.shear_n,
            self.uniform_n_per_mm + other.uniform_n_per_mm,
            self.mismatch_strain + other.mismatch_strain,
            self.point_loads + other.point_loads,
        )

    def __mul__(self, factor: float) -> "EndLoading":
        return EndLoading(
            factor * self.moment_nmm,
            factor * self.shear_n,
            factor * self.uniform_n_per_mm,
            factor * self.mismatch_strain,
            tuple((at_mm, factor * force_n) for at_mm, force_n in self.point_loads),
        )


@dataclass(frozen=True)
class Joint:
    """A plate `width_mm` wide, bonded to a beam."""

    beam: Adherend
    plate: Adherend
    width_mm: float
    adhesive: Adhesive

    @property
    def shear_decay_per_mm(self) -> float:
        """Lambda: the shear peak dies away as exp(-lambda x)."""
        beam = self.beam
        plate = self.plate
        glue = self.adhesive
        lever_mm = beam.face_mm + plate.face_mm
        bending = lever_mm * (lever_mm + glue.thickness_mm) / (beam.rigidity_nmm2 + plate.rigidity_nmm2)
        flexibility = bending + 1 / beam.axial_n + 1 / plate.axial_n
        return (glue.shear_modulus_mpa * self.width_mm / glue.thickness_mm * flexibility) ** 0.5

    @property
    def peel_decay_per_mm(self) -> float:
        """Beta: the peel peak dies away as exp(-beta x)."""
        flexibility = 1 / self.beam.rigidity_nmm2 + 1 / self.plate.rigidity_nmm2
        spring = self.adhesive.modulus_mpa / self.adhesive.thickness_mm
        return (spring * self.width_mm * flexibility / 4) ** 0.25

    def stresses_mpa(self, loading: EndLoading, x_mm: ArrayLike = 0.0) -> tuple[FloatArray, FloatArray]:
        """Shear and peel (tension positive) at `x_mm` inward from the plate end.

        The short names are the symbols of Smith and Teng (2001), in which 1 is the beam and 2 the plate: k is a
        bending rigidity, y the distance to the bonded face, and m0, v0 and q the moment, shear and uniform load.
        """
        x = np.asarray(x_mm, dtype=np.float64)
        k1 = self.beam.rigidity_nmm2
        k2 = self.plate.rigidity_nmm2
        y1 = self.beam.face_mm
        y2 = self.plate.face_mm
        lam = self.shear_decay_per_mm
        beta = self.peel_decay_per_mm
        shear_spring = self.adhesive.shear_modulus_mpa / self.adhesive.thickness_mm
        peel_spring = self.adhesive.modulus_mpa / self.adhesive.thickness_mm
        m0 = loading.moment_nmm
        v0 = loading.shear_n
        q = loading.uniform_n_per_mm

        # Shear: a peak that dies away from the end, on top of the shear of composite theory
        m1 = shear_spring * (y1 + y2) / (lam**2 * (k1 + k2))
        peak = (shear_spring * (y1 * m0 / k1 + loading.mismatch_strain) - m1 * q) / lam
        shear = peak * np.exp(-lam * x) + m1 * (v0 - q * x)
        shear_slope = -lam * peak * np.exp(-lam * x) - m1 * q
        end_relief = 0.0  # of the shear at the end, by point loads close to it
        for at_mm, force_n in loading.point_loads:
            near = np.exp(-lam * np.abs(x - at_mm))
            mirrored = np.exp(-lam * (x + at_mm))
            shear = shear - m1 * force_n / 2 * (np.where(x < at_mm, near, 2 - near) + mirrored)
            shear_slope = shear_slope - m1 * force_n / 2 * lam * (near - mirrored)
            end_relief += m1 * force_n * np.exp(-lam * at_mm)

        # Peel: a damped wave whose size follows from the shear and its derivatives at the end
        n1 = (y1 * k2 - y2 * k1) / (k1 + k2)
        n2 = k2 / (self.width_mm * (k1 + k2))
        n3 = peel_spring * self.width_mm * (y1 / k1 - y2 / k2)
        end_shear = peak + m1 * v0 - end_relief
        third_derivative = -peak * lam**3
        fourth_derivative = (peak - end_relief) * lam**4
        from_derivatives = n1 * (fourth_derivative + beta * third_derivative)
        c1 = (peel_spring * (v0 + beta * m0) / k1 - n3 * end_shear + from_derivatives) / beta**3
        c2 = -(peel_spring * m0 / k1 + n1 * third_derivative) / beta**2
        wave = np.exp(-beta * x) * (c1 * np.cos(beta * x) + c2 * np.sin(beta * x)) / 2
        peel = wave - n1 * shear_slope - n2 * q
        return shear, peel


def principal_stress_mpa(shear_mpa: ArrayLike, peel_mpa: ArrayLike) -> FloatArray:
    """Largest principal stress in the adhesive (Schnerch and others, Eq. 2)."""
    half_peel = np.asarray(peel_mpa, dtype=np.float64) / 2
    return half_peel + np.hypot(half_peel, np.asarray(shear_mpa, dtype=np.float64))
