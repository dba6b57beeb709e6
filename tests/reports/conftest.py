"""Results built by hand. The numbers are made up, but they hang together as a real run's do."""

from datetime import date
from itertools import product

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.stats import norm

from climate_data import results as climate
from reports.result import Result
from reports.run_data import InputValue, Provenance, SolveResult, StudyPoint
from simulate.results.base import CASES
from simulate.results.life import (
    DesignLife,
    DetailResult,
    LoadResult,
    SteelResult,
    SuperpositionResult,
    UnlimitedLifeTest,
    Verdict,
)
from simulate.results.member import Chart, Check, MemberResult, MemberSheet, Outline, Quantity
from simulate.results.monte_carlo import CaseResult, Estimate, MonteCarloResult, Percentiles, SensitivityIndex

SOURCE = climate.SourceFile(name="東京 daily.csv", sha256="9f" * 32, format="JMA daily")
LOG_SCATTER = 0.2 * np.log(10)


def _case(median, years):
    if median is None:
        nothing = Percentiles(p05=None, p50=None, p95=None)
        return CaseResult(
            damage_per_year=0,
            damage_per_year_standard_error=0,
            life_years=nothing,
            life_years_standard_error=nothing,
            failure_probability=0,
            failure_probability_interval=(0, 0.0461),
            failure_probability_resolved=False,
            reliability_index=None,
            reliability_index_standard_error=None,
            target_index_year=None,
            target_index_year_standard_error=None,
            lives_extrapolated=64,
        )
    low, high = median * np.exp(np.array([-1.645, 1.645]) * LOG_SCATTER)
    index = np.log(median / years) / LOG_SCATTER
    failure = norm.sf(index)
    return CaseResult(
        design_life_years=median / 2.51,
        damage_per_year=2.51 / median,
        damage_per_year_standard_error=0.01 / median,
        life_years=Percentiles(p05=low, p50=median, p95=high),
        life_years_standard_error=Percentiles(p05=low / 90, p50=median / 200, p95=high / 70),
        failure_probability=failure,
        failure_probability_interval=(failure * 0.99, min(failure * 1.01, 1)),
        failure_probability_resolved=bool(failure > 1e-7),
        reliability_index=index,
        reliability_index_standard_error=0.02,
        target_index_year=median * np.exp(-2.3 * LOG_SCATTER),
        target_index_year_standard_error=median / 400,
        lives_extrapolated=round(64 * (1 - failure)),
    )


def _simulation(bare=28.4, without=63.87, with_=62.13, years=100):
    medians = dict(zip(CASES, (bare, without, with_), strict=True))
    year, range_mpa = np.arange(1, years + 1), np.geomspace(4, 120, 30)
    by_year, distribution, spectrum = [], [], []
    for case, median in medians.items():
        life = median or np.inf
        index = np.log(life / year) / LOG_SCATTER
        failure, damage = norm.sf(index), 2.51 * year / life
        by_year.append(
            {"case": case, "year": year}
            | {"damage_p05": 0.8 * damage, "damage_p50": damage, "damage_p95": 1.25 * damage}
            | {"failure_probability": failure, "failure_probability_low": 0.9 * failure}
            | {"failure_probability_high": np.clip(1.1 * failure, 3e-7, 1)}
            | {"resolved": failure > 1e-7, "reliability_index": index}
        )
        shares = np.linspace(0.005, 0.995, 30)
        distribution.append(
            {"case": case, "life_years": life * np.exp(norm.ppf(shares) * LOG_SCATTER), "probability": shares}
        )
        scale_mpa = {"bare": 23, "without_thermal": 18, "with_thermal": 18.4}[case]
        cycles = 7e5 * norm.pdf(np.log(range_mpa / scale_mpa), scale=0.4) * 0.117
        damage = cycles * range_mpa**3
        spectrum.append(
            {"case": case, "range_mpa": range_mpa, "cycles_per_year": cycles}
            | {"damage_per_year": damage / damage.sum() * 2.51 / life}
        )
    rng = np.random.default_rng(1)
    time_days = np.linspace(0, 3, 400)
    thermal_mpa = 4 * np.cos(2 * np.pi * time_days)
    lives = np.outer(rng.lognormal(0, LOG_SCATTER, 64), [life or np.inf for life in medians.values()])
    lost = without - with_ if without and with_ else None
    return MonteCarloResult(
        lives=64,
        years=years,
        seed=7,
        engine="condensed",
        target_reliability_index=2.3,
        **{case: _case(median, years) for case, median in medians.items()},
        damage_increase_percent=Estimate(mean=lost and 100 * lost / with_, standard_error=lost and 0.031),
        life_reduction_years=Percentiles(p05=lost, p50=lost, p95=lost),
        sensitivity=[
            SensitivityIndex(
                key=key,
                first_order=share,
                first_order_standard_error=0.03,
                total=share + 0.04,
                total_standard_error=0.02,
            )
            for key, share in (("detail.scatter_log10", 0.6), ("loads.0.stress_range_mpa.mean", 0.3))
        ],
        by_year=pd.concat(map(pd.DataFrame, by_year), ignore_index=True),
        life_distribution=pd.concat(map(pd.DataFrame, distribution), ignore_index=True),
        spectrum=pd.concat(map(pd.DataFrame, spectrum), ignore_index=True),
        stress_sample=pd.DataFrame(
            {"time_days": time_days, "thermal_mpa": thermal_mpa}
            | {"total_mpa": thermal_mpa + np.arange(400) % 2 * rng.lognormal(3, 0.4, 400)}
        ),
        every_life=xr.Dataset(
            {
                "damage_per_year": (("life", "case"), 2.51 / lives),
                "life_years": (("life", "case"), lives, {"units": "years"}),
                "extrapolated": (("life", "case"), lives > years),
                "loads.0.per_day": ("life", rng.normal(2000, 100, 64)),
            },
            coords={"life": np.arange(64), "case": list(CASES)},
        ),
    )


def _site():
    day = np.arange(730)
    mean_c = 16 - 11 * np.cos(2 * np.pi * (day - 25) / 365) + np.random.default_rng(2).normal(0, 2, 730)
    history = pd.DataFrame(
        {"date": pd.date_range("2008-01-01", periods=730), "tmax_c": mean_c + 3.5, "tmin_c": mean_c - 3.5}
    )
    history.loc[400:439, ["tmax_c", "tmin_c"]] = np.nan
    air = climate.ClimateSummary(
        name="東京 (Tokyo)",
        resolution="daily",
        start=date(2008, 1, 1),
        end=date(2009, 12, 30),
        days=690,
        missing_days=40,
        gaps=[climate.Gap(start=date(2009, 2, 4), end=date(2009, 3, 15), days=40)],
        dropped={"flagged": 3},
        max_c=35.4,
        min_c=-2.2,
        mean_c=16.3,
        mean_daily_range_c=7.0,
        sources=[SOURCE],
        history=history,
    )
    year_c = mean_c[:365]
    steel = climate.MemberTemperatureResult(
        model="factor",
        climate_model="resample",
        cold_c=-17.3,
        hot_c=54.1,
        extremes_basis="50-year return period",
        extremes=[climate.DesignExtreme(return_period_years=50, cold_c=-17.3, hot_c=54.1)],
        mean_daily_range_c=11.9,
        mean_annual_range_c=63.2,
        service_limit_c=45,
        hours_above_limit_per_year=31.4,
        warming_c=4.5,
        sample_year=pd.DataFrame(
            {"day": day[:365], "air_min_c": year_c - 3.5, "air_max_c": year_c + 3.5}
            | {"member_min_c": 1.7 * year_c - 17, "member_max_c": 1.7 * year_c - 5}
        ),
    )
    return {"climate": air, "member_temperature": steel}


def _member(ratio=0.3):
    return MemberResult(
        type="axial",
        location="steel",
        live_stress_factor=1 / (1 + ratio),
        thermal_stress_mpa_per_c=-2.4 * ratio / (1 + ratio),
        stiffness_ratio=ratio,
    )


def _sheet(text="Glue line 1"):
    def plate(material, low, high):
        return Outline(material=material, points_mm=[(-40, low), (40, low), (40, high), (-40, high)])

    x_mm = np.linspace(0, 100, 21)
    return MemberSheet(
        location="the steel under the CFRP",
        quantities=[
            Quantity(key="stiffness_ratio", label="Stiffness ratio", value=0.3),
            Quantity(key="shear_mpa", label="Peak shear, by layer", value=[3.02, 0.44], unit="MPa"),
        ],
        cross_section=[plate("steel", 0, 9), plate("adhesive", 9, 10), plate("cfrp", 10, 12)],
        charts=[
            Chart(
                name="bond",
                title="Shear along the bond",
                x_label="Distance from the plate end (mm)",
                y_label="Shear (MPa)",
                data=pd.DataFrame({"series": text, "x": x_mm, "y": 3 * np.exp(-x_mm / 15)}),
            )
        ],
        checklist=["Blast the steel clean before bonding."],
    )


def _hand_method():
    ranges_c, cycles = np.array([6.0, 12, 18, 60]), np.array([90.0, 230, 57, 1])
    return SuperpositionResult(
        counting="calendar",
        cycles_per_year=378,
        peak_stress_range_mpa=200,
        peak_from_loads=False,
        base_life_years=50,
        summed_over_years=50,
        damage_with_thermal=0.66752,
        damage_without_thermal=0.6048,
        damage_increase=0.06272,
        life_years=47.049,
        life_reduction_years=2.951,
        cycles=pd.DataFrame(
            {"member_range_c": ranges_c, "thermal_stress_range_mpa": 0.554 * ranges_c}
            | {"cycles_per_year": cycles, "damage_increase": 0.06272 * cycles * ranges_c / (cycles @ ranges_c)}
        ),
    )


def _design(bare=28.4, without=63.87, with_=62.13):
    """The verdict and design lives that go with these medians."""

    def life(median):
        ranges = {"live_range_mpa": 30, "thermal_range_mpa": 20, "range_mpa": 50, "limit_mpa": 32 if median else 62}
        test = UnlimitedLifeTest(outcome="failed" if median else "passed", reason=None, **ranges)
        years = median and median / 2.51
        return DesignLife(years=years, counted_years=years or 80, damage_per_year=1 / (years or 80), test=test)

    steel = SteelResult(method="simulation", bare=life(bare), without_thermal=life(without), with_thermal=life(with_))
    years = steel.with_thermal.years
    verdict = Verdict(design_life_years=years, governed_by="steel" if years else "unlimited", passes=True)
    return {"steel": steel, "verdict": verdict}


def _check(demand=141.26):
    return Check.at_most("Peak stress against yield", demand, 235, "MPa")


def _checks_only():
    return Result(
        title="Tie repair",
        verdict=Verdict(design_life_years=None, governed_by="not-assessed", passes=True),
        warnings=[],
        assumptions=["The CFRP stays bonded."],
        member=_member(),
        member_sheet=_sheet(),
        checks=[_check()],
        references=["ASTM E1049-85, cycle counting in fatigue analysis."],
        inputs=[
            InputValue(
                key="member.stiffness_ratio", value=0.3, unit="", description="CFRP over steel", is_default=False
            ),
            InputValue(
                key="member.steel.modulus_mpa",
                value=200000.0,
                unit="MPa",
                description="Young's modulus",
                is_default=True,
            ),
        ],
        scenario={"title": "Tie repair", "member": {"type": "axial"}, "detail": {"scatter_log10": 0.2}},
        provenance=Provenance(
            version="0.1.0",
            created="2026-01-05T09:30:00+09:00",
            python="3.11.7",
            libraries={"numpy": "2.2.0"},
            files=[SOURCE],
        ),
    )


def _full():
    detail = DetailResult(
        curve="JSSC:G",
        rule="modified-miner",
        source="JSSC fatigue design recommendations",
        constant_amplitude_limit_mpa=32,
        cut_off_mpa=None,
        equivalent_range_mpa=79.6,
        line=pd.DataFrame({"cycles": [1e4, 1e10], "range_mpa": [292.4, 2.924]}),
    )
    load = LoadResult(
        name="Trucks",
        description="Lognormal pulses",
        per_day=2000,
        cycles_per_day=2000,
        equivalent_range_mpa=20.9,
        damage_share=1,
    )
    return _checks_only().model_copy(
        update=_site()
        | _design()
        | {"detail": detail, "loads": [load], "superposition": _hand_method(), "monte_carlo": _simulation()}
        | {"warnings": ["The year 2009 has a gap of 40 days and is left out."]}
    )


def _point(values, ratio, name=None):
    life = 28.4 * (1 + ratio) ** 3
    return StudyPoint(
        name=name,
        values=values,
        **_design(without=life * (1 + ratio / 10), with_=life),
        member=_member(ratio),
        checks=[_check(100 + 250 * ratio)],
        warnings=[],
        monte_carlo=_simulation(without=life * (1 + ratio / 10), with_=life, years=20),
    )


def _sweep(axes):
    """The last key sets the life, and the position along the others adds a little."""
    points = []
    for position, values in enumerate(product(*axes.values())):
        last = values[-1]
        ratio = (last if isinstance(last, float) else 0.2) + position / 1000
        points.append(_point(dict(zip(axes, values, strict=True)), ratio))
    return _checks_only().model_copy(update={"study": points, "monte_carlo": _simulation(years=20)})


def _named(names):
    points = [_point({"member.stiffness_ratio": 0.2 * n}, 0.2 * n, name) for n, name in enumerate(names, 1)]
    return _checks_only().model_copy(update={"study": points})


def _solve():
    return SolveResult(
        key="member.stiffness_ratio",
        unit="",
        measure="median life in years",
        target=60,
        reached=True,
        value=0.3,
        achieved=62.13,
        conclusion="The least member.stiffness_ratio that gives 60 years is 0.3.",
        trials=pd.DataFrame(
            {
                "value": [0.1, 2, 0.5, 0.3],
                "achieved": [37.8, np.nan, 95.8, 62.13],
                "meets_target": [False, True, True, True],
            }
        ),
    )


class Build:
    check = staticmethod(_check)
    checks_only = staticmethod(_checks_only)
    design = staticmethod(_design)
    full = staticmethod(_full)
    hand_method = staticmethod(_hand_method)
    named = staticmethod(_named)
    sheet = staticmethod(_sheet)
    simulation = staticmethod(_simulation)
    solve = staticmethod(_solve)
    sweep = staticmethod(_sweep)


@pytest.fixture(scope="session")
def build():
    return Build


@pytest.fixture(scope="session")
def full_folder(tmp_path_factory):
    """The full result, written once. Tests must not change it."""
    import reports

    return reports.write(_full(), tmp_path_factory.mktemp("full") / "結果 1").parent
