"""Design S-N curves of the standards, as data."""

from dataclasses import dataclass
from types import MappingProxyType

REFERENCE_CYCLES = 2e6
REFERENCE_THICKNESS_MM = 25.0
_MPA_PER_KSI = 6.894757


@dataclass(frozen=True)
class Standard:
    source: str
    # What the report must tell a checker about these numbers
    caveat: str


@dataclass(frozen=True)
class CodeCurve:
    """A curve with the variable-amplitude rule of its standard. All stresses are ranges."""

    standard: Standard
    strength_mpa: float  # at two million cycles
    slope: float
    # No damage if no range exceeds it. Also the knee, where there is a second slope.
    constant_amplitude_limit_mpa: float
    second_slope: float
    cut_off_mpa: float
    thickness_exponent: float


_SECOND_HAND = "values were taken from secondary sources; check them against the standard."
_JSSC = Standard(
    "Japanese Society of Steel Construction, Fatigue Design Recommendations for Steel Structures (1993, 2012); "
    "class H' from the Japan Road Association",
    "The JSSC curve's values are recalled and were not checked against the standard. "
    "Each can be overridden in detail.curve.",
)
_EN = Standard("EN 1993-1-9:2005, 7.1", f"The EN 1993-1-9 curve's {_SECOND_HAND}")
_AASHTO = Standard("AASHTO LRFD Bridge Design Specifications, 6.6.1.2.5", f"The AASHTO curve's {_SECOND_HAND}")
_IIW = Standard(
    "International Institute of Welding, Recommendations for Fatigue Design of Welded Joints and Components",
    f"The IIW curve's {_SECOND_HAND} Recalled and not checked against the standard: "
    "the slope of 5 for FAT 160, and IIW's advice of a Miner limit of 0.5, which is not applied for you.",
)
_DNV = Standard("DNV-RP-C203, curves in air, editions of 2005 to 2012", f"The DNV curve's {_SECOND_HAND}")

# Class: strength, constant-amplitude limit, variable-amplitude limit
_JSSC_CLASSES = {
    "A": (190, 190, 88),
    "B": (155, 155, 72),
    "C": (125, 115, 53),
    "D": (100, 84, 39),
    "E": (80, 62, 29),
    "F": (65, 46, 21),
    "G": (50, 32, 15),
    "H": (40, 23, 11),
    "H'": (30, 16, 7),
}
_CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
# Category: constant in ksi^3, threshold in ksi
_AASHTO_CATEGORIES = {
    "A": (250e8, 24),
    "B": (120e8, 16),
    "B'": (61e8, 12),
    "C": (44e8, 10),
    "C'": (44e8, 12),
    "D": (22e8, 7),
    "E": (11e8, 4.5),
    "E'": (3.9e8, 2.6),
}
# Curve: first slope, its log10 intercept, thickness exponent. The second slope continues from the knee.
_DNV_CURVES = {
    "B1": (4, 15.117, 0),
    "B2": (4, 14.885, 0),
    "C": (3, 12.592, 0.15),
    "C1": (3, 12.449, 0.15),
    "C2": (3, 12.301, 0.15),
    "D": (3, 12.164, 0.20),
    "E": (3, 12.010, 0.20),
    "F": (3, 11.855, 0.25),
    "F1": (3, 11.699, 0.25),
    "F3": (3, 11.546, 0.25),
    "G": (3, 11.398, 0.25),
    "W1": (3, 11.261, 0.25),
    "W2": (3, 11.107, 0.25),
    "W3": (3, 10.970, 0.25),
}


def range_at_mpa(strength_mpa: float, slope: float, cycles: float) -> float:
    """Stress range at `cycles` on the line N S^m = constant through the strength at two million cycles."""
    return strength_mpa * (REFERENCE_CYCLES / cycles) ** (1 / slope)


def _tabulate() -> dict[str, CodeCurve]:
    curves = {}
    for name, (strength, limit, cut_off) in _JSSC_CLASSES.items():
        curves[f"JSSC:{name}"] = CodeCurve(_JSSC, strength, 3, limit, 3, cut_off, 0.25)
    curves["JSSC:S"] = CodeCurve(_JSSC, 80, 5, 67, 5, 42, 0)
    for category in _CATEGORIES:
        knee = range_at_mpa(category, 3, 5e6)
        curves[f"EN1993:{category}"] = CodeCurve(_EN, category, 3, knee, 5, knee * (5e6 / 1e8) ** 0.2, 0.2)
    for category in (100, 80):
        floor = range_at_mpa(category, 5, 1e8)
        curves[f"EN1993:{category}-shear"] = CodeCurve(_EN, category, 5, floor, 5, floor, 0)
    for name, (constant, threshold) in _AASHTO_CATEGORIES.items():
        strength_mpa = (constant / REFERENCE_CYCLES) ** (1 / 3) * _MPA_PER_KSI
        curves[f"AASHTO:{name}"] = CodeCurve(_AASHTO, strength_mpa, 3, threshold * _MPA_PER_KSI, 3, 0, 0)
    for category in _CATEGORIES:
        slope = 5 if category == 160 else 3
        curves[f"IIW:{category}"] = CodeCurve(_IIW, category, slope, range_at_mpa(category, slope, 1e7), 5, 0, 0.3)
    for name, (slope, intercept, exponent) in _DNV_CURVES.items():
        strength_mpa = (10**intercept / REFERENCE_CYCLES) ** (1 / slope)
        knee = range_at_mpa(strength_mpa, slope, 1e7)
        curves[f"DNV:{name}"] = CodeCurve(_DNV, strength_mpa, slope, knee, 5, 0, exponent)
    return curves


CODE_CURVES = MappingProxyType(_tabulate())
