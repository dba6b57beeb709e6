import subprocess
import sys

import pytest

import reports
from reports.summary.case_warnings import case_warnings
from reports.summary.first_screen import first_screen
from simulate.facts.messages import Message
from simulate.results.monte_carlo import Estimate
from tests.facts import ids, values_of


def summary(result, **changes):
    return reports.summary_text(result.model_copy(update=changes))


def said(result, **changes):
    """The messages of the answer and of the findings."""
    screen = first_screen(result.model_copy(update=changes))
    return [screen.answer, *(text for _, text in screen.findings)]


def with_medians(build, *medians):
    return build.full().model_copy(update={"monte_carlo": build.simulation(*medians), **build.design(*medians)})


def test_the_summary_opens_with_the_design_life_and_the_median_follows(build):
    text = summary(build.full())
    assert text.startswith(
        "The steel's design life is 24.8 years, ended by fatigue (the bond was not assessed); "
        "the one design check passes.\n"
    )
    assert "Median: The steel's median life is 62 years; 90 % of trials last 29 to 133 years." in text
    assert "to 24.8 years. If the plate is lost, it is 11.3 years" in text
    assert "adds 2.80 ± 0.03 % to the damage and takes 1.7 years off" in text
    assert "target index of 2.3, which is cumulative, holds for ONLY 21.5 years" in text
    assert "Warning: The year 2009" in text


def test_it_says_which_curve_the_lives_are_on(build):
    assert "summary.basis-scatter" in ids(said(build.full()))
    assert "summary.basis-design-curve" in ids(said(build.full(), scenario={"detail": {"scatter_log10": 0}}))
    assert "summary.basis-crack" in ids(said(build.full(), detail=None))


def test_thousands_of_years_are_beyond_the_horizon(build):
    result = with_medians(build, 2000, 4400, 4321)
    assert values_of(first_screen(result).answer, "answer.beyond-horizon")["length"] == "over 500 years"
    assert "4,3" not in summary(result)
    assert "79 years" not in summary(result)
    assert "words.below-unresolved" in ids(said(result))


@pytest.mark.parametrize(
    ("lives", "id", "values"),
    [
        ((0.1, None, None), "summary.repair-raises", {"life": "unlimited"}),
        ((0.1, None, None), "summary.plate-lost", {"life": "0.040 years"}),
        ((0.1, None, None), "summary.under-limit", {"margin": "19", "limit": "62", "life": "80.0 years"}),
        ((20, None, 90), "summary.limit-tripped", {}),
        ((70, 52, 50), "summary.repair-shortens", {"life": "19.9 years"}),
        ((None, 52, 50), "summary.repair-shortens", {"life": "19.9 years"}),
        ((50.5, 52, 50), "summary.repair-shortens-slightly", {"life": "19.9 years"}),
        ((20, 4000, 400), "summary.damage-multiplied", {"multiple": "10"}),
        ((20, 4000, 400), "summary.life-without-thermal", {"life": "over 500 years"}),
    ],
)
def test_unusual_outcomes_are_told(build, lives, id, values):
    assert values.items() <= values_of(said(with_medians(build, *lives)), id).items()


def test_an_unlimited_life_that_was_stored_without_proof_is_not_repeated(build):
    answer, *_ = said(build.full(), monte_carlo=build.simulation(20, None, None), verdict=None, steel=None)
    assert "answer.stored-no-damage" in ids(answer)


def test_an_effect_within_its_error_is_not_claimed(build):
    run = build.simulation().model_copy(update={"damage_increase_percent": Estimate(mean=0.1, standard_error=0.2)})
    assert "summary.within-error" in ids(said(build.full(), monte_carlo=run))


def test_a_ratio_to_almost_nothing_is_not_quoted(build):
    run = build.simulation().model_copy(update={"damage_increase_percent": Estimate(mean=1e11, standard_error=1e11)})
    assert "summary.nearly-all-thermal" in ids(said(build.full(), monte_carlo=run))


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


def test_warnings_are_grouped_by_their_ids_and_names_and_not_by_their_figures(build):
    def hot(place, hot_c):
        return Message("test.hot", "{place} reaches {hot_c} °C.", place=place, hot_c=hot_c)

    result = build.named(["thin", "mid", "thick"])
    raised = [hot("A", 61), hot("A", 62), hot("B", 61)]
    points = [
        point.model_copy(update={"warnings": [warning], "checks": []})
        for point, warning in zip(result.study, raised, strict=True)
    ]
    first, second = case_warnings(result.model_copy(update={"study": points}))
    assert first.values == {"warning": raised[0], "cases": "thin", "others": "mid"}
    assert second.values == {"warning": raised[2], "cases": "thick"}


@pytest.mark.parametrize(("place_key", "is_elsewhere"), [("under", False), ("beyond", True)])
def test_a_place_is_told_from_the_detail_by_its_key_whatever_its_words(build, place_key, is_elsewhere):
    result = build.full()
    sheet = result.member_sheet.model_copy(update={"location_key": "under"})
    verdict = result.verdict.model_copy(update={"place": sheet.location, "place_key": place_key})
    assert ("summary.for-place" in ids(said(result, member_sheet=sheet, verdict=verdict))) == is_elsewhere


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
