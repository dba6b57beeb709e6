"""What the cracked plate's method takes as true, and what was chosen for the user."""

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.members.cracked_plate.inputs import CrackedPlate, Growth
from simulate.members.cracked_plate.mechanics.plate import MOST_CREDITED_SHARE, credited_size_mm


def note_loads(findings: Findings, plate: CrackedPlate, exposure: Exposure | None, live: LiveExtremes | None) -> None:
    """Warn if temperature is left out, and say how any loads stand to the design cycle."""
    if exposure is None and plate.is_repaired:
        findings.warn(
            Message(
                "crack.no-temperature",
                "Temperature is left out, though a day's swing can stress the crack more than the repaired live load "
                "does. Add a [climate] with a file or site to see whether the crack stays arrested.",
            )
        )
    if live is None:
        return
    findings.assume(
        Message(
            "crack.loads-replace-design",
            "At the site and in the life, the loads take the place of member.nominal_stress_range_mpa. They act on "
            "top of {steady_mpa:.1f} MPa in the bare plate, the steady part of the design cycle.",
            steady_mpa=plate.steady_design_mpa,
        )
    )
    range_mpa = live.highest_mpa - live.lowest_mpa
    if range_mpa > 1.01 * plate.nominal_stress_range_mpa:
        findings.warn(
            Message(
                "crack.loads-exceed-design",
                "The loads reach a range of {range_mpa:.0f} MPa {how_often}, more than the {design_mpa:g} MPa of "
                "the design cycle.",
                range_mpa=range_mpa,
                how_often=live.how_often,
                design_mpa=plate.nominal_stress_range_mpa,
            )
        )


def note_assumptions(findings: Findings, plate: CrackedPlate) -> None:
    """Record what the method takes as true, and what was chosen for the user."""
    if plate.cfrp is not None:
        _note_load_sharing(findings, plate)
    if plate.welded:
        findings.assume(
            Message(
                "crack.welded",
                "A weld's residual stress holds the crack open: at the site and in the life, every cycle counts in "
                "full against the base threshold. The design cycle is judged without it, as in the paper.",
            )
        )
    else:
        findings.assume(
            Message(
                "crack.not-welded",
                "The plate has no residual stress (member.welded = false), so compression closes the crack.",
            )
        )
    if plate.is_edge_crack:
        findings.assume(
            Message(
                "crack.free-to-bend",
                "The plate is free to bend in its own plane, which is on the safe side for a flange that a web holds. "
                "The formula for the edge crack is recalled and was not checked against its source. "
                "member.geometry_factor scales it.",
            )
        )
    if plate.geometry_factor == 1:
        findings.assume(
            Message(
                "crack.plain-plate",
                "The plate is plain (member.geometry_factor = 1). With a welded gusset, the finite elements of Thay "
                "and others gave a 5 % higher ΔK after repair and needed up to three more layers.",
            )
        )
    _note_recalled_values(findings, plate.growth)


def _note_load_sharing(findings: Findings, plate: CrackedPlate) -> None:
    """Record how the sheets share the load, and where they lie."""
    findings.assume(
        Message(
            "crack.design-cycle-shared",
            "The sheets share the whole design cycle, its minimum included, as in a test that is loaded after the "
            "repair. Stress that was there before bonding stays in the steel alone: member.dead_stress_mpa = "
            "{dead_mpa:g}.",
            dead_mpa=plate.dead_stress_mpa,
        ),
        Message(
            "crack.no-bridging",
            "Live and thermal stress follow from load sharing with the steel beside the initial crack. The sheets' "
            "bridging of the crack is left out, which errs on the safe side.",
        ),
    )
    if credited_size_mm(plate) < plate.crack_mm:
        findings.warn(
            Message(
                "crack.credit-limited",
                "The crack takes over {share:.0%} of the width, beyond which the paper's load sharing would make a "
                "longer crack seem safer. The sheets are credited with no more of the load than at that length.",
                share=MOST_CREDITED_SHARE,
            )
        )
    if plate.is_edge_crack:
        findings.assume(
            Message(
                "crack.sheets-from-edge",
                "The sheets reach {width_mm:g} mm in from the cracked edge. The paper's load sharing is for a central "
                "crack; it is used here with the width that is left beside the edge crack.",
                width_mm=plate.sheet_edge_mm,
            )
        )
    elif plate.sheets.gap_mm is None:
        findings.assume(
            Message(
                "crack.sheets-placed",
                "The sheets lie from {inner_mm:g} to {outer_mm:g} mm on each side of the plate's centre. Give "
                "member.cfrp.gap_mm to move them.",
                inner_mm=plate.gap_mm / 2,
                outer_mm=plate.sheet_edge_mm,
            )
        )


def _note_recalled_values(findings: Findings, growth: Growth) -> None:
    """List the constants of the growth law that have their default values, which were recalled."""
    default = Growth()
    settings = []
    for key in ("coefficient", "exponent", "base_threshold"):
        value = getattr(growth, key)
        if value == getattr(default, key):
            settings.append(f"member.growth.{key} = {value:g}")
    if settings:
        findings.assume(
            Message(
                "crack.growth-recalled",
                "Values from JSSC's safest growth curve were recalled and not checked against the standard: "
                "{settings}.",
                settings=settings,
            )
        )
