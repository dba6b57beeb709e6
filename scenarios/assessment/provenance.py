"""The record of a run's inputs, and of what is needed to repeat it."""

import platform
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from importlib import metadata

from pydantic import BaseModel

from climate_data.results import SourceFile
from reports.run_data import InputValue, Provenance
from scenarios.format.descriptions import description_of
from scenarios.format.dotted_keys import overlap, unit_of
from scenarios.format.scenario import Scenario

_version = cache(metadata.version)


def library_versions() -> dict[str, str]:
    """The versions of the libraries that can change a number, by their names."""
    return {name: _version(name) for name in ("numpy", "scipy", "numba", "pandas")}


def provenance(sources: list[SourceFile]) -> Provenance:
    """The time and the versions of this run, with the files that it read."""
    return Provenance(
        version=_version("thermofatigue"),
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        python=platform.python_version(),
        libraries=library_versions(),
        files=list(dict.fromkeys(sources)),
    )


def _tables_in(value: object) -> dict[object, BaseModel]:
    """The tables in a list or a dictionary of tables, by their number or name. Any other value holds none."""
    if isinstance(value, tuple):
        value = dict(enumerate(value))
    if not isinstance(value, dict):
        return {}
    return {name: entry for name, entry in value.items() if isinstance(entry, BaseModel)}


def _rows(table: BaseModel, prefix: str, is_table_given: bool) -> Iterator[InputValue]:
    """A row for each key in a table and in the tables within it. `prefix` is the start of their dotted keys."""
    as_json = table.model_dump(mode="json")
    for name in type(table).model_fields:
        key = prefix + name
        value = getattr(table, name)
        is_given = is_table_given and name in table.model_fields_set
        inner_tables = _tables_in(value)
        if isinstance(value, BaseModel):
            yield from _rows(value, f"{key}.", is_given)
        elif inner_tables:
            for inner_name, inner_table in inner_tables.items():
                yield from _rows(inner_table, f"{key}.{inner_name}.", is_given)
        elif value not in (None, (), {}):
            yield InputValue(
                key=key,
                value=as_json[name],
                unit=unit_of(key),
                description=description_of(type(table), name) or "",
                is_default=not is_given,
            )


def input_values(scenario: Scenario) -> list[InputValue]:
    """Every input that the run used, without those that play no part for this member."""
    hidden = ["title", "format", "sweep", "climate.series"]
    if not scenario.member.is_repaired:
        hidden += [
            "bond",
            "member.adhesive",
            "member.bonding_temperature_c",
            "member.live_pattern",
            "member.steel.expansion_per_c",
            "member.taper",
        ]
        if not getattr(scenario.member, "added_dead_stress_mpa", 0):
            hidden.append("member.added_dead_stress_mpa")
    if not scenario.member.takes_climate:
        hidden += ["climate", "member_temperature"]
    if scenario.member.crack_path() is not None or scenario.detail.curve is None:
        hidden += ["detail.rule", "detail.partial_factor", "detail.mean_stress"]
        if scenario.monte_carlo is None:
            hidden += ["detail.scatter_log10", "detail.miner_limit", "detail.prior_damage"]
    return [row for row in _rows(scenario, "", True) if not any(overlap(row.key, key) for key in hidden)]
