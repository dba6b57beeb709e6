import numpy as np
import pytest
from scipy import integrate

from simulate import Cycles
from simulate.fatigue.crack_growth import CrackLaw, CrackPath
from simulate.fatigue.stream import PeriodCycles, StreamCounter

COEFFICIENT, EXPONENT = 2.7e-11, 2.75


def intensity(half_length_mm):
    return np.sqrt(np.pi * half_length_mm / 1000 / np.cos(np.pi * half_length_mm / 150))


def law(toughness=None):
    lengths_mm = 20 * 3 ** np.linspace(0, 1, 48) ** 2
    return CrackLaw(CrackPath(lengths_mm, intensity(lengths_mm), COEFFICIENT, EXPONENT, 2.0, toughness))


def life_years(crack, spectrum, yearly_factors):
    """For (range, minimum, cycles a year) rows, with the cycles multiplied year by year."""
    ranges, lows, counts = np.array(spectrum, float).T
    years = len(yearly_factors)
    cycles = Cycles(np.tile(ranges, years), np.tile(lows + ranges / 2, years), np.outer(yearly_factors, counts).ravel())
    tally = crack.tally(PeriodCycles(cycles, ranges.size * np.arange(1, years + 1)), 1.0, 0.0)
    ends = np.arange(1.0, years + 1)
    damage = crack.history(tally, ends, years, None).damage
    return np.interp(1, np.append(0, damage), np.append(0, ends), right=years / damage[-1] if damage[-1] else np.inf)


def integrated_years(spectrum, last_mm=60):
    def years_per_mm(half_length_mm):
        rate = 0
        for range_mpa, low_mpa, count in spectrum:
            threshold = max(6 * (0.9 - low_mpa / (low_mpa + range_mpa)), 2)
            rate += count * max((range_mpa * intensity(half_length_mm)) ** EXPONENT - threshold**EXPONENT, 0)
        return 1 / (1000 * COEFFICIENT * rate)

    return integrate.quad(years_per_mm, 20, last_mm, limit=200)[0]


@pytest.mark.parametrize(
    "spectrum",
    [
        [(100, 11.1, 1e3)],
        [(100, 11.1, 1e6)],
        [(18.6, 2.07, 1e6)],  # just over the threshold
        [(10, 90, 1e6)],  # a high stress ratio lowers it
        [(60, 0, 1e3), (15, 0, 1e6)],  # the small cycles join in as the crack grows
    ],
)
def test_matches_direct_integration(spectrum):
    assert life_years(law(), spectrum, np.ones(30)) == pytest.approx(integrated_years(spectrum), rel=0.003)


@pytest.mark.parametrize("spectrum", [[(18, 2, 1e7)], [(100, -120, 1e7)]])
def test_rests_below_the_threshold_or_in_compression(spectrum):
    assert life_years(law(), spectrum, np.ones(3)) == np.inf


def test_toughness_ends_the_life_early():
    spectrum = [(100, 100, 1e3)]
    assert life_years(law(200 * intensity(35)), spectrum, np.ones(5)) == pytest.approx(
        integrated_years(spectrum, 35), rel=0.003
    )
    assert life_years(law(10), spectrum, np.ones(5)) < 0.001


def test_growing_traffic_is_followed_year_by_year():
    spectrum, factors = [(60, 0, 1e4)], 1.1 ** np.arange(40)
    expected = np.interp(integrated_years(spectrum), np.cumsum(factors), np.arange(1, 41))
    assert life_years(law(), spectrum, factors) == pytest.approx(expected, rel=0.003)


def test_a_growing_crack_never_arrests_by_getting_longer():
    rng = np.random.default_rng(1)
    for _ in range(50):
        spectrum = np.column_stack([rng.uniform(2, 40, 5), rng.uniform(-30, 80, 5), 10 ** rng.uniform(0, 6, 5)])
        ranges, lows, counts = spectrum.T.copy()
        tally = law().tally(PeriodCycles(Cycles(ranges, lows + ranges / 2, counts), np.array([5])), 1.0, 0.0)
        years, lengths_mm = law().growth_curve(tally)
        grows = (law().cycle_weights(ranges, lows + ranges / 2) > 0).any()
        assert years.size == (48 if grows else 0)
        assert (np.diff(np.diff(lengths_mm) / np.diff(years)) > 0).all()


@pytest.mark.parametrize(("peak_year", "years"), [(2, 40), (35, 40), (35, 400), (2, 7)])
def test_a_rare_peak_breaks_only_a_crack_that_is_long_enough_by_then(peak_year, years):
    # The peak breaks a 30 mm crack, which takes 33 years to grow. It comes round again with the simulated years.
    spectrum, crack = [(100, 0, 1e3)], law(300 * intensity(30))
    cycles = Cycles(np.full(years, 100.0), np.full(years, 50.0), np.full(years, 1e3))
    tally = crack.tally(PeriodCycles(cycles, np.arange(1, years + 1)), 1.0, 0.0)
    tally.peaks[peak_year] = 300
    damage = crack.history(tally, np.arange(1.0, years + 1), years, None).damage
    found = np.interp(1, damage, np.arange(1, years + 1), right=years / damage[-1])
    long_enough, whole = integrated_years(spectrum, 30), integrated_years(spectrum)
    due = next(year for year in range(peak_year, 1000, years) if year + 1 > long_enough)
    assert found == pytest.approx(min(due, whole), rel=0.003)


@pytest.mark.parametrize("scale", [2, -2])
def test_an_old_peak_that_stays_in_the_residue_is_not_a_later_years(scale):
    years = StreamCounter().add(np.sign(scale) * np.array([0.0, 150, 0, 40, 0, 60, 0]), np.array([3, 5, 7]))
    assert law(100).tally(years, scale, 10.0).peaks.tolist() == [310, 90, 130]
