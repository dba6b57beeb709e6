"""Checks the [uncertainty] table: each key must be a number that changes the steel's life or the bond's risk."""

import pickle
from dataclasses import replace
from typing import Any

import numpy as np

from scenarios.assessment.bond.exposure import joint_of
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.errors import ScenarioError, located
from scenarios.format import dotted_keys
from scenarios.format.scenario import resolved
from simulate.engines.life_model import LifeModel
from simulate.fatigue.curves import NO_CORRECTION
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.miner import MinerLaw
from simulate.sampling.distributions import Distribution

_TABLES = (
    "member.",
    "bond.",
    "detail.",
    "loads.",
    "member_temperature.",
    "climate.warming.",
    "history.traffic.",
    "history.stress.",
)
# Values outside a key's bounds are cut off: silently if they are this rare, and not at all if this common.
_NEGLIGIBLE, _TOO_MANY = 1e-7, 0.05


def _model(loaded: LoadedDetail, key: str, value: float) -> LifeModel:
    with located("uncertainty"):
        return loaded.with_numbers({key: value}).life_model


def _fingerprint(model: LifeModel) -> bytes:
    """Of what a life depends on."""
    response = replace(model.response, span=None)
    if isinstance(model.law, MinerLaw) and model.law.curve.mean_stress == NO_CORRECTION:
        response = replace(response, bonding_temperature_c=0, dead_stress_mpa=0, bare_dead_stress_mpa=0)
    return pickle.dumps(replace(model, response=response))


def _bond_fingerprint(loaded: LoadedDetail) -> bytes:
    """Of what sudden debonding depends on, besides traffic and weather."""
    if isinstance(joint := joint_of(loaded), str):
        return b""
    response, strength = joint
    carried = strength.bond.fracture_energy_n_per_mm, strength.log_sd, strength.retention(np.arange(-80, 250))
    return pickle.dumps((response.unit_stresses_mpa, response.bonding_temperature_c, carried))


def _has_effect(loaded: LoadedDetail, key: str, low: float, high: float) -> bool:
    if _fingerprint(_model(loaded, key, low)) != _fingerprint(_model(loaded, key, high)):
        return True
    return _bond_fingerprint(loaded.with_numbers({key: low})) != _bond_fingerprint(loaded.with_numbers({key: high}))


def _require_number(loaded: LoadedDetail, key: str, written: Any, typical: float) -> None:
    scenario = loaded.scenario
    if key.startswith("member_temperature.") and scenario.member_temperature is None:
        raise ScenarioError(f"uncertainty: {key} needs a [member_temperature] table; add one")
    if isinstance(written, dict):
        raise ScenarioError(f"uncertainty: {key} is a table; name one of its numbers, such as {key}.mean")
    if not key.startswith(_TABLES) or isinstance(written, bool | str | list):
        scenario.with_values({key: written or typical})
        raise ScenarioError(
            f"uncertainty: {key} cannot vary between lives; choose a number of the member, bond, detail, loads, "
            "member_temperature or climate.warming"
        )
    if key.startswith(("detail.scatter", "detail.miner_limit")) and DamageLimit.of(scenario.detail).other_limit:
        raise ScenarioError(f"uncertainty: {key} can vary only with a constant or lognormal detail.miner_limit")
    with located("uncertainty"):
        # Through the whole scenario once, for its advice on unknown keys
        changed = scenario.with_values({key: typical if written is None else written})
    if isinstance(dotted_keys.value_at(resolved(changed), key), int):
        raise ScenarioError(f"uncertainty: {key} is a whole number and cannot be drawn; use [sweep] for it")


def _last_valid(loaded: LoadedDetail, key: str, valid: float, extreme: float) -> float | None:
    """How far from `valid` toward `extreme` the key may go; None if all the way."""

    def allowed(value: float) -> bool:
        try:
            _model(loaded, key, value)
        except ScenarioError:
            return False
        return True

    if allowed(extreme):
        return None
    for _ in range(40):
        middle = (valid + extreme) / 2
        valid, extreme = (middle, extreme) if allowed(middle) else (valid, middle)
    return valid


def checked_uncertainty(loaded: LoadedDetail) -> tuple[dict[str, Distribution], list[str]]:
    """The distributions, cut to each key's bounds, and a warning for each cut that matters."""
    checked: dict[str, Distribution] = {}
    tables, warnings = resolved(loaded.scenario), []
    for key, distribution in loaded.scenario.uncertainty.items():
        most, high, typical, low, least = distribution.exceeded(np.array([1e-40, 0.05, 0.5, 0.95, 1.0])).tolist()
        written = dotted_keys.value_at(tables, key)
        _require_number(loaded, key, written, typical)
        _model(loaded, key, typical)
        cuts = {"low": _last_valid(loaded, key, typical, least), "high": _last_valid(loaded, key, typical, most)}
        cuts = {side: value for side, value in cuts.items() if value is not None}
        kept = distribution.survival(np.array([cuts.get("low", -np.inf), cuts.get("high", np.inf)]))
        lost = 1 - float(kept[0] - kept[1]) if cuts else 0.0
        limits = " and ".join(f"{'below' if side == 'low' else 'above'} {value:.4g}" for side, value in cuts.items())
        if lost > _TOO_MANY:
            raise ScenarioError(
                f"uncertainty: {100 * lost:.0f} % of the values of {key} are impossible ({limits}); "
                "narrow the distribution or give it low and high"
            )
        if lost > _NEGLIGIBLE:
            warnings.append(f"Values of {key} {limits} are impossible and are not drawn ({100 * lost:.2g} % of them).")
        if low < high and not _has_effect(loaded, key, low, high):
            raise ScenarioError(
                f"uncertainty: {key} has no effect on the fatigue life or on debonding in this scenario; remove it"
            )
        if written is not None and not np.isclose(written, np.clip(written, low, high)):
            warnings.append(
                f"{key} is {written:g} in the design checks and the design life, but the simulation draws it from "
                f"[uncertainty], about {typical:.4g}. Change both together."
            )
        checked[key] = distribution.model_copy(update=cuts)
    return checked, warnings
