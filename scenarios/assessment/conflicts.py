"""The questions on inputs that the figures pass over, or that another table of the scenario contradicts."""

from collections.abc import Iterator

from scenarios.format.scenario import Scenario
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.members.axial import AxialMember
from simulate.traffic.axles.axle_loads import AxleLoad

# Two values agree if one is at most this many times the other.
_AGREEING_RATIO = 1.01

_POSITION = Question(
    id="position",
    text=Message("question.position", "Where on the continuous beam is the detail? Give influence_line.position_m."),
    assumed=Message("assumed.position", "a detail in the middle of the first span"),
    keys=("position_m",),
)
_LATER_YEARS = Question(
    id="later-years",
    text=Message(
        "question.later-years",
        "Will the loads grow? [history] rises after the year history.repaired, but only its past is used. "
        "Remove those pairs, or give the loads growth_percent for their number and weight_growth_percent for their "
        "stress.",
    ),
    assumed=Message("assumed.later-years", "none of the growth that [history] gives for the future"),
    keys=("history.traffic", "history.stress"),
)


def _net_area(member_mm2: float) -> Question:
    return Question(
        id="net-area",
        text=Message(
            "question.net-area",
            "Which area carries the axial force: influence_line.area_mm2, or the smaller member.steel.area_mm2? "
            "Give the line the area that remains.",
        ),
        assumed=None,
        keys=("area_mm2",),
        cautious=({"area_mm2": member_mm2},),
    )


def _of_lines(scenario: Scenario) -> Iterator[Question]:
    """The questions on the loads' influence lines."""
    member = scenario.member
    member_mm2 = member.steel.area_mm2 if isinstance(member, AxialMember) else None
    for index, load in enumerate(scenario.loads):
        if not isinstance(load, AxleLoad) or load.influence_line is None:
            continue
        line = load.influence_line
        table = f"loads.{index}.influence_line"
        if len(line.spans_m or ()) > 1 and line.position_m is None:
            yield _POSITION.in_table(table)
        is_of_bare_steel = load.stress_in != "strengthened"
        if is_of_bare_steel and member_mm2 and line.area_mm2 and line.area_mm2 > _AGREEING_RATIO * member_mm2:
            yield _net_area(member_mm2).in_table(table)


def _ignores_later_years(scenario: Scenario) -> bool:
    """Whether the history rises after it ends, while no load grows in that way."""
    history = scenario.history
    if history is None:
        return False

    def rises_later(pairs: tuple[tuple[float, float], ...] | None) -> bool:
        return any(year > history.repaired and share > _AGREEING_RATIO for year, share in pairs or ())

    number_grows = any(load.growth_percent > 0 for load in scenario.loads)
    stress_grows = any(load.weight_growth_percent > 0 for load in scenario.loads)
    return (rises_later(history.traffic) and not number_grows) or (rises_later(history.stress) and not stress_grows)


def conflict_questions(scenario: Scenario) -> Iterator[Question]:
    yield from _of_lines(scenario)
    if _ignores_later_years(scenario):
        yield _LATER_YEARS
