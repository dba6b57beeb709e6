"""The strut curve of Tamai and others, the AIJ safety factor, and the tests behind the curve."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from simulate.inputs import FloatArray
from simulate.members.array_formula import MODULUS, NOT_NEGATIVE, POSITIVE, array_formula
from simulate.results.member import Chart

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
        """Equivalent radius of gyration."""
        return math.sqrt(self.rigidity_nmm2 / (self.modulus_mpa * self.area_mm2))

    @property
    def slenderness(self) -> float:
        """Eq. 2b."""
        return self.length_mm / self.radius_mm

    @property
    def limit_slenderness(self) -> float:
        """Eq. 2a."""
        return math.pi * math.sqrt(self.modulus_mpa / (ALPHA * self.yield_mpa))

    @property
    def relative_slenderness(self) -> float:
        return self.slenderness / self.limit_slenderness

    @property
    def strength_mpa(self) -> float:
        return strut_strength_mpa(self.slenderness, self.yield_mpa, self.modulus_mpa)

    @property
    def capacity_kn(self) -> float:
        return self.strength_mpa * self.area_mm2 / 1000


def strength_ratio(relative_slenderness: FloatArray | float) -> FloatArray:
    """Strength over yield stress, for slenderness over its limit (Tamai and others, Eq. 1)."""
    squared = np.square(relative_slenderness)
    return (1 - (1 - ALPHA) * np.minimum(squared, 1)) / np.maximum(squared, 1)


def safety_factor(relative_slenderness: float) -> float:
    """For long-term load, by the AIJ Design Standard for Steel Structures: from 3/2 up to 13/6."""
    return 3 / 2 + 2 / 3 * min(relative_slenderness, 1.0) ** 2


# Tamai and others, Table 3: effective length in mm, and failure loads in kN, bare and strengthened.
TESTS = (
    (800, 96.0, 196.5),
    (1000, 80.1, 158.1),
    (1170, 45.3, 130.5),
    (1300, 39.0, 126.3),
    (1500, 33.9, 85.2),
    (1600, 30.6, 77.7),
)


def _tested(length_mm: float, strengthened: bool) -> Column:
    return Column(length_mm, 389.2, 205_000, *((18.2e9, 554.0) if strengthened else (7.37e9, 318.0)))


def strut_chart(bare: Column, strengthened: Column) -> Chart:
    """Both axes are relative, so that tests on one angle can stand beside any other."""
    reach = max(2.0, 1.1 * bare.relative_slenderness, 1.1 * strengthened.relative_slenderness)
    slenderness = [*np.linspace(0, 1, 25), *np.geomspace(1, reach, 41)[1:]]
    rows = [("Strut curve", x, float(strength_ratio(x))) for x in slenderness]
    rows += [("AIJ long-term allowable", x, float(strength_ratio(x)) / safety_factor(x)) for x in slenderness]
    markers = []
    for plated, state in ((False, "bare"), (True, "strengthened")):
        markers.append(f"Published tests, {state}")
        for length_mm, *loads_kn in TESTS:
            specimen = _tested(length_mm, plated)
            ratio = 1000 * loads_kn[plated] / specimen.area_mm2 / specimen.yield_mpa
            rows.append((markers[-1], specimen.relative_slenderness, ratio))
    for column, state in ((bare, "bare"), (strengthened, "strengthened")):
        markers.append(f"This strut, {state}")
        rows.append((markers[-1], column.relative_slenderness, column.strength_mpa / column.yield_mpa))
    return Chart(
        name="strut_curve",
        title="Strut curve",
        caption="Tests by Tamai and others on L-50x50x4. Each point is scaled by its own yield stress: here "
        f"{bare.yield_mpa:.0f} MPa bare and an equivalent {strengthened.yield_mpa:.0f} MPa strengthened.",
        x_label="Slenderness / limit slenderness",
        y_label="Strength / yield stress",
        data=pd.DataFrame(rows, columns=["series", "x", "y"]),
        markers=markers,
    )
