"""Figures of an inventory."""

import numpy as np

from reports import study, wording
from reports.figures.bars import BarSeries, ranked_bars
from reports.figures.drawing import BLUE, GREY, VERMILION, Drawing, Heading
from reports.figures.site_map import site_maps
from reports.figures.study import MOST_BARS, beyond_horizon, comparisons
from reports.measures import KNOWN
from reports.result import Result
from reports.study_data import StudyPoint
from simulate.facts.messages import Message

# Where the two bars lie within a member's row
_UPPER = (0.18, 0.4)
_LOWER = (-0.38, 0.12)


def ranking(result: Result) -> Drawing | None:
    """Bars of the worst members' design lives, bare and repaired, or None if no life was assessed."""
    points = study.points_of(result)
    if not study.has_lives(points):
        return None
    shown = study.worst_first(points)[:MOST_BARS]
    horizon = wording.horizon_years()
    lives = np.array([[study.bare_life(point).years, study.repaired_life(point).years] for point in shown])
    bare, repaired = np.minimum(lives, horizon).T
    fails = np.array([study.fails_a_check(point) for point in shown])
    failing_label = Message("figure.repaired-failing", "Repaired, fails a check")
    series = [
        BarSeries(bare, GREY, Message("figure.bare", "Bare"), _UPPER),
        BarSeries(np.where(fails, np.nan, repaired), BLUE, Message("figure.repaired", "Repaired"), _LOWER),
        BarSeries(np.where(fails, repaired, np.nan), VERMILION, failing_label, _LOWER),
    ]
    captions = []
    if len(shown) < len(points):
        captions.append(
            Message(
                "figure.worst-members", "The worst {shown} of {total:,} members.", shown=len(shown), total=len(points)
            )
        )
    if (lives > horizon).any():
        captions.append(beyond_horizon(horizon))
    title = Message("figure.inventory-ranking", "Design life, worst first")
    heading = Heading("inventory-ranking", title, wording.sentences(*captions))
    names = [point.name or "" for point in shown]
    return ranked_bars(heading, KNOWN["design_life_years"].label, names, series, list(map(_beside_bar, shown)))


def _beside_bar(point: StudyPoint) -> str:
    """A member's life, marked if it has no repair or fails a check."""
    life = study.life_of(point).figure
    if point.bond is None:
        life = Message("figure.life-when-bare", "{life} bare", life=life)
    if study.fails_a_check(point):
        life = Message("figure.life-but-failing", "{life}, FAILS", life=life)
    return life


def maps_and_bars(result: Result) -> list[Drawing]:
    """Maps of where the members stand, or else the figures that the user chose."""
    if maps := site_maps(result):
        return maps
    if result.sweep and result.sweep.show:
        return comparisons(result)
    return []
