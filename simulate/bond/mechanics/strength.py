"""What the joint can carry: at each temperature, once and again and again."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from simulate.bond.inputs import Bond
from simulate.inputs import FloatArray
from simulate.inputs.materials import Adhesive

# Standard deviations from the median to the 5 % point
DESIGN_DEVIATIONS = 1.645
# Pull tests with a bond this long all carried the design load, and some shorter ones did not.
LONG_BOND_MM = 150.0
# Stands for no strength at all
LEAST_RETENTION = 0.001


def retention_near_glass_transition(temperature_c: ArrayLike, glass_transition_c: float) -> FloatArray:
    """Share of the joint's strength that is left: 0.83 at the glass transition and 0.5 at 10 °C above it.

    Fitted to recalled tests of double-strap joints, and not checked against them.
    """
    return 0.5 - 0.5 * np.tanh(0.08 * (np.asarray(temperature_c, dtype=np.float64) - glass_transition_c - 10))


def pull_off_load_n(width_mm: float, thickness_mm: float, modulus_mpa: float, fracture_energy_n_per_mm: float) -> float:
    """The load that pulls a long bonded plate off a stiff block, b sqrt(2 Gf Ef tf), by energy balance."""
    return width_mm * math.sqrt(2 * fracture_energy_n_per_mm * modulus_mpa * thickness_mm)


@dataclass(frozen=True)
class BondStrength:
    """use = sqrt(G / Gf) / (retention * strength), where the strength is lognormal with a median of 1."""

    bond: Bond
    adhesive: Adhesive

    @property
    def log_sd(self) -> float:
        return math.sqrt(math.log1p(self.bond.strength_cov**2))

    @property
    def design_strength(self) -> float:
        return math.exp(-DESIGN_DEVIATIONS * self.log_sd)

    @property
    def threshold(self) -> float:
        """The use below which repeated load does no harm. A test that cracked at a lower use lowers it."""
        return min([self.adhesive.fatigue_threshold_ratio, *(use for use, _ in self.bond.curve or ())])

    def retention(self, temperature_c: ArrayLike) -> FloatArray:
        shares = np.ones(np.shape(temperature_c))
        if self.bond.retention is not None:
            at_c, given = zip(*sorted(self.bond.retention), strict=True)
            shares = np.interp(np.asarray(temperature_c, dtype=np.float64), at_c, given)
        elif self.adhesive.glass_transition_c is not None:
            shares = retention_near_glass_transition(temperature_c, self.adhesive.glass_transition_c)
        return np.maximum(shares, LEAST_RETENTION)

    def design_use(self, energy_n_per_mm: ArrayLike, temperature_c: ArrayLike) -> FloatArray:
        relative = np.sqrt(np.asarray(energy_n_per_mm) / self.bond.fracture_energy_n_per_mm)
        return np.asarray(relative / (self.retention(temperature_c) * self.design_strength))

    @cached_property
    def curve(self) -> tuple[FloatArray, FloatArray]:
        """Rising uses and log10 of their cycles. The user's pairs go on to one cycle, by a use of 1 at the latest."""
        assert self.bond.curve is not None
        uses, cycles = np.array(sorted(self.bond.curve)).T
        logs = np.log10(cycles)
        if uses[-1] == 1 or logs[-1] == 0:
            return uses, logs
        reached = uses[-1] + logs[-1] * (uses[-1] - uses[-2]) / (logs[-2] - logs[-1])
        return np.append(uses, min(reached, 1.0)), np.append(logs, 0.0)

    def cycles(self, use: FloatArray) -> FloatArray:
        """To a first crack, for uses over the threshold. Below the lowest pair it is level, and beyond 1 it is 1."""
        return np.asarray(10 ** np.interp(use, *self.curve, right=0.0))
