"""Sections on what the calculation rests on: inputs, climate, member, loads, assumptions and sources."""

from collections.abc import Iterator

from climate_data.results import ClimateSummary, MemberTemperatureResult
from reports import wording
from reports.figures import climate as climate_figures
from reports.figures import member as member_figures
from reports.note.blocks import Block, Cell, Described, Facts, Figures, Flagged, Grid, Items
from reports.result import Result
from reports.wording import counted, number, plain

WARMING_EXPLAINED = (
    "A steady rise in temperature adds almost no cycles: it is one slow half cycle in the whole life, and "
    "matters mainly for the hot extreme and the adhesive. A wider daily range enlarges a cycle on every day, "
    "and that is what adds fatigue damage."
)
_MOST_VALUE_CHARACTERS = 400
_WEATHER_MODELS = {
    "replay": "replay: the record, repeated in its own order",
    "resample": "resample: whole years drawn from the record",
    "synthetic": "synthetic: new years from a generator fitted to the site",
}


def inputs(result: Result) -> Iterator[Block]:
    rows: list[list[Cell]] = []
    for item in result.inputs:
        value = wording.input_value(item.value)
        if len(value) > _MOST_VALUE_CHARACTERS:
            value = f"{wording.shortened(value, _MOST_VALUE_CHARACTERS)} (in full in scenario.toml)"
        source = "default" if item.is_default else ""
        rows.append([Described(item.key, item.description), wording.with_unit(value, item.unit), source])
    if rows:
        yield "An input marked “default” was not in the scenario: check that it suits this structure."
        yield Grid(["Input", "Value", ""], rows, text_columns=3, style="inputs")


def _celsius(value: float | None) -> str | None:
    return None if value is None else f"{value:z.1f} °C"


def climate(result: Result) -> Iterator[Block]:
    air, steel = result.climate, result.member_temperature
    if air:
        yield from _air(air)
    if steel:
        yield from _steel(steel)
    plots = Figures(
        climate_figures.history(air) if air and not air.history.empty else None,
        climate_figures.member_year(steel) if steel and not steel.sample_year.empty else None,
    )
    if plots.plots:
        yield plots


def _air(air: ClimateSummary) -> Iterator[Block]:
    record = f"Generated; the figures below are of a sample of {counted(air.days, 'day')}"
    quality = None
    if air.start:
        record = f"{air.resolution.capitalize()} values, {air.start} to {air.end}"
        quality = f"{counted(air.days, 'usable day')}; {air.missing_days:,} missing"
    dropped = "; ".join(f"{reason}: {count:,}" for reason, count in air.dropped.items() if count)
    gaps = "; ".join(f"{gap.start} to {gap.end} ({counted(gap.days, 'day')})" for gap in air.gaps[:5])
    yield Facts(
        [
            ("Site", air.name),
            ("Source", air.credit),
            ("Record", record),
            ("Completeness", quality),
            ("Values dropped", dropped or ("none" if air.start else None)),
            ("Longest gaps", gaps or None),
            ("Lowest air temperature", _celsius(air.min_c)),
            ("Highest air temperature", _celsius(air.max_c)),
            ("Mean air temperature", _celsius(air.mean_c)),
            ("Mean daily range of the air", _celsius(air.mean_daily_range_c)),
            ("Mean annual range of the air", _celsius(air.mean_annual_range_c)),
        ]
    )
    if air.warnings:
        yield Items(air.warnings, "Quality of the record")


def _steel(steel: MemberTemperatureResult) -> Iterator[Block]:
    limit = (
        f"{_celsius(steel.service_limit_c)} (glass transition less 15 °C), "
        f"exceeded for {plain(steel.hours_above_limit_per_year, 2)} hours a year"
    )
    extremes = f"{_celsius(steel.cold_c)} and {_celsius(steel.hot_c)} ({steel.extremes_basis})"
    yield Facts(
        [
            ("Weather of each life", _WEATHER_MODELS.get(steel.climate_model, steel.climate_model)),
            ("Model of steel temperature", steel.model),
            ("Mean daily range of the steel", _celsius(steel.mean_daily_range_c)),
            ("Mean annual range of the steel", _celsius(steel.mean_annual_range_c)),
            ("Extremes for the design checks", extremes),
            ("Adhesive's service limit", limit),
        ]
    )
    if steel.extremes:
        yield Grid(
            ["Return period (years)", "Coldest steel (°C)", "Hottest steel (°C)"],
            [[str(row.return_period_years), f"{row.cold_c:z.1f}", f"{row.hot_c:z.1f}"] for row in steel.extremes],
        )
    if steel.warming_c or steel.daily_range_change_percent:
        yield (
            f"By the end of the period assessed the mean temperature changes by {steel.warming_c:+z.1f} °C "
            f"and the daily range by {steel.daily_range_change_percent:+z.1f} %. {WARMING_EXPLAINED}"
        )


def member(result: Result) -> Iterator[Block]:
    response, sheet = result.member, result.member_sheet
    yield (
        f"The member type is “{response.type}”, and the fatigue detail is at {sheet.location}. Stress "
        "there, with tension positive, is the dead stress, plus the live stress factor times the bare "
        "steel's live stress, plus the thermal stress for each degree above the bonding temperature."
    )
    if result.checks:
        yield Grid(
            ["Design check", "Demand", "Capacity", "Unit", "Result"],
            [
                [
                    check.name,
                    *wording.demand_and_capacity(check),
                    check.unit,
                    "passes" if check.passes else Flagged("FAILS"),
                ]
                for check in result.checks
            ],
        )
    years = result.monte_carlo.years if result.monte_carlo else 0
    yield Facts(
        [
            ("Live stress factor", plain(response.live_stress_factor)),
            ("Thermal stress for a rise of one degree", f"{plain(response.thermal_stress_mpa_per_c)} MPa/°C"),
            *((item.label, wording.quantity(item, years)) for item in sheet.quantities),
        ]
    )
    yield Figures(member_figures.cross_section(sheet.cross_section), *map(member_figures.chart, sheet.charts))
    if sheet.checklist:
        yield Items(sheet.checklist, "Detailing and installation", "checklist")


def loads(result: Result) -> Iterator[Block]:
    if not result.loads:
        return
    yield Grid(
        ["Load", "Events a day", "Cycles a day", "Cube-mean range (MPa)", "Share of damage"],
        [
            [
                Described(load.name, load.description),
                plain(load.per_day),
                plain(load.cycles_per_day, 3),
                number(load.equivalent_range_mpa),
                wording.MISSING if load.damage_share is None else f"{100 * load.damage_share:.1f} %",
            ]
            for load in result.loads
        ],
        note="Stress in the repaired member, in the first year. The shares take each load as acting alone.",
    )


def assumptions(result: Result) -> Iterator[Block]:
    limits = []
    if run := result.monte_carlo:
        limits += [
            "A value after ± is one standard error of the sampling, which more lives would reduce. It says "
            "nothing of error in the inputs or in the model, which is usually far larger.",
            f"A life beyond the {counted(run.years, 'year')} simulated is extrapolated. One of over "
            f"{wording.horizon_years(run.years):,.0f} years is shown only as that: it is no forecast.",
        ]
    if texts := [*result.assumptions, *limits]:
        yield Items(texts)


def references(result: Result) -> Iterator[Block]:
    if result.references:
        yield Items(result.references, style="numbered")


def provenance(result: Result) -> Iterator[Block]:
    source, run = result.provenance, result.monte_carlo
    yield (
        "The file scenario.toml beside this report holds every input, defaults included. With the versions "
        "and data files below, the command “thermofatigue run scenario.toml” gives the same numbers."
    )
    yield Facts(
        [
            ("Program", f"thermofatigue {source.version}, on Python {source.python}"),
            ("Libraries", ", ".join(f"{name} {version}" for name, version in source.libraries.items())),
            ("Run at", source.created),
            ("Random seed", str(run.seed) if run else None),
            ("Engine", run.engine if run else None),
        ]
    )
    if source.files:
        rows: list[list[Cell]] = [[Described(file.name, file.format), file.sha256] for file in source.files]
        yield Grid(["File", "SHA-256"], rows, text_columns=2)
