"""The strut curve of Tamai and others, the AIJ safety factor, and the tests behind the curve."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from simulate.inputs import FloatArray
from simulate.members.array_formula import MODULUS, NOT_NEGATIVE, POSITIVE, array_formula

# Share of the yield stress at which buckling stops being elastic. The paper's tables need this value.
ALPHA = 0.6
SHORT_TERM_FACTOR = 1.5


@array_formula(yield_mpa=POSITIVE, stiffness_ratio=NOT_NEGATIVE, dead_compression_mpa=NOT_NEGATIVE)
def equivalent_yield_mpa(
    yield_mpa: FloatArray, stiffness_ratio: FloatArray, dead_compression_mpa: FloatArray | float = 0
) -> FloatArray:
    """Load over the steel's area at which a strengthened strut yields (Tamai and others, Eq. 2c).

    The CFRP shares only what is added to the compression at bonding; the paper has none.
    """
    return yield_mpa + stiffness_ratio * np.maximum(yield_mpa - dead_compression_mpa, 0)


@array_formula(slenderness=NOT_NEGATIVE, yield_mpa=POSITIVE, modulus_mpa=MODULUS)
def strut_strength_mpa(
    slenderness: FloatArray, yield_mpa: FloatArray, modulus_mpa: FloatArray | float = 205_000
) -> FloatArray:
    """Buckling load over the steel's area, with no safety factor (Tamai and others, Eq. 1 and 2).

    Slenderness is the length over sqrt(EI / (Es As)). For a strengthened strut, give the equivalent yield stress.
    """
    return yield_mpa * strength_ratio(slenderness / np.pi * np.sqrt(ALPHA * yield_mpa / modulus_mpa))


@dataclass(frozen=True)
class Column:
    """A strut in N and mm. Stresses are force over the steel's area."""

    length_mm: float
    area_mm2: float
    modulus_mpa: float
    rigidity_nmm2: float
    yield_mpa: float  # the equivalent one, if strengthened

    @property
    def radius_mm(self) -> float:
        """The radius of gyration of a steel section with the same rigidity and the steel's area."""
        return math.sqrt(self.rigidity_nmm2 / (self.modulus_mpa * self.area_mm2))

    @property
    def slenderness(self) -> float:
        """The length over the radius of gyration (Tamai and others, Eq. 2b)."""
        return self.length_mm / self.radius_mm

    @property
    def limit_slenderness(self) -> float:
        """The slenderness above which buckling is elastic (Tamai and others, Eq. 2a)."""
        return math.pi * math.sqrt(self.modulus_mpa / (ALPHA * self.yield_mpa))

    @property
    def relative_slenderness(self) -> float:
        return self.slenderness / self.limit_slenderness

    @property
    def strength_mpa(self) -> float:
        return strut_strength_mpa(self.slenderness, self.yield_mpa, self.modulus_mpa)

    @property
    def capacity_kn(self) -> float:
        """The buckling load, with no safety factor."""
        return self.strength_mpa * self.area_mm2 / 1000


def strength_ratio(relative_slenderness: FloatArray | float) -> FloatArray:
    """Return strength over yield stress, for slenderness over its limit (Tamai and others, Eq.

    1). It is a parabola up to the limit, and Euler's curve beyond it.
    """
    squared = np.square(relative_slenderness)
    return (1 - (1 - ALPHA) * np.minimum(squared, 1)) / np.maximum(squared, 1)


def safety_factor(relative_slenderness: float) -> float:
    """Return the safety factor for long-term load, from 3/2 up to 13/6 (AIJ Design Standard for Steel Structures)."""
    return 3 / 2 + 2 / 3 * min(relative_slenderness, 1.0) ** 2


class PublishedTest(NamedTuple):
    """The failure loads of an L-50x50x4 angle of one effective length."""

    length_mm: float
    bare_kn: float
    strengthened_kn: float

    @property
    def bare(self) -> Column:
        return Column(self.length_mm, area_mm2=389.2, modulus_mpa=205_000, rigidity_nmm2=7.37e9, yield_mpa=318.0)

    @property
    def strengthened(self) -> Column:
        return replace(self.bare, rigidity_nmm2=18.2e9, yield_mpa=554.0)


# Tamai and others, Table 3
TESTS = (
    PublishedTest(800, 96.0, 196.5),
    PublishedTest(1000, 80.1, 158.1),
    PublishedTest(1170, 45.3, 130.5),
    PublishedTest(1300, 39.0, 126.3),
    PublishedTest(1500, 33.9, 85.2),
    PublishedTest(1600, 30.6, 77.7),
)
