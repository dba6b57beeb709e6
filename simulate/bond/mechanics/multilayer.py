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
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from simulate.bond.mechanics.stack import Action, PartStresses, Stack
from simulate.inputs import FloatArray, IntArray

REFERENCE = (
    "Ishikawa, T., Nagao, T., Kobayashi, A., Shimizu, M., Hattori, A. and Kawano, H. Reduction of thermal "
    "stress induced in steel plate strengthened by bonding CFRP plate on one side."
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


def _statics(stack: Stack, actions: Sequence[Action]) -> _Statics:
    lines = len(stack.plies)
    parts = lines + 1
    centres_mm = stack.centres_mm
    of_lines = np.zeros((2 * parts, 2 * lines))
    for line, ply in enumerate(stack.plies):
        outward = 1 if line < len(stack.front) else -1
        plane_mm = centres_mm[line + 1] - outward * (ply.thickness_mm + ply.glue.thickness_mm) / 2
        under = 0 if line in (0, len(stack.front)) else line
        for part, sign in ((line + 1, 1), (under, -1)):
            of_lines[part, line] = sign
            of_lines[parts + part, line] = sign * (plane_mm - centres_mm[part])
            of_lines[parts + part, lines + line] = sign * outward
    of_actions, per_mm, free_strains = np.zeros((3, 2 * parts, len(actions)))
    for column, action in enumerate(actions):
        of_actions[[0, parts], column] = action.force_n, action.moment_nmm
        per_mm[parts, column] = -action.shear_n
        free_strains[:parts, column] = stack.free_strains(action)
    glues = [ply.glue for ply in stack.plies]
    springs = [glue.shear_modulus_mpa * glue.width_mm / glue.thickness_mm for glue in glues]
    springs += [glue.modulus_mpa * glue.width_mm / glue.thickness_mm for glue in glues]
    scales = np.sqrt(springs)
    flexibilities = 1 / (np.tile(stack.moduli_mpa, 2) * np.r_[stack.areas_mm2, stack.second_moments_mm4])
    return _Statics(of_lines * scales, of_actions, per_mm, flexibilities, free_strains, scales)


class _Segment:
    """A stretch over which the same plies are present.

    With y = (F, P, P'') of its glue lines, y'' = A y + load. The state is y followed by y'. Each mode has
    one amplitude at the inner end and one at the outer end, from which it decays.
    """

    def __init__(self, statics: _Statics, lines: IntArray, inner_mm: float, outer_mm: float) -> None:
        self.lines, self.inner_mm, self.outer_mm = lines, inner_mm, outer_mm
        count = len(lines)
        of_lines = statics.of_lines[:, np.r_[lines, lines + len(statics.scales) // 2]]
        weighted = of_lines.T * statics.flexibilities
        compliance = weighted @ of_lines
        mismatch = weighted @ statics.of_actions + of_lines.T @ statics.free_strains
        no_peel = ((0, count), (0, 0))
        self._composite = np.pad(np.linalg.solve(compliance, -mismatch), no_peel)
        self._slope = np.pad(np.linalg.solve(compliance, -weighted @ statics.of_actions_per_mm), no_peel)

        system = np.zeros((3 * count, 3 * count))
        system[:count, : 2 * count] = compliance[:count]
        system[count : 2 * count, 2 * count :] = np.eye(count)
        system[2 * count :, : 2 * count] = -compliance[count:]
        squares, modes = np.linalg.eig(system)
        self.rates_per_mm = np.sqrt(squares.astype(complex))
        self._modes = modes.astype(complex)
        self._to_modes = np.linalg.inv(modes)
        self._decay = np.exp(-self.rates_per_mm * (outer_mm - inner_mm))[:, None]

    def rows_of(self, lines: IntArray, blocks: Sequence[int] = range(6)) -> IntArray:
        """Where some glue lines stand in the state, whose blocks are F, P, P'', F', P' and P'''."""
        places = np.searchsorted(self.lines, lines)
        return np.concatenate([block * len(self.lines) + places for block in blocks])

    def _composite_state(self, x_mm: float) -> FloatArray:
        return np.vstack([self._composite + self._slope * x_mm, self._slope])

    def carry_inward(self, matrix: ComplexArray, values: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
        """Turn the conditions `matrix @ state = values` at the outer end into ones at the inner end."""
        on_y, on_slope = np.hsplit(matrix, 2)
        on_y, on_slope = on_y @ self._modes, on_slope @ self._modes * self.rates_per_mm
        right = np.hstack([(on_slope - on_y) * self._decay.T, values - matrix @ self._composite_state(self.outer_mm)])
        # outer amplitudes = reflection @ inner amplitudes + source
        self._reflection, self._source = np.hsplit(np.linalg.solve(on_y + on_slope, right), [len(matrix)])
        self._to_inner = np.hstack([self._to_modes, -self._to_modes / self.rates_per_mm[:, None]]) / 2
        to_outer = np.hstack([self._to_modes, self._to_modes / self.rates_per_mm[:, None]]) / 2
        matrix = to_outer - self._decay * self._reflection @ self._to_inner
        return matrix, self._decay * self._source + matrix @ self._composite_state(self.inner_mm)

    def states(self, inner_state: ComplexArray, x_mm: FloatArray) -> FloatArray:
        """The state at each station, by action, row and station, once `carry_inward` has been called."""
        inner = self._to_inner @ (inner_state - self._composite_state(self.inner_mm))
        outer = self._reflection @ inner + self._source
        rates = self.rates_per_mm[:, None]
        from_inner = inner.T[:, :, None] * np.exp(-rates * (x_mm - self.inner_mm))
        from_outer = outer.T[:, :, None] * np.exp(-rates * (self.outer_mm - x_mm))
        slope = self._slope.T[:, :, None]
        y = (self._modes @ (from_outer + from_inner)).real + self._composite.T[:, :, None] + slope * x_mm
        return np.hstack([y, (self._modes @ (rates * (from_outer - from_inner))).real + slope])

    def stations_mm(self) -> FloatArray:
        half_mm = (self.outer_mm - self.inner_mm) / 2
        nearest_mm = min(0.2 / np.abs(self.rates_per_mm).max(), half_mm / 4)
        count = int(np.log(half_mm / nearest_mm) / np.log(STATION_RATIO)) + 2
        offsets_mm = np.r_[0, nearest_mm / 2, np.geomspace(nearest_mm, half_mm, count)]
        return np.r_[self.inner_mm + offsets_mm, self.outer_mm - offsets_mm[-2::-1]]


def _conditions_at_mid_length(steps: Sequence[_Segment], actions: int) -> tuple[ComplexArray, ComplexArray]:
    """Sweep from the free end inward. Across a step the state of the plies that go on is continuous."""
    matrix, values = np.zeros((0, 0), complex), np.zeros((0, actions), complex)
    going_on = np.zeros(0, np.int64)
    for step in reversed(steps):
        size, known = 3 * len(step.lines), len(matrix)
        wider = np.zeros((size, 2 * size), complex)
        wider[:known, step.rows_of(going_on)] = matrix
        # A free end has no axial force, moment or shear force: F = P = P' = 0.
        wider[np.arange(known, size), step.rows_of(np.setdiff1d(step.lines, going_on), (0, 1, 4))] = 1
        matrix, values = step.carry_inward(wider, np.pad(values, ((0, size - known), (0, 0))))
        going_on = step.lines
    return matrix, values


def solve(stack: Stack, actions: Sequence[Action]) -> list[Profile]:
    """Stresses along a stack that is symmetric about its mid-length, one profile for each action."""
    statics = _statics(stack, actions)
    lines = len(stack.plies)
    ends_mm = np.array([ply.length_mm / 2 for ply in stack.plies])
    steps = [
        _Segment(statics, np.flatnonzero(ends_mm >= outer_mm), inner_mm, outer_mm)
        for inner_mm, outer_mm in pairwise([0.0, *np.unique(ends_mm)])
    ]
    matrix, values = _conditions_at_mid_length(steps, len(actions))
    # By symmetry y' is zero at mid-length.
    state = np.vstack([np.linalg.solve(matrix[:, : len(matrix)], values), np.zeros_like(values)])
    stations, pieces = [step.stations_mm() for step in steps], []
    for step, following, x_mm in zip(steps, [*steps[1:], None], stations, strict=True):
        states = step.states(state, x_mm)
        piece = np.zeros((len(actions), 4, lines, len(x_mm)))
        piece[:, :, step.lines] = states.reshape(len(actions), 6, len(step.lines), -1)[:, :4]
        pieces.append(piece)
        if following is not None:
            state = states[:, step.rows_of(following.lines), -1].T.astype(complex)
    x_mm, decay_per_mm = np.concatenate(stations), float(steps[0].rates_per_mm.real.min())
    return [
        _profile(stack, statics, column, x_mm, unknowns, decay_per_mm)
        for column, unknowns in enumerate(np.concatenate(pieces, axis=-1))
    ]


def _profile(
    stack: Stack, statics: _Statics, action: int, x_mm: FloatArray, unknowns: FloatArray, decay_per_mm: float
) -> Profile:
    """Stresses from the scaled F, P, P'' and F' of every glue line."""
    resultants = statics.of_lines @ np.vstack([unknowns[0], unknowns[1]])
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
        shear_mpa=shear_scales * unknowns[3],
        peel_mpa=peel_scales * unknowns[2],
        decay_per_mm=decay_per_mm,
    )
