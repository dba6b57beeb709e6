"""What every member checks of its glue lines: their stress, their thickness and the plate's length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from simulate.assessment.assessment import BOND, Assessment
from simulate.assessment.states import State
from simulate.assessment.working import Working
from simulate.bond.mechanics.closed_form import principal_stress_mpa
from simulate.bond.mechanics.multilayer import Profile
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.strength import LONG_BOND_MM
from simulate.inputs import FloatArray
from simulate.inputs.materials import CheckedAdhesive

POINTS_PER_SERIES = 120
# Schnerch and others, section 5
THICKEST_GLUE_MM = 2.0
MULTILAYER = "Multi-layer solution (Ishikawa and others, Eq. 14 to 28)"


@dataclass(frozen=True, eq=False)
class Peaks:
    """The largest stresses in each glue line, in MPa: shear of either sign, and tensile peel."""

    shear_mpa: FloatArray
    peel_mpa: FloatArray
    principal_mpa: FloatArray


def profiles_in(response: BondResponse, met: Sequence[State]) -> list[Profile]:
    return [response.profile(state.live_mpa, state.change_c) for state in met]


def _stresses_mpa(profiles: Sequence[Profile]) -> FloatArray:
    """Axes: shear and peel; glue line; the stations of each profile in turn."""
    return np.concatenate([(profile.shear_mpa, profile.peel_mpa) for profile in profiles], axis=-1)


def peaks(profiles: Sequence[Profile]) -> Peaks:
    """Peaks over the whole length and all the profiles, which must be of one stack."""
    shear_mpa, peel_mpa = _stresses_mpa(profiles)
    return Peaks(
        np.abs(shear_mpa).max(axis=1), peel_mpa.max(axis=1), principal_stress_mpa(shear_mpa, peel_mpa).max(axis=1)
    )


def explain_principal(working: Working, tag: str, where: str, stresses_mpa: FloatArray, source: str) -> float:
    """The steps to the largest principal stress of these shears and peels, which is returned."""
    shear_mpa, peel_mpa = stresses_mpa.reshape(2, -1)
    principal_mpa = principal_stress_mpa(shear_mpa, peel_mpa)
    at = int(principal_mpa.argmax())
    working.heading = BOND
    working.given(f"tau_{tag}", f"Shear in the adhesive, {where}", abs(shear_mpa[at]), "MPa", source)
    working.given(f"p_{tag}", "Peel at the same place", peel_mpa[at], "MPa", source)
    formula, source = f"p_{tag} / 2 + sqrt((p_{tag} / 2) ** 2 + tau_{tag} ** 2)", "Schnerch and others, Eq. 2"
    working.step(f"sigma_{tag}", "Principal stress there", formula, principal_mpa[at], "MPa", source)
    return float(principal_mpa[at])


def check_stress(found: Assessment, response: BondResponse, adhesive: CheckedAdhesive, met: Sequence[State]) -> None:
    """Where a strength is given."""
    if (strength_mpa := adhesive.design_strength_mpa) is not None:
        stresses_mpa = _stresses_mpa(profiles_in(response, met))
        stress_mpa = explain_principal(found.working, "glue", "worst state", stresses_mpa, MULTILAYER)
        found.working.given("f_glue", "Design strength of the adhesive", strength_mpa, "MPa")
        found.check("Principal stress in the adhesive against its design strength", stress_mpa, strength_mpa, "MPa")


def require_method_holds(found: Assessment, response: BondResponse, length_mm: float | None = None) -> None:
    """Give the plate's length unless the member judges its shear lag itself."""
    # On paper a thicker glue line always helps, so the methods must not be taken beyond their tests.
    thickness_mm = max(ply.glue.thickness_mm for ply in response.stack.plies)
    advice = (
        f"A glue line of {thickness_mm:g} mm is beyond the {THICKEST_GLUE_MM:g} mm for which the method holds. "
        "Thick joints are weaker than they calculate: make it thinner."
    )
    found.require("thickness of the glue line", thickness_mm, THICKEST_GLUE_MM, "mm", advice)
    if length_mm is not None:
        needed_mm = max(response.development_length_mm, LONG_BOND_MM)
        advice = (
            f"The plate is {length_mm:.0f} mm long but needs {needed_mm:.0f} mm from each end to take up its "
            "force, so its gains are overstated. Lengthen it."
        )
        found.require("length of the plate", length_mm, 2 * needed_mm, "mm", advice, least=True)


def chart_data(series: Mapping[str, tuple[FloatArray, FloatArray]]) -> pd.DataFrame:
    """Named (x, y) lines as a chart's table. Long ones are thinned in a way that keeps their peaks."""
    frames = []
    for name, (x, y) in series.items():
        kept = np.arange(len(x))
        if len(x) > POINTS_PER_SERIES:
            runs = np.array_split(kept, POINTS_PER_SERIES // 2 - 1)
            extremes = [run[pick(y[run])] for run in runs for pick in (np.argmin, np.argmax)]
            kept = np.unique([0, *extremes, len(x) - 1])
        frames.append(pd.DataFrame({"series": name, "x": x[kept], "y": y[kept]}))
    return pd.concat(frames, ignore_index=True)
