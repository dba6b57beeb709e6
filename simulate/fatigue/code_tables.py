"""Design S-N curves of the standards, as data."""

from dataclasses import dataclass
from types import MappingProxyType

from simulate.facts.messages import Message

REFERENCE_CYCLES = 2e6
REFERENCE_THICKNESS_MM = 25.0
_MPA_PER_KSI = 6.894757


@dataclass(frozen=True)
class Standard:
    """Where a curve's values come from."""

    source: Message
    # What the report must tell a checker about these numbers
    caveat: Message | None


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

    @property
    def first_slope_strength_mpa(self) -> float:
        """The range at two million cycles on the first slope, which is extended if the knee comes before them."""
        knee_mpa = self.constant_amplitude_limit_mpa
        if knee_mpa <= self.strength_mpa or self.second_slope == self.slope:
            return self.strength_mpa
        return float(knee_mpa * (self.strength_mpa / knee_mpa) ** (self.second_slope / self.slope))


def _confirmed_caveat(standard: str) -> Message:
    return Message(
        "curve.second-hand",
        "The {standard} curve's values are confirmed by a second source, but were not checked against the standard.",
        standard=standard,
    )


_JSSC = Standard(
    Message(
        "curve.source-jssc",
        "Japanese Society of Steel Construction, Fatigue Design Recommendations for Steel Structures (1993, 2012); "
        "class H' from the Japan Road Association",
    ),
    Message(
        "curve.jssc-recalled",
        "The JSSC curve's values are recalled and were not checked against the standard. "
        "Each can be overridden in detail.curve.",
    ),
)
_EN = Standard(Message("curve.source-en", "EN 1993-1-9:2005, 7.1"), _confirmed_caveat("EN 1993-1-9"))
_AASHTO = Standard(
    Message("curve.source-aashto", "AASHTO LRFD Bridge Design Specifications, 6.6.1.2.5"), _confirmed_caveat("AASHTO")
)
_IIW = Standard(
    Message(
        "curve.source-iiw",
        "International Institute of Welding, Recommendations for Fatigue Design of Welded Joints and Components",
    ),
    Message(
        "curve.iiw-second-hand",
        "The IIW curve's values were taken from secondary sources; check them against the standard. "
        "Recalled and not checked against the standard: "
        "the slope of 5 for FAT 160, and IIW's advice of a Miner limit of 0.5, which is not applied for you.",
    ),
)
_DNV = Standard(
    Message("curve.source-dnv", "DNV-RP-C203, curves in air, editions of 2005 to 2012"), _confirmed_caveat("DNV")
)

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


def _jssc_curves() -> dict[str, CodeCurve]:
    """The JSSC classes by name. Each has one slope down to its cut-off, and class S is for shear."""
    curves = {}
    for name, (strength_mpa, limit_mpa, cut_off_mpa) in _JSSC_CLASSES.items():
        curves[f"JSSC:{name}"] = CodeCurve(
            _JSSC, strength_mpa, 3, limit_mpa, second_slope=3, cut_off_mpa=cut_off_mpa, thickness_exponent=0.25
        )
    curves["JSSC:S"] = CodeCurve(_JSSC, 80, 5, 67, second_slope=5, cut_off_mpa=42, thickness_exponent=0)
    return curves


def _eurocode_curves() -> dict[str, CodeCurve]:
    """The EN 1993-1-9 categories by name. The knee is at 5 million cycles and the cut-off at 100 million."""
    curves = {}
    for category in _CATEGORIES:
        knee_mpa = range_at_mpa(category, 3, 5e6)
        cut_off_mpa = knee_mpa * (5e6 / 1e8) ** 0.2
        curves[f"EN1993:{category}"] = CodeCurve(
            _EN, category, 3, knee_mpa, second_slope=5, cut_off_mpa=cut_off_mpa, thickness_exponent=0.2
        )
    for category in (100, 80):
        cut_off_mpa = range_at_mpa(category, 5, 1e8)
        curves[f"EN1993:{category}-shear"] = CodeCurve(
            _EN, category, 5, cut_off_mpa, second_slope=5, cut_off_mpa=cut_off_mpa, thickness_exponent=0
        )
    return curves


def _aashto_curves() -> dict[str, CodeCurve]:
    """The AASHTO categories by name, converted to MPa. Each has one slope and no cut-off."""
    curves = {}
    for name, (constant_ksi3, threshold_ksi) in _AASHTO_CATEGORIES.items():
        strength_mpa = (constant_ksi3 / REFERENCE_CYCLES) ** (1 / 3) * _MPA_PER_KSI
        limit_mpa = threshold_ksi * _MPA_PER_KSI
        curves[f"AASHTO:{name}"] = CodeCurve(
            _AASHTO, strength_mpa, 3, limit_mpa, second_slope=3, cut_off_mpa=0, thickness_exponent=0
        )
    return curves


def _iiw_curves() -> dict[str, CodeCurve]:
    """The IIW classes by name. The knee is at 10 million cycles, and there is no cut-off."""
    curves = {}
    for category in _CATEGORIES:
        slope = 5 if category == 160 else 3
        knee_mpa = range_at_mpa(category, slope, 1e7)
        curves[f"IIW:{category}"] = CodeCurve(
            _IIW, category, slope, knee_mpa, second_slope=5, cut_off_mpa=0, thickness_exponent=0.3
        )
    return curves


def _dnv_curves() -> dict[str, CodeCurve]:
    """The DNV curves in air by name. The knee is at 10 million cycles, and there is no cut-off."""
    curves = {}
    for name, (slope, intercept, exponent) in _DNV_CURVES.items():
        strength_mpa = (10**intercept / REFERENCE_CYCLES) ** (1 / slope)
        knee_mpa = range_at_mpa(strength_mpa, slope, 1e7)
        curves[f"DNV:{name}"] = CodeCurve(
            _DNV, strength_mpa, slope, knee_mpa, second_slope=5, cut_off_mpa=0, thickness_exponent=exponent
        )
    return curves


CODE_CURVES = MappingProxyType(_jssc_curves() | _eurocode_curves() | _aashto_curves() | _iiw_curves() | _dnv_curves())
