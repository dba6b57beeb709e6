"""What turns the columns of an influence line's file into metres, and into stress or moment for 1 kN."""

import re
from typing import NamedTuple

from climate_data.tables.cells import could_be_grouped
from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.headings import (
    sentences,
    unit_in,
)
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.traffic.axles.influence import InfluenceLine
from simulate.traffic.measured.units import (
    KN_PER,
    METRES_PER,
    UNIT,
    conversion_assumption,
    mpa_per_unit,
    plain,
    stated_in,
    words,
)

LENGTHS = {
    "m": words("m|met(re|er)s?"),
    "cm": words("cm|centimet(re|er)s?"),
    "mm": words("mm|millimet(re|er)s?"),
    "ft": words("ft|feet|foot"),
    "in": words(r"inch(es)?|in(?= ?[)\]]|$)"),
}
RELATIVE = re.compile(r"/ ?(l|span)|ξ|\bxi\b|relative|normali[sz]ed|fraction|ratio|%|percent")
_OTHER_LENGTH = re.compile(r"[(\[](?!-[)\]])|\b(km|dm|yd|yards?)\b")
_SCALED = re.compile(r"[(\[] ?[x×]? ?\d|[x×] ?10")
# The load, as in "/kN", "per t" or "for 100 kN"; a bare N or t is more likely something else.
_LOAD = re.compile(
    r"(?P<lead>/ ?\(?|\bper |\bfor )?(?P<size>(?<![a-z\d])\d+(?:[., ]\d+)?)?[ -]?"
    rf"(?<![a-z])(?P<unit>{'|'.join(KN_PER)}|tons?)(?![a-z]| ?/| ?[·.*-]? ?(?:[cm]?m|ft|in)(?![a-z]))"
)
_VEHICLE = re.compile(r"(/|\bper |\bfor |\bunder )(an? |the |one )?(axle|wheel|truck|lorry|vehicle)")
_LOAD_TOLERANCE = 0.025
_NOT_STRESS = re.compile(
    r"shear(?! stress)|reaction|deflection|displacement|axial force|せん断力|反力|軸力|たわみ|変位"
)
_MOMENT_UNIT = re.compile(
    rf"(?<![a-z/])(?<!per )(?P<force>{'|'.join(KN_PER)}) ?[·・.*-]? ?(?P<length>{'|'.join(METRES_PER)})(?![a-z\d^])"
)
_MOMENT = re.compile(r"moment|モーメント|^m[xyz]?(?![a-z])(?= ?[(\[])")


class StatedLoad(NamedTuple):
    """What a heading says of the load that the line is for."""

    # The plain heading without its words for the load
    rest: str
    is_mentioned: bool
    # None where the heading does not make it clear
    load_kn: float | None = None


class Scale(NamedTuple):
    """What multiplies a column, and the sentence that tells the reader so."""

    factor: float
    assumption: Message


def load_in(heading: str) -> StatedLoad:
    """Return the load that a heading speaks of, as in "MPa/kN", "for 100 kN" or "per axle"."""
    text = plain(heading)
    for match in _LOAD.finditer(text):
        unit = match["unit"]
        is_bare_letter = not match["lead"] and not match["size"] and unit in ("n", "t", "mn")
        if is_bare_letter:
            continue
        rest = f"{text[: match.start()]} {text[match.end() :]}"
        size = (match["size"] or "1").replace(" ", "")
        # A ton may be short, long or metric.
        if unit not in KN_PER or could_be_grouped(size):
            return StatedLoad(rest, is_mentioned=True)
        load_kn = float(size.replace(",", ".")) * KN_PER[unit]
        return StatedLoad(rest, is_mentioned=True, load_kn=load_kn or None)
    return StatedLoad(_VEHICLE.sub("", text), is_mentioned=_VEHICLE.search(text) is not None)


def position_scale(title: str, heading: str, given: InfluenceLine, extent: float) -> Scale:
    """Return the metres for a position of 1. `extent` is the line's length in the file's own numbers."""
    text = plain(heading)
    stated_unit = _length_unit(heading, given)
    if given.length_m:
        whole_length = 100 if re.search("%|percent", text) else 1
        assumption = Message(
            "line-file.positions-as-shares",
            'The positions are the column "{heading}", as shares of {length_m:g} m.',
            heading=heading,
            length_m=given.length_m,
        )
        return Scale(given.length_m / whole_length, assumption)
    if stated_unit is None and RELATIVE.search(text):
        cause = Message(
            "line-file.needs-length",
            '"{heading}" gives positions as shares of a length; give that length as length_m',
            heading=heading,
        )
        raise ScenarioError(cause)
    if unit := given.position_unit or stated_unit:
        return _scale_of_unit(heading, unit)
    if _OTHER_LENGTH.search(text) or LENGTHS["ft"].search(plain(title)) or extent == 1:
        cause = Message(
            "line-file.may-not-be-metres",
            '"{heading}" may not be in metres; give position_unit, or length_m if it holds x/L',
            heading=heading,
        )
        raise ScenarioError(cause)
    assumption = Message(
        "line-file.positions-taken-as-metres",
        'The positions are the column "{heading}", taken as m, since no unit is stated.',
        heading=heading,
    )
    return Scale(1.0, assumption)


def _length_unit(heading: str, given: InfluenceLine) -> str | None:
    """Return the unit of length that a heading states, or None. One that a key of the line contradicts is refused."""
    text = plain(heading)
    units = [unit for unit, spelling in LENGTHS.items() if spelling.search(text)]
    if not units:
        return None
    if len(units) > 1 or _SCALED.search(text):
        cause = Message("line-file.another-length", '"{heading}" is in another unit; convert it to m', heading=heading)
        raise ScenarioError(cause)
    (unit,) = units
    if given.length_m or given.position_unit not in (None, unit):
        cause = Message(
            "line-file.length-contradicted",
            '"{heading}" is in {unit}; remove {key}',
            heading=heading,
            unit=unit,
            key="length_m" if given.length_m else "position_unit",
        )
        raise ScenarioError(cause)
    return unit


def _scale_of_unit(heading: str, unit: str) -> Scale:
    """Return the metres in one `unit`, for the positions under a heading."""
    if unit == "m":
        assumption = Message(
            "line-file.positions-in-metres", 'The positions are the column "{heading}", in m.', heading=heading
        )
    else:
        assumption = Message(
            "line-file.positions-converted",
            'The positions are the column "{heading}", in {unit}, at {each_m:g} m each.',
            heading=heading,
            unit=unit,
            each_m=METRES_PER[unit],
        )
    return Scale(METRES_PER[unit], assumption)


def speaks_of_moment(text: str) -> bool:
    """Return whether a heading or a title is that of bending moments, by its words or its unit."""
    rest = load_in(text).rest
    return not stated_in(rest).unit and bool(_MOMENT.search(rest) or _MOMENT_UNIT.search(rest))


def _refuse_other_effect(table: NumericTable, heading: str, given: InfluenceLine) -> None:
    """Refuse ordinates that the heading, or else the title, shows to be something else than the keys take them for."""
    rest = load_in(heading).rest
    is_stress = stated_in(rest).is_gauge
    heading_says_what = is_stress or speaks_of_moment(heading)
    text = heading if heading_says_what else f"{table.title} {heading}".strip()
    if given.gives_stress and speaks_of_moment(text) and not is_stress:
        cause = Message(
            "line-file.needs-section-modulus",
            '"{heading}" speaks of moments; give section_modulus_mm3, which turns them into stress at the detail',
            heading=text[:80],
        )
        raise ScenarioError(cause)
    says_stress = is_stress or (stated_in(text).is_gauge and not speaks_of_moment(text))
    if not given.gives_stress and (says_stress or given.unit or given.modulus_mpa):
        cause = Message(
            "line-file.stress-with-section-modulus",
            '"{heading}" is given as stress or strain; remove section_modulus_mm3, which is for a file of moments',
            heading=text[:80],
        )
        raise ScenarioError(cause)
    if _NOT_STRESS.search(plain(text)) and not stated_in(rest).unit and not speaks_of_moment(text):
        raise ScenarioError(_not_stress(text[:80]))


def _not_stress(heading: str) -> Message:
    return Message(
        "line-file.not-stress", '"{heading}" is in another unit; convert it to stress in MPa for 1 kN', heading=heading
    )


def moment_scale(table: NumericTable, heading: str, given: InfluenceLine) -> Scale:
    """Return the moment in kN m under a load of 1 kN, for an ordinate of 1."""
    _refuse_other_effect(table, heading, given)
    unit = _MOMENT_UNIT.search(plain(heading)) or _MOMENT_UNIT.search(plain(table.title))
    load_kn = _load_kn(table.title, heading, given.load_kn)
    one_unit_knm = KN_PER[unit["force"]] * METRES_PER[unit["length"]] if unit else 1.0
    has_other_force = unit is not None and KN_PER[unit["force"]] != 1
    has_unknown_unit = unit is None and re.search(r"[(\[](?![m-]?[)\] ])", load_in(heading).rest)
    if has_unknown_unit or _SCALED.search(plain(heading)) or (has_other_force and not load_kn):
        cause = Message(
            "line-file.moment-unclear",
            '"{heading}" does not make its unit and its load clear; give moments in kN m for 1 kN, '
            'and head them "{usual}"',
            heading=heading,
            usual="moment (kN m/kN)",
        )
        raise ScenarioError(cause)
    assumption = Message(
        "line-file.moments",
        'The moments are the column "{heading}", at {each_knm:.6g} kN m each, for a load of {load_kn:.6g} kN.',
        heading=heading,
        each_knm=one_unit_knm,
        load_kn=load_kn or 1,
    )
    return Scale(one_unit_knm / (load_kn or 1), assumption)


def stress_scale(table: NumericTable, heading: str, given: InfluenceLine, findings: Findings) -> Scale:
    """Return the stress in MPa under a load of 1 kN, for an ordinate of 1."""
    stated_load = load_in(heading)
    _refuse_other_effect(table, heading, given)
    if stated_in(stated_load.rest).quantity == "other":
        raise ScenarioError(_not_stress(heading))
    load_kn = _load_kn(table.title, heading, given.load_kn)
    unit = unit_in(table, stated_load.rest if stated_load.is_mentioned else heading, given.unit)
    if unit is None:
        findings.ask(UNIT.in_table("influence_line"))
    if load_kn:
        source = Message(
            "line-file.stress-for-load",
            'The stress is the column "{heading}", for a load of {load_kn:.6g} kN.',
            heading=heading,
            load_kn=load_kn,
        )
    else:
        source = Message(
            "line-file.stress-for-one-kn",
            'The stress is the column "{heading}", for a load taken as 1 kN.',
            heading=heading,
        )
    factor = mpa_per_unit(unit, given.modulus_mpa) / (load_kn or 1)
    return Scale(factor, sentences(source, conversion_assumption(unit, given.modulus_mpa)))


def _load_kn(title: str, heading: str, given_kn: float | None) -> float | None:
    """Return the load in kN that the ordinates are for; None if neither the file nor the user speaks of one."""
    stated = load_in(heading)
    load_kn = given_kn or stated.load_kn
    title_has_other_load = load_in(title).load_kn not in (None, 1)
    if not load_kn and (stated.is_mentioned or title_has_other_load):
        cause = Message(
            "line-file.load-unclear", '"{heading}" does not make its load clear; give it as load_kn', heading=heading
        )
        raise ScenarioError(cause)
    if stated.load_kn and given_kn and abs(given_kn / stated.load_kn - 1) > _LOAD_TOLERANCE:
        cause = Message(
            "line-file.load-contradicted",
            '"{heading}" is for {load_kn:.4g} kN; correct load_kn or leave it out',
            heading=heading,
            load_kn=stated.load_kn,
        )
        raise ScenarioError(cause)
    return load_kn
