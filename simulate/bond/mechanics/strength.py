"""What the joint can carry: at each temperature, once and again and again."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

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


class BondCurve(NamedTuple):
    """The bond's fatigue curve: rising utilisations, and log10 of the cycles to a first crack at each."""

    utilisations: FloatArray
    log_cycles: FloatArray


@dataclass(frozen=True)
class BondStrength:
    """What a joint can carry: utilisation = sqrt(G_I / GIc + G_II / Gf) / (retention * exposure * strength).

    G_I and G_II are the energy release rates in opening and in shear, and GIc and Gf the fracture energies.
    The strength is lognormal with a median of 1.
    """

    bond: Bond
    adhesive: Adhesive

    @property
    def log_sd(self) -> float:
        """The standard deviation of the strength's natural logarithm."""
        return math.sqrt(math.log1p(self.bond.strength_cov**2))

    @property
    def design_strength(self) -> float:
        """The strength that 95 % of joints exceed, as a share of the median."""
        return math.exp(-DESIGN_DEVIATIONS * self.log_sd)

    @property
    def threshold(self) -> float:
        """The utilisation below which repeated load does no harm. A test that cracked at a lower one lowers it."""
        tested = [utilisation for utilisation, _ in self.bond.curve or ()]
        return min([self.adhesive.fatigue_threshold_ratio, *tested])

    @property
    def opening_weight(self) -> float:
        """How many times more the energy in opening counts than that in shear, Gf / GIc."""
        opening_n_per_mm, shear_n_per_mm = self.bond.toughness
        return shear_n_per_mm / opening_n_per_mm

    def _retention_by_pairs(self, temperature_c: FloatArray) -> FloatArray:
        """The share from the user's pairs. Above the hottest, it falls in proportion to the default curve.

        With no glass transition, that pair's temperature stands for it.
        """
        assert self.bond.retention is not None
        given_c, given_shares = zip(*sorted(self.bond.retention), strict=True)
        hottest_c = given_c[-1]
        glass_c = self.adhesive.glass_transition_c or hottest_c
        at_hottest = max(float(retention_near_glass_transition(hottest_c, glass_c)), 1e-300)
        fall = retention_near_glass_transition(np.maximum(temperature_c, hottest_c), glass_c) / at_hottest
        shares = np.interp(temperature_c, given_c, given_shares)
        return np.where(temperature_c > hottest_c, shares * fall, shares)

    def retention(self, temperature_c: ArrayLike) -> FloatArray:
        """The share of the strength left at each temperature: from the user's pairs, or the glass transition."""
        if self.bond.retention is not None:
            shares = self._retention_by_pairs(np.asarray(temperature_c, dtype=np.float64))
        elif self.adhesive.glass_transition_c is not None:
            shares = retention_near_glass_transition(temperature_c, self.adhesive.glass_transition_c)
        else:
            shares = np.ones(np.shape(temperature_c))
        return np.maximum(shares, LEAST_RETENTION)

    def design_utilisation(self, energy_n_per_mm: ArrayLike, temperature_c: ArrayLike) -> FloatArray:
        """The utilisation of the design strength, at each weighted energy and temperature. At 1 it debonds."""
        of_median_strength = np.sqrt(np.asarray(energy_n_per_mm) / self.bond.fracture_energy_n_per_mm)
        share_left = self.retention(temperature_c) * self.bond.exposure_share
        return np.asarray(of_median_strength / (share_left * self.design_strength))

    @cached_property
    def curve(self) -> BondCurve:
        """The user's fatigue curve, continued to one cycle, which it reaches by a utilisation of 1 at the latest."""
        assert self.bond.curve is not None
        utilisations, cycles = np.array(sorted(self.bond.curve)).T
        log_cycles = np.log10(cycles)
        if utilisations[-1] == 1 or log_cycles[-1] == 0:
            return BondCurve(utilisations, log_cycles)
        last_rise = utilisations[-1] - utilisations[-2]
        last_fall = log_cycles[-2] - log_cycles[-1]
        at_one_cycle = utilisations[-1] + log_cycles[-1] * last_rise / last_fall
        return BondCurve(np.append(utilisations, min(at_one_cycle, 1.0)), np.append(log_cycles, 0.0))

    def cycles(self, utilisation: FloatArray) -> FloatArray:
        """The cycles to a first crack at utilisations over the threshold.

        Below the curve's lowest pair the number stays level, and beyond its highest it is 1.
        """
        log_cycles = np.interp(utilisation, self.curve.utilisations, self.curve.log_cycles, right=0.0)
        return np.asarray(10**log_cycles)
