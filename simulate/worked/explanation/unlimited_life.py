"""The worked steps of the test for unlimited life."""

import math

from simulate.assessment.response import Response
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.fatigue.horizon import TEST_YEARS
from simulate.results.life import UnlimitedLifeTest


def explain_test(working: Working, test: UnlimitedLifeTest, response: Response) -> None:
    """Write the whole range of stress in a century, the largest harmless range, and the margin between them."""
    working.heading = Message("worked.test-heading", "The test for unlimited life")
    range_symbol = _explain_whole_range(working, test, response)
    if test.limit_mpa is None:
        label = Message("worked.closed-crack-limit", "Largest harmless range, as the crack stays closed")
        working.given("Delta_sigma_lim", label, math.inf, "MPa", _outcome(test))
        return
    label = Message("worked.harmless-range", "Largest range that does no harm")
    source = None if test.limit_mpa else Message("worked.rule-has-no-limit", "The rule has no limit")
    working.step("Delta_sigma_lim", label, _limit_formula(working, test.limit_mpa), test.limit_mpa, "MPa", source)
    label = Message("worked.margin", "Margin")
    margin_mpa = test.limit_mpa - test.range_mpa
    working.step("Delta_sigma_spare", label, f"Delta_sigma_lim - {range_symbol}", margin_mpa, "MPa", _outcome(test))


def _explain_whole_range(working: Working, test: UnlimitedLifeTest, response: Response) -> str:
    """Write the range of live and thermal stress together, and return the symbol of the range that is tested."""
    terms = []
    live_factor = abs(response.live_stress_factor)
    if live_factor:
        label = Message("worked.whole-load-range", "Whole range of the loads")
        source = Message(
            "worked.source-whole-load-range",
            "Highest less lowest within {years} years, of all loads, with any factor of their standard",
            years=TEST_YEARS,
        )
        working.given("Delta_sigma_loads", label, test.live_range_mpa / live_factor, "MPa", source)
        terms.append("abs(k_live) * Delta_sigma_loads")
    if test.thermal_range_mpa:
        range_c = test.thermal_range_mpa / abs(response.thermal_stress_mpa_per_c)
        label = Message("worked.whole-temperature-range", "Whole range of the steel's temperature")
        source = Message(
            "worked.source-whole-temperature-range",
            "Between the design extremes, with any warming in {years} years",
            years=TEST_YEARS,
        )
        working.given("Delta_T_all", label, range_c, "°C", source)
        terms.append("abs(k_T) * Delta_T_all")
    whole_mpa = test.live_range_mpa + test.thermal_range_mpa
    label = Message("worked.whole-range", "Whole range of stress at the detail")
    working.step("Delta_sigma_all", label, " + ".join(terms), whole_mpa, "MPa")
    if math.isclose(test.range_mpa, whole_mpa, abs_tol=1e-9):
        return "Delta_sigma_all"
    label = Message("worked.corrected-whole-range", "The same after the credit for compression")
    working.given("Delta_sigma_eff", label, test.range_mpa, "MPa")
    return "Delta_sigma_eff"


def _limit_formula(working: Working, limit_mpa: float) -> str:
    """The formula of the largest harmless range in earlier symbols, or an empty text if none gives it."""
    is_crack = "Y_0" in working
    if is_crack:
        return "Delta_K_0 / Y_0"
    for symbol in ("Delta_sigma_D", "Delta_sigma_cut"):
        if symbol in working and working.value(symbol) == limit_mpa:
            return symbol
    return ""


def _outcome(test: UnlimitedLifeTest) -> Message:
    """The test's outcome and its reason, as a sentence."""
    if test.outcome == "passed":
        return Message("worked.test-passed", "PASSED: the life is unlimited")
    if test.outcome == "not-available":
        return Message(
            "worked.test-not-available", "No proof, as {reason}; damage counts from the first day", reason=test.reason
        )
    if test.reason:
        return Message(
            "worked.test-failed-because",
            "Not passed, as {reason}; damage counts from the first day",
            reason=test.reason,
        )
    return Message("worked.test-failed", "Not passed, as the margin is negative; damage counts from the first day")
