"""What the report says of the temperatures and loads that the scenario gives the bond."""

import math
from dataclasses import replace

from climate_data.climate import AIR_TEMPERATURE
from climate_data.steel.heat_balance import HeatBalance
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import GLASS_TRANSITION_MARGIN_C
from simulate.assessment.assessment import BondBrief
from simulate.bond.assessment import BondInService
from simulate.bond.service.checks import BondChecks
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

# EN 1991-1-5: a steel deck's highest temperature over the hottest air
DECK_OVER_AIR_C = 16

_NO_CLIMATE = Message(
    "bond.no-climate",
    "The bond is checked at the bonding temperature only. Temperature often governs this joint: add a "
    "[climate] with a file or site.",
)
_CLIMATE_IS_TABLE = Message(
    "bond.climate-is-table",
    "The bond is checked for the table's largest range, half above the bonding temperature and half below. "
    "For the site's real extremes, give [climate] a file or site.",
)
_HOW_PEAKS_COUNT = Message(
    "bond.how-peaks-count",
    "At the bond each vehicle is one peak, and one more each time its stress falls back by half and rises "
    "again. Where temperature alone passes the threshold, every vehicle counts. Vehicles come evenly over the "
    "day unless a load has an hourly_profile.",
)
_NO_LOADS = Message(
    "bond.no-loads", "The bond's fatigue is checked under temperature alone. Add [[loads]] for the traffic."
)
_HEAVIEST_MAY_BE_MISSING = Message(
    "bond.heaviest-may-be-missing",
    "The bond is checked for the loads as given. They may miss the heaviest vehicles, which matter more to it "
    "than to the steel.",
)
_CURVE_UNUSED = Message(
    "bond.curve-unused",
    "bond.curve is not used, and the threshold is checked in its place: a life needs [[loads]] and a "
    "[climate] with a file or site.",
)


def exposure_findings(loaded: LoadedDetail, bond: BondInService) -> Findings:
    """The assumptions and warnings that follow from the scenario's climate and loads."""
    findings = Findings()
    _add_what_acts(findings, loaded, bond.brief)
    _add_hotter_steel(findings, loaded, bond)
    if loaded.scenario.bond.curve is not None and not bond.has_life:
        findings.warn(_CURVE_UNUSED)
    return findings


def _add_what_acts(findings: Findings, loaded: LoadedDetail, brief: BondBrief) -> None:
    """Say how the bond's loads are counted, and warn if the scenario has no weather or no loads."""
    if loaded.climate is None and not brief.change_c:
        findings.warn(_NO_CLIMATE)
    elif loaded.climate is not None and not loaded.climate.has_weather:
        findings.warn(_CLIMATE_IS_TABLE)
    if loaded.scenario.loads:
        findings.assume(_HOW_PEAKS_COUNT)
    elif not brief.design_repeats:
        findings.warn(_NO_LOADS)
    if any(load.hides_extremes for load in loaded.traffic):
        findings.assume(_HEAVIEST_MAY_BE_MISSING)


def _outcomes(checks: BondChecks, *, has_life: bool) -> dict[str, bool]:
    """Whether the joint passes each check that depends on the hot extreme."""
    glass_c = checks.strength.adhesive.glass_transition_c or math.inf
    return {
        "fatigue": has_life or checks.under_threshold,
        "sudden_debonding": checks.holds,
        "glass_transition": checks.hot_c <= glass_c - GLASS_TRANSITION_MARGIN_C,
    }


def _add_hotter_steel(findings: Findings, loaded: LoadedDetail, bond: BondInService) -> None:
    """Say if EN 1991-1-5 takes sunlit steel hotter than the heat balance does. Warn if that would fail a check."""
    model = loaded.member_temperature
    if loaded.climate is None or not isinstance(model, HeatBalance) or model.shade == 1:
        return
    _, hot_air_c = loaded.climate.weather(AIR_TEMPERATURE, loaded.warming).design_extremes_c()
    deck_c = hot_air_c + DECK_OVER_AIR_C * (1 - model.shade)
    if deck_c <= bond.hot_c:
        return
    hotter = replace(bond.checks, hot_c=deck_c)
    comparison = Message(
        "bond.deck-is-hotter",
        "The steel's hot extreme is {hot_c:.0f} °C. EN 1991-1-5 takes a steel deck {over_air_c} °C above "
        "the air, which with this member's share of the sun is {deck_c:.0f} °C.",
        hot_c=bond.hot_c,
        over_air_c=DECK_OVER_AIR_C,
        deck_c=deck_c,
    )
    utilisation = hotter.repeated.utilisation
    if _outcomes(hotter, has_life=bond.has_life) == _outcomes(bond.checks, has_life=bond.has_life):
        findings.assume(
            Message(
                "bond.hotter-deck-passes",
                "{comparison} The bond's utilisation would then be {utilisation:.2f}, which changes no check.",
                comparison=comparison,
                utilisation=utilisation,
            )
        )
    else:
        findings.warn(
            Message(
                "bond.hotter-deck-fails",
                "{comparison} The bond's utilisation would then be {utilisation:.2f}, "
                "and a check of the bond or its adhesive would FAIL. Measure the steel in summer.",
                comparison=comparison,
                utilisation=utilisation,
            )
        )
