"""Shear lag and peel in a stack of bonded plates (Ishikawa and others, Eq. 14 to 28). Units: N, mm.

The plies are Euler-Bernoulli beams, and each glue line is a bed of shear and normal springs that acts at
its own mid-plane. The unknowns of a glue line are the axial force F of everything outside it and the moment
P of the same about its mid-plane. Any F and P are in equilibrium; the shear flow is F' and the peel force
is P''. Compatibility (Eq. 14 and 15) makes the complementary energy least, which gives

    C (F, P) - (F'' / shear spring, -P'''' / normal spring) = load

with C positive definite. So, unlike the paper's matrix, the system has no zero root: the solution is
composite theory plus exponentials that decay from each end of each step, and nothing can overflow.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulate.bond.mechanics.stack import Action, PartStresses, Stack
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray

REFERENCE = Message(
    "bond.reference-multilayer",
    "Ishikawa, T., Nagao, T., Kobayashi, A., Shimizu, M., Hattori, A. and Kawano, H. Reduction of thermal "
    "stress induced in steel plate strengthened by bonding CFRP plate on one side.",
)

ComplexArray = NDArray[np.complex128]

# Stations crowd toward the ends of a step, each this much closer than the last, which puts a peak
# that lies between two stations within about 0.3 % of its height.
STATION_RATIO = 1.12


@dataclass(frozen=True, eq=False)
class Profile:
    """Stresses from mid-length to the end, in MPa. The last axis follows `x_mm`.

    A step has two stations, one on each side. Beyond its end, a ply and its glue line hold zeros.
    """

    x_mm: FloatArray
    parts: PartStresses
    # One row for each glue line. Shear is negative where the plies outside lose tension toward the end.
    shear_mpa: FloatArray
    peel_mpa: FloatArray
    # Where all plies are present, the slowest disturbance dies away as exp(-decay x).
    decay_per_mm: float


@dataclass(frozen=True, eq=False)
class _Statics:
    """Each part's axial force, then each part's moment, as `of_lines @ (F, P) + of_actions`."""

    of_lines: FloatArray
    # At mid-length, and the change for each millimetre; one column for each action
    of_actions: FloatArray
    of_actions_per_mm: FloatArray
    flexibilities: FloatArray
    free_strains: FloatArray
    # Roots of the springs. F and P are divided by them, which balances the matrices.
    scales: FloatArray


def _resultants_of_lines(stack: Stack) -> FloatArray:
    """The matrix from every glue line's F and then P to every part's axial force and then moment."""
    n_lines = len(stack.plies)
    n_parts = n_lines + 1
    centres_mm = stack.centres_mm
    matrix = np.zeros((2 * n_parts, 2 * n_lines))
    for line, ply in enumerate(stack.plies):
        outward = 1 if line < len(stack.front) else -1
        plane_mm = centres_mm[line + 1] - outward * (ply.thickness_mm + ply.glue.thickness_mm) / 2
        lies_on_beam = line in (0, len(stack.front))
        inner_part = 0 if lies_on_beam else line
        outer_part = line + 1
        for part, sign in ((outer_part, 1), (inner_part, -1)):
            matrix[part, line] = sign
            matrix[n_parts + part, line] = sign * (plane_mm - centres_mm[part])
            matrix[n_parts + part, n_lines + line] = sign * outward
    return matrix


def _statics(stack: Stack, actions: Sequence[Action]) -> _Statics:
    """The equilibrium, flexibilities and free strains of a stack under each action."""
    n_parts = len(stack.plies) + 1
    beam_force_row = 0
    beam_moment_row = n_parts
    of_actions, of_actions_per_mm, free_strains = np.zeros((3, 2 * n_parts, len(actions)))
    for column, action in enumerate(actions):
        of_actions[beam_force_row, column] = action.force_n
        of_actions[beam_moment_row, column] = action.moment_nmm
        of_actions_per_mm[beam_moment_row, column] = -action.shear_n
        free_strains[:n_parts, column] = stack.free_strains(action)
    glues = [ply.glue for ply in stack.plies]
    shear_springs = [glue.shear_modulus_mpa * glue.width_mm / glue.thickness_mm for glue in glues]
    normal_springs = [glue.modulus_mpa * glue.width_mm / glue.thickness_mm for glue in glues]
    scales = np.sqrt(shear_springs + normal_springs)
    flexibilities = 1 / (np.tile(stack.moduli_mpa, 2) * np.r_[stack.areas_mm2, stack.second_moments_mm4])
    return _Statics(
        _resultants_of_lines(stack) * scales, of_actions, of_actions_per_mm, flexibilities, free_strains, scales
    )


class _Conditions(NamedTuple):
    """Linear conditions on a segment's state, `matrix @ state = values`, with one column of values for each action."""

    matrix: ComplexArray
    values: ComplexArray


class _Modes(NamedTuple):
    """The disturbances that die away along a segment. Other segments share these arrays, so they must not change."""

    rates_per_mm: ComplexArray
    shapes: ComplexArray
    inverse_shapes: ComplexArray


@lru_cache(maxsize=128)
def _modes_of(compliance_bytes: bytes, count: int) -> _Modes:
    """The modes of so many glue lines. They are kept, as they depend on no length, flaw or action."""
    compliance = np.frombuffer(compliance_bytes).reshape(2 * count, 2 * count)
    system = np.zeros((3 * count, 3 * count))
    system[:count, : 2 * count] = compliance[:count]
    system[count : 2 * count, 2 * count :] = np.eye(count)
    system[2 * count :, : 2 * count] = -compliance[count:]
    squared_rates, shapes = np.linalg.eig(system)
    return _Modes(np.sqrt(squared_rates.astype(complex)), shapes.astype(complex), np.linalg.inv(shapes))


class _Segment:
    """A stretch over which the same glue lines are present.

    With y = (F, P, P'') of its glue lines, y'' = A y + load. The state is y followed by y'. Each mode has
    one amplitude at the inner end and one at the outer end, from which it decays.
    """

    def __init__(self, statics: _Statics, lines: IntArray, inner_mm: float, outer_mm: float) -> None:
        """Find the composite solution and the decaying modes of these glue lines. Ends are from mid-length."""
        self.lines = lines
        self.inner_mm = inner_mm
        self.outer_mm = outer_mm
        count = len(lines)
        lines_in_stack = len(statics.scales) // 2
        of_lines = statics.of_lines[:, np.r_[lines, lines + lines_in_stack]]
        weighted = of_lines.T * statics.flexibilities
        compliance = weighted @ of_lines
        mismatch = weighted @ statics.of_actions + of_lines.T @ statics.free_strains
        # Composite theory gives F and P as straight lines, so P'' is zero.
        no_peel = ((0, count), (0, 0))
        self._composite = np.pad(np.linalg.solve(compliance, -mismatch), no_peel)
        self._slope = np.pad(np.linalg.solve(compliance, -weighted @ statics.of_actions_per_mm), no_peel)

        self.rates_per_mm, self._modes, self._to_modes = _modes_of(compliance.tobytes(), count)
        self._decay = np.exp(-self.rates_per_mm * (outer_mm - inner_mm))[:, None]

    def rows_of(self, lines: IntArray, blocks: Sequence[int] = range(6)) -> IntArray:
        """Return the rows of these glue lines in the state, whose blocks are F, P, P'', F', P' and P'''."""
        places = np.searchsorted(self.lines, lines)
        return np.concatenate([block * len(self.lines) + places for block in blocks])

    def _composite_state(self, x_mm: float) -> FloatArray:
        """The state that composite theory gives at this distance from mid-length, with one column for each action."""
        return np.vstack([self._composite + self._slope * x_mm, self._slope])

    def carry_inward(self, at_outer_end: _Conditions) -> _Conditions:
        """Turn conditions on the state at the segment's outer end into conditions at its inner end.

        The segment remembers how its outer amplitudes follow from its inner ones, which `states` needs.
        """
        matrix, values = at_outer_end
        on_y, on_slope = np.hsplit(matrix, 2)
        on_y = on_y @ self._modes
        on_slope = on_slope @ self._modes * self.rates_per_mm
        of_inner_amplitudes = (on_slope - on_y) * self._decay.T
        beyond_composite = values - matrix @ self._composite_state(self.outer_mm)
        solution = np.linalg.solve(on_y + on_slope, np.hstack([of_inner_amplitudes, beyond_composite]))
        # outer amplitudes = reflection @ inner amplitudes + source
        self._reflection, self._source = np.hsplit(solution, [len(matrix)])
        self._to_inner = np.hstack([self._to_modes, -self._to_modes / self.rates_per_mm[:, None]]) / 2
        to_outer = np.hstack([self._to_modes, self._to_modes / self.rates_per_mm[:, None]]) / 2
        inner_matrix = to_outer - self._decay * self._reflection @ self._to_inner
        inner_values = self._decay * self._source + inner_matrix @ self._composite_state(self.inner_mm)
        return _Conditions(inner_matrix, inner_values)

    def states(self, inner_state: ComplexArray, x_mm: FloatArray) -> FloatArray:
        """The state at each station, with the axes action, row of the state and station.

        `inner_state` is the state at the inner end. `carry_inward` must have been called first.
        """
        inner = self._to_inner @ (inner_state - self._composite_state(self.inner_mm))
        outer = self._reflection @ inner + self._source
        rates = self.rates_per_mm[:, None]
        from_inner = inner.T[:, :, None] * np.exp(-rates * (x_mm - self.inner_mm))
        from_outer = outer.T[:, :, None] * np.exp(-rates * (self.outer_mm - x_mm))
        slope = self._slope.T[:, :, None]
        y = (self._modes @ (from_outer + from_inner)).real + self._composite.T[:, :, None] + slope * x_mm
        y_slope = (self._modes @ (rates * (from_outer - from_inner))).real + slope
        return np.hstack([y, y_slope])

    def stations_mm(self) -> FloatArray:
        """The distances from mid-length at which stresses are found. They crowd toward both ends of the segment."""
        half_mm = (self.outer_mm - self.inner_mm) / 2
        nearest_mm = min(0.2 / np.abs(self.rates_per_mm).max(), half_mm / 4)
        count = int(np.log(half_mm / nearest_mm) / np.log(STATION_RATIO)) + 2
        offsets_mm = np.r_[0, nearest_mm / 2, np.geomspace(nearest_mm, half_mm, count)]
        return np.r_[self.inner_mm + offsets_mm, self.outer_mm - offsets_mm[-2::-1]]


def _conditions_at_mid_length(segments: Sequence[_Segment], n_actions: int) -> _Conditions:
    """Carry the conditions of every free end inward, segment by segment, and return them as they are at mid-length.

    Across a step, the state of the plies that go on is continuous.
    """
    conditions = _Conditions(np.zeros((0, 0), complex), np.zeros((0, n_actions), complex))
    lines_going_on = np.zeros(0, np.int64)
    for segment in reversed(segments):
        n_conditions = 3 * len(segment.lines)
        n_carried = len(conditions.matrix)
        matrix = np.zeros((n_conditions, 2 * n_conditions), complex)
        matrix[:n_carried, segment.rows_of(lines_going_on)] = conditions.matrix
        # A free end has no axial force, moment or shear force: F = P = P' = 0.
        lines_ending = np.setdiff1d(segment.lines, lines_going_on)
        matrix[np.arange(n_carried, n_conditions), segment.rows_of(lines_ending, (0, 1, 4))] = 1
        values = np.pad(conditions.values, ((0, n_conditions - n_carried), (0, 0)))
        conditions = segment.carry_inward(_Conditions(matrix, values))
        lines_going_on = segment.lines
    return conditions


def solve(stack: Stack, actions: Sequence[Action]) -> list[Profile]:
    """Stresses along a stack that is symmetric about its mid-length, one profile for each action."""
    statics = _statics(stack, actions)
    ends_mm = stack.glue_ends_mm
    segments = [
        _Segment(statics, np.flatnonzero(ends_mm >= outer_mm), inner_mm, outer_mm)
        for inner_mm, outer_mm in pairwise([0.0, *np.unique(ends_mm)])
    ]
    matrix, values = _conditions_at_mid_length(segments, len(actions))
    y_at_mid_length = np.linalg.solve(matrix[:, : len(matrix)], values)
    # By symmetry y' is zero at mid-length.
    inner_state = np.vstack([y_at_mid_length, np.zeros_like(values)])

    stations_mm = [segment.stations_mm() for segment in segments]
    unknowns_by_segment = []
    for segment, next_segment, x_mm in zip(segments, [*segments[1:], None], stations_mm, strict=True):
        states = segment.states(inner_state, x_mm)
        # Of the state's six blocks, the stresses need the first four: F, P, P'' and F'.
        unknowns = np.zeros((len(actions), 4, len(stack.plies), len(x_mm)))
        unknowns[:, :, segment.lines] = states.reshape(len(actions), 6, len(segment.lines), -1)[:, :4]
        unknowns_by_segment.append(unknowns)
        if next_segment is not None:
            inner_state = states[:, segment.rows_of(next_segment.lines), -1].T.astype(complex)

    x_mm = np.concatenate(stations_mm)
    decay_per_mm = float(segments[0].rates_per_mm.real.min())
    unknowns_by_action = np.concatenate(unknowns_by_segment, axis=-1)
    return [
        _profile(stack, statics, action, x_mm, unknowns, decay_per_mm)
        for action, unknowns in enumerate(unknowns_by_action)
    ]


def _profile(
    stack: Stack, statics: _Statics, action: int, x_mm: FloatArray, unknowns: FloatArray, decay_per_mm: float
) -> Profile:
    """The stresses under the action with this index.

    `unknowns` holds the scaled F, P, P'' and F', each with the axes glue line and station.
    """
    line_forces, line_moments, peel_forces, shear_flows = unknowns
    resultants = statics.of_lines @ np.vstack([line_forces, line_moments])
    resultants += statics.of_actions[:, [action]] + statics.of_actions_per_mm[:, [action]] * x_mm
    forces_n, moments_nmm = np.split(resultants, 2)
    centre_mpa = forces_n / stack.areas_mm2[:, None]
    gradients = moments_nmm / stack.second_moments_mm4[:, None]
    front_mm, back_mm = stack.faces_mm
    widths_mm = np.array([ply.glue.width_mm for ply in stack.plies])
    shear_scales, peel_scales = statics.scales.reshape(2, -1, 1) / widths_mm[:, None]
    return Profile(
        x_mm,
        PartStresses(centre_mpa, centre_mpa + gradients * front_mm[:, None], centre_mpa - gradients * back_mm[:, None]),
        shear_mpa=shear_scales * shear_flows,
        peel_mpa=peel_scales * peel_forces,
        decay_per_mm=decay_per_mm,
    )
