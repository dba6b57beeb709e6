"""Sections on a sweep and on a solve."""

import math
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

from reports import study, wording
from reports.figures import study as figures
from reports.figures.inventory import ranking
from reports.figures.site_map import site_maps
from reports.measures import Measure, outcomes
from reports.note.basis import WARMING_EXPLAINED
from reports.note.blocks import Block, Cell, Figures, Flagged, Grid
from reports.note.fatigue import hand_years_lost, life_span
from reports.result import Result
from reports.study_data import SolveResult, StudyPoint
from reports.wording import MISSING, counted, number, plain
from simulate.results.base import finite
from simulate.results.life import SuperpositionResult
from simulate.results.monte_carlo import MonteCarloResult

_MOST_ROWS = 200
# Figures that the table has in any case
_TABULATED = ("damage_increase_percent", "superposition_life_years", "superposition_damage_increase")

Column = Callable[[StudyPoint], Cell]
Trial = dict[Hashable, Any]


def opening(result: Result) -> Figures:
    """What stands right under the answer."""
    return Figures(ranking(result)) if study.is_inventory(result) else Figures(*site_maps(result))


def sweep(result: Result) -> Iterator[Block]:
    points = result.study
    if not points:
        return
    keys = study.swept_keys(points)
    text = f"The study has {counted(len(points), 'case')}"
    if any(point.monte_carlo for point in points) and "monte_carlo.seed" not in keys:
        text += ", run on the same random numbers so that differences between them come from the inputs"
    yield f"{text}. The sections after this one describe the scenario as written, before any value is swept."
    if any("warming" in key for key in keys):
        yield WARMING_EXPLAINED
    yield Figures(*figures.comparisons(result))
    labels, figured = _label_columns(result, points), _outcome_columns(result, points)
    note = "Worst first." if len(points) > study.SHORT_LIST else "Longest life first." * study.has_lives(points)
    if study.has_lives(points):
        note += " Lives are with temperature."
    if any(point.monte_carlo and point.monte_carlo.with_thermal.lives_extrapolated for point in points):
        note += " Those longer than the years simulated are extrapolated."
    if len(points) > _MOST_ROWS:
        note += f" These are the first {_MOST_ROWS}; study.csv has them all."
    columns, shown = labels | figured, study.listed(points)[:_MOST_ROWS]
    rows = [[cell(point) for cell in columns.values()] for point in shown]
    yield Grid(list(columns), rows, text_columns=len(labels), note=note)
    if study.is_named(points):
        changes = [[point.name or "", study.changes(result, point) or "nothing"] for point in points[:_MOST_ROWS]]
        yield Grid(["Case", "What it changes"], changes, text_columns=2)


def _label_columns(result: Result, points: list[StudyPoint]) -> dict[str, Column]:
    if study.is_named(points):
        return {"Case": partial(study.label, result)}
    return {study.key_label(result, key): partial(study.value_text, key=key) for key in study.swept_keys(points)}


def _outcome_columns(result: Result, points: list[StudyPoint]) -> dict[str, Column]:
    def simulated(text: Callable[[MonteCarloResult], str]) -> Column:
        return lambda point: text(point.monte_carlo) if point.monte_carlo else MISSING

    def by_hand(text: Callable[[SuperpositionResult], str]) -> Column:
        return lambda point: text(point.superposition) if point.superposition else MISSING

    def outcome(measure: Measure) -> Column:
        def text(point: StudyPoint) -> str:
            value = outcomes(point).get(measure.column, math.nan)
            return wording.life(finite(value)) if measure.is_life and not math.isnan(value) else plain(value, 3)

        return text

    columns: dict[str, Column]
    if any(point.monte_carlo for point in points):
        periods = {point.monte_carlo.years for point in points if point.monte_carlo}
        period = counted(periods.pop(), "year") if len(periods) == 1 else "the years run"
        columns = {
            f"{study.life_measure(points).capitalize()} (years)": study.life_text,
            "Median life (years)": simulated(lambda run: wording.case_life(run.with_thermal, "p50", run.years)),
            "90 % of lives (years)": simulated(lambda run: life_span(run.with_thermal, run.years)),
            "Damage added by temperature": simulated(lambda run: wording.percent(run.damage_increase_percent)),
            f"Failure within {period}": simulated(lambda run: wording.case_probability(run.with_thermal)),
        }
    elif study.has_lives(points):
        columns = {
            "Design life by hand (years)" if points[0].verdict else "Life by hand (years)": study.life_text,
            "Added damage": by_hand(lambda hand: number(hand.damage_increase)),
            "Life lost (years)": by_hand(hand_years_lost),
        }
    else:
        columns = {}
    if any(map(study.has_bond, points)) and study.has_lives(points):
        life, *others = columns.items()
        columns = dict([life, ("What governs", study.governing), *others])
    for measure in figures.measures(result, study.frame(result)):
        if measure.column not in _TABULATED:
            columns.setdefault(measure.label, outcome(measure))
    if any(point.checks for point in points):
        columns["Design checks"] = checks_cell
    return columns


def checks_cell(point: StudyPoint) -> Cell:
    if failed := study.failed_checks(point):
        return Flagged(f"FAILS: {failed}")
    return "pass" if point.checks else "none"


def solve(result: Result) -> Iterator[Block]:
    search = result.solve
    if search is None:
        return
    words = search.key_words or search.key
    outcome = "meets the target" if search.reached else "came closest; it does NOT meet the target"
    yield (
        f"The {words} was varied to bring the {search.measure} to {plain(search.target)}. The sections "
        f"after this one describe the run at {wording.with_unit(plain(search.value), search.unit)}, which {outcome}."
    )
    yield Figures(figures.solve_trials(search))
    yield Grid(
        [study.axis_label(words, search.unit), study.capitalised(search.measure), "Meets the target"],
        [
            [plain(trial["value"], 5), _achieved(search, trial), _meets(trial)]
            for trial in search.trials.sort_values("value").to_dict("records")
        ],
    )


def _meets(trial: Trial) -> str:
    return "yes" if trial["meets_target"] else f"no: {trial['obstacle']}" if trial.get("obstacle") else "no"


def _achieved(search: SolveResult, trial: Trial) -> str:
    value = trial["achieved"]
    if value is None or not math.isfinite(value):
        return MISSING if trial.get("obstacle") else "unbounded"
    horizon = wording.horizon_years(2 * search.target) if search.measure.endswith("in years") else math.inf
    return f"over {horizon:,.0f}" if value > horizon else number(value)
