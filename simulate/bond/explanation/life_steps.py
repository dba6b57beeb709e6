"""The worked steps from the peaks of utilisation to the bond's design life."""

import math

import numpy as np

from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.strength import BondCurve
from simulate.bond.service.damage import Band, BondDamage
from simulate.facts.messages import Message

BOND_DESIGN_LIFE = Message("bond.design-life", "Design life of the bond")
# Bands with less of the damage than this share are added up without their steps.
_NEGLIGIBLE = 1e-3


def _peaks_label(band: Band) -> Message:
    """The label of the number of peaks in a band of utilisation."""
    if math.isinf(band.high):
        return Message("bond.peaks-over", "Peaks a year with a utilisation of over {low:.3g}", low=band.low)
    return Message(
        "bond.peaks-between", "Peaks a year with a utilisation of {low:.3g} to {high:.3g}", low=band.low, high=band.high
    )


def _explain_band(working: Working, curve: BondCurve, band: Band, number: int) -> None:
    """Write a band's peaks a year, `n_b<number>`, and their cycles to a first crack, `N_b<number>`."""
    source = Message("bond.source-peaks", "Summed over the hours' temperatures and the loads' peaks")
    working.given(f"n_b{number}", _peaks_label(band), band.peaks, "", source)
    cycles = band.peaks / band.damage
    formula = ""
    next_pair = int(np.searchsorted(curve.utilisations, band.low, side="right"))
    if 0 < next_pair < curve.utilisations.size:
        low, high = curve.utilisations[next_pair - 1 : next_pair + 1]
        log_at_low, log_at_high = curve.log_cycles[next_pair - 1 : next_pair + 1]
        slope = (log_at_low - log_at_high) / (high - low)
        equivalent = low + (log_at_low - math.log10(cycles)) / slope
        label = Message("bond.equivalent-utilisation", "The one utilisation that does the same damage")
        working.given(f"u_b{number}", label, equivalent)
        formula = f"10 ** ({log_at_low:.12g} - {slope:.12g} * (u_b{number} - {low:.12g}))"
    label = Message("bond.cycles-to-crack", "Cycles to a first crack")
    working.step(f"N_b{number}", label, formula, cycles, "", Message("bond.source-curve", "bond.curve"))


def _explain_first_year(working: Working, curve: BondCurve, damage: BondDamage) -> None:
    """Write Miner's sum over the bands of utilisation, `d_bond`."""
    shown_bands = [band for band in damage.bands if band.damage > _NEGLIGIBLE * damage.per_year]
    terms = []
    for number, band in enumerate(shown_bands, 1):
        _explain_band(working, curve, band, number)
        terms.append(f"n_b{number} / N_b{number}")
    other_damage = sum(band.damage for band in damage.bands if band not in shown_bands)
    if other_damage:
        working.given("d_rest", Message("bond.other-damage", "Damage of all other peaks"), other_damage)
        terms.append("d_rest")
    label = Message("bond.first-year-damage", "Damage to the bond in the first year")
    working.step("d_bond", label, " + ".join(terms), damage.per_year, "", Message("bond.source-miner", "Miner"))


def explain_life(working: Working, curve: BondCurve, damage: BondDamage) -> None:
    """Write the steps to the bond's design life in years, `t_bond`."""
    working.heading = Message("bond.life-heading", "The bond's life")
    _explain_first_year(working, curve, damage)
    years = damage.counted_years
    if years != damage.life_years:
        source = Message("bond.source-hardly-any-peak", "Almost no peak exceeds the threshold")
        working.step("t_bond", BOND_DESIGN_LIFE, "", years, "years", source)
    elif damage.trends:
        label = Message("bond.mean-damage", "Mean damage a year over the life")
        source = Message("bond.source-each-year", "The same sum for each year, with growth and warming")
        working.given("d_mean", label, 1 / years, "", source)
        working.step("t_bond", BOND_DESIGN_LIFE, "1 / d_mean", years, "years")
    else:
        working.step("t_bond", BOND_DESIGN_LIFE, "1 / d_bond", years, "years")
