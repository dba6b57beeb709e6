"""How far ahead the steel and the bond are assessed."""

# An unlimited life is tested against the extremes of this many years.
TEST_YEARS = 100
# A life that is not proven unlimited ends, even if no counted cycle does damage: after a billion years.
LEAST_DAMAGE_PER_YEAR = 1e-9
