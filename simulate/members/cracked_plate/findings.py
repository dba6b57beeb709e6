"""The cracked plate's source, headline and warnings, and the range of its method."""

import numpy as np

from simulate.assessment.assessment import Assessment
from simulate.facts.findings import sentences
from simulate.facts.messages import Message
from simulate.members.cracked_plate.inputs import (
    MOST_CRACKED_SHARE,
    MOST_EDGE_CRACKED_SHARE,
    MOST_LAYERS,
    CrackedPlate,
    Growth,
)
from simulate.members.cracked_plate.mechanics.plate import crack_end
from simulate.members.cracked_plate.mechanics.taper import step_count

REFERENCE = Message(
    "crack.reference",
    "Thay, V., Ozawa, T., Nakamura, H. and Matsui, T. Analytical study on permanent repair of fatigue cracks of "
    "welded gusset joints by externally bonded carbon fiber sheets.",
)
INTENSITY_UNIT = "MPa √m"
PRACTICAL_LAYERS = 50  # Thay and others, section 2.3
# Steels in air grow 30 to 200 nm a cycle at this range of K. A constant in N and mm gives about a thirtieth of that.
TYPICAL_DELTA_K = 20
SLOWEST_GROWTH_NM = 20
# Excess of the steel's live stress over full composite action that passes without a warning
SHEAR_LAG_LIMIT = 0.1
# The paper's own repair has 0.26, and its finite elements found the formula safe there.
MOST_SHEAR_LAG = 0.3


def limit_name(plate: CrackedPlate) -> Message:
    """Return the name of the first limit that the growing crack meets."""
    limit = crack_end(plate).limit
    if limit == "critical":
        return Message("crack.critical-length", "the critical length")
    if limit == "sheets":
        return Message("crack.edge-of-sheets", "the outer edge of the sheets")
    share = MOST_EDGE_CRACKED_SHARE if plate.is_edge_crack else MOST_CRACKED_SHARE
    return Message("crack.share-of-width", "{share:.0%} of the plate's width", share=share)


def bare_headline(*, grows: bool) -> Message:
    """Return the sentence that says whether the design cycle grows the crack in a plate without sheets."""
    if grows:
        return Message("crack.headline-bare-grows", "The plate has no CFRP, and the design cycle grows the crack.")
    return Message("crack.headline-bare-rests", "The plate has no CFRP, and the design cycle leaves the crack at rest.")


def design_headline(layers: int, required_layers: int | None) -> Message:
    """Return the sentence that compares the repair's layers with those that arrest the design cycle, if any do."""
    if required_layers is None:
        return Message(
            "crack.headline-no-arrest",
            "At a steady temperature no number of layers arrests the crack; the repair has {layers}.",
            layers=layers,
        )
    return Message(
        "crack.headline",
        "At a steady temperature arrest takes {required} layers a face; the repair has {layers}.",
        required=required_layers,
        layers=layers,
    )


def note_site(assessment: Assessment, layers: int, required_layers: int | None, *, grows: bool) -> None:
    """Say whether the crack grows at the site with the repair's layers, and what number would arrest it."""
    assert assessment.headline is not None
    if grows:
        outcome = Message("crack.headline-grows", "At this site the crack grows.")
    else:
        outcome = Message("crack.headline-arrested", "At this site the crack stays arrested.")
    assessment.headline = sentences(assessment.headline, outcome)
    if required_layers is None:
        assessment.warn(
            Message(
                "crack.no-arrest-at-site",
                "No number of layers up to {most} arrests the crack at this site: more layers cut the live stress but "
                "raise the thermal stress. Judge the repair by its crack-growth life.",
                most=MOST_LAYERS,
            )
        )
    elif grows and required_layers < layers:
        assessment.warn(
            Message(
                "crack.too-many-layers",
                "The crack grows at this site with {layers} layers, but not with {required}. More layers raise the "
                "thermal stress.",
                layers=layers,
                required=required_layers,
            )
        )
    elif grows:
        assessment.warn(
            Message(
                "crack.too-few-layers",
                "The crack grows at this site with {layers} layers, but not with {required}.",
                layers=layers,
                required=required_layers,
            )
        )
    assessment.assume(
        Message(
            "crack.meaning-of-arrest",
            "Each case at the site shows the cycle that is worst against its own threshold. Arrest means that none "
            "passes it, even if the century's largest live stress comes at the site's design extremes.",
        )
    )


def warn_of_weld(assessment: Assessment, plate: CrackedPlate) -> None:
    """Say that the crack grows under the design cycle if a weld holds it open."""
    assert assessment.headline is not None
    outcome = Message("crack.headline-held-open", "If a weld holds the crack open, it grows.")
    assessment.headline = sentences(assessment.headline, outcome)
    if not plate.takes_climate:
        assessment.warn(
            Message(
                "crack.bare-grows-if-held-open",
                "The design cycle is judged with no residual stress. Held open by a weld, the crack grows under it: "
                "add [[loads]] for its life. If there is no weld, set member.welded = false.",
            )
        )
        return
    assessment.warn(
        Message(
            "crack.grows-if-held-open",
            "The design cycle is judged as in the paper, with no residual stress. Held open by a weld, the crack "
            "grows under it: add [[loads]] and a [climate] for its life. If there is no weld, set member.welded = "
            "false.",
        )
    )


def end_of_life(plate: CrackedPlate) -> Message:
    """Return the assumption of what ends the crack's life."""
    size_mm = crack_end(plate).size_mm
    if plate.is_edge_crack:
        by_length = Message(
            "crack.edge-ends-by-length",
            "The life ends when the crack's tip reaches {limit}, {length_mm:g} mm from the edge.",
            limit=limit_name(plate),
            length_mm=size_mm,
        )
    else:
        by_length = Message(
            "crack.ends-by-length",
            "The life ends when the crack's tips reach {limit}, {half_length_mm:g} mm from the centre.",
            limit=limit_name(plate),
            half_length_mm=size_mm,
        )
    if plate.growth.toughness is None:
        by_fracture = Message(
            "crack.no-fracture-check", "Fracture is not checked; give member.growth.toughness for that."
        )
    else:
        by_fracture = Message(
            "crack.ends-by-fracture",
            "It ends sooner if the stress intensity reaches the toughness. Residual stress from welding is not added "
            "to that intensity.",
        )
    return sentences(by_length, by_fracture)


def require_end_before_yield(assessment: Assessment, plate: CrackedPlate, yielding_mm: float) -> None:
    """Require that the life ends before the crack has the size `yielding_mm`, at which the net section yields."""
    if plate.is_edge_crack:
        key = "member.critical_length_mm"
        subject = Message("crack.final-length", "length that ends the life")
    else:
        key = "member.critical_half_length_mm"
        subject = Message("crack.final-half-length", "half-length that ends the life")
    advice = Message(
        "crack.yields-first",
        "The net section yields before the crack reaches the length that ends its life, so that life is too long. Set "
        "{key} to {size_mm:g}.",
        key=key,
        size_mm=np.floor(100 * yielding_mm) / 100,
    )
    assessment.require(subject, crack_end(plate).size_mm, yielding_mm, "mm", advice)


def require_metres(assessment: Assessment, growth: Growth) -> None:
    """Require a rate of growth that is likely for steel, which catches a Paris constant in N and mm."""
    rate_nm = 1e9 * growth.coefficient * TYPICAL_DELTA_K**growth.exponent
    converted = growth.coefficient * 1000 ** (growth.exponent / 2 - 1)
    advice = Message(
        "crack.growth-too-slow",
        "member.growth.coefficient = {coefficient:g} is too slow for steel, so the lives are too long. It must be in "
        "metres and MPa √m. If yours is in N and mm, give {converted:.3g}.",
        coefficient=growth.coefficient,
        converted=converted,
    )
    subject = Message("crack.growth-rate", "crack growth at a ΔK of {delta_k} MPa √m", delta_k=TYPICAL_DELTA_K)
    assessment.require(subject, rate_nm, SLOWEST_GROWTH_NM, "nm a cycle", advice, least=True)


def require_small_lag(assessment: Assessment, lag: float) -> None:
    """Warn of notable shear lag, and require that it is within the method's range.

    `lag` is the share by which the steel's live stress exceeds that of full composite action.
    """
    advice = Message(
        "crack.sheets-too-short",
        "The sheets are too short to act fully: shear lag leaves {lag:.0%} more live stress in the uncracked steel "
        "than load sharing assumes. Stress intensity and life include neither this nor the sheets' bridging of the "
        "crack, which works the other way. A longer member.taper.anchor_length_mm removes the lag.",
        lag=lag,
    )
    subject = Message("crack.shear-lag", "shear lag in the sheets")
    assessment.require(subject, 100 * lag, 100 * MOST_SHEAR_LAG, "%", advice)
    if lag > SHEAR_LAG_LIMIT:
        assessment.warn(advice)


def shape_of_ends(plate: CrackedPlate, longest_mm: float) -> Message:
    """Return the assumption of how the sheets end. `longest_mm` is the whole length of the layer on the steel."""
    steps = step_count(plate)
    if steps > 1:
        shape = Message(
            "crack.stepped-ends",
            "The sheets keep their full thickness for {anchor_mm:g} mm on each side of the crack, then drop in "
            "{steps} steps over {taper_mm:g} mm.",
            anchor_mm=plate.taper.anchor_length_mm,
            steps=steps,
            taper_mm=plate.taper.length_mm,
        )
    else:
        shape = Message(
            "crack.square-ends", "The sheets end square {distance_mm:g} mm from the crack.", distance_mm=longest_mm / 2
        )
    scope = Message(
        "crack.ends-checked-uncracked",
        "Their ends are checked on the uncracked plate; debonding beside the crack is not checked.",
    )
    return sentences(shape, scope)
