"""An influence line from a table."""

import re
from typing import NamedTuple

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.account import account_for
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
)
from scenarios.load_files.line_scales import (
    LENGTHS,
    RELATIVE,
    load_in,
    moment_scale,
    position_scale,
    speaks_of_moment,
    stress_scale,
)
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.axles.influence import InfluenceLine, Line
from simulate.traffic.measured.units import (
    plain,
    stated_in,
)

_POSITION = re.compile(r"position|distance|station|chainage|location|abscissa|^(x|pos|dist)\b|位置|距離")
_ORDINATE = re.compile(r"ordinate$|influence|^(y|η|eta|il)\b|縦距|影響")
_JUMP_M = 1e-3


class _Points(NamedTuple):
    positions_m: FloatArray
    ordinates: FloatArray
    # Sentences that say what was changed
    remarks: list[Message]


def read_line(table: NumericTable, name: str, given: InfluenceLine, findings: Findings) -> Line:
    """Return the line, in m and in MPa or kN m for 1 kN, from the table of the file `name`, and record its reading."""
    refuse_mixed_gauges(table, name)
    position_column, stress_column = _columns(table, name, given, findings)
    position_heading = table.labels[position_column]
    stress_heading = table.labels[stress_column]
    positions = complete(table, name, position_column)
    ordinates = complete(table, name, stress_column)
    with located(name):
        to_metres = position_scale(table.title, position_heading, given, float(np.ptp(positions)))
        if given.gives_stress:
            to_effect = stress_scale(table, stress_heading, given, findings)
        else:
            to_effect = moment_scale(table, stress_heading, given)
        points = _distinct_points(positions * to_metres.factor, ordinates * to_effect.factor)
        line = Line.from_table(points.positions_m, points.ordinates, of_moment=not given.gives_stress)
    findings.assume(about(name, sentences(to_metres.assumption, to_effect.assumption, *points.remarks)))
    account_for(
        table,
        name,
        findings,
        used=[position_column, stress_column],
        keys=["position_column", "stress_column"],
        is_named=given.position_column is not None or given.stress_column is not None,
        harmless=[column for column in table.columns if RELATIVE.search(plain(table.labels[column]))],
    )
    return line


def _distinct_points(positions_m: FloatArray, ordinates: FloatArray) -> _Points:
    """Return the points without repeats, as a frame analysis lists each node once for each element that ends there.

    Where one position has two ordinates the line jumps, and the second is moved on by a millimetre.
    """
    is_repeat = np.append(False, (np.diff(positions_m) == 0) & (np.diff(ordinates) == 0))
    positions_m = positions_m[~is_repeat]
    is_jump = np.append(False, np.diff(positions_m) == 0)
    remarks = []
    if is_repeat.any():
        remarks.append(
            Message("line-file.repeats", "Rows that repeat the one before were left out: {rows}.", rows=is_repeat.sum())
        )
    if is_jump.any():
        jump = Message("line-file.jumps", "Where one position has two values, the line jumps within 1 mm.")
        remarks.append(jump)
    return _Points(positions_m + np.where(is_jump, _JUMP_M, 0.0), ordinates[~is_repeat], remarks)


def _speaks_of_stress_or_strain(heading: str) -> bool:
    return stated_in(load_in(heading).rest).is_gauge


def _is_stress(heading: str) -> bool:
    """Return whether a heading is that of the line's ordinates."""
    return _speaks_of_stress_or_strain(heading) or _ORDINATE.search(stem(heading)) is not None


def _is_position(heading: str) -> bool:
    """Return whether a heading is that of positions along the line."""
    if _speaks_of_stress_or_strain(heading) or speaks_of_moment(heading):
        return False
    text = plain(heading)
    return bool(_POSITION.search(text) or RELATIVE.match(text) or LENGTHS["m"].search(text))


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
        moments = [column for column in candidates if speaks_of_moment(table.labels[column])]
        others = [column for column in candidates if column not in positions and _is_stress(table.labels[column])]
        stresses = (others or moments) if given.gives_stress else (moments or others)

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
