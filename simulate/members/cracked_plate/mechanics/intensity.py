"""The formulas of load sharing, of the stress intensity of a central and an edge crack, and of its threshold."""

import numpy as np

from simulate.inputs import FloatArray
from simulate.members.array_formula import MODULUS, NOT_NEGATIVE, POSITIVE, array_formula


@array_formula(
    cfrp_area_mm2=NOT_NEGATIVE,
    cfrp_modulus_mpa=MODULUS,
    half_length_mm=NOT_NEGATIVE,
    plate_width_mm=POSITIVE,
    plate_thickness_mm=POSITIVE,
    steel_modulus_mpa=MODULUS,
)
def cracked_stiffness_ratio(
    cfrp_area_mm2: FloatArray,
    cfrp_modulus_mpa: FloatArray,
    half_length_mm: FloatArray,
    plate_width_mm: FloatArray,
    plate_thickness_mm: FloatArray,
    steel_modulus_mpa: FloatArray | float = 205_000,
) -> FloatArray:
    """Stiffness of the sheets on both faces over the steel's beside a central crack (Thay and others, Eq. 5).

    NaN where the crack severs the plate.
    """
    net_n = steel_modulus_mpa * (plate_width_mm - 2 * half_length_mm) * plate_thickness_mm
    return np.where(net_n > 0, cfrp_modulus_mpa * cfrp_area_mm2 / net_n, np.nan)


@array_formula(half_length_mm=NOT_NEGATIVE, plate_width_mm=POSITIVE)
def stress_intensity(stress_mpa: FloatArray, half_length_mm: FloatArray, plate_width_mm: FloatArray) -> FloatArray:
    """K of a central through crack in MPa m^0.5, or its range from a range of stress (Thay and others, Eq. 3 and 4).

    The stress is on the gross section. NaN where the crack severs the plate.
    """
    cracked = 2 * half_length_mm / plate_width_mm
    finite_width = (1 - 0.025 * cracked**2 + 0.06 * cracked**4) / np.sqrt(np.cos(np.pi * cracked / 2))
    return np.where(cracked < 1, stress_mpa * finite_width * np.sqrt(np.pi * half_length_mm / 1000), np.nan)


@array_formula(length_mm=NOT_NEGATIVE, plate_width_mm=POSITIVE)
def edge_stress_intensity(stress_mpa: FloatArray, length_mm: FloatArray, plate_width_mm: FloatArray) -> FloatArray:
    """K of an edge crack in MPa m^0.5, in a plate that is free to bend (Brown and Srawley's polynomial, recalled).

    The stress is on the gross section. The polynomial holds for a crack of up to 0.6 of the width.
    """
    cracked = length_mm / plate_width_mm
    finite_width = 1.12 - 0.231 * cracked + 10.55 * cracked**2 - 21.72 * cracked**3 + 30.39 * cracked**4
    return stress_mpa * finite_width * np.sqrt(np.pi * length_mm / 1000)


@array_formula(base_threshold=POSITIVE)
def threshold_delta_k(stress_ratio: FloatArray, base_threshold: FloatArray | float = 2.0) -> FloatArray:
    """The range of K below which a crack rests, in MPa m^0.5 (Thay and others, Eq. 2, after JSSC 1993).

    The stress ratio is the cycle's minimum over its maximum.
    """
    return np.maximum((base_threshold + 4.0) * (0.9 - stress_ratio), base_threshold)
