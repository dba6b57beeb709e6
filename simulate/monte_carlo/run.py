"""From a problem to its results."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from simulate.engines.condensed import obstacle
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.fatigue.damage_limit import FEWEST_SURVIVORS
from simulate.inputs import FloatArray
from simulate.life import illustration
from simulate.life.design import DesignDamage
from simulate.life.simulation import Simulation
from simulate.monte_carlo import sampling, sensitivity, statistics
from simulate.monte_carlo.conditioning import WeightedLives
from simulate.monte_carlo.many_lives import Lives, Problem, simulate_lives
from simulate.monte_carlo.rare_loads import unmet_loads
from simulate.monte_carlo.workers import Workers
from simulate.results.base import CASES, Case
from simulate.results.monte_carlo import MonteCarloResult
from simulate.traffic.spectrum import stock_error

_LARGE_INCREASE_PERCENT = 25


@dataclass(kw_only=True)
class Outcome(Findings):
    """The results of a Monte Carlo run, with its warnings and assumptions."""

    result: MonteCarloResult
    # All trials, for an inspection plan; None where almost no detail would have survived
    conditioned_trials: WeightedLives | None = None


def with_usable_engine(problem: Problem) -> tuple[Problem, Findings]:
    """The problem as it can be run. If the condensed engine cannot serve, it gets the event engine and a warning."""
    settings = problem.settings
    warning = obstacle(problem.nominal, settings.years)
    if settings.counter == "rainflow":
        warning = Message(
            "engine.rainflow-counts",
            "The slower event engine was used in place of the condensed one, "
            "because the rainflow package is to count every cycle.",
        )
    if settings.engine == "events" or warning is None:
        return problem, Findings()
    with_events = settings.model_copy(update={"engine": "events"})
    return replace(problem, settings=with_events), Findings(warnings=[warning])


def _tail_centres(problem: Problem, main: WeightedLives) -> dict[Case, FloatArray]:
    """The normal scores of the inputs from which rare failures come, for each case in which the inputs decide."""
    if not problem.uncertain:
        return {}
    centres = {}
    for case in reversed(CASES):
        curves = main.curves[case]
        damage = curves.at(np.array([float(problem.settings.years)]))
        margins = main.limits.margins(damage)[:, 0]
        # Where some trials cannot fail, the damage that they would take still shows which way failure lies.
        some_undamaged = not (damage.all() and curves.failing_shares.all())
        centre = sampling.tail_centre(main.sample.scores, margins, some_undamaged, main.limits.typical_sd)
        if centre is not None:
            centres[case] = centre
    return centres


def _with_tail_lives(
    problem: Problem, main: WeightedLives, centres: list[FloatArray], workers: Workers
) -> WeightedLives:
    """The main trials, followed by further ones that are simulated towards each centre, with new weights."""
    if not centres:
        return main
    sample = sampling.with_tails(main.sample, centres, problem.settings.seed)
    numbers = np.arange(len(main.sample.scores), len(sample.scores))
    tail = simulate_lives(problem, numbers, sample.scores[numbers], workers)
    return WeightedLives(Lives(tail.dates_years, main.lives.outcomes + tail.outcomes), sample, main.inspected)


def _add_notes(outcome: Outcome, problem: Problem, further_lives: int, too_few_survive: bool) -> None:
    """Add the run's warnings and assumptions to its outcome. `further_lives` is the number of tail trials."""
    result = outcome.result
    increase_percent = result.damage_increase_percent.mean
    if increase_percent is None or increase_percent > _LARGE_INCREASE_PERCENT:
        outcome.warn(
            Message(
                "monte-carlo.temperature-matters",
                "Temperature adds more than a quarter to the damage, "
                "so the life depends strongly on the member temperature that is assumed.",
            )
        )
    if too_few_survive:
        outcome.warn(
            Message(
                "monte-carlo.too-few-survive",
                "Almost no detail would have survived this far: fewer than {share:.0%} are without a through crack. "
                "Either it is cracked, or the past loads are overstated, or detail.scatter_log10 is too small. "
                "No credit is given for surviving or for inspections, and none are planned.",
                share=FEWEST_SURVIVORS,
            )
        )
    if further_lives:
        outcome.assume(
            Message(
                "monte-carlo.importance-sampling",
                "Failure probabilities also use {trials:,} further trials, drawn where "
                "the uncertain inputs are unfavourable and weighted back (importance sampling).",
                trials=further_lives,
            )
        )
    if problem.in_families:
        outcome.assume(
            Message(
                "monte-carlo.shared-years",
                "Up to {trials} trials share one stock of simulated years, because chance in weather and traffic "
                "hardly changes the damage here. The standard errors include what they share.",
                trials=sampling.FAMILY_SIZE,
            )
        )
    if problem.settings.sensitivity and not result.sensitivity:
        outcome.warn(Message("sensitivity.none", "There are no Sobol indices, because all lives are equally long."))
    elif result.sensitivity and result.survival_probability is not None:
        outcome.assume(
            Message("sensitivity.unconditioned", "The Sobol indices give no credit for surviving or for inspections.")
        )


def run_monte_carlo(problem: Problem, workers: Workers, design: DesignDamage, *, illustrate: bool = True) -> Outcome:
    """Simulate the problem's trials, and return the lives and the failure probabilities.

    Without `illustrate`, the spectrum and the sample of stress are left empty.
    """
    problem, engine_findings = with_usable_engine(problem)
    settings = problem.settings
    inspected = problem.inspected
    model = problem.nominal

    sample = sampling.main_sample(
        settings.seed, settings.lives, len(problem.uncertain), in_families=problem.in_families
    )
    main_lives = simulate_lives(problem, np.arange(settings.lives), sample.scores, workers)
    main = WeightedLives(main_lives, sample, inspected)
    centres = _tail_centres(problem, main)
    with_tails = _with_tail_lives(problem, main, list(centres.values()), workers)

    too_few_survive = main.has_past and main.survival(inspected.last_known_years) < FEWEST_SURVIVORS
    conditioned = main.has_past and not too_few_survive
    bulk = {case: main.reliability(case, conditioned=conditioned) for case in CASES}
    paired = statistics.PairedLives.of(bulk, settings.seed)
    shared_error = stock_error(model.traffic, model.response, model.law) if settings.engine == "condensed" else None

    cases = {}
    yearly_tables = []
    for case in CASES:
        lives = with_tails if case in centres else main
        unmet = unmet_loads(design, case, problem.years_of_traffic)
        tail = replace(lives.reliability(case, conditioned=conditioned), unmet=unmet)
        trial_lives_years = paired.years[case][:, 0]
        figures, by_year = statistics.case_result(settings, bulk[case], tail, trial_lives_years, shared_error or 0.0)
        unconditioned = lives.reliability(case, conditioned=False).by(settings.years) if conditioned else None
        cases[case] = figures.model_copy(
            update={"design_life_years": design.life(case).years, "unconditioned_failure_probability": unconditioned}
        )
        by_year.insert(0, "case", case)
        yearly_tables.append(by_year)

    example = Simulation(model, settings.seed, 0)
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
        survival_probability=with_tails.survival(0.0) if main.has_past else None,
        by_year=pd.concat(yearly_tables, ignore_index=True),
        life_distribution=paired.distribution(),
        spectrum=illustration.spectrum(example, settings.years, damage_per_year) if illustrate else pd.DataFrame(),
        stress_sample=illustration.stress_sample(example) if illustrate else pd.DataFrame(),
        every_life=statistics.every_life(problem, main, paired),
    )
    outcome = Outcome(result=result, conditioned_trials=None if too_few_survive else with_tails)
    outcome.extend(engine_findings)
    further_lives = len(with_tails.sample.scores) - settings.lives
    _add_notes(outcome, problem, further_lives, too_few_survive)
    return outcome
