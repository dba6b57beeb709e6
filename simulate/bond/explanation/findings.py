"""What the report says was assumed of the joint, and where its model ends."""

from simulate.bond.inputs import EPOXIES, Bond
from simulate.bond.mechanics import multilayer
from simulate.bond.mechanics.strength import BondStrength
from simulate.bond.questions import joint_questions
from simulate.bond.service.checks import BondChecks
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

_PULL_TESTS = Message(
    "bond.reference-pull-tests",
    "Li, L. and others (2022). Engineering Structures, doi 10.1016/j.engstruct.2022.114573: the pull tests from which "
    "the bond's default fracture energy and scatter come.",
)
_FATIGUE_TESTS = Message(
    "bond.reference-fatigue-tests",
    "Deng, J. and Lee, M. M. K. Fatigue tests of steel beams with a bonded CFRP plate: the bond's threshold, as far "
    "as their abstracts give it.",
)
_MIXED_MODE = Message(
    "bond.reference-mixed-mode",
    "Teng, J. G., Fernando, D. and Yu, T. (2015): the linear criterion for opening and shear together, as far as their "
    "abstract gives it.",
)
_OPENING_TESTS = Message(
    "bond.reference-opening-tests", "Viana, G. and others (2019): the fracture energies of Araldite AV138 and 2015."
)
_EXPOSURE_TESTS = Message(
    "bond.reference-exposure-tests",
    "Heshmati, M., Haghani, R. and Al-Emrani, M. (2017): the strength of joints after wetting and drying, as far as "
    "their abstract gives it.",
)
_LIMITS = Message(
    "bond.model-limits",
    "The bond's model rests on short-term tests of pultruded plates, and the adhesive does not creep. Wet-laid "
    "sheets differ, and wet thermal cycling under load has broken joints at 15 % of their static load (Agarwal and "
    "others, 2016).",
)
_STEPS_ARE_LAYERS = Message(
    "bond.steps-are-layers",
    "Each step is a layer on its own glue line. Steps ease the start of debonding only: once a crack has run "
    "past them, the end is square.",
)
_FULL_STRENGTH_WHEN_HOT = Message(
    "bond.full-strength-when-hot",
    "The bond is taken to keep its full strength when hot, which may be unsafe. "
    "Give member.adhesive.glass_transition_c, or bond.retention.",
)
_RETENTION_RECALLED = Message(
    "bond.retention-recalled",
    "The bond keeps 83 % of its strength at the glass transition and half at 10 °C above it. That is fitted "
    "to recalled tests, and was not checked against them: give your own as bond.retention.",
)


def joint_findings(checks: BondChecks) -> Findings:
    """The references, assumptions and warnings that follow from the joint's shape and strength."""
    findings = Findings()
    findings.cite(multilayer.REFERENCE, _PULL_TESTS, _FATIGUE_TESTS)
    findings.assume(_LIMITS)
    if checks.response.stack.stepped_mm > 0:
        findings.assume(_STEPS_ARE_LAYERS)
    _add_toughness(findings, checks.strength.bond)
    _add_exposure(findings, checks.strength.bond)
    findings.ask(*joint_questions(checks.strength.bond, checks.response.stack))
    _add_retention(findings, checks)
    _add_curve(findings, checks.strength)
    return findings


def _add_toughness(findings: Findings, bond: Bond) -> None:
    """Say where each fracture energy that the user did not give comes from."""
    opening_n_per_mm, shear_n_per_mm = bond.toughness
    if shear_n_per_mm == EPOXIES["stiff"].shear_n_per_mm:
        findings.assume(
            Message(
                "bond.default-fracture-energy",
                "The joint's fracture energy is {energy_n_per_mm:g} N/mm, about the median of published "
                "pull tests with stiff epoxies. Give your own as bond.fracture_energy_n_per_mm.",
                energy_n_per_mm=shear_n_per_mm,
            )
        )
    elif "fracture_energy_n_per_mm" not in bond.model_fields_set:
        findings.assume(
            Message(
                "bond.toughened-fracture-energy",
                "The joint's fracture energy in shear is {energy_n_per_mm:g} N/mm, that of one toughened epoxy. "
                "Give your own as bond.fracture_energy_n_per_mm.",
                energy_n_per_mm=shear_n_per_mm,
            )
        )
    if opening_n_per_mm < shear_n_per_mm:
        findings.cite(_MIXED_MODE)
    if bond.epoxy is not None and bond.opening_energy_n_per_mm is None:
        findings.cite(_OPENING_TESTS)
        findings.assume(
            Message(
                "bond.borrowed-opening-energy",
                "The joint's fracture energy in opening is {energy_n_per_mm:g} N/mm. It is that of one epoxy of this "
                "kind, and was not measured on CFRP and steel. Give your own as bond.opening_energy_n_per_mm.",
                energy_n_per_mm=opening_n_per_mm,
            )
        )


def _add_exposure(findings: Findings, bond: Bond) -> None:
    """Say where the loss of strength comes from, if the exposure is given by a name that has one."""
    if not isinstance(bond.exposure, str) or bond.exposure_share == 1:
        return
    findings.cite(_EXPOSURE_TESTS)
    findings.assume(
        Message(
            "bond.borrowed-exposure",
            "In its exposure the joint keeps {percent:.0f} % of its strength, under repeated load too. That comes from "
            "one laboratory's static tests after wetting and drying. Give your own share as bond.exposure.",
            percent=100 * bond.exposure_share,
        )
    )


def _add_retention(findings: Findings, checks: BondChecks) -> None:
    """Say where the strength in the heat comes from, or where the steel goes beyond the user's own pairs."""
    pairs = checks.strength.bond.retention
    if pairs is None:
        if checks.strength.adhesive.glass_transition_c is None:
            findings.warn(_FULL_STRENGTH_WHEN_HOT)
        else:
            findings.assume(_RETENTION_RECALLED)
        return
    coldest_c, _ = min(pairs)
    hottest_c, hottest_share = max(pairs)
    if checks.hot_c > hottest_c:
        findings.warn(
            Message(
                "bond.hotter-than-retention",
                "The steel reaches {hot_c:.0f} °C, but bond.retention ends at {hottest_c:g} °C. Beyond that, its "
                "share of {share:g} falls as the default curve does. Add a hotter pair from tests.",
                hot_c=checks.hot_c,
                hottest_c=hottest_c,
                share=hottest_share,
            )
        )
    if checks.cold_c < coldest_c:
        findings.assume(
            Message(
                "bond.colder-than-retention",
                "Below {coldest_c:g} °C the bond is as strong as bond.retention has it there.",
                coldest_c=coldest_c,
            )
        )


def _add_curve(findings: Findings, strength: BondStrength) -> None:
    """Say how the user's fatigue curve, if there is one, was continued below its lowest pair and above its highest."""
    pairs = strength.bond.curve
    if pairs is None:
        return
    lowest, cycles_at_lowest = min(pairs)
    if lowest > strength.threshold:
        findings.assume(
            Message(
                "bond.curve-level-below",
                "Between the threshold and bond.curve's lowest utilisation, {lowest:g}, "
                "a crack takes {cycles:,.0f} cycles.",
                lowest=lowest,
                cycles=cycles_at_lowest,
            )
        )
    elif strength.threshold < strength.adhesive.fatigue_threshold_ratio:
        findings.assume(
            Message(
                "bond.threshold-lowered",
                "The bond's threshold is lowered to bond.curve's lowest utilisation, {threshold:g}.",
                threshold=strength.threshold,
            )
        )
    utilisations = strength.curve.utilisations
    if len(utilisations) > len(pairs):
        findings.assume(
            Message(
                "bond.curve-continued",
                "Above its highest pair, bond.curve falls to one cycle at a utilisation of {utilisation:.3g}.",
                utilisation=utilisations[-1],
            )
        )
