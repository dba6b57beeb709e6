"""Stress intensity of a central crack, and whether cycles of stress make it grow."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from simulate.inputs import FloatArray


def intensity_per_mpa(half_length_mm: ArrayLike, plate_width_mm: float) -> FloatArray:
    """Stress intensity for 1 MPa on the gross section, in m^0.5 (Thay and others, Eq. 3 and 4)."""
    half_mm = np.asarray(half_length_mm, dtype=np.float64)
    cracked = 2 * half_mm / plate_width_mm
    finite_width = (1 - 0.025 * cracked**2 + 0.06 * cracked**4) / np.sqrt(np.cos(np.pi * cracked / 2))
    return finite_width * np.sqrt(np.pi * half_mm / 1000)


def thresholds(stress_ratios: FloatArray, base_threshold: float) -> FloatArray:
    """Eq. 2 of Thay and others in MPa m^0.5: the array form of `crack_growth.threshold_delta_k`."""
    return np.maximum((base_threshold + 4.0) * (0.9 - stress_ratios), base_threshold)


@dataclass(frozen=True)
class Verdict:
    """The cycle that comes nearest to its threshold, or passes it by the largest factor.

    Ratio and threshold are None when no cycle reaches tension: the crack then stays closed.
    """

    delta_k: float
    stress_ratio: float | None
    threshold: float | None
    # For every cycle, whether it makes the crack grow
    growing: FloatArray

    @property
    def utilisation(self) -> float:
        return 0.0 if self.threshold is None else self.delta_k / self.threshold

    @property
    def grows(self) -> bool:
        return self.utilisation > 1


def judge(lows_mpa: FloatArray, highs_mpa: FloatArray, intensity: float, base_threshold: float) -> Verdict:
    """Compare the full range of each cycle with the threshold at the cycle's own stress ratio."""
    delta_k = (highs_mpa - lows_mpa) * intensity
    opens = highs_mpa > 0
    if not opens.any():
        return Verdict(float(delta_k.max()), None, None, np.zeros(len(opens)))
    ratios = lows_mpa / np.where(opens, highs_mpa, 1.0)
    limits = thresholds(ratios, base_threshold)
    utilisations = np.where(opens, delta_k / limits, -1.0)
    worst = np.argmax(utilisations)
    return Verdict(float(delta_k[worst]), float(ratios[worst]), float(limits[worst]), (utilisations > 1).astype(float))
