"""The girder's fibre analyses, kept by the values that they depend on: a verdict is asked for many times."""

from functools import lru_cache

from simulate.members.girder.inputs import Girder, GirderAdhesive
from simulate.members.girder.mechanics.flexure import Capacity, FibreSection, StrainPlane, state_at_bonding

_KEPT = 256
_SECTION_KEYS = ("steel", "deck", "steel_alone_moment_knm")


def _section_of(girder: Girder, *, plated: bool) -> Girder:
    """Return the girder with only what its section depends on, but for the plate's thickness and mismatch."""
    values: dict[str, object] = {key: None for key in type(girder).model_fields if key not in _SECTION_KEYS}
    if plated:
        any_layout = {"thickness_mm": 1.0, "steps": 1, "step_mm": 100.0, "end_distance_mm": 0.0}
        values["cfrp"] = girder.plate.model_copy(update=any_layout | {"compressive_strength_mpa": None})
        values["adhesive"] = GirderAdhesive.model_construct(thickness_mm=girder.adhesive.thickness_mm)
    return girder.model_copy(update=values)


@lru_cache(maxsize=_KEPT)
def _capacity(section: Girder, plate_mm: float, bonded_at: StrainPlane | None, mismatch: float) -> Capacity:
    if bonded_at is None:
        return FibreSection(section).capacity()
    return FibreSection(section, plate_mm, bonded_at, mismatch).capacity()


@lru_cache(maxsize=_KEPT)
def _bonded_at(section: Girder, moment_knm: float) -> StrainPlane:
    return state_at_bonding(section.model_copy(update={"moment_at_bonding_knm": moment_knm}))


def bare_capacity(girder: Girder) -> Capacity:
    """Return the landmarks of the section at mid-span with no plate."""
    return _capacity(_section_of(girder, plated=False), 0.0, None, 0.0)


def bonding_state(girder: Girder) -> StrainPlane:
    """Return the bare section's state under the moment that it carries while the adhesive cures."""
    return _bonded_at(_section_of(girder, plated=False), girder.bonding_moment_knm)


def plated_capacity(girder: Girder, plate_mm: float, change_c: float = 0.0) -> Capacity:
    """Return the landmarks at mid-span with a plate `plate_mm` thick, after warming by `change_c` since bonding."""
    section = _section_of(girder, plated=True)
    return _capacity(section, plate_mm, bonding_state(girder), girder.mismatch_strain(change_c))
