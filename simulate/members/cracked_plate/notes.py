"""What the report says was assumed of a cracked plate."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.members.cracked_plate.inputs import Growth
from simulate.members.cracked_plate.plate import MOST_CREDITED_SHARE, CrackedPlate


def add_notes(found: Assessment, member: CrackedPlate, exposure: Exposure | None, live: LiveExtremes | None) -> None:
    if exposure is None:
        found.warnings.append(
            "Temperature is left out, though a day's swing can stress the crack more than the repaired "
            "live load does. Add a [climate] with a file or site to see whether the crack stays arrested."
        )
    if live is not None:
        found.assumptions.append(
            "At the site and in the life, the loads take the place of member.nominal_stress_range_mpa. "
            f"They act on top of {member.steady_stress_mpa:.1f} MPa in the bare plate, "
            "the steady part of the design cycle."
        )
        if (range_mpa := live.highest_mpa - live.lowest_mpa) > 1.01 * member.nominal_stress_range_mpa:
            found.warnings.append(
                f"The loads reach a range of {range_mpa:.0f} MPa {live.how_often}, more than the "
                f"{member.nominal_stress_range_mpa:g} MPa for which the required layers are counted."
            )
    found.assumptions += [
        "The sheets share the whole design cycle, its minimum included, as in a test that is loaded after "
        "the repair. Stress that was there before bonding stays in the steel alone: "
        f"member.dead_stress_mpa = {member.dead_stress_mpa:g}.",
        "Live and thermal stress follow from load sharing with the steel beside the initial crack. The "
        "sheets' bridging of the crack is left out, which errs on the safe side.",
        "A weld's residual stress holds the crack open: at the site and in the life, every cycle counts in full "
        "against the base threshold. The design cycle is judged without it, as in the paper."
        if member.welded
        else "The plate has no residual stress (member.welded = false), so compression closes the crack.",
    ]
    if member.credited_half_length_mm < member.crack_half_length_mm:
        found.warnings.append(
            f"The crack takes over {MOST_CREDITED_SHARE:.0%} of the width, beyond which the paper's load sharing would "
            "make a longer crack seem safer. The sheets are credited with no more of the load than at that length."
        )
    if member.geometry_factor == 1:
        found.assumptions.append(
            "The plate is plain (member.geometry_factor = 1). With a welded gusset, the finite elements of "
            "Thay and others gave a 5 % higher ΔK after repair and needed up to three more layers."
        )
    if member.cfrp.gap_mm is None:
        found.assumptions.append(
            f"The sheets lie from {member.gap_mm / 2:g} to {member.sheet_edge_mm:g} mm on each side of the "
            "plate's centre. Give member.cfrp.gap_mm to move them."
        )
    growth, default = member.growth, Growth()
    recalled = [
        key for key in ("coefficient", "exponent", "base_threshold") if getattr(growth, key) == getattr(default, key)
    ]
    if recalled:
        found.assumptions.append(
            "Values from JSSC's safest growth curve were recalled and not checked against the standard: "
            + ", ".join(f"member.growth.{key} = {getattr(growth, key):g}" for key in recalled)
            + "."
        )
