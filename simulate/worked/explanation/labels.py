"""Labels that several parts of the worked calculation use."""

from simulate.facts.messages import Message

CYCLES_A_YEAR = Message("worked.cycles-a-year", "Cycles a year")
DAMAGE_A_YEAR = Message("worked.damage-a-year", "Damage a year")
EQUIVALENT_RANGE = Message("worked.equivalent-range", "Equivalent range")
