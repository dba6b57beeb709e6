"""Numbers as text, with no more digits than they have earned."""

import json
import math
import re

from pydantic import JsonValue

from simulate.results.base import HORIZON_YEARS
from simulate.results.member import Check, Quantity
from simulate.results.monte_carlo import CaseResult, Estimate

MISSING = "-"
# An increase in damage beyond this is a ratio to almost nothing, and its digits mean little.
NEARLY_ALL_PERCENT = 10_000
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the control characters that XML forbids and terminals obey."""
    return _CONTROL_CHARACTERS.sub("", text)


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def number(value: float | None, digits: int = 3, error: float | None = None) -> str:
    """At most `digits` significant digits, and none finer than the leading digit of the standard error."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    if error:
        digits = max(1, min(digits, _exponent(value) - _exponent(error) + 1))
    mantissa, exponent_text = f"{value:.{digits - 1}e}".split("e")
    exponent = int(exponent_text)
    if not -4 <= exponent < 7:
        return f"{mantissa}e{exponent}"
    return f"{float(f'{mantissa}e{exponent}'):,.{max(digits - 1 - exponent, 0)}f}"


def _exponent(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def plain(value: float | None, digits: int = 4) -> str:
    """A calculated figure, without trailing zeros."""
    return re.sub(r"(\.\d*?[1-9])0+(?=e|$)|\.0+(?=e|$)", r"\1", number(value, digits))


def with_error(value: float | None, error: float | None) -> str:
    """A value with its standard error, unless that is finer than the last digit shown."""
    text = number(value, error=error)
    if value is None or not error or (value and error < 0.95 * 10.0 ** (_exponent(value) - 2)):
        return text
    return f"{text} ± {number(error, 1)}"


def horizon_years(simulated_years: float = 0) -> float:
    return max(HORIZON_YEARS, simulated_years)


def is_quotable(life_years: float | None, simulated_years: float = 0) -> bool:
    return life_years is not None and life_years <= horizon_years(simulated_years)


def life(years: float | None, error: float | None = None, simulated_years: float = 0) -> str:
    """A life in years, without the unit. `simulated_years` is 0 for the hand method."""
    if years is None:
        return "unlimited"
    if not is_quotable(years, simulated_years):
        return f"over {horizon_years(simulated_years):,.0f}"
    return number(years, 2 if abs(years) < 10 else 3, error)


def in_years(life_text: str) -> str:
    if not life_text[-1].isdigit():
        return life_text
    return f"{life_text} {'year' if life_text == '1' else 'years'}"


def case_life(case: CaseResult, percentile: str, simulated_years: int, *, whole: bool = False) -> str:
    """`whole` rounds as a sentence would: to years."""
    years, error = getattr(case.life_years, percentile), getattr(case.life_years_standard_error, percentile)
    if whole and years and years >= 10:
        error = max(error or 0, 1)
    return life(years, error, simulated_years)


def percent(estimate: Estimate) -> str:
    if (estimate.mean or 0) > NEARLY_ALL_PERCENT:
        return f"over {NEARLY_ALL_PERCENT:,} %"
    return MISSING if estimate.mean is None else f"{with_error(estimate.mean, estimate.standard_error)} %"


def probability(value: float, error: float | None = None) -> str:
    if value > 0.999:
        return "over 99.9 %"
    if value >= 0.001:
        return f"{number(100 * value, 3 if value > 0.99 else 2, error and 100 * error)} %"
    if value < 1e-12:
        return "below 1e-12"
    digits = 1 if error and _exponent(error) >= _exponent(value) else 2
    return f"{value:.{digits - 1}e}".replace("e-0", "e-")


def failure_probability(value: float, interval: tuple[float, float], resolved: bool) -> str:
    """The probability, or only a bound on it where the sampling cannot pin it down."""
    low, high = interval
    if resolved:
        return probability(value, (high - low) / 4)
    if low > 0.5:
        return f"above {math.floor(low * 1000) / 10:g} % (not resolved)"
    step = 10.0 ** (_exponent(max(high, 1e-12)) - 1)
    bound = math.ceil(max(high, 1e-12) / step - 1e-9) * step  # Rounded up, so that it is still a bound.
    return "not resolved" if bound > 0.999 else f"below {probability(bound)} (not resolved)"


def case_probability(case: CaseResult) -> str:
    return failure_probability(
        case.failure_probability, case.failure_probability_interval, case.failure_probability_resolved
    )


def reliability_index(index: float | None, error: float | None = None) -> str:
    if index is None or not math.isfinite(index):
        return MISSING
    if abs(index) > 7:  # The probability is below 1e-12, where no model of fatigue has been tested.
        return "over 7" if index > 0 else "below -7"
    if error is None or error < 0.005:
        return f"{index:z.2f}"
    decimals = 2 if error < 0.095 else 1
    return f"{index:z.{decimals}f} ± {error:.{decimals}f}"


def case_index(case: CaseResult) -> str:
    if not case.failure_probability_resolved:
        return "not resolved"
    return reliability_index(case.reliability_index, case.reliability_index_standard_error)


def demand_and_capacity(check: Check) -> tuple[str, str]:
    """With digits enough to show why a narrow failure is one."""
    if check.unit == "years" and not (is_quotable(check.demand) and is_quotable(check.capacity)):
        return life(check.demand), life(check.capacity)
    digits = 4
    while digits < 9 and not check.passes and plain(check.demand, digits) == plain(check.capacity, digits):
        digits += 1
    demand = "unbounded" if check.demand is None else plain(check.demand, digits)
    return demand, "no limit" if check.capacity is None else plain(check.capacity, digits)


def check_text(check: Check) -> str:
    demand, capacity = demand_and_capacity(check)
    unit = "" if check.capacity is None else check.unit
    return f"{check.name}: {demand} against {with_unit(capacity, unit)}"


def with_unit(text: str, unit: str) -> str:
    return f"{text} {re.sub(r'^1?/', 'per ', unit)}".strip()


def quantity(item: Quantity, simulated_years: int = 0) -> str:
    value = item.value
    if item.unit == "years" and (value is None or isinstance(value, float)):
        if value is None and "life" not in item.key:
            return "none"
        return in_years(life(value, None, simulated_years))
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return with_unit("; ".join(map(plain, value)), item.unit)
    return with_unit(plain(value) if isinstance(value, float) else str(value), item.unit)


def input_value(value: JsonValue) -> str:
    """An input with all its digits, close to how the scenario gives it."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {input_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(input_value(item) for item in value) + "]"
    if isinstance(value, float):
        return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.12g}")
    if value is None:
        return "not given"
    return value if isinstance(value, str) else json.dumps(value)
