"""Sections on reliability, the inspection plan and sensitivity."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from reports import wording
from reports.figures import reliability as figures
from reports.figures.cases import CALENDAR_YEAR
from reports.key_words import label, name_in_table
from reports.note.blocks import Block, Facts, Figures, Grid
from reports.result import Result
from reports.wording import MISSING, plain
from simulate.facts.messages import Message

_SHOWN_YEARS = (1, 2, 5, 10, 20, 30, 50, 75, 100, 150, 200, 300, 500)
_LEAST_SOBOL_ERROR = 0.01


def _cells(year: dict[Any, Any]) -> list[str]:
    """Return a year's cells: the cumulative probability, its interval and index, the annual probability and index."""
    low = year["failure_probability_low"]
    high = year["failure_probability_high"]
    cumulative = wording.failure_probability(year["failure_probability"], (low, high), year["resolved"])
    if not year["resolved"]:
        return [cumulative, MISSING, MISSING, MISSING, MISSING]
    annual = year.get("annual_failure_probability")
    return [
        cumulative,
        wording.span(wording.probability(low), wording.probability(high)),
        wording.reliability_index(year["reliability_index"], year.get("reliability_index_standard_error")),
        wording.probability(annual) if annual is not None and annual >= 0 else MISSING,
        wording.reliability_index(year["annual_index"]),
    ]


def _explanation(result: Result, target_index: float) -> str:
    """The paragraph that says what the two probabilities and the index mean."""
    if result.is_repaired:
        cumulative = Message(
            "note.cumulative-repaired",
            "The cumulative probability is that the repaired steel, with temperature, has failed by that year.",
        )
    else:
        cumulative = Message(
            "note.cumulative-plain", "The cumulative probability is that the steel has failed by that year."
        )
    others = Message(
        "note.annual-and-index",
        "The annual one is that it fails within that year, having lasted until then. The reliability index β is a "
        "probability in standard deviations of a normal distribution. The target index of {target} is cumulative.",
        target=plain(target_index),
    )
    return wording.sentences(cumulative, others)


def by_year(result: Result) -> Iterator[Block]:
    """The probabilities of failure with temperature, in a table of some years and in a figure."""
    run = result.monte_carlo
    if run is None:
        return
    table = run.by_year[(run.by_year["case"] == "with_thermal") & (run.by_year["year"] > 0)]
    if len(table) > len(_SHOWN_YEARS):
        table = table[table["year"].isin([*_SHOWN_YEARS, table["year"].max()])]
    years = table.assign(annual_index=figures.annual_indices(table)).to_dict("records")
    start_year = result.start_year or 0
    rows = [[f"{year['year'] + start_year:.0f}", *_cells(year)] for year in years]
    # Of years that read alike, such as those under one bound, the last says it all.
    rows = [row for row, after in zip_longest(rows, rows[1:]) if after is None or row[1:] != after[1:]]
    header = [
        CALENDAR_YEAR if result.start_year else label("year"),
        Message("note.cumulative-probability", "Cumulative probability"),
        Message("note.sampling-interval", "95 % interval of sampling"),
        Message("note.cumulative-beta", "Cumulative β"),
        Message("note.annual-probability", "Annual probability"),
        Message("note.annual-beta", "Annual β"),
    ]
    note = ""
    if not table["resolved"].all():
        note = Message("note.not-resolved-explained", "Not resolved: the sampling can only bound this probability.")
    yield _explanation(result, run.target_reliability_index)
    yield Grid(header, rows, note=note)
    yield Figures(figures.reliability(result, run))


def inspection_plan(result: Result) -> Iterator[Block]:
    """The years in which to inspect, and the annual probability with the plan and without."""
    plan = result.inspection_plan
    run = result.monte_carlo
    if plan is None or run is None:
        return
    yield Message(
        "note.plan-explained",
        "The plan's target is annual. An inspection falls at the end of the last year in which the target holds, and "
        "is taken to find nothing. The probabilities of the section before take no credit for planned inspections.",
    )
    if result.start_year:
        inspect_in = Message("note.inspect-in", "Inspect in")
        missed_from = Message("note.missed-from", "The target is NOT held, from")
    else:
        inspect_in = Message("note.inspect-in-years", "Inspect in years")
        missed_from = Message("note.missed-from-year", "The target is NOT held, from year")
    pairs = [
        (label("inspection_plan.annual_probability"), wording.probability(plan.annual_probability)),
        (inspect_in, ", ".join(map(str, plan.years)) or wording.NONE),
    ]
    if plan.first_year_over_target is not None:
        pairs.append((missed_from, str(plan.first_year_over_target)))
    if plan.hidden_place is not None:
        pairs.append((Message("note.missed-at", "At this place, which cannot be inspected"), plan.hidden_place))
    if not plan.resolved:
        sampling = Message("note.plan-not-resolved", "The plan is not resolved. Raise monte_carlo.lives.")
        pairs.append((Message("note.plan-sampling", "Sampling"), sampling))
    yield Facts(pairs)
    yield Figures(figures.inspection_plan(result, run))


def _sobol_cell(index: float, standard_error: float) -> str:
    return f"{index:z.2f} ± {max(standard_error, _LEAST_SOBOL_ERROR):.2f}"


def sensitivity(result: Result) -> Iterator[Block]:
    """The Sobol indices of the uncertain inputs, in a table and in a figure."""
    run = result.monte_carlo
    if run is None or not run.sensitivity:
        return
    rows = []
    for index in sorted(run.sensitivity, key=lambda index: -index.total):
        first_order = _sobol_cell(index.first_order, index.first_order_standard_error)
        total = _sobol_cell(index.total, index.total_standard_error)
        rows.append([name_in_table(index.key), first_order, total])
    yield Message(
        "note.sobol-explained",
        "Sobol indices share out the variance of the logarithm of life among the uncertain inputs, largest first.",
    )
    yield Grid([Message("note.input", "Input"), figures.FIRST_ORDER, figures.TOTAL], rows)
    yield Figures(figures.sensitivity(run))
