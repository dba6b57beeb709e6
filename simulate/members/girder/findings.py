"""The girder's sources, headline, assumptions, warnings and checklist, and the range of its method."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.states import State
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message
from simulate.members.girder.inputs import Deck, Girder, GirderAdhesive
from simulate.members.girder.mechanics.design import Condition
from simulate.members.girder.mechanics.elastic import ElasticGirder, deck_strip, is_compact
from simulate.members.girder.mechanics.flexure import Capacity
from simulate.members.shared_checks import BUCKLING

KNM = "kN m"
REFERENCE = Message(
    "girder.reference",
    "Schnerch, D., Dawood, M., Sumner, E. and Rizkalla, S. Design guidelines for strengthening of steel-concrete "
    "composite beams with high modulus CFRP materials.",
)
PEEL_REFERENCE = Message(
    "girder.peel-reference",
    "Smith, S. T. and Teng, J. G. (2001). Interfacial stresses in plated beams. The peel formula was checked against "
    "a numerical solution, not against this paper.",
)

# Their English is also the value of `failure_mode` and `governing_condition` in results.json.
FAILURE_MODES = {
    "steel": Message("girder.steel-yielding", "steel yielding"),
    "concrete": Message("girder.concrete-crushing", "concrete crushing"),
    "cfrp": Message("girder.cfrp-rupture", "CFRP rupture"),
}
CONDITIONS = {
    "service": Message("girder.service", "service"),
    "factored": Message("girder.factored", "factored"),
    "residual": Message("girder.residual", "residual"),
}
WEB = Message("girder.web", "web")
TOP_FLANGE = Message("girder.top-flange", "top flange")
YIELD_MOMENT = Message("girder.yield-moment", "Yield moment")
ULTIMATE_MOMENT = Message("girder.ultimate-moment", "Ultimate moment")

# After Schnerch and others, sections 4.2 and 5
CHECKLIST = (
    Message(
        "girder.checklist-length", "Run the plate close to the supports, so that it ends where the moment is small."
    ),
    Message(
        "girder.checklist-taper",
        "Give plate ends and splices a reverse taper. At 20 degrees it doubled the strength of trial coupons.",
    ),
    Message(
        "girder.checklist-coupons",
        "Find the adhesive's strength from lap-shear coupons made with the site's materials and methods.",
    ),
    Message(
        "girder.checklist-steel",
        "Steel: degrease, blast with angular grit to white metal, take off the dust, and rinse with plenty of solvent "
        "if you rinse at all.",
    ),
    Message(
        "girder.checklist-cfrp",
        "CFRP: strip the peel ply at the last moment. If there is none, sand lightly and wipe with solvent.",
    ),
    Message("girder.checklist-primer", "Where the joint will be damp, prime the steel with a silane."),
    Message(
        "girder.checklist-glue-line",
        "Spread the adhesive with a notched trowel. Aim for 0.5 to 2 mm (0.1 to 1 mm has passed fatigue tests), and "
        "hold the thickness with glass beads, above all at the ends.",
    ),
    Message(
        "girder.checklist-clamp",
        "Press the plate on from one end to drive out air, and clamp it before the pot life runs out.",
    ),
    Message(
        "girder.checklist-weather",
        "Bond in mild weather. With a heat cure, the curing temperature is the bonding temperature.",
    ),
    Message(
        "girder.checklist-seal",
        "Against galvanic corrosion, let no carbon touch steel, and seal the plate and its edges.",
    ),
    Message(
        "girder.checklist-interlayer",
        "Do not count on a glass-fibre interlayer as insulation: it can draw in water and blister.",
    ),
)


def qualified(label: Message, state: Message | None) -> Message:
    """Return a quantity's label with the state or place that it is for, if there is one."""
    if state is None:
        return label
    return Message("girder.qualified", "{label}, {state}", label=label, state=state)


def headline(live_knm: float, worst: State, bare_knm: float | None, governing: Condition) -> Message:
    """Return the allowable live moment in the worst state in words. `bare_knm` is None if there is no plate."""
    if bare_knm is None:
        allowable = Message(
            "girder.headline-bare",
            "By the conditions of Schnerch and others, the section at mid-span allows {live_knm:,.0f} kN m.",
            live_knm=live_knm,
        )
    elif worst.temperature == "bonded":
        allowable = Message(
            "girder.headline",
            "By the conditions of Schnerch and others, the section at mid-span allows {live_knm:,.0f} kN m, "
            "against {bare_knm:,.0f} kN m for the bare girder.",
            live_knm=live_knm,
            bare_knm=bare_knm,
        )
    else:
        allowable = Message(
            "girder.headline-at-extreme",
            "By the conditions of Schnerch and others, the section at mid-span allows {live_knm:,.0f} kN m at the "
            "{state} extreme, against {bare_knm:,.0f} kN m for the bare girder.",
            live_knm=live_knm,
            state=worst.temperature_name,
            bare_knm=bare_knm,
        )
    governs = Message(
        "girder.headline-governs", "The {condition} condition governs there.", condition=CONDITIONS[governing.key]
    )
    return sentences(allowable, governs)


def flange_stays_elastic(capacity: Capacity, girder_name: Message) -> Message:
    """Return the warning that the top flange yields, or the section fails, before the tension flange yields."""
    if capacity.compression_yield is not None:
        return Message(
            "girder.top-yields-first",
            "In {girder} the tension flange is still elastic when the top flange yields, at {moment_knm:.0f} kN m. "
            "The service condition uses that as the yield moment.",
            girder=girder_name,
            moment_knm=capacity.elastic_limit_knm,
        )
    return Message(
        "girder.fails-before-yield",
        "In {girder} the tension flange is still elastic when it fails, at {moment_knm:.0f} kN m. The service "
        "condition uses that as the yield moment.",
        girder=girder_name,
        moment_knm=capacity.elastic_limit_knm,
    )


def weaker_than_bare(strengthened: Capacity, bare: Capacity) -> Message:
    """Return the warning that the plated section fails below the bare one's ultimate moment."""
    return Message(
        "girder.weaker-than-bare",
        "The strengthened section fails by {mode} at {moment_knm:.0f} kN m, below the bare girder's ultimate moment "
        "of {bare_knm:.0f} kN m. The factored condition uses the lower figure.",
        mode=FAILURE_MODES[strengthened.failure_mode],
        moment_knm=strengthened.ultimate.moment_knm,
        bare_knm=bare.ultimate.moment_knm,
    )


def note_live_moment(
    findings: Findings, design_knm: float | None, traffic_knm: float | None, allowable_knm: float
) -> None:
    """Say which live moment the checks use, unless it is simply the design moment."""
    if traffic_knm is None:
        if design_knm is None:
            findings.assume(
                Message(
                    "girder.no-live-load",
                    "No live load is given, so the checks use the allowable live moment, {moment_knm:.0f} kN m.",
                    moment_knm=allowable_knm,
                )
            )
    elif design_knm is None:
        findings.assume(
            Message(
                "girder.no-design-moment",
                "The checks use the moment that the loads reach about once a year, {moment_knm:.0f} kN m. A code's "
                "design load is usually heavier than fatigue traffic: give it as member.live_moment_knm.",
                moment_knm=traffic_knm,
            )
        )
    elif traffic_knm > design_knm:
        findings.warn(
            Message(
                "girder.loads-exceed-design",
                "The loads reach {traffic_knm:.0f} kN m about once a year, more than the design live moment of "
                "{design_knm:.0f} kN m. The checks use the larger.",
                traffic_knm=traffic_knm,
                design_knm=design_knm,
            )
        )


def note_adhesive(findings: Findings, adhesive: GirderAdhesive, steps: int) -> None:
    """Record the basis of the checks of the adhesive's stress, and any default values that they use."""
    basis = [
        Message(
            "girder.adhesive-elastic",
            "In the checks of its stress the adhesive is elastic, and temperature and prestress are not factored.",
        )
    ]
    if steps == 1:
        basis.append(
            Message(
                "girder.closed-form-is-higher",
                "They use the guide's closed form, which gives higher peaks than the bond's multi-layer solution.",
            )
        )
    findings.assume(sentences(*basis))
    typical = GirderAdhesive()
    defaults = []
    if adhesive.strength_mpa == typical.strength_mpa:
        defaults.append(
            Message(
                "girder.default-strength",
                "a strength of {strength_mpa:g} MPa, typical of an epoxy",
                strength_mpa=typical.strength_mpa,
            )
        )
    if adhesive.partial_factor == typical.partial_factor:
        defaults.append(
            Message(
                "girder.default-factor",
                "a partial factor of {factor:g}, recalled from CNR-DT 202 and not checked against it (factors up to "
                "17 have been proposed)",
                factor=typical.partial_factor,
            )
        )
    if defaults:
        findings.assume(
            Message.counted(
                "girder.adhesive-defaults",
                "The adhesive has the default value: {defaults:semicolons}. Give your product's in member.adhesive.",
                "The adhesive has the default values: {defaults:semicolons}. Give your product's in member.adhesive.",
                count=len(defaults),
                defaults=defaults,
            )
        )


def note_assumptions(findings: Findings, girder: Girder) -> None:
    """Record what the method takes as true of the span, the plate and the deck, and what was chosen for the user."""
    findings.assume(
        Message(
            "girder.simple-span",
            "The span is simply supported, its section is the same throughout and its dead load is uniform. "
            "Deflection and buckling are not checked, and shear only if member.shear_resistance_kn is given.",
        )
    )
    if girder.deck is None:
        findings.omit(BUCKLING)
    if not girder.dead_moment_knm:
        findings.warn(Message("girder.no-dead-load", "The girder has no dead load. Give member.dead_moment_knm."))
    if girder.cfrp is None:
        findings.assume(
            Message(
                "girder.limits",
                "The limits are {service_share:g} of the yield moment and {factored_share:g} of the ultimate. Give "
                "your code's as member.service_yield_ratio and member.resistance_factor.",
                service_share=girder.service_yield_ratio,
                factored_share=girder.resistance_factor,
            )
        )
    else:
        if girder.moment_at_bonding_knm is None and girder.dead_moment_knm:
            findings.assume(
                Message("girder.unpropped", "The plate is bonded with all the dead load on the girder, unpropped.")
            )
        if not girder.cfrp.rupture_strain_sd:
            findings.assume(
                Message(
                    "girder.no-strain-scatter",
                    "The CFRP's rupture strain has no scatter: give member.cfrp.rupture_strain_sd.",
                )
            )
    if girder.deck is not None:
        findings.assume(_deck_assumption(girder.deck, girder.steel_alone_moment_knm))


def _deck_assumption(deck: Deck, alone_knm: float) -> Message:
    """Return how the deck was cast and how it behaves. The steel alone carried `alone_knm` before it set."""
    if alone_knm:
        casting = Message(
            "girder.cast-unpropped",
            "The steel alone carries {alone_knm:g} kN m, and the deck acts fully with it under the rest.",
            alone_knm=alone_knm,
        )
    else:
        casting = Message(
            "girder.cast-on-props",
            "The deck was cast on props. If the steel alone carried it wet, give member.steel_alone_moment_knm.",
        )
    behaviour = Message(
        "girder.deck-behaviour",
        "The deck's modulus is {modulus_mpa:.0f} MPa. It takes no tension, does not creep, and expands as the steel "
        "does.",
        modulus_mpa=deck.elastic_modulus_mpa,
    )
    return sentences(casting, behaviour)


def require_uncracked_deck(assessment: Assessment, elastic: ElasticGirder, deck: Deck) -> None:
    """Require that a prestressed plate does not crack the top of the deck under dead load."""
    girder = elastic.girder
    if girder.cfrp is None or not girder.cfrp.prestress_mpa:
        return
    top_mm = deck_strip(girder).top_mm
    as_steel_mpa = elastic.dead_stress_mpa(top_mm) - elastic.bare_stress_mpa(girder.steel_alone_moment_knm, top_mm)
    tension_mpa = as_steel_mpa * deck.elastic_modulus_mpa / girder.steel.modulus_mpa
    cracking_mpa = 0.62 * deck.strength_mpa**0.5
    advice = Message(
        "girder.deck-cracks",
        "Prestress cracks the top of the deck under dead load (by ACI 318's modulus of rupture, recalled), which the "
        "elastic stresses and the fatigue life do not allow for. Lower member.cfrp.prestress_mpa.",
    )
    assessment.require(Message("girder.deck-tension", "tension in the deck"), tension_mpa, cracking_mpa, "MPa", advice)


def note_slenderness(findings: Findings, girder: Girder) -> None:
    """Say that a girder which is not compact is checked elastically, and that it may buckle sooner."""
    if is_compact(girder):
        return
    findings.warn(
        Message(
            "girder.checked-elastically",
            "The top flange or the web is too slender to be compact (AISC's limits, recalled and not checked against "
            "the standard). So the ultimate moment is taken as the moment of first yield. Check buckling separately.",
        )
    )
