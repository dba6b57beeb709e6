"""What is known of the damage limit, given no through crack so far and inspections that found nothing.

Each life's limit is cut into cells of its normal score. A cell keeps the chance that a detail in it would have
shown no crack, and the sum over a life's cells is that life's weight.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from simulate.fatigue.damage_limit import DamageLimits
from simulate.inputs import FloatArray, IntArray
from simulate.monte_carlo.damage_curves import DamageCurves
from simulate.monte_carlo.inspections import (
    DetectionCurve,
    Inspected,
    chance_of_missing,
    crack_depth_mm,
    first_depths_mm,
)

# The normal distribution has nothing beyond this score in double precision.
_FAR = 37.0
_SCORES = np.linspace(-7, 7, 113)
# Years after the last inspection that each get an edge of a cell
_DATES = 100
_FIRST_DEPTHS = 9
# The chance of missing is tabulated over the root of the share of life that is left, where it changes fastest.
_LEFT = np.linspace(0, 1, 4097) ** 2


def _between(low: FloatArray, high: FloatArray) -> FloatArray:
    """The standard normal probability between two scores, accurate in either tail."""
    side = np.where(low < 0, 1.0, -1.0)
    return side * (special.ndtr(side * high) - special.ndtr(side * low))


def _cells(edges: FloatArray, values: FloatArray, span: float) -> IntArray:
    """The index of the cell in which each value lies, among the `edges` of its own row.

    The edges of a row lie within `span` of each other. Rows are set that far apart, so that one search serves them all.
    """
    rows = np.arange(len(edges))[:, None]
    edges_per_row = edges.shape[1]
    flat_places = np.searchsorted((edges + span * rows).ravel(), values + span * rows, "right")
    return np.clip(flat_places - 1 - edges_per_row * rows, 0, edges_per_row - 2)


@dataclass(frozen=True, eq=False)
class Survivors:
    """Stands in for `DamageLimits`. What is known comes from the real member, so one serves all three cases."""

    limits: DamageLimits
    # Of the case with temperature
    curves: DamageCurves
    inspected: Inspected

    def scores_at(self, times_years: FloatArray) -> FloatArray:
        """The normal score of the damage limit that is just reached at each time, with the axes trial and time."""
        return np.clip(self.limits.scores(self.curves.at(times_years)), -_FAR, _FAR)

    @cached_property
    def edges(self) -> FloatArray:
        """The cells' edges in normal scores, with the axes trial and edge. They rise from the score that was survived.

        With inspections, the score that each coming year reaches is an edge too.
        """
        survived = self.scores_at(np.array([self.inspected.last_known_years]))
        edges = [survived, np.full_like(survived, _FAR)]
        if self.inspected.found_nothing or self.inspected.plan:
            dates = np.ceil(self.inspected.last_known_years) + np.arange(_DATES + 1.0)
            edges.append(self.scores_at(dates))
            edges.append(np.tile(_SCORES, (len(survived), 1)))
        return np.sort(np.maximum(np.hstack(edges), survived))

    @cached_property
    def _damage_at_failure(self) -> FloatArray:
        """The whole damage, past included, at which a detail in each cell fails, with the axes trial and cell."""
        lower = self.edges[:, :-1]
        upper = self.edges[:, 1:]
        # A wide cell in either tail has nearly all its probability close to its inner edge.
        middles = np.clip((upper + lower) / 2, lower, lower + 0.1)
        middles = np.where(lower < _SCORES[0], np.maximum(middles, upper - 0.1), middles)
        return self.limits.at_scores(middles) + self.limits.prior

    def _damage_by(self, years: float) -> FloatArray:
        """The whole damage of each trial, as a column, at so many years after the repair (before it if negative)."""
        if years < 0:
            return self.limits.past_at(years)
        return self.limits.prior + self.curves.at(np.array([years]))

    def missed(self, years: float, detection: str | DetectionCurve) -> FloatArray:
        """The chance that an inspection at `years` finds nothing, with the axes trial, cell and first depth."""
        damage = self._damage_by(years)
        life_used = np.minimum(damage / self._damage_at_failure, 1.0)
        if self.curves.cracks is not None:
            trials = zip(life_used, self.curves.cracks, strict=True)
            lengths_mm = np.array([np.interp(used, shares, crack_mm) for used, (shares, crack_mm) in trials])
            return chance_of_missing(lengths_mm, detection)[:, :, None]
        first_mm, _ = first_depths_mm(_FIRST_DEPTHS)
        depths_mm = crack_depth_mm(1 - _LEFT[:, None], first_mm, self.inspected.thickness_mm)
        table = chance_of_missing(depths_mm, detection).astype(np.float32)
        rows = np.rint(np.sqrt(1 - life_used) * (_LEFT.size - 1)).astype(np.int64)
        return table[rows]

    @cached_property
    def unseen(self) -> FloatArray:
        """The chance that all past inspections missed the one crack, with the axes trial, cell and first depth."""
        unseen = np.ones((1, 1, 1))
        for years, detection in self.inspected.found_nothing:
            unseen = unseen * self.missed(years, detection)
        return unseen

    def over_first_depths(self, unseen: FloatArray) -> FloatArray:
        """Average a chance over the first depth of the crack (the last axis), leaving the axes trial and cell."""
        if unseen.shape[2] == 1:
            return unseen[:, :, 0]
        _, probabilities = first_depths_mm(_FIRST_DEPTHS)
        return unseen @ probabilities

    @cached_property
    def masses(self) -> FloatArray:
        """The probability of each cell before anything was known, with the axes trial and cell."""
        return _between(self.edges[:, :-1], self.edges[:, 1:])

    @cached_property
    def _likelihoods(self) -> FloatArray:
        """The chance that the past inspections found nothing, with the axes trial and cell."""
        return np.broadcast_to(self.over_first_depths(self.unseen), self.masses.shape)

    @cached_property
    def _cumulative(self) -> FloatArray:
        """The chance of a limit below each edge and of no crack so far, with the axes trial and edge."""
        return np.column_stack([np.zeros(len(self.edges)), np.cumsum(self.masses * self._likelihoods, axis=1)])

    @property
    def weights(self) -> FloatArray:
        """Each trial's chance of having shown no crack. A detail whose life is unlimited shows none."""
        hazard = self.curves.hazard_at(np.array([self.inspected.last_known_years]))
        unfractured = np.exp(-hazard)[:, 0]
        weights = self._cumulative[:, -1] * unfractured
        return np.maximum(weights, 1 - self.curves.failing_shares)

    def below(self, scores: FloatArray) -> tuple[IntArray, FloatArray]:
        """The cell of each score, and the probability of that cell's part below the score. Each row is a trial."""
        scores = np.clip(scores, self.edges[:, :1], _FAR)
        cells = _cells(self.edges, scores, 4 * _FAR)
        lower_edges = np.take_along_axis(self.edges, cells, 1)
        return cells, np.maximum(_between(lower_edges, scores), 0.0)

    def failure_probability(self, damage: FloatArray) -> FloatArray:
        """The chance of failure at each further damage (axes trial and time), given that no crack has shown so far."""
        cells, mass_in_cell = self.below(self.limits.scores(damage))
        in_lower_cells = np.take_along_axis(self._cumulative, cells, 1)
        in_own_cell = mass_in_cell * np.take_along_axis(self._likelihoods, cells, 1)
        failed = in_lower_cells + in_own_cell
        total = self._cumulative[:, -1:]
        probability = np.divide(failed, total, out=np.ones_like(failed), where=total > 0)
        return np.minimum(probability, 1.0)

    def at_ranks(self, ranks: FloatArray) -> FloatArray:
        """The damage limits at cumulative probabilities `ranks` (a row for each trial), given no crack so far."""
        total = np.maximum(self._cumulative[:, -1:], 1e-300)
        cells = _cells(self._cumulative / total, ranks, 2.0)
        lower_edges = np.take_along_axis(self.edges, cells, 1)
        in_lower_cells = np.take_along_axis(self._cumulative, cells, 1)
        likelihoods = np.take_along_axis(self._likelihoods, cells, 1)
        mass_in_cell = (ranks * total - in_lower_cells) / np.maximum(likelihoods, 1e-300)
        # Probabilities are measured from the nearer tail, where they keep their digits.
        side = np.where(lower_edges < 0, 1.0, -1.0)
        from_tail = special.ndtr(side * lower_edges) + side * mass_in_cell
        scores = side * special.ndtri(np.clip(from_tail, 1e-300, 1 - 1e-16))
        return self.limits.at_scores(scores)
