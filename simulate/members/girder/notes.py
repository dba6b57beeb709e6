"""The girder's sources, its assumptions and limits, and its installation points (sections 4.2 and 5 of the paper)."""

from simulate.assessment.assessment import Assessment
from simulate.members.girder.elastic import ElasticGirder, deck_strip, steel_strips
from simulate.members.girder.inputs import Girder

REFERENCE = (
    "Schnerch, D., Dawood, M., Sumner, E. and Rizkalla, S. Design guidelines for strengthening of "
    "steel-concrete composite beams with high modulus CFRP materials."
)
PEEL_REFERENCE = (
    "Smith, S. T. and Teng, J. G. (2001). Interfacial stresses in plated beams. The peel formula was "
    "checked against a numerical solution, not against this paper."
)

CHECKLIST = (
    "Run the plate close to the supports, so that it ends where the moment is small.",
    "Give plate ends and splices a reverse taper. At 20 degrees it doubled the strength of trial coupons.",
    "Find the adhesive's strength from lap-shear coupons made with the site's materials and methods.",
    "Steel: degrease, blast with angular grit to white metal, take off the dust, and rinse with plenty of "
    "solvent if you rinse at all.",
    "CFRP: strip the peel ply at the last moment. If there is none, sand lightly and wipe with solvent.",
    "Where the joint will be damp, prime the steel with a silane.",
    "Spread the adhesive with a notched trowel. Aim for 0.5 to 2 mm (0.1 to 1 mm has passed fatigue tests), "
    "and hold the thickness with glass beads, above all at the ends.",
    "Press the plate on from one end to drive out air, and clamp it before the pot life runs out.",
    "Bond in mild weather. With a heat cure, the curing temperature is the bonding temperature.",
    "Against galvanic corrosion, let no carbon touch steel, and seal the plate and its edges.",
    "Do not count on a glass-fibre interlayer as insulation: it can draw in water and blister.",
)


def add_limits(found: Assessment, elastic: ElasticGirder) -> None:
    girder, cfrp = elastic.girder, elastic.girder.cfrp
    found.assumptions.append(
        "The span is simply supported, its section is the same throughout and its dead load is uniform. "
        "Shear, deflection and buckling are not checked."
    )
    if not girder.dead_moment_knm:
        found.warnings.append("The girder has no dead load. Give member.dead_moment_knm.")
    if cfrp is None:
        found.assumptions.append(
            f"The limits are {girder.service_yield_ratio:g} of the yield moment and {girder.resistance_factor:g} of "
            "the ultimate. Give your code's as member.service_yield_ratio and member.resistance_factor."
        )
    else:
        if girder.moment_at_bonding_knm is None and girder.dead_moment_knm:
            found.assumptions.append("The plate is bonded with all the dead load on the girder, unpropped.")
        if not cfrp.rupture_strain_sd:
            found.assumptions.append("The CFRP's rupture strain has no scatter: give member.cfrp.rupture_strain_sd.")
    if girder.deck is None:
        _require_compact(found, girder)
        return
    alone_knm, concrete_mpa = girder.steel_alone_moment_knm, girder.deck.elastic_modulus_mpa
    casting = "The deck was cast on props. If the steel alone carried it wet, give member.steel_alone_moment_knm."
    if alone_knm:
        casting = f"The steel alone carries {alone_knm:g} kN m, and the deck acts fully with it under the rest."
    found.assumptions.append(
        f"{casting} The deck's modulus is {concrete_mpa:.0f} MPa. It takes no tension, does not creep, and "
        "expands as the steel does."
    )
    if cfrp is not None and cfrp.prestress_mpa:
        top_mm = deck_strip(girder).top_mm
        as_steel_mpa = elastic.dead_stress_mpa(top_mm) - elastic.bare_stress_mpa(alone_knm, top_mm)
        advice = (
            "Prestress cracks the top of the deck under dead load (by ACI 318's modulus of rupture, recalled), which "
            "the elastic stresses and the fatigue life do not allow for. Lower member.cfrp.prestress_mpa."
        )
        tension_mpa = as_steel_mpa * concrete_mpa / girder.steel.modulus_mpa
        found.require("tension in the deck", tension_mpa, 0.62 * girder.deck.strength_mpa**0.5, "MPa", advice)


def _require_compact(found: Assessment, girder: Girder) -> None:
    _, web, top = steel_strips(girder)
    root = (girder.steel.modulus_mpa / girder.steel.yield_mpa) ** 0.5
    for part, slenderness, limit in (
        ("top flange", top.width_mm / top.height_mm / 2, 0.38 * root),
        ("web", web.height_mm / web.width_mm, 3.76 * root),
    ):
        advice = (
            f"The {part} is too slender to be compact (AISC's limit, recalled and not checked against the "
            "standard). It may buckle before the ultimate moments given here."
        )
        found.require(f"slenderness of the {part}", slenderness, limit, "", advice)
