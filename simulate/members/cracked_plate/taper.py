"""The stepped end of the sheets, by the multi-layer solution."""

from dataclasses import replace

import numpy as np

from simulate.assessment.assessment import Assessment
from simulate.assessment.states import State
from simulate.bond.glue_lines import chart_data, check_stress, peaks, profiles_in, require_method_holds
from simulate.bond.mechanics.closed_form import principal_stress_mpa
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack
from simulate.members.cracked_plate.plate import CrackedPlate
from simulate.results.member import Chart

DEFAULT_STEPS = 10
# Excess of the steel's live stress over full composite action that passes without a warning
SHEAR_LAG_LIMIT = 0.1
# The paper's own repair has 0.26, and its finite elements found the formula safe there.
MOST_SHEAR_LAG = 0.3


def step_count(member: CrackedPlate) -> int:
    if member.taper.length_mm == 0:
        return 1
    return member.taper.steps or min(member.cfrp.layers, DEFAULT_STEPS)


def half_stack(member: CrackedPlate) -> Stack:
    """Half the uncracked plate's thickness, held straight by symmetry, with the sheets of one face.

    A layer is its fibre; its resin is the glue line under the next. The lowest layers are the longest.
    """
    steel, sheets, taper = member.steel, member.cfrp, member.taper
    half = Beam.held_straight(steel.width_mm, steel.thickness_mm / 2, steel.modulus_mpa, steel.expansion_per_c)
    fibre_mm = sheets.fibre_volume_fraction * sheets.layer_thickness_mm
    steps = step_count(member)
    ends_mm = taper.anchor_length_mm + np.linspace(taper.length_mm, 0, steps)
    plies = tuple(
        Ply(
            sheets.width_per_face_mm,
            fibre_mm,
            2 * float(ends_mm[((layer + 1) * steps - 1) // sheets.layers]),
            sheets.modulus_mpa / sheets.fibre_volume_fraction,
            sheets.expansion_per_c,
            Glue.of(member.adhesive, sheets.width_per_face_mm, sheets.layer_thickness_mm - fibre_mm if layer else None),
        )
        for layer in range(sheets.layers)
    )
    return Stack(half, plies)


def end_response(member: CrackedPlate, stack: Stack) -> BondResponse:
    area_mm2 = stack.beam.area_mm2
    steady = Action(force_n=member.steady_stress_mpa * area_mm2)
    return BondResponse.of(stack, member.bonding_temperature_c, Action(force_n=area_mm2), steady)


def add_taper(found: Assessment, member: CrackedPlate, met: list[State]) -> None:
    """Check the glue lines in every state."""
    stack = half_stack(member)
    longest_mm = stack.front[0].length_mm
    squared = replace(stack, front=tuple(replace(ply, length_mm=longest_mm) for ply in stack.front))
    response = end_response(member, stack)
    tapered, square = profiles_in(response, met), profiles_in(end_response(member, squared), met)

    glue = peaks(tapered)
    principal_mpa = float(glue.principal_mpa.max())
    steel_n = stack.beam.modulus_mpa * stack.beam.area_mm2
    reduction = steel_n / (steel_n + sum(ply.stiffness_n for ply in stack.front))  # Eq. 1
    with_lag = float(response.profiles[1].parts.centre_mpa[0, 0])
    square_mpa = float(peaks(square).principal_mpa.max())
    found.add("reduction_factor", "Share of the load left in the uncracked steel", reduction)
    found.add("taper_reduction_factor", "The same with shear lag, at the crack's section", with_lag)
    found.add(
        "taper_peak_shear_mpa", "Peak shear in the glue lines, at the largest load", float(glue.shear_mpa.max()), "MPa"
    )
    found.add(
        "taper_peak_peel_mpa",
        "Peak tensile peel in the glue lines, at the largest load",
        float(glue.peel_mpa.max()),
        "MPa",
    )
    found.add(
        "taper_peak_principal_mpa", "Peak principal stress in the glue lines, at the largest load", principal_mpa, "MPa"
    )
    found.add("square_end_principal_mpa", "The same with a square end", square_mpa, "MPa")
    check_stress(found, response, member.adhesive, met)
    require_method_holds(found, response)
    lag = with_lag / reduction - 1
    advice = (
        f"The sheets are too short to act fully: shear lag leaves {lag:.0%} more "
        "live stress in the uncracked steel than load sharing assumes. Stress intensity and life "
        "include neither this nor the sheets' bridging of the crack, which works the other way. "
        "A longer member.taper.anchor_length_mm removes the lag."
    )
    found.require("shear lag in the sheets", 100 * lag, 100 * MOST_SHEAR_LAG, "%", advice)
    if SHEAR_LAG_LIMIT < lag <= MOST_SHEAR_LAG:
        found.warnings.append(advice)
    taper, steps = member.taper, step_count(member)
    shape = f"end square {longest_mm / 2:g} mm from the crack"
    if steps > 1:
        shape = (
            f"keep their full thickness for {taper.anchor_length_mm:g} mm on each side of the crack, "
            f"then drop in {steps} steps over {taper.length_mm:g} mm"
        )
    found.assumptions.append(
        f"The sheets {shape}. Their ends are checked on the uncracked plate; debonding beside the crack is not checked."
    )

    worst = int(np.argmax([peaks([profile]).principal_mpa.max() for profile in tapered]))
    lines = {
        name: (at.x_mm, principal_stress_mpa(at.shear_mpa[0], at.peel_mpa[0]))
        for name, at in (("As designed", tapered[worst]), ("With a square end", square[worst]))
    }
    change_c, stress_mpa = met[worst].change_c, member.steady_stress_mpa + met[worst].live_mpa
    found.charts.append(
        Chart(
            name="taper",
            title="Principal stress in the glue line on the steel",
            caption=f"At {stress_mpa:.0f} MPa in the bare plate and {change_c:+.1f} °C from bonding.",
            x_label="Distance from the crack (mm)",
            y_label="Principal stress (MPa)",
            data=chart_data(lines),
        )
    )
