import numpy as np
import pytest

from reports import wording
from simulate.results.member import Check, Quantity


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (62.134, 0.31, "62.1 ± 0.3"),
        (62.134, 4.2, "62 ± 4"),
        (62.134, 0.001, "62.1"),
        (1234.5, 2, "1,230"),
        (0.020172, 0.00031, "0.0202 ± 0.0003"),
        (5.4512e-6, 1.1e-7, "5.5e-6 ± 1e-7"),
        (0.02, 0.3, "0.02 ± 0.3"),
        (0.0, 0.0, "0"),
        (None, None, "-"),
    ],
)
def test_digits_match_the_sampling_error(value, error, text):
    assert wording.with_error(value, error) == text


@pytest.mark.parametrize(
    ("value", "text"), [(200000.0, "200,000"), (0.3, "0.3"), (1.2e-5, "1.2e-5"), (100.04, "100"), (1e10, "1e10")]
)
def test_plain_numbers_drop_only_trailing_decimal_zeros(value, text):
    assert wording.plain(value) == text


def test_a_printed_number_is_the_number():
    rng = np.random.default_rng(0)
    for value in rng.choice([-1, 1], 2000) * 10 ** rng.uniform(-12, 12, 2000):
        assert float(wording.plain(value).replace(",", "")) == pytest.approx(value, rel=5.001e-4, abs=0)
        assert float(wording.input_value(float(value))) == pytest.approx(value, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("years", "simulated", "text"),
    [
        (None, 100, "unlimited"),
        (4321, 100, "over 500"),
        (730, 1000, "730"),
        (1200, 1000, "over 1,000"),
        (0.0412, 100, "0.041"),
    ],
)
def test_lives_beyond_the_horizon_are_not_quoted(years, simulated, text):
    assert wording.life(years, None, simulated) == text


@pytest.mark.parametrize(
    ("value", "interval", "resolved", "text"),
    [
        (3.14e-7, (1e-8, 4.11e-6), False, "below 4.2e-6 (not resolved)"),
        (0, (0, 0.0461), False, "below 4.7 % (not resolved)"),
        (1, (0.9539, 1), False, "above 95.3 % (not resolved)"),
        (3.14e-5, (3.0e-5, 3.3e-5), True, "3.1e-5"),
        (0.9999, (0.9998, 1), True, "over 99.9 %"),
        (0.996, (0.99, 1), True, "99.6 %"),
    ],
)
def test_an_unresolved_probability_is_a_bound_rounded_outward(value, interval, resolved, text):
    assert wording.failure_probability(value, interval, resolved) == text


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (4321.0, "years", "over 500 years"),
        (None, "years", "unlimited"),
        (None, "mm", "none"),
        (False, "", "no"),
        (1.2e-5, "1/°C", "1.2e-5 per °C"),
    ],
)
def test_a_members_figures_read_as_words(value, unit, text):
    assert wording.quantity(Quantity(key="life", label="Median life", value=value, unit=unit)) == text


def test_a_narrow_failure_shows_the_digits_that_fail():
    assert wording.check_text(Check.at_most("Yield", 235.004, 235, "MPa")) == "Yield: 235.004 against 235 MPa"
