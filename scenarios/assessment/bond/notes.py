"""What the report says was assumed of the bond, and where its model ends."""

import math
from dataclasses import replace

from climate_data.climate import AIR_TEMPERATURE
from climate_data.steel.heat_balance import HeatBalance
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import GLASS_TRANSITION_MARGIN_C
from simulate.assessment.assessment import Assessment
from simulate.bond.inputs import Bond
from simulate.bond.mechanics import multilayer
from simulate.bond.service.checks import BondChecks

REFERENCES = (
    multilayer.REFERENCE,
    "Li, L. and others (2022). Engineering Structures, doi 10.1016/j.engstruct.2022.114573: the pull tests from which "
    "the bond's default fracture energy and scatter come.",
    "Deng, J. and Lee, M. M. K. Fatigue tests of steel beams with a bonded CFRP plate: the bond's threshold, as far "
    "as their abstracts give it.",
)
# EN 1991-1-5: a steel deck's highest temperature over the hottest air
DECK_OVER_AIR_C = 16
LIMITS = (
    "The bond's model rests on dry, short-term shear tests of pultruded plates. Thick square ends peel, wet-laid "
    "sheets differ, and wet thermal cycling under load has broken joints at 15 % of their static load (Agarwal and "
    "others, 2016)."
)


def add_bond_notes(found: Assessment, loaded: LoadedDetail, checks: BondChecks, *, has_life: bool) -> None:
    found.references += REFERENCES
    found.assumptions.append(LIMITS)
    if len({ply.length_mm for ply in checks.response.stack.plies}) > 1:
        found.assumptions.append(
            "Each step is a layer on its own glue line. Steps ease the start of debonding only: once a crack has run "
            "past them, the end is square."
        )
    _add_strength(found, checks)
    _add_exposure(found, loaded)
    _add_hotter_steel(found, loaded, checks, has_life=has_life)
    if checks.strength.bond.curve is not None and not has_life:
        found.warnings.append(
            "bond.curve is not used, and the threshold is checked in its place: a life needs [[loads]] and a "
            "[climate] with a file or site."
        )


def _add_strength(found: Assessment, checks: BondChecks) -> None:
    strength, bond = checks.strength, checks.strength.bond
    if bond.fracture_energy_n_per_mm == Bond().fracture_energy_n_per_mm:
        found.assumptions.append(
            f"The joint's fracture energy is {bond.fracture_energy_n_per_mm:g} N/mm, about the median of published "
            "pull tests with stiff epoxies. Give your own as bond.fracture_energy_n_per_mm."
        )
    if bond.retention is not None:
        (coldest_c, _), (hottest_c, share) = min(bond.retention), max(bond.retention)
        if checks.hot_c > hottest_c:
            found.warnings.append(
                f"The steel reaches {checks.hot_c:.0f} °C, but bond.retention ends at {hottest_c:g} °C and is held at "
                f"{share:g} beyond. That may be unsafe: add a hotter pair."
            )
        if checks.cold_c < coldest_c:
            found.assumptions.append(f"Below {coldest_c:g} °C the bond is as strong as bond.retention has it there.")
    elif strength.adhesive.glass_transition_c is None:
        found.warnings.append(
            "The bond is taken to keep its full strength when hot, which may be unsafe. "
            "Give member.adhesive.glass_transition_c, or bond.retention."
        )
    else:
        found.assumptions.append(
            "The bond keeps 83 % of its strength at the glass transition and half at 10 °C above it. That is fitted "
            "to recalled tests, and was not checked against them: give your own as bond.retention."
        )
    if bond.curve is None:
        return
    if (lowest := min(bond.curve))[0] > strength.threshold:
        found.assumptions.append(
            f"Between the threshold and bond.curve's lowest use, {lowest[0]:g}, a crack takes {lowest[1]:,.0f} cycles."
        )
    elif strength.threshold < strength.adhesive.fatigue_threshold_ratio:
        found.assumptions.append(f"The bond's threshold is lowered to bond.curve's lowest use, {strength.threshold:g}.")
    if len(uses := strength.curve[0]) > len(bond.curve):
        found.assumptions.append(f"Above its highest pair, bond.curve falls to one cycle at a use of {uses[-1]:.3g}.")


def _add_hotter_steel(found: Assessment, loaded: LoadedDetail, checks: BondChecks, *, has_life: bool) -> None:
    """The heat balance can leave sunlit steel cooler than the code does. It is a warning where that decides a check."""
    plate, glass_c = loaded.member_temperature, checks.strength.adhesive.glass_transition_c or math.inf
    if loaded.climate is None or not isinstance(plate, HeatBalance) or plate.shade == 1:
        return
    air_c = loaded.climate.weather(AIR_TEMPERATURE, loaded.warming).design_extremes_c()[1]
    hotter = replace(checks, hot_c=air_c + DECK_OVER_AIR_C * (1 - plate.shade))
    if hotter.hot_c <= checks.hot_c:
        return
    now, then = (
        (has_life or each.under_threshold, each.static.use <= 1, each.hot_c <= glass_c - GLASS_TRANSITION_MARGIN_C)
        for each in (checks, hotter)
    )
    text = (
        f"The steel's hot extreme is {checks.hot_c:.0f} °C. EN 1991-1-5 takes a steel deck {DECK_OVER_AIR_C} °C above "
        f"the air, which with this member's share of the sun is {hotter.hot_c:.0f} °C. The bond's use would then be "
        f"{hotter.repeated.use:.2f}"
    )
    if now == then:
        found.assumptions.append(f"{text}, which changes no check.")
    else:
        found.warnings.append(
            f"{text}, and a check of the bond or its adhesive would FAIL. Measure the steel in summer."
        )


def _add_exposure(found: Assessment, loaded: LoadedDetail) -> None:
    if loaded.climate is None and not found.bond.change_c:
        found.warnings.append(
            "The bond is checked at the bonding temperature only. Temperature often governs this joint: add a "
            "[climate] with a file or site."
        )
    elif loaded.climate is not None and not loaded.climate.has_weather:
        found.warnings.append(
            "The bond is checked for the table's largest range, half above the bonding temperature and half below. "
            "For the site's real extremes, give [climate] a file or site."
        )
    if loaded.scenario.loads:
        found.assumptions.append(
            "At the bond each vehicle is one peak, and one more each time its stress falls back by half and rises "
            "again. Where temperature alone passes the threshold, every vehicle counts. Vehicles come evenly over the "
            "day unless a load has an hourly_profile."
        )
    elif not found.bond.design_repeats:
        found.warnings.append("The bond's fatigue is checked under temperature alone. Add [[loads]] for the traffic.")
    if any(load.hides_extremes for load in loaded.traffic):
        found.assumptions.append(
            "The bond is checked for the loads as given. They may miss the heaviest vehicles, which matter more to it "
            "than to the steel."
        )
