"""Sections on the cycles and on the simulated lives."""

from collections.abc import Callable, Iterator
from functools import partial

from reports import wording
from reports.figures import fatigue as figures
from reports.figures.cases import case_labels
from reports.figures.life import life_distribution
from reports.measures import KNOWN
from reports.note.blocks import Block, Figures, Grid
from reports.result import Result
from reports.summary.findings import life_basis, scatter_log10
from reports.wording import MISSING, case_life, plain, sentences
from simulate.facts.messages import Message
from simulate.results.life import DetailResult
from simulate.results.monte_carlo import CaseResult, MonteCarloResult

CASE = Message("note.case", "Case")
LIFE_SPAN = Message("note.life-span", "Life in 90 % of trials (years)")


def failure_within(years: int) -> Message:
    """The heading of a probability of failure."""
    return Message("note.failure-within", "Failure within {period}", period=wording.whole_years(years))


def headline(result: Result) -> Grid | None:
    """The cases at a glance, for the first page, or None if nothing was simulated."""
    run = result.monte_carlo
    if run is None:
        return None
    header = [
        CASE,
        KNOWN["design_life_years"].label,
        KNOWN["with_thermal_life_p50_years"].label,
        LIFE_SPAN,
        failure_within(run.years),
    ]
    rows = []
    for name, label in case_labels(result).items():
        case = getattr(run, name)
        design_life = wording.life(case.design_life_years) if result.verdict else MISSING
        median = case_life(case, "p50", run.years)
        rows.append([label, design_life, median, life_span(case, run.years), wording.case_probability(case)])
    return Grid(header, rows)


def life_span(case: CaseResult, simulated_years: int) -> str:
    """The 5th to the 95th percentile of life, without the unit."""
    return wording.span(case_life(case, "p05", simulated_years), case_life(case, "p95", simulated_years))


def cycles(result: Result) -> Iterator[Block]:
    """The S-N curve, and the cycles that do the damage."""
    detail = result.detail
    run = result.monte_carlo
    if not (run or result.superposition or result.steel):
        return
    if detail:
        yield sentences(_limits_of_curve(detail), _equivalent_range(detail, run))
    plots = [figures.sn_curve(result)]
    if run:
        plots += [figures.damage_histogram(result, run), figures.stress_sample(result, run)]
    yield Figures(*plots)


def _limits_of_curve(detail: DetailResult) -> Message:
    """The sentence that gives the S-N curve's constant-amplitude limit and cut-off."""
    curve = detail.curve
    limit = plain(detail.constant_amplitude_limit_mpa, 3)
    cut_off = plain(detail.cut_off_mpa, 3)
    if detail.constant_amplitude_limit_mpa and detail.cut_off_mpa:
        return Message(
            "note.curve-both-limits",
            "The S-N curve, {curve}, has a constant-amplitude limit of {limit} MPa and a cut-off of {cut_off} MPa.",
            curve=curve,
            limit=limit,
            cut_off=cut_off,
        )
    if detail.constant_amplitude_limit_mpa:
        return Message(
            "note.curve-no-cut-off",
            "The S-N curve, {curve}, has a constant-amplitude limit of {limit} MPa and no cut-off.",
            curve=curve,
            limit=limit,
        )
    if detail.cut_off_mpa:
        return Message(
            "note.curve-cut-off-only",
            "The S-N curve, {curve}, has no constant-amplitude limit and a cut-off of {cut_off} MPa.",
            curve=curve,
            cut_off=cut_off,
        )
    return Message(
        "note.curve-no-limits", "The S-N curve, {curve}, has no constant-amplitude limit and no cut-off.", curve=curve
    )


def _equivalent_range(detail: DetailResult, run: MonteCarloResult | None) -> Message | None:
    """The sentence that gives the damage-equivalent range, or None if there is none."""
    if run is None or not detail.equivalent_range_mpa:
        return None
    return Message(
        "note.equivalent-range",
        "The cycles of {period} do the damage of two million cycles of {stress_range} MPa.",
        period=wording.whole_years(run.years),
        stress_range=plain(detail.equivalent_range_mpa, 3),
    )


def lives(result: Result) -> Iterator[Block]:
    """How the lives were simulated, and their table and figure."""
    run = result.monte_carlo
    if run is None:
        return
    method = [
        Message.counted(
            "note.trials",
            "{count:,} trial of {period} was simulated, with its own draw of the loads and of any uncertain inputs.",
            "{count:,} trials of {period} were simulated, each with its own draw of the loads and of any uncertain "
            "inputs.",
            count=run.lives,
            period=wording.whole_years(run.years),
        )
    ]
    if result.feels_temperature:
        method.append(
            Message(
                "note.paired-cases",
                "Thermal and live stress are added in time, and the sum is rainflow-counted. The cases share "
                "their random numbers, so the difference between them is known more closely than any one of them.",
            )
        )
    yield sentences(*method)
    basis = [life_basis(result)]
    if result.detail and scatter_log10(result):
        basis.append(
            Message(
                "note.mean-curve",
                "The mean curve lies two standard deviations above the design curve, on which damage is given.",
            )
        )
    yield sentences(*basis)
    yield _table_of_lives(result, run)
    yield Figures(life_distribution(result, run) if result.worked else None)


def _table_of_lives(result: Result, run: MonteCarloResult) -> Grid:
    """A column for each case, and a row for each figure of the simulation."""

    def outlasting(case: CaseResult) -> str:
        return Message("note.some-of-all", "{some:,} of {total:,}", some=case.lives_extrapolated, total=run.lives)

    def damage(case: CaseResult) -> str:
        return wording.with_error(case.damage_per_year, case.damage_per_year_standard_error)

    period = wording.whole_years(run.years)
    target = plain(run.target_reliability_index)
    cell_by_name: dict[str, Callable[[CaseResult], str]] = {
        Message("note.mean-damage", "Mean damage a year"): damage,
        Message("note.life-p05", "Life, 5th percentile (years)"): partial(_percentile, run.years, "p05"),
        Message("note.life-p50", "Life, median (years)"): partial(_percentile, run.years, "p50"),
        Message("note.life-p95", "Life, 95th percentile (years)"): partial(_percentile, run.years, "p95"),
        Message("note.outlasting", "Trials that outlast the {period}", period=period): outlasting,
        failure_within(run.years): wording.case_probability,
        Message("note.cumulative-index", "Reliability index, cumulative"): wording.case_index,
        Message("note.years-to-target", "Years until that index falls to {target}", target=target): partial(
            _target_year, run.years
        ),
    }
    labels = case_labels(result)
    cases = [getattr(run, name) for name in labels]
    rows = [[name, *map(cell, cases)] for name, cell in cell_by_name.items()]
    note = Message(
        "note.standard-error",
        "± is one standard error of the sampling. It is left out where it is finer than the last digit.",
    )
    return Grid(["", *labels.values()], rows, note=note)


def _life_with_error(years: float | None, error: float | None, simulated_years: int) -> str:
    """A life without its unit, and with its standard error if it is within the horizon."""
    if wording.is_quotable(years, simulated_years):
        return wording.with_error(years, error)
    return wording.life(years, error, simulated_years)


def _percentile(simulated_years: int, percentile: str, case: CaseResult) -> str:
    """The cell for a case's life at "p05", "p50" or "p95"."""
    years = getattr(case.life_years, percentile)
    error = getattr(case.life_years_standard_error, percentile)
    return _life_with_error(years, error, simulated_years)


def _target_year(simulated_years: int, case: CaseResult) -> str:
    """The cell for the year in which a case's reliability index falls to its target."""
    year = case.target_index_year
    is_beyond_run = year is None or year >= simulated_years
    if not case.target_index_resolved or (is_beyond_run and not case.failure_probability_resolved):
        return wording.NOT_RESOLVED
    if year is None:
        return Message("note.not-reached", "not reached")
    return _life_with_error(year, case.target_index_year_standard_error, simulated_years)
