"""Warnings for inputs that vary, in a study or between trials, while what should follow them stays fixed."""

from scenarios.format.dotted_keys import overlap
from scenarios.format.scenario import Scenario
from simulate.facts.messages import Message
from simulate.traffic.loads import follows_member

# Keys of the member that size the bare steel
_BARE_SIZES = ("member.width_mm", "member.span_m", "member.deck", "member.steel")
_NOT_A_SIZE = ("modulus_mpa", "expansion_per_c", "yield_mpa")
# And those that change neither it nor the share of the load that it keeps
_LEAVE_LIVE_STRESS = ("expansion_per_c", "bonding_temperature_c", "dead_stress_mpa", "yield_mpa", "glass_transition_c")

_FIXED_LIVE_STRESS = Message(
    "study.fixed-live-stress",
    "Live stress is given for the strengthened member, so it stays the same as the member changes. "
    'To let more CFRP lower it, give [[loads]] with stress_in = "bare".',
)
_FIXED_BASE_LIFE = Message(
    "study.fixed-base-life",
    "The hand method's base life is given, so it stays the same as the member, detail or loads change. "
    "Remove superposition.base_life_years to have it follow from [[loads]].",
)


def varied_warnings(scenario: Scenario, studied_keys: set[str]) -> list[Message]:
    """Return a warning for each stress or life that is given as a number, though a varied key should change it.

    The varied keys are the dotted `studied_keys` and those of the scenario's [uncertainty].
    """
    varied_keys = studied_keys | scenario.uncertainty.keys()
    member_keys = [key for key in varied_keys if overlap(key, "member") and not key.endswith(_LEAVE_LIVE_STRESS)]
    size_keys = [key for key in member_keys if key.startswith(_BARE_SIZES) and not key.endswith(_NOT_A_SIZE)]
    load_or_detail_keys = [key for key in varied_keys if overlap(key, "loads") or overlap(key, "detail")]

    hand_method = scenario.superposition
    is_peak_given = hand_method is not None and hand_method.peak_stress_range_mpa is not None
    is_base_life_given = hand_method is not None and hand_method.base_life_years is not None
    has_strengthened_load = any(load.stress_in == "strengthened" for load in scenario.loads)

    warnings = []
    if member_keys and (is_peak_given or has_strengthened_load):
        warnings.append(_FIXED_LIVE_STRESS)
    if size_keys and not all(map(follows_member, scenario.loads)):
        warnings.append(
            Message(
                "study.fixed-bare-stress",
                "The loads' stress stays as given while {key} changes, though less steel would raise it. "
                "So less steel seems to last longer. Change the loads' scale with it.",
                key=min(size_keys),
            )
        )
    if (member_keys or load_or_detail_keys) and is_base_life_given:
        warnings.append(_FIXED_BASE_LIFE)
    return warnings
