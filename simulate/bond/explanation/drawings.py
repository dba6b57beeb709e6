"""What the note draws of the bond."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from simulate.assessment.charts import chart_data
from simulate.assessment.sections import Material, Part, outlines, rectangle
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.service.checks import BondChecks
from simulate.bond.service.peaks import LoadedBond
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.results.bond import BondSheet
from simulate.results.member import Chart, Outline

# A plate that expands more than this is drawn as metal.
_MOST_CFRP_EXPANSION_PER_C = 10e-6
# Each unbonded length is one solution of the stack, which is slow for many plies.
_MOST_PLIES_DRAWN_CLOSELY = 6
_MOST_CORNERS = 13
_SHARES_OF_A_STEP = np.array([0, 0.4, 0.7, 0.9])

_DESIGN_LOAD = Message("bond.series-design", "Design load")
_THRESHOLD = Message("bond.series-threshold", "Fatigue threshold")
_UTILISATION = Message("bond.axis-utilisation", "Utilisation of the bond")


def _end_outlines(response: BondResponse) -> list[Outline]:
    """A side view of the plates on the first face, as far as they take to develop their force, on a strip of steel."""
    plies = response.stack.front
    reach_mm = min(response.development_length_mm, plies[0].length_mm / 2)
    parts = []
    height_mm = 0.0
    for ply in plies:
        start_mm = (plies[0].length_mm - ply.length_mm) / 2
        drawn_mm = reach_mm - start_mm
        middle_mm = (reach_mm + start_mm) / 2
        plate: Material = "cfrp" if ply.expansion_per_c <= _MOST_CFRP_EXPANSION_PER_C else "other"
        layers: dict[Material, float] = {"adhesive": ply.glue.thickness_mm, plate: ply.thickness_mm}
        for material, thickness_mm in layers.items():
            parts.append(Part(material, rectangle(drawn_mm, thickness_mm, height_mm, middle_mm)))
            height_mm += thickness_mm
    steel = Part("steel", rectangle(1.15 * reach_mm, height_mm / 3, -height_mm / 3, 0.425 * reach_mm))
    return outlines([steel, *parts])


def _utilisation_chart(checks: BondChecks) -> Chart:
    """The bond's utilisation against the steel's temperature, with a line for each kind of load."""
    temperatures_c = checks.temperatures_c

    def worst_line(*live_mpa: float) -> tuple[FloatArray, FloatArray]:
        return temperatures_c, checks.utilisations(live_mpa).max(axis=0)

    repeated_mpa = [live_mpa for live_mpa in checks.repeated_mpa if live_mpa]
    design_mpa = [live_mpa for live_mpa in checks.static_mpa if live_mpa and live_mpa not in repeated_mpa]
    lines = {Message("bond.series-unloaded", "No live load"): worst_line(0.0)}
    if repeated_mpa:
        lines[Message("bond.series-repeated", "Repeated peak load")] = worst_line(*repeated_mpa)
    if design_mpa:
        lines[_DESIGN_LOAD] = worst_line(*design_mpa)
    threshold_line = temperatures_c[[0, -1]], np.full(2, checks.strength.threshold)
    lines[_THRESHOLD] = threshold_line
    return Chart(
        name="bond_use",
        title=Message("bond.chart-title", "Utilisation of the bond against the steel's temperature"),
        caption=Message(
            "bond.chart-caption",
            "The chart uses the design strength, and runs from the cold extreme to the hot one. "
            "At a utilisation of 1 the plate comes off.",
        ),
        x_label=Message("bond.axis-temperature", "Temperature of the steel (°C)"),
        y_label=_UTILISATION,
        data=chart_data(lines),
        series=list(lines),
    )


def _flaws_to_draw_mm(response: BondResponse, plate_length_mm: float) -> FloatArray:
    """The unbonded lengths at which the chart has a point. They crowd before each step, where the line is steepest."""
    stack = response.stack
    beyond_steps_mm = max(stack.stepped_mm, stack.unbonded_mm) + response.transfer_length_mm / 2
    last_mm = min(beyond_steps_mm, response.longest_flaw_mm(plate_length_mm))
    corners_mm = np.unique(np.minimum([0.0, *stack.steps_from_end_mm, last_mm], last_mm))
    if len(stack.plies) > _MOST_PLIES_DRAWN_CLOSELY:
        # The utilisation peaks at each step, so a line through the steps lies on the safe side.
        chosen = np.linspace(0, corners_mm.size - 1, min(corners_mm.size, _MOST_CORNERS))
        return np.asarray(corners_mm[np.rint(chosen).astype(np.int64)])
    between_mm = corners_mm[:-1, None] + np.diff(corners_mm)[:, None] * _SHARES_OF_A_STEP
    return np.append(between_mm.ravel(), last_mm)


def _flaw_chart(checks: BondChecks, plate_length_mm: float) -> Chart | None:
    """The bond's utilisation against the unbonded length, or None for a square end with no flaw."""
    stack = checks.response.stack
    if not stack.stepped_mm and not stack.unbonded_mm:
        return None
    flaws_mm = _flaws_to_draw_mm(checks.response, plate_length_mm)
    flawed = map(checks.with_flaw, flaws_mm.tolist())
    # Both are taken from each joint in turn, while its solution is still kept.
    repeated, static = np.transpose([(joint.repeated.utilisation, joint.static.utilisation) for joint in flawed])
    lines = {Message("bond.series-repeated-load", "Repeated load"): (flaws_mm, repeated)}
    if (static > repeated).any():
        lines[_DESIGN_LOAD] = flaws_mm, static
    lines[_THRESHOLD] = flaws_mm[[0, -1]], np.full(2, checks.strength.threshold)
    return Chart(
        name="bond_flaw",
        title=Message("bond.flaw-chart-title", "Utilisation of the bond against the unbonded length"),
        caption=Message(
            "bond.flaw-chart-caption",
            "The chart shows the worst state. The utilisation rises as a flaw reaches under thicker layers.",
        ),
        x_label=Message("bond.axis-flaw", "Unbonded length at the plate's end (mm)"),
        y_label=_UTILISATION,
        data=chart_data(lines),
        series=list(lines),
    )


def _utilisation_to_draw(outdoors: LoadedBond) -> float:
    """The threshold, or else the highest utilisation below it that a vehicle passes once a year."""
    falling: list[float] = np.arange(outdoors.strength.threshold, 0.005, -0.01).tolist()
    for utilisation in falling:
        if outdoors.vehicle_peaks_by_hour(utilisation).sum() >= 1:
            return utilisation
    return falling[0]


def bond_sheet(
    checks: BondChecks, outdoors: LoadedBond | None, debonding: Mapping[str, FloatArray], plate_length_mm: float
) -> BondSheet:
    """The drawings and tables of the bond for the note.

    `outdoors` is the joint under the weather, if there is any. `debonding` holds each case's chance of sudden
    debonding by the end of each year.
    """
    utilisation = checks.strength.threshold
    peaks = np.zeros((0, 24))
    if outdoors is not None and outdoors.traffic:
        utilisation = _utilisation_to_draw(outdoors)
        peaks = outdoors.vehicle_peaks_by_hour(utilisation)
    month, hour = np.indices(peaks.shape).reshape(2, -1)
    years = np.arange(1, debonding["without_thermal"].size + 1)
    return BondSheet(
        end=_end_outlines(checks.response),
        use_by_temperature=_utilisation_chart(checks),
        use_by_flaw=_flaw_chart(checks, plate_length_mm),
        peaks_use=utilisation,
        peaks_by_hour=pd.DataFrame({"month": month + 1, "hour": hour, "peaks_per_year": peaks.ravel()}),
        by_year=pd.DataFrame({"year": years, **debonding}),
    )
