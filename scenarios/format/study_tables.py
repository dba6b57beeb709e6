"""The [sweep] and [solve] tables."""

import itertools
import math
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from climate_data.readers import is_series
from climate_data.sites.stations import stations
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import flattened
from scenarios.format.nesting import refuse_deep_key, refuse_deep_tables
from simulate.facts.messages import Message
from simulate.inputs import InputModel

MAX_POINTS = 2000
SITE = "climate.site"
ALL_SITES = "all"
# Tables that say what to run, and so cannot change from point to point
NOT_SWEPT = ("sweep", "solve", "title", "format")
# Where a series may be given, and the key that stores it
_SERIES_KEYS = {
    "climate": "climate.series",
    "climate.file": "climate.series",
    "climate.series": "climate.series",
    "file": "series",
    "series": "series",
}
# The keys of [sweep] that are not dotted keys of the calculation
_CASES = "cases"
_FILE = "file"
_SHEET = "sheet"
_SHOW = "show"


def is_inventory(sweep: object) -> bool:
    """Return whether a [sweep] table takes its cases from the rows of a file."""
    return isinstance(sweep, dict) and _FILE in sweep


def storable(value: Any) -> Any:
    """Return a table with each pandas or xarray series in it packed as text, under the key that takes it."""
    if not isinstance(value, dict):
        return value
    table = {}
    for key, entry in value.items():
        if key in _SERIES_KEYS and is_series(entry):
            from climate_data.stored_series import packed

            table[_SERIES_KEYS[key]] = packed(entry)
        else:
            table[key] = storable(entry)
    return table


def shown_figures(sweep: dict[str, Any]) -> list[Any]:
    """Return the names under `show` as a list, even if one name is given alone."""
    names = sweep.get(_SHOW, [])
    return names if isinstance(names, list) else [names]


def sweep_points(sweep: dict[str, Any] | None) -> list[tuple[str | None, dict[str, Any]]]:
    """Return each point's name, if it has one, and its values by dotted key. An inventory has none until it is read."""
    if not sweep or is_inventory(sweep):
        return []
    if _CASES in sweep:
        return [(case["name"], _without(case, "name")) for case in sweep[_CASES]]
    axes = _axes(sweep)
    return [(None, dict(zip(axes, values, strict=True))) for values in itertools.product(*axes.values())]


def tidy_sweep(written: dict[str, Any]) -> dict[str, Any]:
    """Return [sweep] with dotted keys throughout. Raises ScenarioError unless it is a grid, named cases or a file."""
    refuse_deep_tables(written)
    sweep = dict(flattened(written))
    for key in sweep:
        refuse_deep_key(key)
    if not all(isinstance(name, str) for name in shown_figures(sweep)):
        raise ScenarioError(
            Message(
                "sweep.show-not-names", 'show takes the names of figures, like ["damage_increase_percent", "bond_use"]'
            )
        )
    if is_inventory(sweep):
        _check_sheet(sweep)
        return sweep
    if str(sweep.get(SITE)).casefold() in (ALL_SITES, str([ALL_SITES])):
        sweep[SITE] = ALL_SITES
    _check_axes(_axes(sweep))
    if _CASES in sweep:
        _check_cases(sweep)
        sweep[_CASES] = [dict(flattened(storable(case))) for case in sweep[_CASES]]
    for key in sorted(studied_keys(sweep, None)):
        refuse_deep_key(key)
        if key.split(".")[0] in NOT_SWEPT:
            raise ScenarioError(
                Message("sweep.not-an-input", "{key} cannot be swept; choose a key of the calculation", key=key)
            )
    return sweep


def _without(table: dict[str, Any], left_out: str) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key != left_out}


def _axes(sweep: dict[str, Any]) -> dict[str, Any]:
    """Return each swept key with its values. "all" sites become the names of the built-in stations."""
    axes = _without(sweep, _SHOW)
    if axes.get(SITE) == ALL_SITES:
        axes[SITE] = [station.name for station in stations()]
    return axes


def _check_sheet(sweep: dict[str, Any]) -> None:
    """Refuse an inventory's [sweep] unless it only names a file, and perhaps a sheet."""
    for key, value in _axes(sweep).items():
        if key not in (_FILE, _SHEET):
            raise ScenarioError(
                Message(
                    "sweep.beside-a-file", "{key} cannot be swept beside a file; make it a column of the sheet", key=key
                )
            )
        if not isinstance(value, str) or not value:
            raise ScenarioError(
                Message(
                    "sweep.not-one-name",
                    '{key} takes one name in quotes, like file = "members.xlsx" and sheet = "Bridges"',
                    key=key,
                )
            )


def _check_cases(sweep: dict[str, Any]) -> None:
    """Refuse named cases that stand beside a grid, or that do not each have a name of their own."""
    if len(_axes(sweep)) > 1:
        raise ScenarioError(Message("sweep.cases-and-grid", "give either named cases or lists of values, not both"))
    cases = sweep[_CASES]
    names = [case.get("name") for case in cases if isinstance(case, dict)]
    distinct_names = {name for name in names if isinstance(name, str) and name}
    if len(distinct_names) < len(cases):
        raise ScenarioError(Message("sweep.case-needs-name", "each of [[sweep.cases]] needs a name of its own"))


def _check_axes(axes: dict[str, Any]) -> None:
    """Refuse a grid that is empty or too large, or that has a key without a list of distinct values."""
    if not axes:
        raise ScenarioError(
            Message("sweep.empty", 'is empty; give a key and its values, like "member.stiffness_ratio" = [0.1, 0.3]')
        )
    for key, values in axes.items():
        if not isinstance(values, list) or not values:
            raise ScenarioError(_needs_a_list(key))
        # A list that is too long is refused below, without comparing all its values.
        if key != _CASES and len(values) <= MAX_POINTS:
            _check_values(key, values)
    points = math.prod(len(values) for values in axes.values())
    if points > MAX_POINTS:
        raise ScenarioError(
            Message(
                "sweep.too-many-points",
                "has {points:,} cases and the limit is {most:,}; sweep fewer values",
                points=points,
                most=MAX_POINTS,
            )
        )


def _needs_a_list(key: str) -> Message:
    """Return the cause for a swept key whose value is not a list."""
    if key == SITE:
        return Message("sweep.sites-need-a-list", '{key} needs a list of values in square brackets, or "all"', key=key)
    return Message(
        "sweep.needs-a-list",
        "{key} needs a list of values in square brackets; named cases are [[sweep.cases]]",
        key=key,
    )


def _check_values(key: str, values: list[Any]) -> None:
    """Refuse the values of one swept key if they could not be told apart in the results."""
    if any(map(_holds_a_series, values)):
        raise ScenarioError(
            Message(
                "sweep.unnamed-series",
                "{key} lists a series, which has no name to go by; put each in a named case",
                key=key,
            )
        )
    if any(value in values[:index] for index, value in enumerate(values)):
        raise ScenarioError(Message("sweep.value-twice", "{key} lists a value twice; remove one", key=key))


def _holds_a_series(value: Any) -> bool:
    """Return whether a value is a pandas or xarray series, or a table with one among its own values."""
    if isinstance(value, dict):
        return any(map(is_series, value.values()))
    return is_series(value)


class Solve(InputModel):
    """Finds the value of one input that reaches a target."""

    key: str = Field(min_length=1, description="The dotted key to vary")
    low: float = Field(description="Least value to try")
    high: float = Field(description="Greatest value to try")
    design_life_years: float | None = Field(None, gt=0, le=10_000, description="Target: the verdict's design life")
    life_years: float | None = Field(
        None,
        gt=0,
        le=10_000,
        description="Or the steel's simulated life with temperature, which the bond must reach too",
    )
    percentile: Literal[5, 50, 95] = Field(50, description="Which simulated life must reach it")
    reliability_index: float | None = Field(
        None, ge=0, le=4.75, description="Or the steel's index, at the end of monte_carlo.years"
    )
    figure: str | None = Field(None, min_length=1, description='Or a column of study.csv, such as "bond_use"')
    at_most: float | None = Field(None, description="The most that this figure may be")
    at_least: float | None = Field(None, description="The least that this figure may be")
    checks_pass: bool = Field(False, description="All design checks must pass, beside any other target")
    find: Literal["least", "greatest"] | None = Field(
        None, description="Left out, the least value that meets the target, or the greatest if low meets it already"
    )

    @model_validator(mode="after")
    def _is_a_search(self) -> Self:
        """Refuse a table that does not give one input, a range for it and one target."""
        if self.low >= self.high:
            raise ScenarioError(
                Message(
                    "solve.empty-range", "low ({low:g}) must be less than high ({high:g})", low=self.low, high=self.high
                )
            )
        self._check_target()
        refuse_deep_key(self.key)
        if self.key.split(".")[0] in ("sweep", "solve", "monte_carlo"):
            raise ScenarioError(
                Message(
                    "solve.not-an-input",
                    "{key} is a setting, not an input; choose a key of the member, loads or climate",
                    key=self.key,
                )
            )
        return self

    def _check_target(self) -> None:
        """Refuse a table without exactly one target, or with a bound or percentile that its target does not take."""
        bounds = [bound for bound in (self.at_most, self.at_least) if bound is not None]
        bounds_needed = 0 if self.figure is None else 1
        if len(bounds) != bounds_needed:
            raise ScenarioError(
                Message(
                    "solve.figure-needs-a-bound",
                    'figure goes with one of at_most and at_least, like figure = "bond_use" and at_most = 0.8',
                )
            )
        possible_targets = (self.design_life_years, self.life_years, self.reliability_index, self.figure)
        targets = [target for target in possible_targets if target is not None]
        if len(targets) > 1 or not (targets or self.checks_pass):
            raise ScenarioError(
                Message(
                    "solve.not-one-target",
                    "give one target: design_life_years, life_years, reliability_index or figure; "
                    "checks_pass = true goes with any, or alone",
                )
            )
        if self.life_years is None and self.percentile != 50:
            raise ScenarioError(Message("solve.idle-percentile", "percentile goes with life_years; remove it"))

    def check_has(self, sweep: dict[str, Any] | None, *, simulation: bool, has_life: bool) -> None:
        """Raise ScenarioError unless the rest of the scenario gives what the target needs."""
        if is_inventory(sweep):
            cause = Message(
                "solve.of-inventory", "is for one member, and [sweep] file gives many; remove one of the two"
            )
            raise ScenarioError(cause, key="solve")
        if not simulation and (self.reliability_index is not None or self.percentile != 50):
            cause = Message("solve.needs-simulation", "this target needs a simulation; add [monte_carlo]")
            raise ScenarioError(cause, key="solve")
        if (self.life_years or self.design_life_years) and not has_life:
            cause = Message("solve.needs-a-life", "needs a life to aim at; add [[loads]] and a detail.curve")
            raise ScenarioError(cause, key="solve")


def studied_keys(sweep: dict[str, Any] | None, solve: Solve | None) -> set[str]:
    """Return the dotted keys that a sweep or a search varies. The columns of an inventory are not among them."""
    keys = {key for _, values in sweep_points(sweep) for key in values}
    if solve is not None:
        keys.add(solve.key)
    return keys
