"""The CFRP in compression, which comes from load and from cold."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from simulate.assessment.assessment import CHECKS, Assessment
from simulate.bond.explanation.stress_steps import MULTILAYER
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.questions import PLATE_COMPRESSION
from simulate.bond.service.checks import BondChecks
from simulate.facts.messages import Message

# Less than this is the rounding of a plate that has no compression.
_LEAST_COMPRESSION_MPA = 0.01
_LARGEST_COMPRESSION = Message("bond.largest-plate-compression", "Largest compression in the CFRP")


class Compression(NamedTuple):
    """The compression of one ply at one place in MPa, by its cause. Tension is negative."""

    steady_mpa: float
    live_mpa: float
    thermal_mpa: float

    @property
    def total_mpa(self) -> float:
        return self.steady_mpa + self.live_mpa + self.thermal_mpa


def largest_compression(responses: Sequence[BondResponse], checks: BondChecks) -> Compression:
    """The largest compression of any CFRP ply at any place, under the loads and temperatures of the bond's checks."""
    bonding_c = checks.response.bonding_temperature_c
    changes_c = (0.0, checks.cold_c - bonding_c, checks.hot_c - bonding_c)
    # Axes: state, load
    factors = np.array(list(product([1.0], (0.0, *checks.static_mpa), changes_c)))
    # Axes: load, place
    unit_mpa = -np.hstack([response.unit_cfrp_stresses_mpa.reshape(3, -1) for response in responses])
    compressions_mpa = factors @ unit_mpa
    state, place = np.unravel_index(compressions_mpa.argmax(), compressions_mpa.shape)
    # Adding zero turns -0.0 into 0.0.
    by_cause_mpa = factors[state] * unit_mpa[:, place] + 0.0
    return Compression(*by_cause_mpa.tolist())


def check_compression(assessment: Assessment, compression: Compression, strength_mpa: float | None) -> None:
    """Check the CFRP's compression against its design strength, or ask for that strength if it is needed."""
    if strength_mpa is None:
        if compression.total_mpa > _LEAST_COMPRESSION_MPA:
            assessment.ask(PLATE_COMPRESSION)
        return
    working = assessment.working
    working.heading = CHECKS
    label = Message("bond.steady-compression", "Compression in the CFRP from steady load, at its worst place")
    working.given("c_steady", label, compression.steady_mpa, "MPa", MULTILAYER)
    label = Message("bond.live-compression", "Compression there from live load")
    working.given("c_live", label, compression.live_mpa, "MPa", MULTILAYER)
    label = Message("bond.thermal-compression", "Compression there from temperature")
    working.given("c_T", label, compression.thermal_mpa, "MPa", MULTILAYER)
    working.step("c_cfrp", _LARGEST_COMPRESSION, "c_steady + c_live + c_T", compression.total_mpa, "MPa")
    label = Message("bond.compressive-strength", "Design strength of the CFRP in compression")
    working.given("f_cfrp_c", label, strength_mpa, "MPa")
    name = Message("bond.plate-compression", "Compression in the CFRP against its design strength")
    assessment.check(name, compression.total_mpa, strength_mpa, "MPa")
