"""An influence line from a table."""

import re
from typing import NamedTuple

import numpy as np

from climate_data.tables.cells import could_be_grouped
from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.headings import (
    NO_HEADINGS,
    complete,
    listed_columns,
    named_columns,
    names_row_numbers,
    refuse_mixed_gauges,
    sentences,
    stem,
    taken_on_trust,
    unit_in,
)
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.traffic.axles.influence import InfluenceLine, Line
from simulate.traffic.measured.units import (
    KN_PER,
    METRES_PER,
    conversion_assumption,
    mpa_per_unit,
    plain,
    stated_in,
    words,
)

_POSITION = re.compile(r"position|distance|station|chainage|location|abscissa|^(x|pos|dist)\b|位置|距離")
_ORDINATE = re.compile(r"ordinate$|influence|^(y|η|eta|il)\b|縦距|影響")
_LENGTHS = {
    "m": words("m|met(re|er)s?"),
    "cm": words("cm|centimet(re|er)s?"),
    "mm": words("mm|millimet(re|er)s?"),
    "ft": words("ft|feet|foot"),
    "in": words(r"inch(es)?|in(?= ?[)\]]|$)"),
}
_RELATIVE = re.compile(r"/ ?(l|span)|ξ|\bxi\b|relative|normali[sz]ed|fraction|ratio|%|percent")
_OTHER_LENGTH = re.compile(r"[(\[](?!-[)\]])|\b(km|dm|yd|yards?)\b")
_SCALED = re.compile(r"[(\[] ?[x×]? ?\d|[x×] ?10")
# The load, as in "/kN", "per t" or "for 100 kN"; a bare N or t is more likely something else.
_LOAD = re.compile(
    r"(?P<lead>/ ?\(?|\bper |\bfor )?(?P<size>(?<![a-z\d])\d+(?:[., ]\d+)?)?[ -]?"
    rf"(?<![a-z])(?P<unit>{'|'.join(KN_PER)}|tons?)(?![a-z]| ?/| ?[·.*-]? ?(?:[cm]?m|ft|in)(?![a-z]))"
)
_VEHICLE = re.compile(r"(/|\bper |\bfor |\bunder )(an? |the |one )?(axle|wheel|truck|lorry|vehicle)")
_LOAD_TOLERANCE = 0.025
_NOT_STRESS = re.compile(r"moment|shear(?! stress)|reaction|モーメント")


class _StatedLoad(NamedTuple):
    """What a heading says of the load that the line is for."""

    # The plain heading without its words for the load
    rest: str
    is_mentioned: bool
    # None where the heading does not make it clear
    load_kn: float | None = None


class _Scale(NamedTuple):
    """What multiplies a column, and the sentence that tells the reader so."""

    factor: float
    assumption: Message


def read_line(table: NumericTable, name: str, given: InfluenceLine, findings: Findings) -> Line:
    """Return the line, in m and in MPa for 1 kN, from the table of the file `name`, and record how it was read."""
    refuse_mixed_gauges(table, name)
    position_column, stress_column = _columns(table, name, given, findings)
    position_heading = table.labels[position_column]
    stress_heading = table.labels[stress_column]
    positions = complete(table, name, position_column)
    ordinates = complete(table, name, stress_column)
    with located(name):
        to_metres = _position_scale(table.title, position_heading, given, float(np.ptp(positions)))
        to_mpa_per_kn = _stress_scale(table, stress_heading, given)
        line = Line.from_table(positions * to_metres.factor, ordinates * to_mpa_per_kn.factor)
    findings.assume(about(name, sentences(to_metres.assumption, to_mpa_per_kn.assumption)))
    return line


def _stated_load(heading: str) -> _StatedLoad:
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
            return _StatedLoad(rest, is_mentioned=True)
        load_kn = float(size.replace(",", ".")) * KN_PER[unit]
        return _StatedLoad(rest, is_mentioned=True, load_kn=load_kn or None)
    return _StatedLoad(_VEHICLE.sub("", text), is_mentioned=_VEHICLE.search(text) is not None)


def _speaks_of_stress_or_strain(heading: str) -> bool:
    return stated_in(_stated_load(heading).rest).is_gauge


def _is_stress(heading: str) -> bool:
    """Return whether a heading is that of the line's ordinates."""
    return _speaks_of_stress_or_strain(heading) or _ORDINATE.search(stem(heading)) is not None


def _is_position(heading: str) -> bool:
    """Return whether a heading is that of positions along the line."""
    if _speaks_of_stress_or_strain(heading):
        return False
    text = plain(heading)
    return bool(_POSITION.search(text) or _RELATIVE.match(text) or _LENGTHS["m"].search(text))


def _columns(table: NumericTable, name: str, given: InfluenceLine, findings: Findings) -> tuple[str, str]:
    """Return the column of positions and that of stress: as named, or else as the headings say. Doubt is refused."""
    positions = named_columns(table, name, given.position_column)
    stresses = named_columns(table, name, given.stress_column)
    if positions and positions == stresses:
        cause = Message("line-file.named-twice", "one column is named twice; correct position_column or stress_column")
        raise ScenarioError(cause, place=name)
    unnamed = [column for column in table.columns if column not in positions + stresses]
    candidates = [column for column in unnamed if not names_row_numbers(table.labels[column])]
    if not positions:
        positions = [column for column in candidates if _is_position(table.labels[column])]
    if not stresses:
        stresses = [column for column in candidates if column not in positions and _is_stress(table.labels[column])]

    unknown = [
        column for column in candidates if column in table.numeric_columns and column not in positions + stresses
    ]
    is_pair = len(positions + stresses + unknown) == 2
    if is_pair and (len(unknown) == 1 or _are_positions_then_stress(table, name, unknown)):
        findings.warn(taken_on_trust(name, unknown, ["position_column", "stress_column"]))
        positions = positions or unknown[:1]
        stresses = stresses or unknown[-1:]
    if len(positions) != 1 or len(stresses) != 1:
        raise ScenarioError(_columns_in_doubt(table, name, positions, stresses))
    return positions[0], stresses[0]


def _are_positions_then_stress(table: NumericTable, name: str, columns: list[str]) -> bool:
    """Return whether these are two columns without headings, of which the second cannot be positions.

    Positions must rise, so the other order cannot be read by mistake unless both do.
    """
    if columns != NO_HEADINGS:
        return False
    second_rises = (np.diff(complete(table, name, columns[1])) > 0).all()
    return not second_rises


def _columns_in_doubt(table: NumericTable, name: str, positions: list[str], stresses: list[str]) -> Message:
    """Return the cause for refusing a table without exactly one candidate for the positions and for the stress."""
    if len(positions) == 1:
        return Message(
            "line-file.stress-in-doubt",
            "{name} has the columns {columns}, and does not say which holds the stress; name it with stress_column",
            name=name,
            columns=listed_columns(table),
        )
    if len(stresses) == 1:
        return Message(
            "line-file.positions-in-doubt",
            "{name} has the columns {columns}, and does not say which holds the positions; "
            "name it with position_column",
            name=name,
            columns=listed_columns(table),
        )
    return Message(
        "line-file.both-in-doubt",
        "{name} has the columns {columns}, and does not say which holds the positions; "
        "name it with position_column, and the stress with stress_column",
        name=name,
        columns=listed_columns(table),
    )


def _position_scale(title: str, heading: str, given: InfluenceLine, extent: float) -> _Scale:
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
        return _Scale(given.length_m / whole_length, assumption)
    if stated_unit is None and _RELATIVE.search(text):
        cause = Message(
            "line-file.needs-length",
            '"{heading}" gives positions as shares of a length; give that length as length_m',
            heading=heading,
        )
        raise ScenarioError(cause)
    if unit := given.position_unit or stated_unit:
        return _scale_of_unit(heading, unit)
    if _OTHER_LENGTH.search(text) or _LENGTHS["ft"].search(plain(title)) or extent == 1:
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
    return _Scale(1.0, assumption)


def _length_unit(heading: str, given: InfluenceLine) -> str | None:
    """Return the unit of length that a heading states, or None. One that a key of the line contradicts is refused."""
    text = plain(heading)
    units = [unit for unit, spelling in _LENGTHS.items() if spelling.search(text)]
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


def _scale_of_unit(heading: str, unit: str) -> _Scale:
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
    return _Scale(METRES_PER[unit], assumption)


def _stress_scale(table: NumericTable, heading: str, given: InfluenceLine) -> _Scale:
    """Return the stress in MPa under a load of 1 kN, for an ordinate of 1."""
    stated_load = _stated_load(heading)
    stated = stated_in(stated_load.rest)
    if stated.quantity == "other" or (_NOT_STRESS.search(stated_load.rest) and not stated.unit):
        cause = Message(
            "line-file.not-stress",
            '"{heading}" is in another unit; convert it to stress in MPa for 1 kN',
            heading=heading,
        )
        raise ScenarioError(cause)
    load_kn = _load_kn(table.title, heading, given.load_kn)
    unit = unit_in(table, stated_load.rest if stated_load.is_mentioned else heading, given.unit)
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
    return _Scale(factor, sentences(source, conversion_assumption(unit, given.modulus_mpa)))


def _load_kn(title: str, heading: str, given_kn: float | None) -> float | None:
    """Return the load in kN that the ordinates are for; None if neither the file nor the user speaks of one."""
    stated = _stated_load(heading)
    load_kn = given_kn or stated.load_kn
    title_has_other_load = _stated_load(title).load_kn not in (None, 1)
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
