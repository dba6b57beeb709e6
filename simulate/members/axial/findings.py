"""The tie's source, assumptions and warnings."""

from simulate.facts.findings import sentences
from simulate.facts.messages import Message

REFERENCE = Message(
    "tie.reference",
    "Suzuki, H., Namiki, H. and Matsumoto, K. A consideration on thermal stress of steel members reinforced with CFRP.",
)
SYMMETRIC = Message("tie.symmetric", "The CFRP is symmetric, and the steel's stress is that with the bond intact.")
LONG_ENOUGH = Message(
    "tie.long-enough", "The plate is long enough to take up its force. Give member.cfrp.length_mm to have that checked."
)
SAME_SECTION_BEYOND = Message(
    "tie.same-section-beyond",
    "The steel beyond the CFRP has the same section as under it. If it is sounder there, give "
    "member.steel.area_beyond_plate_mm2.",
)
SIZED_FOR_NO_FALL = Message(
    "tie.sized-for-no-fall",
    "The CFRP is sized for no fall in temperature, which is unsafe outdoors. Add a [climate] with a file or site, or "
    "member.corrosion.temperature_fall_c.",
)


def dead_stress_is_not_shared(dead_mpa: float) -> Message:
    """Return the assumption that the sizing leaves the dead stress in the steel."""
    return Message(
        "tie.dead-stress-not-shared",
        "The sizing leaves member.dead_stress_mpa = {dead_mpa:g} in the corroded steel alone. The CFRP shares the "
        "rest of the original load.",
        dead_mpa=dead_mpa,
    )


def cannot_restore(target_mpa: float, fall_c: float, limit_c: float | None, dead_mpa: float) -> Message:
    """Return the warning that no CFRP is enough, with the limiting fall and a remedy where there is one."""
    if limit_c:
        warning = Message(
            "tie.beyond-limiting-fall",
            "No amount of CFRP can restore {target_mpa:g} MPa at a fall of {fall_c:.1f} °C: the limiting fall is "
            "{limit_c:.1f} °C.",
            target_mpa=target_mpa,
            fall_c=fall_c,
            limit_c=limit_c,
        )
    else:
        warning = Message(
            "tie.cannot-restore",
            "No amount of CFRP can restore {target_mpa:g} MPa at a fall of {fall_c:.1f} °C.",
            target_mpa=target_mpa,
            fall_c=fall_c,
        )
    if dead_mpa <= 0:
        return warning
    remedy = Message(
        "tie.unload",
        "Unload the member while it is bonded: {dead_mpa:g} MPa is locked in. "
        "Give the stress that comes back afterwards as member.added_dead_stress_mpa.",
        dead_mpa=dead_mpa,
    )
    return sentences(warning, remedy)


def sizing_headline(target_mpa: float, fall_c: float, required_ratio: float, ratio: float) -> Message:
    """Return the sentence that compares the stiffness ratio needed with the repair's."""
    return Message(
        "tie.headline",
        "Restoring {target_mpa:g} MPa at a fall of {fall_c:.1f} °C takes a stiffness ratio of {required_ratio:.3f}; "
        "the repair has {ratio:.3f}.",
        target_mpa=target_mpa,
        fall_c=fall_c,
        required_ratio=required_ratio,
        ratio=ratio,
    )
