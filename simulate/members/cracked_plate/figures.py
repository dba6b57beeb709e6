"""The cracked plate's cross-section, and its charts of arrest and of stress at the ends of the sheets."""

from collections.abc import Mapping

import numpy as np

from simulate.assessment.charts import chart_data
from simulate.assessment.sections import Part, outlines, rectangle
from simulate.assessment.states import State
from simulate.bond.mechanics.closed_form import principal_stress_mpa
from simulate.bond.mechanics.multilayer import Profile
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.members.cracked_plate.findings import PRACTICAL_LAYERS
from simulate.members.cracked_plate.inputs import CrackedPlate
from simulate.members.cracked_plate.mechanics.cycles import LoadCase
from simulate.results.member import Chart, Outline


def cross_section(plate: CrackedPlate) -> list[Outline]:
    """Return the outlines of the section through the crack, with a strip of sheets over each tip."""
    steel = plate.steel
    half_mm = steel.thickness_mm / 2
    edge_mm = -steel.width_mm / 2
    crack_centre_mm = edge_mm + plate.crack_mm / 2 if plate.is_edge_crack else 0.0
    parts = [
        Part("steel", rectangle(steel.width_mm, steel.thickness_mm, -half_mm)),
        Part("crack", rectangle(plate.tips * plate.crack_mm, steel.thickness_mm, -half_mm, crack_centre_mm)),
    ]
    if not plate.is_repaired:
        return outlines(parts)
    glue_mm = plate.adhesive.thickness_mm
    strip_mm = plate.sheets.width_per_face_mm / plate.tips
    sheets_mm = plate.layers * plate.sheets.layer_thickness_mm
    offset_mm = plate.sheet_edge_mm - strip_mm / 2
    centres_mm = [edge_mm + offset_mm] if plate.is_edge_crack else [-offset_mm, offset_mm]
    for centre_mm in centres_mm:
        parts += [
            Part("adhesive", rectangle(strip_mm, glue_mm, half_mm, centre_mm)),
            Part("adhesive", rectangle(strip_mm, glue_mm, -half_mm - glue_mm, centre_mm)),
            Part("cfrp", rectangle(strip_mm, sheets_mm, half_mm + glue_mm, centre_mm)),
            Part("cfrp", rectangle(strip_mm, sheets_mm, -half_mm - glue_mm - sheets_mm, centre_mm)),
        ]
    return outlines(parts)


def arrest_chart(plate: CrackedPlate, cases: Mapping[Message, LoadCase]) -> Chart:
    """Return the chart of each named case's range of K over its threshold, against the number of layers."""
    most = max(PRACTICAL_LAYERS, plate.layers) + 10
    layers = np.arange(0, most + 1, 1 + most // 80)
    lines: dict[Message, tuple[FloatArray, FloatArray]] = {}
    for name, case in cases.items():
        lines[name] = layers.astype(float), case.worst_utilisations(layers)
    lines[Message("crack.threshold-line", "Threshold")] = np.array([0.0, most]), np.ones(2)
    return Chart(
        name="crack_arrest",
        title=Message("crack.arrest-chart", "Arrest against the number of layers"),
        caption=Message(
            "crack.arrest-caption",
            "Each case's worst cycle, against the threshold at its own stress ratio. Above 1 it grows.",
        ),
        x_label=Message("crack.layers-axis", "Layers on each face"),
        y_label=Message("crack.utilisation-axis", "ΔK over its threshold"),
        data=chart_data(lines),
        series=list(lines),
    )


def _principal_on_steel(profile: Profile) -> tuple[FloatArray, FloatArray]:
    """Return the stations in mm, and the principal stress in MPa at each in the glue line on the steel."""
    return profile.x_mm, principal_stress_mpa(profile.shear_mpa[0], profile.peel_mpa[0])


def taper_chart(plate: CrackedPlate, state: State, tapered: Profile, square: Profile) -> Chart:
    """Return the chart of the glue line on the steel in one state, with the ends as designed and square."""
    lines: dict[Message, tuple[FloatArray, FloatArray]] = {
        Message("crack.as-designed", "As designed"): _principal_on_steel(tapered),
        Message("crack.with-square-end", "With a square end"): _principal_on_steel(square),
    }
    return Chart(
        name="taper",
        title=Message("crack.taper-chart", "Principal stress in the glue line on the steel"),
        caption=Message(
            "crack.taper-caption",
            "At {stress_mpa:.0f} MPa in the bare plate and {change_c:+.1f} °C from bonding.",
            stress_mpa=plate.steady_stress_mpa + state.live_mpa,
            change_c=state.change_c,
        ),
        x_label=Message("crack.distance-axis", "Distance from the crack (mm)"),
        y_label=Message("crack.principal-axis", "Principal stress (MPa)"),
        data=chart_data(lines),
        series=list(lines),
    )
