"""A laminate's cross-section and its stresses along the bond."""

from collections.abc import Sequence

import numpy as np

from simulate.assessment.sections import Material, Part, outlines, rectangle
from simulate.bond.glue_lines import chart_data, peaks
from simulate.bond.mechanics.multilayer import Profile
from simulate.bond.mechanics.stack import Stack
from simulate.inputs import FloatArray
from simulate.members.laminate.gauges import GaugeRow, gauge_shears_mpa, gauge_stresses_mpa
from simulate.results.member import Chart, Outline

MOST_LINES_DRAWN = 4
Series = dict[str, tuple[FloatArray, FloatArray]]


def cross_section(stack: Stack, materials: Sequence[Material]) -> list[Outline]:
    """The section at mid-length, with the bonded face up."""
    beam = stack.beam
    thickness_mm = beam.front_mm + beam.back_mm
    parts = [Part("steel", rectangle(beam.area_mm2 / thickness_mm, thickness_mm, -beam.back_mm))]
    for ply, material, centre_mm in zip(stack.plies, materials, stack.centres_mm[1:], strict=True):
        bottom_mm, glue = float(centre_mm) - ply.thickness_mm / 2, ply.glue
        glue_bottom_mm = bottom_mm - glue.thickness_mm if centre_mm > 0 else bottom_mm + ply.thickness_mm
        parts += [
            Part("adhesive", rectangle(glue.width_mm, glue.thickness_mm, glue_bottom_mm)),
            Part(material, rectangle(ply.width_mm, ply.thickness_mm, bottom_mm)),
        ]
    return outlines(parts)


def _lines_to_draw(stack: Stack, profile: Profile) -> list[int]:
    """The first glue line and the most stressed of the others."""
    distinct = len(stack.front if stack.back == stack.front else stack.plies)
    others = np.argsort(-peaks([profile]).principal_mpa[1:distinct], kind="stable") + 1
    return sorted([0, *others[: MOST_LINES_DRAWN - 1].tolist()])


def _measured(stack: Stack, gauges: Sequence[GaugeRow]) -> tuple[Series, Series]:
    stresses: Series = {}
    shears: Series = {}
    for number, row in enumerate(gauges, 1):
        plate = f"layer {row.layer}" if row.layer else "steel"
        stresses[f"Gauge row {number}, {plate}"] = np.array(row.positions_mm), gauge_stresses_mpa(stack, row)
        if (found := gauge_shears_mpa(stack, row)) is not None:
            shears[f"Gauge row {number}, glue line {found[0] + 1}"] = found[1:]
    return stresses, shears


def charts(
    stack: Stack, materials: Sequence[Material], profile: Profile, gauges: Sequence[GaugeRow], case: str
) -> list[Chart]:
    """Stress in the plates, and shear and peel in the glue lines, for the load that `case` describes."""
    x_mm, parts = profile.x_mm, profile.parts
    plates: Series = {"Steel, bonded face": (x_mm, parts.front_mpa[0]), "Steel, free face": (x_mm, parts.back_mpa[0])}
    if any(row.layer == 0 for row in gauges):
        plates["Steel, mid-thickness"] = x_mm, parts.centre_mpa[0]
    shears: Series = {}
    peels: Series = {}
    for line in _lines_to_draw(stack, profile):
        # A step has two stations, and the first is the ply's own.
        on = slice(int(np.searchsorted(x_mm, stack.plies[line].length_mm / 2)) + 1)
        material = materials[line].replace("cfrp", "CFRP")
        plates[f"Layer {line + 1}, {material}"] = x_mm[on], parts.centre_mpa[line + 1, on]
        shears[f"Glue line {line + 1}"] = x_mm[on], profile.shear_mpa[line, on]
        peels[f"Glue line {line + 1}"] = x_mm[on], profile.peel_mpa[line, on]
    caption = f"{case} Layers and the glue lines under them count from the steel outward."
    if len(shears) < len(stack.plies):
        caption += " Only the first and the most stressed are drawn."
    measured_stresses, measured_shears = _measured(stack, gauges)
    return [
        Chart(
            name=name,
            title=title,
            caption=caption,
            x_label="Distance from mid-length (mm)",
            y_label=y_label,
            data=chart_data(lines | points),
            markers=list(points),
        )
        for name, title, y_label, lines, points in (
            ("plate_stress", "Stress added since bonding", "Tension (MPa)", plates, measured_stresses),
            ("glue_shear", "Shear along the glue lines", "Shear (MPa)", shears, measured_shears),
            ("glue_peel", "Peel along the glue lines", "Peel, tension positive (MPa)", peels, {}),
        )
    ]
