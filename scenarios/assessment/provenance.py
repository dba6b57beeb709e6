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
    """Of the libraries that can change a number."""
    return {name: _version(name) for name in ("numpy", "scipy", "numba", "pandas")}


def provenance(sources: list[SourceFile]) -> Provenance:
    return Provenance(
        version=_version("thermofatigue"),
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        python=platform.python_version(),
        libraries=library_versions(),
        files=list(dict.fromkeys(sources)),
    )


def _rows(model: BaseModel, prefix: str, given: bool) -> Iterator[InputValue]:
    plain = model.model_dump(mode="json")
    for name in type(model).model_fields:
        key, value, was_given = prefix + name, getattr(model, name), given and name in model.model_fields_set
        parts = dict(enumerate(value)) if isinstance(value, tuple) else value if isinstance(value, dict) else {}
        if isinstance(value, BaseModel):
            yield from _rows(value, f"{key}.", was_given)
        elif any(isinstance(part, BaseModel) for part in parts.values()):
            for place, part in parts.items():
                yield from _rows(part, f"{key}.{place}.", was_given)
        elif value not in (None, (), {}):
            yield InputValue(
                key=key,
                value=plain[name],
                unit=unit_of(key),
                description=description_of(type(model), name) or "",
                is_default=not was_given,
            )


def input_values(scenario: Scenario) -> list[InputValue]:
    """Every input that the run used."""
    hidden = ["title", "format", "sweep", "climate.series"]
    if not scenario.member.is_repaired:
        hidden += [
            "bond",
            "climate",
            "member_temperature",
            "member.adhesive",
            "member.bonding_temperature_c",
            "member.live_pattern",
            "member.steel.expansion_per_c",
        ]
    if scenario.member.crack_path() is not None or scenario.detail.curve is None:
        hidden += ["detail.rule", "detail.partial_factor", "detail.mean_stress"]
        if scenario.monte_carlo is None:
            hidden += ["detail.scatter_log10", "detail.miner_limit", "detail.prior_damage"]
    return [row for row in _rows(scenario, "", True) if not any(overlap(row.key, key) for key in hidden)]
