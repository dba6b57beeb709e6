"""The stepped end of the sheets, by the multi-layer solution."""

from dataclasses import replace

import numpy as np

from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack
from simulate.members.cracked_plate.inputs import CrackedPlate

DEFAULT_STEPS = 10


def step_count(plate: CrackedPlate) -> int:
    """Return the number of drops in thickness at each end of the sheets. A square end has one."""
    if plate.taper.length_mm == 0:
        return 1
    return plate.taper.steps or min(plate.layers, DEFAULT_STEPS)


def half_stack(plate: CrackedPlate) -> Stack:
    """Return half the uncracked plate's thickness, held straight by symmetry, with the sheets of one face.

    A layer is its fibre; its resin is the glue line under the next. The lowest layers are the longest.
    """
    steel = plate.steel
    sheets = plate.sheets
    half_plate = Beam.held_straight(steel.width_mm, steel.thickness_mm / 2, steel.modulus_mpa, steel.expansion_per_c)
    fibre_mm = sheets.fibre_volume_fraction * sheets.layer_thickness_mm
    fibre_modulus_mpa = sheets.modulus_mpa / sheets.fibre_volume_fraction
    on_steel = Glue.of(plate.adhesive, sheets.width_per_face_mm)
    between_layers = Glue.of(plate.adhesive, sheets.width_per_face_mm, sheets.layer_thickness_mm - fibre_mm)
    steps = step_count(plate)
    half_lengths_mm = plate.taper.anchor_length_mm + np.linspace(plate.taper.length_mm, 0, steps)
    plies = []
    for layer in range(sheets.layers):
        step = ((layer + 1) * steps - 1) // sheets.layers
        length_mm = 2 * float(half_lengths_mm[step])
        glue = on_steel if layer == 0 else between_layers
        fibre = Ply(sheets.width_per_face_mm, fibre_mm, length_mm, fibre_modulus_mpa, sheets.expansion_per_c, glue)
        plies.append(replace(fibre, cfrp_stress_share=sheets.fibre_volume_fraction))
    return Stack(half_plate, tuple(plies))


def with_square_end(stack: Stack) -> Stack:
    """Return the stack with every layer as long as the one on the steel."""
    longest_mm = stack.front[0].length_mm
    return replace(stack, front=tuple(replace(ply, length_mm=longest_mm) for ply in stack.front))


def end_response(plate: CrackedPlate, stack: Stack) -> BondResponse:
    """Return the response of a stack's glue lines to live stress in the bare plate, on top of the steady stress."""
    area_mm2 = stack.beam.area_mm2
    per_live_mpa = Action(force_n=area_mm2)
    steady = Action(force_n=plate.steady_stress_mpa * area_mm2)
    return BondResponse.of(stack, plate.bonding_temperature_c, per_live_mpa, steady)
