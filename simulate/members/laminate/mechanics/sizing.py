"""CFRP and aluminium that together expand as the steel does (Ishikawa and others, Eq. 1 to 4)."""

import numpy as np

from simulate.inputs import FloatArray
from simulate.members.array_formula import EXPANSION, NOT_NEGATIVE, array_formula
from simulate.members.laminate.inputs import Laminate, Layer
from simulate.members.laminate.mechanics.plates import plies_of
from simulate.results.base import finite


@array_formula(
    cfrp_stiffness_n=NOT_NEGATIVE, aluminium_stiffness_n=NOT_NEGATIVE, cfrp_per_c=EXPANSION, aluminium_per_c=EXPANSION
)
def laminate_expansion_per_c(
    cfrp_stiffness_n: FloatArray, aluminium_stiffness_n: FloatArray, cfrp_per_c: FloatArray, aluminium_per_c: FloatArray
) -> FloatArray:
    """Thermal expansion of CFRP and aluminium bonded together (Ishikawa and others, Eq. 1).

    Each stiffness is a modulus times an area. NaN where both are 0.
    """
    weighted = cfrp_stiffness_n * cfrp_per_c + aluminium_stiffness_n * aluminium_per_c
    return weighted / (cfrp_stiffness_n + aluminium_stiffness_n)


@array_formula(steel_per_c=EXPANSION, cfrp_per_c=EXPANSION, aluminium_per_c=EXPANSION)
def compensating_aluminium_share(
    steel_per_c: FloatArray, cfrp_per_c: FloatArray, aluminium_per_c: FloatArray
) -> FloatArray:
    """Share of a stack's axial stiffness that must be aluminium for it to expand as the steel does.

    The rest is CFRP (Ishikawa and others, Eq. 2 to 4). Eq. 4 is printed with the steel's expansion in its
    denominator, where Eq. 2 and 3 need the CFRP's. NaN unless the steel's expansion lies between the other two.
    """
    between = (cfrp_per_c < steel_per_c) & (steel_per_c < aluminium_per_c)
    return np.where(between, (steel_per_c - cfrp_per_c) / (aluminium_per_c - cfrp_per_c), np.nan)


def aluminium_share_of(laminate: Laminate) -> float | None:
    """Return aluminium's share of the stiffness of a stack that expands as the steel does, or None if none can."""
    if laminate.cfrp is None:
        return None
    share = compensating_aluminium_share(
        laminate.steel.expansion_per_c, laminate.cfrp.expansion_per_c, laminate.aluminium.expansion_per_c
    )
    return finite(share)


def plain_layers(laminate: Laminate, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """Return the layers of one face, with CFRP of equal stiffness in place of each plate of aluminium."""
    assert laminate.cfrp is not None
    thickness_ratio = laminate.aluminium.modulus_mpa / laminate.cfrp.modulus_mpa

    def as_cfrp(layer: Layer) -> Layer:
        if layer.material != "aluminium":
            return layer
        changes = {"material": "cfrp", "thickness_mm": layer.thickness_mm * thickness_ratio}
        return Layer.model_validate(dict(layer) | changes)

    return tuple(as_cfrp(layer) for layer in layers)


def compensated_layers(laminate: Laminate, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """Return aluminium, CFRP and aluminium with the stiffness and taper of one face's CFRP, and no thermal force.

    The sandwich is symmetric, so it has no thermal moment either (Ishikawa and others, Eq. 11).
    """
    plies = plies_of(laminate, layers)
    if not plies:
        return ()
    share = aluminium_share_of(laminate)
    assert share is not None
    width_mm = max(ply.width_mm for ply in plies)
    stiffness_n_per_mm = sum(ply.stiffness_n for ply in plies) / width_mm
    aluminium_mm = share / 2 * stiffness_n_per_mm / laminate.aluminium.modulus_mpa
    cfrp_mm = (1 - share) * stiffness_n_per_mm / plies[0].modulus_mpa
    longest_mm = plies[0].length_mm
    shortest_mm = plies[-1].length_mm
    inner = Layer(
        material="aluminium",
        thickness_mm=aluminium_mm,
        width_mm=width_mm,
        length_mm=longest_mm,
        adhesive_thickness_mm=layers[0].adhesive_thickness_mm,
    )
    middle = Layer(material="cfrp", thickness_mm=cfrp_mm, width_mm=width_mm, length_mm=(longest_mm + shortest_mm) / 2)
    outer = Layer(material="aluminium", thickness_mm=aluminium_mm, width_mm=width_mm, length_mm=shortest_mm)
    return inner, middle, outer
