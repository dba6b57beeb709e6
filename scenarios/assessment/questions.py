"""Gathers the questions that depend on what a scenario assesses. Each is declared beside its input."""

import math
from collections.abc import Iterator, Sequence

from scenarios.assessment.conflicts import conflict_questions
from scenarios.assessment.steel_life import SteelLife
from scenarios.format.questions import HAND_VALUES, LOADS, REQUIRED_LIFE
from scenarios.format.scenario import Scenario
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.fatigue.questions import detail_questions
from simulate.members.base import BondedMember
from simulate.members.questions import repair_questions
from simulate.results.member import Check
from simulate.traffic.questions import HEAVIEST_LOADS

# A repair without weather has the question on its bond in place of this one.
_RESTRAINT_NEEDS_WEATHER = Question(
    id="short-weather",
    text=Message(
        "question.restraint-weather",
        "How hot and how cold does the restrained steel get? A table of ranges does not say, so give [climate] a "
        "site or a weather file.",
    ),
    assumed=Message("assumed.restraint-weather", "temperatures centred on that of no thermal stress"),
    keys=("climate.file", "climate.site"),
)


def _lacks_loads(scenario: Scenario, has_life: bool, checks: Sequence[Check]) -> bool:
    """Whether nothing was assessed, or a life is required but none under traffic was found."""
    if scenario.required_life_years is None:
        return not has_life and not checks
    has_traffic = bool(scenario.loads) or scenario.superposition is not None
    return not (has_life and has_traffic)


def questions_of(lives: Sequence[SteelLife], checks: Sequence[Check]) -> Iterator[Question]:
    """The questions on the scenario as a whole, its detail, its loads and its repair."""
    loaded = lives[0].loaded
    scenario = loaded.scenario
    member = scenario.member
    has_life = lives[0].design_years is not None
    if scenario.loads and scenario.required_life_years is None:
        yield REQUIRED_LIFE
    if _lacks_loads(scenario, has_life, checks):
        yield LOADS
    if has_life and member.crack_path() is None:
        has_history = scenario.history is not None
        yield from detail_questions(scenario.detail, member.detail_thickness_mm, has_history=has_history)
    if any(life.design_years == math.inf for life in lives):
        for index, (load, traffic) in enumerate(zip(scenario.loads, loaded.traffic, strict=True)):
            if load.includes_heaviest is None and not traffic.design_vehicle_factor:
                yield HEAVIEST_LOADS.in_table(f"loads.{index}")
    # Where cycles are counted, the verdict already takes the shorter life.
    if scenario.loads and not scenario.counts_cycles and lives[0].rests_on_hand_values:
        yield HAND_VALUES
    yield from conflict_questions(scenario)
    has_weather = loaded.climate is not None and loaded.climate.has_weather
    if member.is_restrained and not has_weather:
        yield _RESTRAINT_NEEDS_WEATHER
    if isinstance(member, BondedMember) and member.has_joint:
        yield from repair_questions(member, has_weather=has_weather)
