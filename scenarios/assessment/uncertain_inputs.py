"""Checks the [uncertainty] table: each key must be a number that changes the steel's life or the bond's risk."""

import pickle
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from scenarios.assessment.bond.exposure import joint_of
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.errors import ScenarioError, at_key
from scenarios.format import dotted_keys
from scenarios.format.questions import uncertain_inputs_question
from scenarios.format.scenario import Scenario, resolved
from simulate.engines.life_model import LifeModel
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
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
_NEGLIGIBLE_SHARE = 1e-7
_MOST_SHARE = 0.05
_BISECTIONS = 40
# A value agrees with a distribution if it lies between its mean and its median, give or take this share.
_AGREEING_SHARE = 0.01
_EVEN_CHANCES = (np.arange(2000) + 0.5) / 2000


def _model(loaded: LoadedDetail, key: str, value: float) -> LifeModel:
    """The life's model with one number changed."""
    return loaded.with_numbers({key: value}).life_model


def _fingerprint(model: LifeModel) -> bytes:
    """Bytes that differ between two models only if their lives can."""
    response = replace(model.response, span=None)
    if isinstance(model.law, MinerLaw) and model.law.curve.mean_stress == NO_CORRECTION:
        response = replace(response, bonding_temperature_c=0, dead_stress_mpa=0, bare_dead_stress_mpa=0)
    return pickle.dumps(replace(model, response=response))


def _bond_fingerprint(loaded: LoadedDetail) -> bytes:
    """Bytes that differ between two joints only if their chances of debonding can, under the same loads and weather."""
    joint = joint_of(loaded)
    if joint is None:
        return b""
    response, strength = joint
    shares_left = strength.bond.exposure_share * strength.retention(np.arange(-80, 250))
    carried = strength.bond.toughness, strength.log_sd, shares_left
    return pickle.dumps((response.unit_stresses_mpa, response.bonding_temperature_c, carried))


def _has_effect(loaded: LoadedDetail, key: str, low: float, high: float) -> bool:
    """Whether the steel's life or the bond's risk differs between these two values of a key."""
    at_low = loaded.with_numbers({key: low})
    at_high = loaded.with_numbers({key: high})
    if _fingerprint(at_low.life_model) != _fingerprint(at_high.life_model):
        return True
    return _bond_fingerprint(at_low) != _bond_fingerprint(at_high)


def _require_number(scenario: Scenario, key: str, written: Any, typical: float) -> None:
    """Refuse a key that does not name a real number which can differ from one trial to the next."""
    if key.startswith("member_temperature.") and scenario.member_temperature is None:
        raise ScenarioError(
            Message("uncertainty.no-temperature-table", "{key} needs a [member_temperature] table; add one", key=key)
        )
    if isinstance(written, dict):
        raise ScenarioError(
            Message("uncertainty.is-table", "{key} is a table; name one of its numbers, such as {key}.mean", key=key)
        )
    # The change goes through the whole scenario once, for its advice on unknown keys.
    if not key.startswith(_TABLES) or isinstance(written, bool | str | list):
        scenario.with_values({key: written or typical})
        raise ScenarioError(
            Message(
                "uncertainty.cannot-vary",
                "{key} cannot vary between trials; choose a number of the member, bond, detail, loads, "
                "member_temperature or climate.warming",
                key=key,
            )
        )
    if key.startswith(("detail.scatter", "detail.miner_limit")) and DamageLimit.of(scenario.detail).other_limit:
        raise ScenarioError(
            Message(
                "uncertainty.needs-lognormal-limit",
                "{key} can vary only with a constant or lognormal detail.miner_limit",
                key=key,
            )
        )
    changed = scenario.with_values({key: typical if written is None else written})
    if isinstance(dotted_keys.value_at(resolved(changed), key), int):
        raise ScenarioError(
            Message(
                "uncertainty.whole-number", "{key} is a whole number and cannot be drawn; use [sweep] for it", key=key
            )
        )


def _last_valid(loaded: LoadedDetail, key: str, valid: float, extreme: float) -> float | None:
    """The furthest value from `valid` toward `extreme` that the scenario accepts, or None if it accepts `extreme`."""

    def is_accepted(value: float) -> bool:
        try:
            _model(loaded, key, value)
        except ScenarioError:
            return False
        return True

    if is_accepted(extreme):
        return None
    for _ in range(_BISECTIONS):
        middle = (valid + extreme) / 2
        if is_accepted(middle):
            valid = middle
        else:
            extreme = middle
    return valid


def _impossible_values(low: float | None, high: float | None) -> Message:
    """Names the values beyond one limit or two."""
    if high is None:
        return Message("uncertainty.below", "below {low:.4g}", low=low)
    if low is None:
        return Message("uncertainty.above", "above {high:.4g}", high=high)
    return Message("uncertainty.outside", "below {low:.4g} and above {high:.4g}", low=low, high=high)


def _cut_to_bounds(loaded: LoadedDetail, key: str, distribution: Distribution, findings: Findings) -> Distribution:
    """The distribution without the values that the key cannot take. Losing many is refused, and a few warned of."""
    most, typical, least = distribution.exceeded(np.array([1e-40, 0.5, 1.0])).tolist()
    low = _last_valid(loaded, key, typical, least)
    high = _last_valid(loaded, key, typical, most)
    cuts = {side: value for side, value in (("low", low), ("high", high)) if value is not None}
    if not cuts:
        return distribution
    above_low, above_high = distribution.survival(np.array([cuts.get("low", -np.inf), cuts.get("high", np.inf)]))
    lost_share = 1 - float(above_low - above_high)
    if lost_share > _MOST_SHARE:
        raise ScenarioError(
            Message(
                "uncertainty.too-many-impossible",
                "{percent:.0f} % of the values of {key} are impossible ({values}); "
                "narrow the distribution or give it low and high",
                percent=100 * lost_share,
                key=key,
                values=_impossible_values(low, high),
            )
        )
    if lost_share > _NEGLIGIBLE_SHARE:
        findings.warn(
            Message(
                "uncertainty.cut",
                "Values of {key} {values} are impossible and are not drawn ({percent:.2g} % of them).",
                key=key,
                values=_impossible_values(low, high),
                percent=100 * lost_share,
            )
        )
    return distribution.model_copy(update=cuts)


def _checked(loaded: LoadedDetail, key: str, distribution: Distribution, findings: Findings) -> Distribution:
    """One key's distribution, cut to the key's bounds. A key that cannot be drawn, or has no effect, is refused."""
    high, typical, low = distribution.exceeded(np.array([0.05, 0.5, 0.95])).tolist()
    written = dotted_keys.value_at(resolved(loaded.scenario), key)
    _require_number(loaded.scenario, key, written, typical)
    # This refuses a distribution whose typical value is impossible.
    _model(loaded, key, typical)
    within_bounds = _cut_to_bounds(loaded, key, distribution, findings)
    if low < high and not _has_effect(loaded, key, low, high):
        raise ScenarioError(
            Message(
                "uncertainty.no-effect",
                "{key} has no effect on the fatigue life or on debonding in this scenario; remove it",
                key=key,
            )
        )
    if written is not None and not np.isclose(written, np.clip(written, low, high)):
        findings.warn(
            Message(
                "uncertainty.differs-from-written",
                "{key} is {written:g} in the design checks and the design life, but the simulation draws it from "
                "[uncertainty], about {typical:.4g}. Change both together.",
                key=key,
                written=written,
                typical=typical,
            )
        )
    return within_bounds


def disagreeing_medians(scenario: Scenario, distributions: Mapping[str, Distribution]) -> dict[str, float]:
    """The medians of those keys that the verdict takes at another value than they are drawn about."""
    tables = resolved(scenario)
    medians = {}
    for key, distribution in distributions.items():
        written = dotted_keys.value_at(tables, key)
        median = float(distribution.exceeded(np.array([0.5]))[0])
        mean = float(distribution.exceeded(_EVEN_CHANCES).mean())
        low, high = sorted((mean, median))
        if written is None or not np.isclose(written, np.clip(written, low, high), rtol=_AGREEING_SHARE, atol=0):
            medians[key] = median
    return medians


def checked_uncertainty(loaded: LoadedDetail, findings: Findings) -> dict[str, Distribution]:
    """The distributions of [uncertainty], cut to each key's bounds.

    A cut that matters is added to `findings`, and so is the question on values that disagree with their distributions.
    """
    with at_key("uncertainty"):
        uncertainty = loaded.scenario.uncertainty
        checked = {key: _checked(loaded, key, distribution, findings) for key, distribution in uncertainty.items()}
    medians = disagreeing_medians(loaded.scenario, checked)
    if medians:
        findings.ask(uncertain_inputs_question(medians))
    return checked
