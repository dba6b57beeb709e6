"""The strut's source, headline, assumptions and warnings, and the range of its method."""

from simulate.assessment.assessment import Assessment
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message
from simulate.members.strut.explanation import DURATIONS
from simulate.members.strut.inputs import MOST_PLIES, Strut
from simulate.members.strut.mechanics.curve import Column
from simulate.members.strut.mechanics.strength import end_allowable_kn, stiffness_ratio_of

REFERENCE = Message(
    "strut.reference",
    "Tamai, H., Hattori, A., Ozawa, Y., Haitani, T. and Takamatsu, T. Design formula for rehabilitated angle steel "
    "member using carbon fiber reinforced plastic plates.",
)
HELD_STRAIGHT = Message(
    "strut.held-straight",
    "Thermal stress is that of a strut which its end connections keep straight but leave free to lengthen.",
)
SIZING_NEEDS_SIZES = Message(
    "strut.sizing-needs-sizes", "The plies needed for the load are not found without the plates' sizes."
)

_TESTED_PLIES = 2
# Of the length, at each end. A pinned strut has about 1 % of its bending energy in two such ends.
_MOST_STEPPED_SHARE = 0.1


def headline(strut: Strut, bare: Column, strengthened: Column, buckling_kn: float, *, has_climate: bool) -> Message:
    """Return the strut's capacity and allowable load in words.

    `buckling_kn` is the allowable load against buckling at the worst temperature.
    """
    capacity = Message(
        "strut.headline-capacity",
        "The strut's capacity is {capacity_kn:,.1f} kN, against {bare_kn:,.1f} kN for the bare angle.",
        capacity_kn=strengthened.capacity_kn,
        bare_kn=bare.capacity_kn,
    )
    duration = DURATIONS[strut.load_duration]
    end_kn = end_allowable_kn(strut)
    if end_kn < buckling_kn:
        allowable = Message(
            "strut.headline-ends",
            "With the {duration} safety factor its steel allows {load_kn:,.1f} kN, which its bare ends limit.",
            duration=duration,
            load_kn=end_kn,
        )
    elif has_climate:
        allowable = Message(
            "strut.headline-at-site",
            "With the {duration} safety factor its steel allows {load_kn:,.1f} kN at the worst temperature.",
            duration=duration,
            load_kn=buckling_kn,
        )
    else:
        allowable = Message(
            "strut.headline-buckling",
            "With the {duration} safety factor its steel allows {load_kn:,.1f} kN.",
            duration=duration,
            load_kn=buckling_kn,
        )
    return sentences(capacity, allowable)


def note_load(findings: Findings, strut: Strut, reached_kn: float, *, only_pulled: bool) -> None:
    """Say which compression is checked.

    `reached_kn` is that of the dead load and the loads, and `only_pulled` means that the loads give tension alone.
    """
    if strut.load_kn is not None:
        if reached_kn > strut.load_kn:
            findings.warn(
                Message(
                    "strut.loads-exceed-design",
                    "Dead load and the loads reach {reached_kn:.1f} kN of compression about once a year, more than "
                    "member.load_kn = {load_kn:g}. The checks use the larger.",
                    reached_kn=reached_kn,
                    load_kn=strut.load_kn,
                )
            )
        return
    if only_pulled:
        findings.warn(
            Message(
                "strut.never-compressed",
                "The loads never compress the strut (tension is positive), so the buckling check leaves them out. "
                "Give the design compression as member.load_kn.",
            )
        )
    if reached_kn:
        findings.assume(
            Message(
                "strut.no-design-load",
                "No member.load_kn is given, so buckling is checked for {reached_kn:.1f} kN: the dead load and the "
                "largest compression that any loads reach about once a year.",
                reached_kn=reached_kn,
            )
        )


def note_sizing(findings: Findings, strut: Strut, required_plies: int | None, load_kn: float) -> None:
    """Warn if the load needs more plies than were tested, or if no number allows it (`required_plies` is None)."""
    if required_plies is None:
        findings.warn(
            Message(
                "strut.no-plies-suffice",
                "Even {plies} plies on each leg do not allow {load_kn:.1f} kN. Brace the strut.",
                plies=MOST_PLIES,
                load_kn=load_kn,
            )
        )
    elif required_plies > _TESTED_PLIES:
        findings.warn(
            Message(
                "strut.more-plies-than-tested",
                "The load needs {plies} plies on each leg; the tests had two.",
                plies=required_plies,
            )
        )
    if strut.rigidity_knm2 is not None:
        findings.assume(
            Message(
                "strut.gain-scaled",
                "For other numbers of plies, the calculated gain in rigidity is scaled to meet the given one.",
            )
        )


def require_small_bow(assessment: Assessment, strut: Strut, bow_mm: float) -> None:
    """Require that the thermal bow is within the usual tolerance of straightness."""
    advice = Message(
        "strut.bows-too-much",
        "With pinned ends, temperature would bow the strut by {bow_mm:.1f} mm. That is more than the usual tolerance "
        "of 1/1000 of its length and would lower its strength; the strut curve does not allow for it.",
        bow_mm=bow_mm,
    )
    assessment.require(Message("strut.bow", "thermal bow"), bow_mm, strut.effective_length_mm / 1000, "mm", advice)


def note_assumptions(findings: Findings, strut: Strut) -> None:
    """Record what the method takes as true, and what was chosen for the user."""
    findings.assume(
        Message(
            "strut.whole-length",
            "The plates must be bonded over the strut's whole length: the shortest one tested buckled locally at its "
            "end.",
        ),
        Message(
            "strut.no-live-relief",
            "Axial stiffness did not rise in the tests, so the CFRP takes no live stress off the steel.",
        ),
        Message(
            "strut.test-scatter",
            "Tests gave 1.00 to 1.19 times the formula when strengthened, and 0.85 to 1.10 when bare.",
        ),
        Message(
            "strut.concentric",
            "The load is concentric and the strut buckles about its weak axis. The tests were bonded under no load. "
            "Twisting, local buckling and the connections are not checked.",
        ),
    )
    if strut.load_duration == "short-term" or strut.permanent_load_kn:
        findings.assume(
            Message(
                "strut.factor-recalled",
                "The short-term factor of 1.5 is recalled, and was not checked against the AIJ standard.",
            )
        )
    if strut.cfrp.width_mm is None:
        findings.assume(
            Message("strut.rigidities-given", "The rigidities are as given. Without sizes, no cross-section is drawn.")
        )
    elif strut.cfrp.heel_distance_mm is None and strut.cfrp.width_mm < max(strut.steel.legs_mm):
        findings.assume(Message("strut.plates-centred", "The plates are centred on each leg."))


def require_tested_range(assessment: Assessment, strut: Strut, column: Column) -> None:
    """Require that the strengthened column is like those that Tamai and others tested."""

    def require_at_least(subject: Message, value: float, limit: float) -> None:
        """Fail a check, and warn, if the value is below the lowest that was tested."""
        advice = Message(
            "strut.below-tests",
            "The strut is outside the tested range: its {subject} is {value:.3g}, and the tests went no lower than "
            "{limit:g}. Its strength needs other proof.",
            subject=subject,
            value=value,
            limit=limit,
        )
        assessment.require(subject, value, limit, "", advice, least=True)

    def require_at_most(subject: Message, value: float, limit: float) -> None:
        """Fail a check, and warn, if the value is above the highest that was tested."""
        advice = Message(
            "strut.above-tests",
            "The strut is outside the tested range: its {subject} is {value:.3g}, and the tests went no higher than "
            "{limit:g}. Its strength needs other proof.",
            subject=subject,
            value=value,
            limit=limit,
        )
        assessment.require(subject, value, limit, "", advice)

    slenderness = Message("strut.tested-slenderness", "slenderness")
    require_at_least(slenderness, round(column.slenderness), 53)
    require_at_most(slenderness, round(column.slenderness), 106)
    require_at_most(Message("strut.tested-stiffness", "stiffness ratio"), round(stiffness_ratio_of(strut), 2), 0.75)
    require_at_most(Message("strut.tested-plies", "number of plies"), strut.cfrp.plies or 0, _TESTED_PLIES)
    if strut.steel.thickness_mm is not None:
        shorter_mm, longer_mm = sorted(strut.steel.legs_mm)
        require_at_most(Message("strut.tested-legs", "ratio of the legs"), longer_mm / shorter_mm, 1)
        require_at_most(
            Message("strut.tested-outstand", "leg over its thickness"), longer_mm / strut.steel.thickness_mm, 12.5
        )

    subject = Message("strut.stepped-length", "length of the steps at each end")
    advice = Message(
        "strut.shorten-steps",
        "The strut's strength takes every ply to run nearly its whole length. Shorten member.cfrp.step_mm.",
    )
    assessment.require(subject, strut.cfrp.steps_mm, _MOST_STEPPED_SHARE * strut.effective_length_mm, "mm", advice)
