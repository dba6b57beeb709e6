"""Which fields of the full form apply only to some members or loads. The others are hidden while they are empty."""

_BONDED = {"member.type": ["axial", "girder", "laminate", "strut", "cracked-plate"]}
_HAS_A_DETAIL = {"member.type": ["axial", "girder", "laminate", "strut", "plain"]}
_EDGE_CRACK = {"member.crack": ["edge"]}
_CENTRAL_CRACK: dict[str, list[str | None]] = {"member.crack": ["central", None]}
_FACTORS_OF_CODES = {
    "JRA": ("factors.gamma_t1", "factors.gamma_t2", "factors.gamma_n"),
    "AASHTO": ("cycles", "factors.fatigue_1", "factors.fatigue_2"),
    "EN1991": ("mix", "at_support", "factors.lambda_max", *(f"factors.lambda_{number}" for number in (1, 2, 3, 4))),
}

# For a dotted key without its places in lists: another key, and the values of it with which the field applies.
# None stands for a key that is left out, and * for the place of the field's own load.
APPLIES_IF: dict[str, object] = {
    "bond": _BONDED,
    "loads.stress_in": _BONDED,
    "design": {"member.type": ["axial", "girder"]},
    "design.covered_mm": {"member.type": ["axial"]},
    "detail": _HAS_A_DETAIL,
    "history": _HAS_A_DETAIL,
    "superposition": _HAS_A_DETAIL,
    "member.crack_length_mm": _EDGE_CRACK,
    "member.critical_length_mm": _EDGE_CRACK,
    "member.crack_half_length_mm": _CENTRAL_CRACK,
    "member.critical_half_length_mm": _CENTRAL_CRACK,
    "member.cfrp.gap_mm": _CENTRAL_CRACK,
    "detail.stress_relieved": {"detail.mean_stress": ["EN1993"]},
    **{f"loads.{key}": {"loads.*.code": [code]} for code, keys in _FACTORS_OF_CODES.items() for key in keys},
}
