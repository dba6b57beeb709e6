"""Numbers as text, with no more digits than they have earned. What has a word in it is a message."""

import json
import math
import re
from collections.abc import Iterable

from pydantic import JsonValue

from reports.key_words import unit_words
from reports.language import say
from simulate.facts.messages import Message
from simulate.results.base import HORIZON_YEARS
from simulate.results.member import Check, Quantity
from simulate.results.monte_carlo import CaseResult, Estimate

MISSING = "-"
NONE = Message("words.none", "none")
UNLIMITED = Message("words.unlimited", "unlimited")
UNBOUNDED = Message("words.unbounded", "unbounded")
NOT_RESOLVED = Message("words.not-resolved", "not resolved")
# An increase in damage beyond this is a ratio to almost nothing, and its digits mean little.
NEARLY_ALL_PERCENT = 10_000
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")
# No model of fatigue has been tested below this probability, which is a reliability index of about 7.
_LEAST_PROBABILITY = 1e-12
_GREATEST_INDEX = 7


def printable(text: str) -> str:
    """The text in the reader's language, without the control characters that XML forbids and terminals obey."""
    return without_controls(say(text))


def without_controls(text: str) -> str:
    """The text without control characters. A message becomes its English."""
    return _CONTROL_CHARACTERS.sub("", text)


def shortened(text: str, length: int) -> str:
    """The text, cut to `length` characters with "..." if it is longer."""
    return text if len(text) <= length else text[: length - 3] + "..."


def sentences(*texts: str | None) -> str:
    """Whole sentences, one after another. Those that are None or empty are left out."""
    given = [text for text in texts if text]
    if len(given) < 2:
        return given[0] if given else ""
    return Message("words.sentences", "{texts:sentences}", texts=given)


def with_commas(items: Iterable[str]) -> Message:
    """Names as a list, with commas between them."""
    return Message("words.commas", "{items}", items=list(items))


def with_semicolons(items: Iterable[str]) -> Message:
    """Names as a list, with semicolons between them."""
    return Message("words.semicolons", "{items:semicolons}", items=list(items))


def yes_or_no(value: bool) -> Message:
    return Message("words.yes", "yes") if value else Message("words.no", "no")


def span(low: str, high: str) -> str:
    """Two figures as "low to high", or one of them if they read alike."""
    if low == high:
        return low
    return Message("words.span", "{low} to {high}", low=low, high=high)


def over(figure: str) -> Message:
    return Message("words.over", "over {figure}", figure=figure)


def _below(figure: str) -> Message:
    return Message("words.below", "below {figure}", figure=figure)


def number(value: float | None, digits: int = 3, error: float | None = None) -> str:
    """A number with at most `digits` significant digits, and none finer than the leading digit of its `error`."""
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
    rounded = float(f"{mantissa}e{exponent}")
    decimals = max(digits - 1 - exponent, 0)
    return f"{rounded:,.{decimals}f}"


def _exponent(value: float) -> int:
    """The power of ten of the value's leading digit."""
    return math.floor(math.log10(abs(value)))


def plain(value: float | None, digits: int = 4) -> str:
    """A calculated figure with at most `digits` significant digits, and no zeros at the end of its decimals."""
    return re.sub(r"(\.\d*?[1-9])0+(?=e|$)|\.0+(?=e|$)", r"\1", number(value, digits))


def with_error(value: float | None, error: float | None) -> str:
    """A value with its standard error, unless that is finer than the last digit shown."""
    text = number(value, error=error)
    if value is None or not error:
        return text
    if value and error < 0.95 * 10.0 ** (_exponent(value) - 2):
        return text
    return f"{text} ± {number(error, 1)}"


def horizon_years(simulated_years: float = 0) -> float:
    """The longest life that is quoted as a figure."""
    return max(HORIZON_YEARS, simulated_years)


def is_quotable(life_years: float | None, simulated_years: float = 0) -> bool:
    """Whether a life is finite and within the horizon."""
    return life_years is not None and life_years <= horizon_years(simulated_years)


def life(years: float | None, error: float | None = None, simulated_years: float = 0) -> str:
    """A life in years, without the unit. None is unlimited. `simulated_years` is 0 for the hand method."""
    if years is None:
        return UNLIMITED
    if not is_quotable(years, simulated_years):
        return over(f"{horizon_years(simulated_years):,.0f}")
    digits = 2 if abs(years) < 10 else 3
    return number(years, digits, error)


def life_in_years(years: float | None, error: float | None = None, simulated_years: float = 0) -> Message:
    """A life as `life` gives it, with the unit."""
    if years is None:
        return UNLIMITED
    if not is_quotable(years, simulated_years):
        return Message("words.over-years", "over {years:,.0f} years", years=horizon_years(simulated_years))
    return in_years(life(years, error, simulated_years))


def in_years(figure: str) -> Message:
    """A number that is already rounded and written out, with the unit."""
    count = 1 if figure == "1" else 2  # Only to choose the singular or the plural: "1.0" takes the plural.
    return Message.counted("words.years", "{figure} year", "{figure} years", count=count, figure=figure)


def whole_years(count: int) -> Message:
    """A period, such as "100 years"."""
    return Message.counted("words.whole-years", "{count:,} year", "{count:,} years", count=count)


def case_life(case: CaseResult, percentile: str, simulated_years: int) -> str:
    """A simulated life, without the unit. `percentile` is "p05", "p50" or "p95"."""
    years = getattr(case.life_years, percentile)
    error = getattr(case.life_years_standard_error, percentile)
    return life(years, error, simulated_years)


def percent(estimate: Estimate) -> str:
    """An estimate in percent, with its standard error and the sign."""
    if estimate.mean is None:
        return MISSING
    if estimate.mean > NEARLY_ALL_PERCENT:
        return over(f"{NEARLY_ALL_PERCENT:,} %")
    return f"{with_error(estimate.mean, estimate.standard_error)} %"


def probability(value: float, error: float | None = None) -> str:
    """A probability in percent, or as a power of ten if it is under 0.1 %. `error` limits its digits."""
    if value > 0.999:
        return over("99.9 %")
    if value >= 0.001:
        digits = 3 if value > 0.99 else 2
        error_percent = None if error is None else 100 * error
        return f"{number(100 * value, digits, error_percent)} %"
    if value < _LEAST_PROBABILITY:
        return _below(f"{_LEAST_PROBABILITY:g}")
    digits = 1 if error and _exponent(error) >= _exponent(value) else 2
    return f"{value:.{digits - 1}e}".replace("e-0", "e-")


def failure_probability(value: float, interval: tuple[float, float], resolved: bool) -> str:
    """The probability, or only a bound on it where the sampling cannot pin it down. `interval` holds 95 %."""
    low, high = interval
    if resolved:
        return probability(value, (high - low) / 4)
    if low > 0.5:
        low_percent = math.floor(low * 1000) / 10
        return Message("words.above-unresolved", "above {percent:g} % (not resolved)", percent=low_percent)
    high = max(high, _LEAST_PROBABILITY)
    step = 10.0 ** (_exponent(high) - 1)
    bound = math.ceil(high / step - 1e-9) * step  # Rounded up, so that it is still a bound.
    if bound > 0.999:
        return NOT_RESOLVED
    return Message("words.below-unresolved", "below {probability} (not resolved)", probability=probability(bound))


def case_probability(case: CaseResult) -> str:
    """A case's probability of failure within the years simulated, or a bound on it."""
    return failure_probability(
        case.failure_probability, case.failure_probability_interval, case.failure_probability_resolved
    )


def reliability_index(index: float | None, error: float | None = None) -> str:
    """A reliability index, with its standard error unless that is finer than the last digit shown."""
    if index is None or not math.isfinite(index):
        return MISSING
    if index > _GREATEST_INDEX:
        return over(str(_GREATEST_INDEX))
    if index < -_GREATEST_INDEX:
        return _below(str(-_GREATEST_INDEX))
    if error is None or error < 0.005:
        return f"{index:z.2f}"
    decimals = 2 if error < 0.095 else 1
    return f"{index:z.{decimals}f} ± {error:.{decimals}f}"


def case_index(case: CaseResult) -> str:
    """A case's reliability index at the end of the years simulated."""
    if not case.failure_probability_resolved:
        return NOT_RESOLVED
    return reliability_index(case.reliability_index, case.reliability_index_standard_error)


def demand_and_capacity(check: Check) -> tuple[str, str]:
    """A check's two figures, without the unit, and with digits enough to show why a narrow failure is one."""
    if check.unit == "years" and not (is_quotable(check.demand) and is_quotable(check.capacity)):
        return life(check.demand), life(check.capacity)
    digits = 4
    while digits < 9 and not check.passes and plain(check.demand, digits) == plain(check.capacity, digits):
        digits += 1
    demand = UNBOUNDED if check.demand is None else plain(check.demand, digits)
    capacity = Message("words.no-limit", "no limit") if check.capacity is None else plain(check.capacity, digits)
    return demand, capacity


def check_figures(check: Check) -> Message:
    """A check's two figures with the unit, such as "250 against 235 MPa"."""
    demand, capacity = demand_and_capacity(check)
    if check.capacity is not None:
        capacity = with_unit(capacity, check.unit)
    return Message("words.against", "{demand} against {capacity}", demand=demand, capacity=capacity)


def check_text(check: Check) -> Message:
    """A check's name and its two figures."""
    return Message("words.check", "{name}: {figures}", name=check.name, figures=check_figures(check))


def with_unit(figure: str, unit: str) -> str:
    """A figure and its unit, if it has one. A unit such as "1/°C" reads "per °C"."""
    if not unit:
        return figure
    if unit == "years":
        return in_years(figure)
    if unit.startswith(("1/", "/")):
        divisor = unit.partition("/")[2]
        return Message("words.per-unit", "{figure} per {unit}", figure=figure, unit=unit_words(divisor))
    return Message("words.with-unit", "{figure} {unit}", figure=figure, unit=unit_words(unit))


def quantity(item: Quantity, simulated_years: int = 0) -> str:
    """The value of one of a member's figures, with its unit."""
    value = item.value
    if value is None:
        is_life = item.unit == "years" and "life" in item.key
        return UNLIMITED if is_life else NONE
    if isinstance(value, bool):
        return yes_or_no(value)
    if isinstance(value, list):
        return with_unit("; ".join(map(plain, value)), item.unit)
    if isinstance(value, str):
        return with_unit(value, item.unit)
    if isinstance(value, int):
        return with_unit(str(value), item.unit)
    if item.unit == "years":
        return life_in_years(value, None, simulated_years)
    return with_unit(plain(value), item.unit)


def input_value(value: JsonValue) -> str:
    """An input with all its digits, close to how the scenario gives it."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {input_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(input_value(item) for item in value) + "]"
    if isinstance(value, float):
        return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.12g}")
    if value is None:
        return Message("words.not-given", "not given")
    return value if isinstance(value, str) else json.dumps(value)
