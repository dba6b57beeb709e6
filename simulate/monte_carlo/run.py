"""From a problem to its results."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from simulate.engines.condensed import obstacle
from simulate.inputs import FloatArray
from simulate.life import illustration
from simulate.life.design import DesignDamage
from simulate.life.simulation import Simulation
from simulate.monte_carlo import sampling, sensitivity, statistics
from simulate.monte_carlo.conditioning import FEWEST_SURVIVORS, WeightedLives
from simulate.monte_carlo.inspection_plan import plan_inspections
from simulate.monte_carlo.many_lives import Lives, Problem, simulate_lives
from simulate.monte_carlo.rare_loads import unmet_loads
from simulate.monte_carlo.workers import Workers
from simulate.results.base import CASES, Case
from simulate.results.monte_carlo import InspectionPlanResult, MonteCarloResult
from simulate.traffic.spectrum import stock_error

# Lives that an inspection plan is made on, with uncertain inputs and without
_PLAN_LIVES, _PLAN_LIVES_ALIKE = 700, 32


@dataclass
class Outcome:
    result: MonteCarloResult
    inspection_plan: InspectionPlanResult | None = None
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def with_usable_engine(problem: Problem) -> tuple[Problem, list[str]]:
    """The problem with the event engine, and a warning, if it asks for a condensed one that cannot serve."""
    settings = problem.settings
    reason = obstacle(problem.nominal, settings.years)
    if settings.counter == "rainflow":
        reason = "the rainflow package is to count every cycle"
    if settings.engine == "events" or reason is None:
        return problem, []
    problem = replace(problem, settings=settings.model_copy(update={"engine": "events"}))
    return problem, [f"The slower event engine was used in place of the condensed one, because {reason}."]


def _tail_centres(problem: Problem, main: WeightedLives) -> dict[Case, FloatArray]:
    """For the cases whose rare failures the uncertain inputs drive."""
    centres = {}
    for case in reversed(CASES) if problem.uncertain else ():
        curves = main.curves[case]
        damage = curves.at(np.array([float(problem.settings.years)]))
        margins = main.limits.margins(damage)[:, 0]
        # Where some lives cannot fail, the damage that they would take still shows which way failure lies.
        undamaged = not (damage.all() and curves.failing_shares.all())
        centres[case] = sampling.tail_centre(main.sample.scores, margins, undamaged, main.limits.typical_sd)
    return {case: centre for case, centre in centres.items() if centre is not None}


def _with_tail_lives(
    problem: Problem, main: WeightedLives, centres: list[FloatArray], workers: Workers
) -> WeightedLives:
    if not centres:
        return main
    sample = sampling.with_tails(main.sample, centres, problem.settings.seed)
    numbers = np.arange(len(main.sample.scores), len(sample.scores))
    tail = simulate_lives(problem, numbers, sample.scores[numbers], workers)
    return WeightedLives(Lives(tail.dates_years, main.lives.outcomes + tail.outcomes), sample, main.inspected)


def _add_notes(outcome: Outcome, problem: Problem, further_lives: int, too_few_survive: bool) -> None:
    result, warnings = outcome.result, outcome.warnings
    if result.damage_increase_percent.mean is None or result.damage_increase_percent.mean > 25:
        warnings.append(
            "Temperature adds more than a quarter to the damage, "
            "so the life depends strongly on the member temperature that is assumed."
        )
    if too_few_survive:
        warnings.append(
            f"Almost no detail would have survived this far: fewer than {FEWEST_SURVIVORS:.0%} are without a through "
            "crack. Either it is cracked, or the past loads are overstated, or detail.scatter_log10 is too small. "
            "No credit is given for surviving or for inspections, and none are planned."
        )
    if further_lives:
        outcome.assumptions.append(
            f"Failure probabilities also use {further_lives:,} further lives, drawn where "
            "the uncertain inputs are unfavourable and weighted back (importance sampling)."
        )
    if problem.settings.sensitivity and not result.sensitivity:
        warnings.append("There are no Sobol indices, because all lives are equally long.")
    elif result.sensitivity and result.survival_probability is not None:
        outcome.assumptions.append("The Sobol indices give no credit for surviving or for inspections.")


def run_monte_carlo(problem: Problem, workers: Workers, design: DesignDamage, *, illustrate: bool = True) -> Outcome:
    """Without `illustrate`, the spectrum and the sample of stress are left empty."""
    problem, warnings = with_usable_engine(problem)
    settings, inspected = problem.settings, problem.inspected
    sample = sampling.main_sample(settings.seed, settings.lives, len(problem.uncertain))
    main = WeightedLives(simulate_lives(problem, np.arange(settings.lives), sample.scores, workers), sample, inspected)
    centres = _tail_centres(problem, main)
    everyone = _with_tail_lives(problem, main, list(centres.values()), workers)
    too_few_survive = main.has_past and main.survival(inspected.last_known_years) < FEWEST_SURVIVORS
    conditioned = main.has_past and not too_few_survive
    bulk = {case: main.reliability(case, conditioned=conditioned) for case in CASES}
    paired = statistics.PairedLives.of(bulk, settings.seed)

    model = problem.nominal
    shared_error = stock_error(model.traffic, model.response, model.law) if settings.engine == "condensed" else None
    cases, tables = {}, []
    for case in CASES:
        lives = everyone if case in centres else main
        unmet = unmet_loads(design, case, settings.lives * settings.years)
        tail = replace(lives.reliability(case, conditioned=conditioned), unmet=unmet)
        found, table = statistics.case_result(settings, bulk[case], tail, paired.years[case][:, 0], shared_error or 0.0)
        unconditioned = lives.reliability(case, conditioned=False).by(settings.years) if conditioned else None
        cases[case] = found.model_copy(
            update={"design_life_years": design.life(case).years, "unconditioned_failure_probability": unconditioned}
        )
        tables.append(table.assign(case=case)[["case", *table.columns]])

    example = Simulation(problem.nominal, settings.seed, 0)
    damage_per_year = {case: cases[case].damage_per_year for case in CASES}
    result = MonteCarloResult(
        lives=settings.lives,
        years=settings.years,
        seed=settings.seed,
        engine=settings.engine,
        target_reliability_index=settings.target_reliability_index,
        bare=cases["bare"],
        without_thermal=cases["without_thermal"],
        with_thermal=cases["with_thermal"],
        damage_increase_percent=statistics.damage_increase(main.curves, sample, settings.years),
        life_reduction_years=paired.life_reduction(),
        sensitivity=sensitivity.sobol_indices(problem, workers) if settings.sensitivity else [],
        stock_error_percent=None if shared_error is None else 100 * shared_error,
        survival_probability=everyone.survival(0.0) if main.has_past else None,
        by_year=pd.concat(tables, ignore_index=True),
        life_distribution=paired.distribution(),
        spectrum=illustration.spectrum(example, settings.years, damage_per_year) if illustrate else pd.DataFrame(),
        stress_sample=illustration.stress_sample(example) if illustrate else pd.DataFrame(),
        every_life=statistics.every_life(problem, main, paired),
    )
    outcome = Outcome(result, warnings=warnings)
    if inspected.plan and not too_few_survive:
        chosen = everyone.at_most(_PLAN_LIVES if problem.uncertain else _PLAN_LIVES_ALIKE)
        outcome.inspection_plan = plan_inspections(chosen.survivors, chosen.sample.weights, settings.years)
    _add_notes(outcome, problem, len(everyone.sample.scores) - settings.lives, too_few_survive)
    return outcome
