"""The girder's chart of moment against curvature."""

import numpy as np
import pandas as pd

from simulate.inputs import FloatArray
from simulate.members.girder.design import Design
from simulate.members.girder.flexure import Capacity, FibreSection, StrainPlane
from simulate.results.member import Chart


def moment_curvature_chart(design: Design, capacity: Capacity) -> Chart:
    girder, bare = design.girder, design.bare
    plain, steps = FibreSection(girder), np.linspace(0, 1, 50) ** 2
    # A ductile bare girder would squeeze the rest of the chart against its axis.
    shown = capacity.failure if girder.is_repaired else bare.tension_yield or bare.failure
    end = min(bare.failure.curvature, 8 * max(shown.curvature, plain.yield_curvature))
    # Below this the deck had not set.
    start = (plain.at_moment(girder.steel_alone_moment_knm) or bare.failure).curvature
    unloaded = [StrainPlane(0.0, 0.0, 0.0)] * bool(girder.steel_alone_moment_knm)

    def curve(section: FibreSection, first: float, last: float, shares: FloatArray = steps) -> list[StrainPlane]:
        return [section.at_curvature(each) for each in (first + shares * (last - first)).tolist()]

    curves = {"Bare" if girder.is_repaired else "Girder": unloaded + curve(plain, start, end)}
    caption = "At mid-span."
    if girder.cfrp is not None:
        plated = design.section(girder.cfrp.thickness_mm)
        released = plated.at_moment(girder.bonding_moment_knm) or capacity.failure
        before = unloaded + curve(plain, start, design.bonded_at.curvature, np.linspace(0, 1, 5))
        curves["Strengthened"] = before + curve(plated, released.curvature, capacity.failure.curvature)
        caption += f" The plate is bonded at {girder.bonding_moment_knm:g} kN m."
    points = {
        "Tension flange yields": [
            state for state in dict.fromkeys((bare.tension_yield, capacity.tension_yield)) if state is not None
        ],
        f"Failure: {capacity.failure_mode}": [capacity.failure] * (girder.is_repaired or end == bare.failure.curvature),
    }
    rows = [(name, 1e6 * each.curvature, each.moment_knm) for name, path in (curves | points).items() for each in path]
    if end < bare.failure.curvature:
        caption += f" The {'bare ' * girder.is_repaired}curve goes on to {1e6 * bare.failure.curvature:.0f} per km."
    return Chart(
        name="moment_curvature",
        title="Moment and curvature",
        caption=caption,
        x_label="Curvature (1/km)",
        y_label="Moment (kN m)",
        data=pd.DataFrame(rows, columns=["series", "x", "y"]),
        markers=[name for name, path in points.items() if path],
    )
