"""Sections on the fatigue analyses."""

from collections.abc import Callable, Iterator

from reports import wording
from reports.figures import climate as climate_figures
from reports.figures import fatigue as figures
from reports.figures.cases import case_labels
from reports.figures.life import life_distribution
from reports.note.blocks import Block, Facts, Figures, Grid
from reports.result import Result
from reports.summary.findings import life_basis, scatter_log10
from reports.wording import MISSING, case_life, counted, in_years, number, plain
from simulate.results.life import SuperpositionResult
from simulate.results.monte_carlo import CaseResult, MonteCarloResult

_COUNTINGS = {"calendar": "each day, month and year", "table": "as given"}


def headline(result: Result) -> Grid | None:
    """The cases at a glance, for the first page."""
    run = result.monte_carlo
    if run is None:
        return None
    cases: dict[str, CaseResult] = {label: getattr(run, name) for name, label in case_labels(result).items()}
    return Grid(
        [
            "Case",
            "Design life (years)",
            "Median life (years)",
            "90 % of lives (years)",
            f"Failure within {counted(run.years, 'year')}",
        ],
        [
            [
                label,
                wording.life(case.design_life_years) if result.verdict else MISSING,
                case_life(case, "p50", run.years),
                life_span(case, run.years),
                wording.case_probability(case),
            ]
            for label, case in cases.items()
        ],
    )


def life_span(case: CaseResult, simulated_years: int) -> str:
    low, high = (case_life(case, name, simulated_years) for name in ("p05", "p95"))
    return low if low == high else f"{low} to {high}"


def cycles(result: Result) -> Iterator[Block]:
    detail, run = result.detail, result.monte_carlo
    if not (run or result.superposition):
        return
    if detail:
        limits = {"constant-amplitude limit": detail.constant_amplitude_limit_mpa, "cut-off": detail.cut_off_mpa}
        words = [f"a {name} of {plain(mpa, 3)} MPa" if mpa else f"no {name}" for name, mpa in limits.items()]
        text = f"The S-N curve, {detail.curve}, has {' and '.join(words)}."
        if run and detail.equivalent_range_mpa:
            text += (
                f" The cycles of {counted(run.years, 'year')} do the damage of two million cycles of "
                f"{plain(detail.equivalent_range_mpa, 3)} MPa."
            )
        yield text
    of_run = (figures.damage_histogram(result, run), figures.stress_sample(result, run)) if run else ()
    yield Figures(figures.sn_curve(result), *of_run)


def lives(result: Result) -> Iterator[Block]:
    run = result.monte_carlo
    if run is None:
        return
    yield (
        f"{counted(run.lives, 'life', 'lives')} of {counted(run.years, 'year')} were simulated, each with "
        "its own draw of the loads and of any uncertain inputs."
    ) + result.is_repaired * (
        " Thermal and live stress are added in time, and the sum is rainflow-counted. The three cases share their "
        "random numbers, so the difference between them is known more closely than any one of them."
    )
    basis = life_basis(result)
    if result.detail and scatter_log10(result):
        basis += " The mean curve lies two standard deviations above the design curve, on which damage is given."
    yield basis

    def row(name: str, text: Callable[[CaseResult], str]) -> list[str]:
        return [name, *(text(getattr(run, case)) for case in case_labels(result))]

    def life_row(name: str, percentile: str) -> list[str]:
        return row(
            name,
            lambda case: _life_with_error(
                getattr(case.life_years, percentile), getattr(case.life_years_standard_error, percentile), run.years
            ),
        )

    yield Grid(
        ["", *case_labels(result).values()],
        [
            row(
                "Mean damage a year",
                lambda case: wording.with_error(case.damage_per_year, case.damage_per_year_standard_error),
            ),
            life_row("Life, 5th percentile (years)", "p05"),
            life_row("Life, median (years)", "p50"),
            life_row("Life, 95th percentile (years)", "p95"),
            row(
                f"Lives that outlast the {counted(run.years, 'year')}",
                lambda case: f"{case.lives_extrapolated:,} of {run.lives:,}",
            ),
            row(f"Failure within {counted(run.years, 'year')}", wording.case_probability),
            row("Reliability index, cumulative", wording.case_index),
            row(
                f"Years until that index falls to {plain(run.target_reliability_index)}",
                lambda case: _target_year(case, run.years),
            ),
        ],
        note="± is one standard error of the sampling. It is left out where it is finer than the last digit.",
    )
    yield Figures(life_distribution(result, run) if result.worked else None)


def _life_with_error(years: float | None, error: float | None, simulated_years: int) -> str:
    if wording.is_quotable(years, simulated_years):
        return wording.with_error(years, error)
    return wording.life(years, error, simulated_years)


def _target_year(case: CaseResult, simulated_years: int) -> str:
    year = case.target_index_year
    unbounded = not case.failure_probability_resolved and (year is None or year >= simulated_years)
    if unbounded or not case.target_index_resolved:
        return "not resolved"
    if year is None:
        return "not reached"
    return _life_with_error(year, case.target_index_year_standard_error, simulated_years)


def hand_method(result: Result) -> Iterator[Block]:
    hand = result.superposition
    if hand is None or not result.is_repaired:
        return
    yield (
        "The superposition method adds every counted thermal range to the day's largest live range, as if "
        "their peaks always met. It uses the design curve and is usually conservative. Under steady traffic, the "
        "life is the base life divided by (1 + the added damage / the damage that may still be done)."
    )
    peak = "mean of the day's largest under the loads" if hand.peak_from_loads else "as given"
    period = in_years(plain(hand.summed_over_years))
    if not wording.is_quotable(hand.summed_over_years):
        period = "the base life"
    yield Facts(
        [
            (
                "Counting of thermal cycles",
                f"{_COUNTINGS.get(hand.counting, hand.counting)}; {plain(hand.cycles_per_year)} cycles a year",
            ),
            ("Peak live range", f"{plain(hand.peak_stress_range_mpa)} MPa, {peak}"),
            ("Base life, without temperature", in_years(wording.life(hand.base_life_years))),
            (
                f"Damage of the day's largest cycles over {period}, with temperature",
                number(hand.damage_with_thermal, 4),
            ),
            ("Their damage without temperature", number(hand.damage_without_thermal, 4)),
            ("Added damage", number(hand.damage_increase)),
            ("Life, with temperature", in_years(wording.life(hand.life_years))),
            ("Life lost to temperature", in_years(lost) if (lost := hand_years_lost(hand)) != MISSING else None),
        ]
    )
    if result.monte_carlo:
        yield _side_by_side(hand, result.monte_carlo, bool(scatter_log10(result)))
    if (hand.cycles["cycles_per_year"] > 0).any():
        yield Figures(climate_figures.thermal_cycles(hand))


def hand_years_lost(hand: SuperpositionResult) -> str:
    return number(hand.life_reduction_years) if wording.is_quotable(hand.base_life_years) else MISSING


def _side_by_side(hand: SuperpositionResult, run: MonteCarloResult, has_scatter: bool) -> Grid:
    increase = MISSING
    if hand.life_reduction_years is not None and hand.life_years:
        # Not `damage_increase` itself, which is a share of the loads' damage only when the limit is 1.
        increase = f"{number(100 * hand.life_reduction_years / hand.life_years)} %"
    lost = MISSING
    if wording.is_quotable(run.without_thermal.life_years.p50, run.years):
        lost = number(run.life_reduction_years.p50, 2)
    note = ""
    if has_scatter:
        note = (
            "The simulated lives are medians about the mean S-N curve, so they are longer than the hand "
            "method's, which are on the design curve. Compare the first row."
        )
    return Grid(
        ["", "Hand method", "Simulation"],
        [
            ["Damage added by temperature", increase, wording.percent(run.damage_increase_percent)],
            [
                "Life without temperature (years)",
                wording.life(hand.base_life_years),
                case_life(run.without_thermal, "p50", run.years),
            ],
            [
                "Life with temperature (years)",
                wording.life(hand.life_years),
                case_life(run.with_thermal, "p50", run.years),
            ],
            ["Life lost (years)", hand_years_lost(hand), lost],
        ],
        note=note,
    )
