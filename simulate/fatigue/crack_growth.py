"""Paris-law growth of a crack under counted cycles."""

from dataclasses import dataclass

from numba import njit

from simulate.inputs import FloatArray


@njit(cache=True, nogil=True)
def threshold_delta_k(stress_ratio: float, base_threshold: float) -> float:
    """Threshold range of stress intensity in MPa m^0.5 (Thay and others, Eq. 2, after JSSC 1993)."""
    return max((base_threshold + 4.0) * (0.9 - stress_ratio), base_threshold)


@dataclass(frozen=True, eq=False)
class CrackPath:
    """A crack from its initial length to the longest one that geometry allows, and its growth law.

    da/dN = coefficient * (dK^exponent - threshold^exponent) in m a cycle, with dK in MPa m^0.5 (JSSC).
    """

    half_lengths_mm: FloatArray
    # Stress intensity for 1 MPa at the detail, in m^0.5, at each length. It rises with the length.
    intensity_per_mpa: FloatArray
    coefficient: float
    exponent: float
    base_threshold: float
    # MPa m^0.5; life also ends where the peak stress intensity reaches it.
    toughness: float | None
