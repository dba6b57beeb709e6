import subprocess
import sys

import pytest

import reports
from simulate.results.monte_carlo import Estimate


def summary(result, **changes):
    return reports.summary_text(result.model_copy(update=changes))


def with_medians(build, *medians):
    return summary(build.full(), monte_carlo=build.simulation(*medians), **build.design(*medians))


def test_the_summary_opens_with_the_design_life_and_the_median_follows(build):
    text = summary(build.full())
    assert text.startswith(
        "The steel's design life is 24.8 years, ended by fatigue (the bond was not assessed); "
        "the one design check passes.\n"
    )
    assert "Median: The steel's median life is 62 years; 90 % of lives are 29 to 133 years." in text
    assert "to 24.8 years. If the plate is lost, it is 11.3 years" in text
    assert "adds 2.80 ± 0.03 % to the damage and takes 1.7 years off" in text
    assert "target index of 2.3, which is cumulative, holds for ONLY 21.5 years" in text
    assert "Warning: The year 2009" in text


def test_it_says_which_curve_the_lives_are_on(build):
    assert "the median is not a design life" in summary(build.full())
    assert "Lives are on the design S-N curve" in summary(build.full(), scenario={"detail": {"scatter_log10": 0}})
    assert "critical length" in summary(build.full(), detail=None)


def test_thousands_of_years_are_beyond_the_horizon(build):
    text = with_medians(build, 2000, 4400, 4321)
    assert "over 500 years but not unlimited" in text.splitlines()[0]
    assert "4,3" not in text
    assert "79 years" not in text
    assert "(not resolved)" in text


@pytest.mark.parametrize(
    ("lives", "words"),
    [
        ((0.1, None, None), "to unlimited. If the plate is lost, it is 0.040 years"),
        (
            (0.1, None, None),
            "is 19 % under the limit of 62 MPa. If it were exceeded, the design life would be 80.0 years",
        ),
        ((20, None, 90), "It trips the fatigue limit"),
        ((70, 52, 50), "SHORTENS the steel's design life to 19.9 years"),
        ((20, 4000, 400), "10 times as large; without it the median life is over 500 years"),
    ],
)
def test_unusual_outcomes_are_put_in_words(build, lives, words):
    assert words in with_medians(build, *lives)


def test_an_unlimited_life_that_was_stored_without_proof_is_not_repeated(build):
    text = summary(build.full(), monte_carlo=build.simulation(20, None, None), verdict=None, steel=None)
    assert "no damage, which is no proof of an unlimited life" in text.splitlines()[0]


def test_an_effect_within_its_error_is_not_claimed(build):
    run = build.simulation().model_copy(update={"damage_increase_percent": Estimate(mean=0.1, standard_error=0.2)})
    assert "within the sampling error" in summary(build.full(), monte_carlo=run)


def test_a_ratio_to_almost_nothing_is_not_quoted(build):
    run = build.simulation().model_copy(update={"damage_increase_percent": Estimate(mean=1e11, standard_error=1e11)})
    assert "nearly all of it is done by" in summary(build.full(), monte_carlo=run)


def test_a_year_that_is_not_resolved_is_not_quoted(build):
    run = build.simulation()
    case = run.with_thermal.model_copy(update={"target_index_resolved": False})
    assert "21.5 years" not in summary(build.full(), monte_carlo=run.model_copy(update={"with_thermal": case}))


def test_a_failed_check_is_in_the_first_line(build):
    text = summary(build.full(), checks=[build.check(), build.check(250)])
    assert text.splitlines()[0].endswith("1 of 2 design checks FAILS.")
    assert "FAILS: Peak stress against yield: 250 against 235 MPa" in text


def test_each_kind_of_run_has_its_answer(build):
    base, by_hand = build.checks_only(), build.full().steel.model_copy(update={"method": "hand"})
    assert summary(base).startswith("No fatigue life was assessed; the one design check passes.")
    assert summary(base, checks=[]).startswith("No fatigue life was assessed; no design check applies.")
    assert summary(build.full(), steel=by_hand).startswith("By the hand method the steel's design life is 24.8 years")
    assert summary(build.full(), solve=build.solve()).startswith(build.solve().conclusion)
    assert summary(build.named(["thin", "mid", "thick"])).startswith(
        "Across 3 cases the steel's design life runs from 19.6 years (thin) to 46.3 years (thick; but it FAILS"
    )


def test_a_warning_of_one_case_reaches_the_summary(build):
    result = build.named(["thin", "thick"])
    points = [result.study[0], result.study[1].model_copy(update={"warnings": ["Too hot."]})]
    assert "Warning: Too hot. (In: thick.)" in summary(result, study=points)


def test_a_result_shows_its_summary_in_python(build):
    result = build.full().model_copy(update={"title": "<b>A</b>"})
    assert str(result) == reports.summary_text(result)
    assert len(repr(result)) < 200
    assert "design life is 24.8 years" in result._repr_html_()
    assert "&lt;b&gt;A" in result._repr_html_()


def test_imports_stay_light():
    script = (
        "import sys, reports, reports.files; assert 'pandas' not in sys.modules;"
        "from reports import *; assert 'matplotlib' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
