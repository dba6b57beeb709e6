"""A laminate's cross-section and its stresses along the bond."""

from collections.abc import Sequence

import numpy as np

from simulate.assessment.charts import chart_data
from simulate.assessment.sections import Material, Part, outlines, rectangle
from simulate.bond.mechanics.multilayer import Profile
from simulate.bond.mechanics.peak_stresses import peaks
from simulate.bond.mechanics.stack import Stack
from simulate.facts.findings import sentences
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.members.laminate.inputs import GaugeRow, Laminate
from simulate.members.laminate.mechanics.gauges import gauge_shears, gauge_stresses_mpa
from simulate.results.member import Chart, Outline

MOST_LINES_DRAWN = 4
# The x and y of each line, by its name
Series = dict[Message, tuple[FloatArray, FloatArray]]


def cross_section(stack: Stack, materials: Sequence[Material]) -> list[Outline]:
    """Return the outlines of the section at mid-length, with the bonded face up."""
    beam = stack.beam
    thickness_mm = beam.front_mm + beam.back_mm
    parts = [Part("steel", rectangle(beam.area_mm2 / thickness_mm, thickness_mm, -beam.back_mm))]
    for ply, material, centre_mm in zip(stack.plies, materials, stack.centres_mm[1:], strict=True):
        bottom_mm = float(centre_mm) - ply.thickness_mm / 2
        is_above_steel = centre_mm > 0
        glue_bottom_mm = bottom_mm - ply.glue.thickness_mm if is_above_steel else bottom_mm + ply.thickness_mm
        parts.append(Part("adhesive", rectangle(ply.glue.width_mm, ply.glue.thickness_mm, glue_bottom_mm)))
        parts.append(Part(material, rectangle(ply.width_mm, ply.thickness_mm, bottom_mm)))
    return outlines(parts)


def _glue_lines_to_draw(stack: Stack, profile: Profile) -> list[int]:
    """Return the indices of the first glue line and of the most stressed others. Of two equal faces one is drawn."""
    distinct_plies = stack.front if stack.back == stack.front else stack.plies
    others_mpa = peaks([profile]).principal_mpa[1 : len(distinct_plies)]
    most_stressed_first = np.argsort(-others_mpa, kind="stable") + 1
    return sorted([0, *most_stressed_first[: MOST_LINES_DRAWN - 1].tolist()])


def _gauge_points(stack: Stack, gauges: Sequence[GaugeRow]) -> tuple[Series, Series]:
    """Return the stresses in the plates, and the shears in the glue lines, that the gauges measured."""
    stresses: Series = {}
    shears: Series = {}
    for number, row in enumerate(gauges, 1):
        if row.layer:
            name = Message("laminate.gauges-on-layer", "Gauge row {row}, layer {layer}", row=number, layer=row.layer)
        else:
            name = Message("laminate.gauges-on-steel", "Gauge row {row}, steel", row=number)
        stresses[name] = np.array(row.positions_mm), gauge_stresses_mpa(stack, row)
        measured = gauge_shears(stack, row)
        if measured is not None:
            name = Message(
                "laminate.gauges-on-glue-line",
                "Gauge row {row}, glue line {line}",
                row=number,
                line=measured.glue_line + 1,
            )
            shears[name] = measured.x_mm, measured.shear_mpa
    return stresses, shears


def _steel_lines(profile: Profile, gauges: Sequence[GaugeRow]) -> Series:
    """Return the stress along both faces of the steel, and along its mid-thickness if it has gauges."""
    lines: Series = {
        Message("laminate.bonded-face-line", "Steel, bonded face"): (profile.x_mm, profile.parts.front_mpa[0]),
        Message("laminate.free-face-line", "Steel, free face"): (profile.x_mm, profile.parts.back_mpa[0]),
    }
    if any(row.layer == 0 for row in gauges):
        lines[Message("laminate.mid-thickness-line", "Steel, mid-thickness")] = (
            profile.x_mm,
            profile.parts.centre_mpa[0],
        )
    return lines


def _layer_name(number: int, material: Material) -> Message:
    if material == "cfrp":
        return Message("laminate.cfrp-line", "Layer {number}, CFRP", number=number)
    if material == "aluminium":
        return Message("laminate.aluminium-line", "Layer {number}, aluminium", number=number)
    return Message("laminate.other-line", "Layer {number}, other", number=number)


def _caption(laminate: Laminate, change_c: float, *, draws_every_layer: bool) -> Message:
    """Return the caption that the three charts share: their load, and how the layers are counted."""
    if laminate.axial_force_kn or laminate.moment_knm:
        load = Message(
            "laminate.caption-loaded",
            "At {change_c:+.1f} °C from bonding, with the steady force and moment.",
            change_c=change_c,
        )
    else:
        load = Message("laminate.caption", "At {change_c:+.1f} °C from bonding.", change_c=change_c)
    counting = Message(
        "laminate.caption-counting", "Layers and the glue lines under them count from the steel outward."
    )
    if draws_every_layer:
        return sentences(load, counting)
    omission = Message("laminate.caption-omission", "Only the first and the most stressed are drawn.")
    return sentences(load, counting, omission)


def charts(laminate: Laminate, stack: Stack, profile: Profile, change_c: float) -> list[Chart]:
    """Return the charts of stress in the plates, and of shear and peel in the glue lines.

    `profile` is the solution after a warming of `change_c`, with no live load.
    """
    stresses = _steel_lines(profile, laminate.gauges)
    shears: Series = {}
    peels: Series = {}
    for index in _glue_lines_to_draw(stack, profile):
        number = index + 1
        # A step has two stations, and the first is the ply's own.
        last_station = int(np.searchsorted(profile.x_mm, stack.plies[index].length_mm / 2))
        along_ply = slice(last_station + 1)
        x_mm = profile.x_mm[along_ply]
        stresses[_layer_name(number, laminate.materials[index])] = x_mm, profile.parts.centre_mpa[number, along_ply]
        glue_line = Message("laminate.glue-line", "Glue line {number}", number=number)
        shears[glue_line] = x_mm, profile.shear_mpa[index, along_ply]
        peels[glue_line] = x_mm, profile.peel_mpa[index, along_ply]
    caption = _caption(laminate, change_c, draws_every_layer=len(shears) == len(stack.plies))
    measured_stresses, measured_shears = _gauge_points(stack, laminate.gauges)

    def chart(name: str, title: Message, y_label: Message, lines: Series, points: Series) -> Chart:
        """Return a chart against the distance from mid-length in mm, with `points` drawn as markers."""
        x_label = Message("laminate.distance-axis", "Distance from mid-length (mm)")
        return Chart(
            name=name,
            title=title,
            caption=caption,
            x_label=x_label,
            y_label=y_label,
            data=chart_data(lines | points),
            series=[*lines, *points],
            markers=list(points),
        )

    return [
        chart(
            "plate_stress",
            Message("laminate.stress-chart", "Stress added since bonding"),
            Message("laminate.tension-axis", "Tension (MPa)"),
            stresses,
            measured_stresses,
        ),
        chart(
            "glue_shear",
            Message("laminate.shear-chart", "Shear along the glue lines"),
            Message("laminate.shear-axis", "Shear (MPa)"),
            shears,
            measured_shears,
        ),
        chart(
            "glue_peel",
            Message("laminate.peel-chart", "Peel along the glue lines"),
            Message("laminate.peel-axis", "Peel, tension positive (MPa)"),
            peels,
            {},
        ),
    ]
