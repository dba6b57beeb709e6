"""The questions that the keys which all members share raise when they are left out."""

from collections.abc import Iterator

from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.members.base import BondedMember

# The least of the common structural steels: SS400 and S235, over 40 mm thick (recalled)
CAUTIOUS_YIELD_MPA = 215.0
# An ambient-cure adhesive is not worked outside these.
CAUTIOUS_BONDING_C = (5.0, 35.0)

YIELD = Question(
    id="yield",
    text=Message(
        "question.yield",
        "What is the steel's yield stress? Give member.steel.yield_mpa; the cautious answer is {yield_mpa:g} MPa.",
        yield_mpa=CAUTIOUS_YIELD_MPA,
    ),
    assumed=Message("assumed.yield", "steel that does not yield"),
    keys=("member.steel.yield_mpa",),
    cautious=({"member.steel.yield_mpa": CAUTIOUS_YIELD_MPA},),
)
_GLASS_TRANSITION = Question(
    id="glass-transition",
    text=Message(
        "question.glass-transition",
        "At what temperature does the adhesive soften? Give member.adhesive.glass_transition_c, from its data sheet.",
    ),
    assumed=Message("assumed.glass-transition", "an adhesive that does not soften"),
    keys=("member.adhesive.glass_transition_c",),
)
_BOND_HOLDS = Message("assumed.bond", "a bond that holds")
_BOND_NEEDS_PLATE = Question(
    id="bond",
    text=Message(
        "question.bond-plate",
        "Will the bond hold? To have it assessed, give member.cfrp.thickness_mm and member.cfrp.modulus_mpa.",
    ),
    assumed=_BOND_HOLDS,
    keys=("member.cfrp.thickness_mm", "member.cfrp.modulus_mpa"),
)
_BOND_NEEDS_WEATHER = Question(
    id="bond",
    text=Message(
        "question.bond-weather",
        "Will the bond hold in the site's heat and cold? Give [climate] a site or a weather file.",
    ),
    assumed=_BOND_HOLDS,
    keys=("climate",),
)


def _bonding_temperature(default_c: float) -> Question:
    """Return the question of how warm the steel is at bonding. `default_c` is assumed until it is answered."""
    coldest_c, hottest_c = CAUTIOUS_BONDING_C
    return Question(
        id="bonding-temperature",
        text=Message(
            "question.bonding-temperature",
            "How warm is the steel when the plate is bonded? Give member.bonding_temperature_c; "
            "the cautious answer is the worse of {coldest_c:g} and {hottest_c:g} °C.",
            coldest_c=coldest_c,
            hottest_c=hottest_c,
        ),
        assumed=Message("assumed.bonding-temperature", "bonding at {default_c:g} °C", default_c=default_c),
        keys=("member.bonding_temperature_c",),
        cautious=tuple({"member.bonding_temperature_c": bonding_c} for bonding_c in CAUTIOUS_BONDING_C),
    )


def repair_questions(member: BondedMember, *, has_weather: bool) -> Iterator[Question]:
    """The questions on a member that has plates bonded to it."""
    if member.why_bond_is_not_assessed is not None:
        yield _BOND_NEEDS_PLATE
    if not has_weather:
        yield _BOND_NEEDS_WEATHER
    if "bonding_temperature_c" not in member.model_fields_set:
        yield _bonding_temperature(member.bonding_temperature_c)
    if member.glass_transition_c is None:
        yield _GLASS_TRANSITION
