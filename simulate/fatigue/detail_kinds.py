"""Common details by name, and their class in each standard.

All are recalled and as welded. Where a standard gives several classes for a detail, this is the lowest.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal

from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.fatigue.code_tables import CODE_CURVES, CodeCurve
from simulate.inputs import InputError

DetailKind = Literal[
    "web-to-flange-weld",
    "butt-weld",
    "one-sided-butt-weld",
    "stiffener",
    "stud",
    "short-gusset",
    "long-gusset",
    "edge-gusset",
    "cover-plate-end",
    "fillet-weld-root",
    "bolted-joint",
    "riveted-joint",
]
DetailStandard = Literal["JSSC", "EN1993", "AASHTO"]

# A standard is left out where we know of no class in it.
CLASSES: Mapping[str, Mapping[str, str]] = MappingProxyType(
    {
        "web-to-flange-weld": {"JSSC": "D", "EN1993": "100", "AASHTO": "B"},
        "butt-weld": {"JSSC": "D", "EN1993": "80", "AASHTO": "C"},
        "one-sided-butt-weld": {"JSSC": "F", "EN1993": "36"},
        "stiffener": {"JSSC": "E", "EN1993": "71", "AASHTO": "C'"},
        "stud": {"JSSC": "E", "EN1993": "80", "AASHTO": "C"},
        "short-gusset": {"JSSC": "F", "EN1993": "63", "AASHTO": "D"},
        "long-gusset": {"JSSC": "G", "EN1993": "56", "AASHTO": "E'"},
        "edge-gusset": {"JSSC": "H", "EN1993": "40", "AASHTO": "E'"},
        "cover-plate-end": {"JSSC": "G", "EN1993": "36", "AASHTO": "E'"},
        "fillet-weld-root": {"JSSC": "H", "EN1993": "36"},
        "bolted-joint": {"JSSC": "C", "EN1993": "90", "AASHTO": "B"},
        "riveted-joint": {"EN1993": "71", "AASHTO": "D"},
    }
)
# Details whose class is not for the stress on the gross section
_OTHER_STRESS = {
    "fillet-weld-root": Message(
        "detail.stress-on-throat",
        "The class of a weld's root is for the stress on the weld's throat. The loads must give that stress: the "
        "program does not convert the stress in the plate.",
    ),
    "riveted-joint": Message(
        "detail.stress-on-net-section",
        "The class of a riveted joint is for the stress on the net section. The loads must give that stress: the "
        "program does not take off the holes.",
    ),
}


def no_class(kind: str, standard: str) -> Message:
    """Why a kind of detail gets no curve from a standard, and what to do."""
    return Message(
        "detail.no-class",
        "no {standard} class is known for this kind of detail; choose {others:or}, or give the curve yourself",
        standard=standard,
        others=list(CLASSES[kind]),
    )


def curve_name(kind: str, standard: str) -> str:
    """The name of a detail's curve in a standard, such as "JSSC:G". A detail with no class there is refused."""
    classes = CLASSES[kind]
    if standard not in classes:
        raise InputError(no_class(kind, standard))
    return f"{standard}:{classes[standard]}"


def class_findings(kind: str, standard: str | None, curve: CodeCurve) -> Findings:
    """What the report must say of a named detail that is assessed on `curve`, where `standard` gives its class."""
    findings = Findings()
    if kind in _OTHER_STRESS:
        findings.warn(_OTHER_STRESS[kind])
    if standard is None or standard not in CLASSES[kind]:
        return findings
    name = curve_name(kind, standard)
    if curve == CODE_CURVES[name]:
        findings.assume(
            Message(
                "detail.class-recalled",
                "The class {name} is the lowest that the standard gives for this detail as welded. It is recalled and "
                "was not checked against the standard. detail.curve overrides it.",
                name=name,
            )
        )
    elif curve.strength_mpa > CODE_CURVES[name].strength_mpa:
        findings.warn(
            Message(
                "detail.class-raised",
                "detail.curve overrides the class {name} of this detail with a stronger curve. Check that the "
                "standard allows it.",
                name=name,
            )
        )
    else:
        findings.assume(
            Message("detail.class-overridden", "detail.curve overrides the class {name} of this detail.", name=name)
        )
    return findings
