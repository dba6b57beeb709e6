import math

import pytest

from simulate.facts.messages import Message
from simulate.life.verdict import PlaceLife, verdict
from simulate.results.bond import BondResult
from simulate.results.member import Check

UNDER, OVER = (BondResult(assessed=True, outcome=outcome) for outcome in ("unlimited", "not-established"))
LASTS_30 = BondResult(assessed=True, outcome="life", design_life_years=30)


@pytest.mark.parametrize(
    ("steel_years", "elsewhere", "bond", "expected"),
    [
        (50, {"end": 80}, UNDER, (50, "steel", None)),
        (50, {"end": 40}, None, (40, "steel", "end")),
        (math.inf, {"end": 40}, UNDER, (40, "steel", "end")),
        (50, {"end": 40}, LASTS_30, (30, "bond", None)),
        (20, {}, LASTS_30, (20, "steel", None)),
        (math.inf, {}, LASTS_30, (30, "bond", None)),
        (math.inf, {}, UNDER, (None, "unlimited", None)),
        (math.inf, {}, OVER, (None, "not-established", None)),
        (None, {}, UNDER, (None, "not-assessed", None)),
    ],
)
def test_the_shortest_life_governs(steel_years, elsewhere, bond, expected):
    places = [PlaceLife(key, Message("test.end", "the end"), years) for key, years in elsewhere.items()]
    given = verdict(steel_years, places, bond, [])
    assert (given.design_life_years, given.governed_by, given.place_key, given.passes) == (*expected, None)


def test_one_check_passed_by_a_hair_fails_the_verdict():
    at_limit, over = (Check.at_most("Yield", demand, 235, "MPa") for demand in (235, 235.001))
    assert verdict(50, [], None, [at_limit]).passes is True
    assert verdict(50, [], None, [at_limit, over]).passes is False
