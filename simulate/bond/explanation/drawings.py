"""What the note draws of the bond."""

import numpy as np
import pandas as pd

from simulate.assessment.sections import Material, Part, outlines, rectangle
from simulate.bond.glue_lines import chart_data
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.service.checks import BondChecks
from simulate.bond.service.peaks import LoadedBond
from simulate.inputs import FloatArray
from simulate.results.bond import BondSheet
from simulate.results.member import Chart, Outline

# A plate that expands more than this is drawn as metal.
_MOST_CFRP_EXPANSION_PER_C = 10e-6


def _end_outlines(response: BondResponse) -> list[Outline]:
    """The plates on the first face as far as they take to develop their force, on a strip of the steel."""
    plies, parts, height_mm = response.stack.front, [], 0.0
    reach_mm = min(response.development_length_mm, plies[0].length_mm / 2)
    for ply in plies:
        start_mm = (plies[0].length_mm - ply.length_mm) / 2
        plate: Material = "cfrp" if ply.expansion_per_c <= _MOST_CFRP_EXPANSION_PER_C else "other"
        layers: dict[Material, float] = {"adhesive": ply.glue.thickness_mm, plate: ply.thickness_mm}
        for material, thickness_mm in layers.items():
            parts.append(
                Part(material, rectangle(reach_mm - start_mm, thickness_mm, height_mm, (reach_mm + start_mm) / 2))
            )
            height_mm += thickness_mm
    steel = Part("steel", rectangle(1.15 * reach_mm, height_mm / 3, -height_mm / 3, 0.425 * reach_mm))
    return outlines([steel, *parts])


def _use_chart(checks: BondChecks) -> Chart:
    at_c = checks.temperatures_c

    def uses(*live_mpa: float) -> tuple[FloatArray, FloatArray]:
        return at_c, checks.strength.design_use(checks.energies_n_per_mm(live_mpa, at_c), at_c).max(axis=0)

    lines = {"No live load": uses(0.0)}
    if repeated_mpa := [each for each in checks.repeated_mpa if each]:
        lines["Repeated peak load"] = uses(*repeated_mpa)
    if design_mpa := [each for each in checks.static_mpa if each and each not in repeated_mpa]:
        lines["Design load"] = uses(*design_mpa)
    lines["Fatigue threshold"] = at_c[[0, -1]], np.full(2, checks.strength.threshold)
    return Chart(
        name="bond_use",
        title="Use of the bond against the steel's temperature",
        caption="On the design strength, from the cold extreme to the hot one. At a use of 1 the plate comes off.",
        x_label="Temperature of the steel (°C)",
        y_label="Use of the bond",
        data=chart_data(lines),
    )


def _use_to_draw(outdoors: LoadedBond) -> float:
    """The threshold, or else the highest use below it that a vehicle passes once a year."""
    uses = np.arange(outdoors.strength.threshold, 0.005, -0.01).tolist()
    return next((use for use in uses if outdoors.vehicle_peaks_by_hour(use).sum() >= 1), uses[0])


def bond_sheet(checks: BondChecks, outdoors: LoadedBond | None, by_year: dict[str, FloatArray]) -> BondSheet:
    use, peaks = checks.strength.threshold, np.zeros((0, 24))
    if outdoors is not None and outdoors.traffic:
        use = _use_to_draw(outdoors)
        peaks = outdoors.vehicle_peaks_by_hour(use)
    month, hour = np.indices(peaks.shape).reshape(2, -1)
    return BondSheet(
        end=_end_outlines(checks.response),
        use_by_temperature=_use_chart(checks),
        peaks_use=use,
        peaks_by_hour=pd.DataFrame({"month": month + 1, "hour": hour, "peaks_per_year": peaks.ravel()}),
        by_year=pd.DataFrame({"year": np.arange(1, by_year["without_thermal"].size + 1), **by_year}),
    )
