"""An influence line from a table."""

import re

import numpy as np

from climate_data.tables.cells import could_be_grouped
from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.headings import (
    NO_HEADINGS,
    Remarks,
    complete,
    in_doubt,
    named_column,
    names_row_numbers,
    refuse_mixed_gauges,
    stem,
    taken_on_trust,
    unit_in,
)
from simulate.traffic.axles.influence import InfluenceLine, Line
from simulate.traffic.measured.units import (
    KN_PER,
    METRES_PER,
    conversion_in_words,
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
_NOT_STRESS = re.compile(r"moment|shear(?! stress)|reaction|モーメント")


def _split_load(heading: str) -> tuple[str, float | None, bool]:
    """The heading without the load that it speaks of, that load in kN if it is clear, and whether there is one."""
    text = plain(heading)
    for found in _LOAD.finditer(text):
        if found["lead"] or found["size"] or found["unit"] not in ("n", "t", "mn"):
            rest, size = f"{text[: found.start()]} {text[found.end() :]}", (found["size"] or "1").replace(" ", "")
            if found["unit"] not in KN_PER or could_be_grouped(size):
                return rest, None, True
            return rest, float(size.replace(",", ".")) * KN_PER[found["unit"]] or None, True
    return _VEHICLE.sub("", text), None, _VEHICLE.search(text) is not None


def _is_stress(heading: str) -> bool:
    return stated_in(_split_load(heading)[0]).is_gauge or _ORDINATE.search(stem(heading)) is not None


def _is_position(heading: str) -> bool:
    text = plain(heading)
    if stated_in(_split_load(heading)[0]).is_gauge:
        return False
    return bool(_POSITION.search(text) or _RELATIVE.match(text) or _LENGTHS["m"].search(text))


def _columns(table: NumericTable, name: str, given: InfluenceLine, remarks: Remarks) -> tuple[str, str]:
    positions, stresses = (
        [] if wanted is None else [named_column(table, name, wanted)]
        for wanted in (given.position_column, given.stress_column)
    )
    if positions and positions == stresses:
        raise ScenarioError(f"{name}: one column is named twice; correct position_column or stress_column")
    free = [each for each in table.columns if each not in positions + stresses]
    free = [each for each in free if not names_row_numbers(table.labels[each])]
    positions = positions or [each for each in free if _is_position(table.labels[each])]
    stresses = stresses or [each for each in free if each not in positions and _is_stress(table.labels[each])]
    left = [each for each in free if each in table.numeric_columns and each not in positions + stresses]
    if len(positions + stresses + left) == 2:
        # Positions must rise, so the other order cannot be read by mistake unless both do.
        if len(left) == 2 and (left != NO_HEADINGS or (np.diff(complete(table, name, left[1])) > 0).all()):
            left = []
        if left:
            remarks.warnings.append(taken_on_trust(name, left, "position_column and stress_column"))
        positions, stresses = positions or left[:1], stresses or left[-1:]
    if len(positions) != 1:
        keys = "position_column" if len(stresses) == 1 else "position_column, and the stress with stress_column"
        raise in_doubt(table, name, "which holds the positions", keys)
    if len(stresses) != 1:
        raise in_doubt(table, name, "which holds the stress", "stress_column")
    return positions[0], stresses[0]


def _metres_per_unit(title: str, heading: str, given: InfluenceLine, length: float) -> tuple[float, str]:
    text = plain(heading)
    units = [unit for unit, spelling in _LENGTHS.items() if spelling.search(text)]
    if len(units) > 1 or (units and _SCALED.search(text)):
        raise ScenarioError(f'"{heading}" is in another unit; convert it to m')
    relative = _RELATIVE.search(text) and not units
    if given.length_m and not units:
        each_m = given.length_m / (100 if re.search("%|percent", text) else 1)
        return each_m, f"as shares of {given.length_m:g} m"
    if relative:
        raise ScenarioError(f'"{heading}" gives positions as shares of a length; give that length as length_m')
    if units and (given.length_m or given.position_unit not in (None, units[0])):
        raise ScenarioError(f'"{heading}" is in {units[0]}; remove {"length_m" if given.length_m else "position_unit"}')
    if given.position_unit or units:
        unit = given.position_unit or units[0]
        return METRES_PER[unit], "in m" if unit == "m" else f"in {unit}, at {METRES_PER[unit]:g} m each"
    if _OTHER_LENGTH.search(text) or _LENGTHS["ft"].search(plain(title)) or length == 1:
        raise ScenarioError(f'"{heading}" may not be in metres; give position_unit, or length_m if it holds x/L')
    return 1.0, "taken as m, since no unit is stated"


def _mpa_for_one_kn(table: NumericTable, heading: str, given: InfluenceLine) -> tuple[float, str]:
    rest, stated_kn, has_load = _split_load(heading)
    stated = stated_in(rest)
    if stated.quantity == "other" or (_NOT_STRESS.search(rest) and not stated.unit):
        raise ScenarioError(f'"{heading}" is in another unit; convert it to stress in MPa for 1 kN')
    if (has_load or _split_load(table.title)[1] not in (None, 1)) and not (stated_kn or given.load_kn):
        raise ScenarioError(f'"{heading}" does not make its load clear; give it as load_kn')
    if stated_kn and given.load_kn and abs(given.load_kn / stated_kn - 1) > 0.025:
        raise ScenarioError(f'"{heading}" is for {stated_kn:.4g} kN; correct load_kn or leave it out')
    unit, load_kn = unit_in(table, rest if has_load else heading, given.unit), given.load_kn or stated_kn
    load = f"for a load of {load_kn:.6g} kN" if load_kn else "for a load taken as 1 kN"
    scale = mpa_per_unit(unit, given.modulus_mpa) / (load_kn or 1)
    return scale, f"{conversion_in_words(unit, given.modulus_mpa)}, {load}"


def read_line(table: NumericTable, name: str, given: InfluenceLine, remarks: Remarks) -> Line:
    refuse_mixed_gauges(table, name)
    columns = _columns(table, name, given, remarks)
    along, of_stress = (table.labels[column] for column in columns)
    positions, ordinates = (complete(table, name, column) for column in columns)
    with located(name):
        each_m, measured = _metres_per_unit(table.title, along, given, float(np.ptp(positions)))
        each_mpa, converted = _mpa_for_one_kn(table, of_stress, given)
        line = Line.from_table(positions * each_m, ordinates * each_mpa)
    remarks.assumptions.append(
        f'{name}: the positions are the column "{along}", {measured}. The stress is "{of_stress}", {converted}.'
    )
    return line
