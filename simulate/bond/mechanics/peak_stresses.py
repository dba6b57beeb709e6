"""The largest stresses in the glue lines, over several states of a member."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simulate.assessment.states import State
from simulate.bond.mechanics.closed_form import principal_stress_mpa
from simulate.bond.mechanics.multilayer import Profile
from simulate.bond.mechanics.response import BondResponse
from simulate.inputs import FloatArray


@dataclass(frozen=True, eq=False)
class Peaks:
    """The largest stresses in each glue line, in MPa: shear of either sign, and tensile peel."""

    shear_mpa: FloatArray
    peel_mpa: FloatArray
    principal_mpa: FloatArray


def profiles_in(response: BondResponse, states: Sequence[State]) -> list[Profile]:
    """The stresses along the stack in each state."""
    return [response.profile(state.live_mpa, state.change_c) for state in states]


def glue_stresses_mpa(profiles: Sequence[Profile]) -> FloatArray:
    """All profiles' stresses in one array. Axes: shear or peel, glue line, the stations of each profile in turn."""
    return np.concatenate([(profile.shear_mpa, profile.peel_mpa) for profile in profiles], axis=-1)


def peaks(profiles: Sequence[Profile]) -> Peaks:
    """Each glue line's largest stresses over its whole length and all the profiles, which must be of one stack."""
    shear_mpa, peel_mpa = glue_stresses_mpa(profiles)
    return Peaks(
        shear_mpa=np.abs(shear_mpa).max(axis=1),
        peel_mpa=peel_mpa.max(axis=1),
        principal_mpa=principal_stress_mpa(shear_mpa, peel_mpa).max(axis=1),
    )
