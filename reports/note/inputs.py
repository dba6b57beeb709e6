"""The inputs: grouped and in an engineer's words, and by their keys in the appendix."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from reports import wording
from reports.key_words import name_in_table
from reports.note.blocks import Block, Facts
from reports.result import Result
from reports.run_data import InputValue

_MOST_VALUE_CHARACTERS = 300
# By the start of a key, in the order shown. Loads have their own section, and other tables are in the appendix only.
_GROUPS = {
    "member": "The member",
    "member.steel": "The steel",
    "member.deck": "The deck",
    "member.cfrp": "The CFRP",
    "member.aluminium": "The aluminium",
    "member.adhesive": "The adhesive",
    "bond": "The bond",
    "member.growth": "Crack growth",
    "detail": "The fatigue detail",
    "history": "The past",
    "inspections": "Inspections that found nothing",
    "inspection_plan": "The inspection plan",
    "climate": "The site",
    "member_temperature": "The steel's temperature",
    "uncertainty": "Uncertain inputs",
    "superposition": "The hand method",
    "monte_carlo": "The simulation",
}
# Lists of pairs, whose units are in these names
_PAIRS = {
    "bond.curve": "fatigue curve (use, cycles)",
    "bond.retention": "strength kept (°C, share)",
    "climate.ranges_c": "ranges of the air (°C, cycles a year)",
    "history.stress": "stress (year, share of today's)",
    "history.traffic": "vehicles (year, share of today's)",
}
_VALUES = {
    "axial": "tie",
    "cracked-plate": "cracked plate",
    "plain": "plain steel",
    "code": "the standard's",
    "factor": "the air's swings times a factor",
    "heat-balance": "heat balance in sun and wind",
    "history": "gauge record",
}
# Defaults that change nothing, or only how the answer is reached
_IDLE_VALUES, _IDLE_NAMES = (0, "none", "bare"), ("scale", "seed", "engine", "counter", "count")
_OF_THE_BOND = ("bond.", "member.cfrp.step", "member.adhesive.fatigue_threshold")


def name_in_words(key: str, within: str = "") -> str:
    """Of a dotted key, less its start `within`."""
    return name_in_table(key, within)


def _value(item: InputValue) -> str:
    value = item.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return _VALUES.get(value, value) if item.key.endswith((".type", ".rule", ".model")) else value
    text = wording.input_value(value)
    if isinstance(value, list):
        text = text[1:-1].replace("[", "(").replace("]", ")")
    elif isinstance(value, int | float) and value >= 1000 and item.unit and "e" not in text:
        text = f"{value:,.12g}"
    if len(text) > _MOST_VALUE_CHARACTERS:
        return f"{wording.shortened(text, _MOST_VALUE_CHARACTERS)} (in full in scenario.toml)"
    return wording.with_unit(text, "" if item.key in _PAIRS else item.unit)


def _is_idle(result: Result, item: InputValue) -> bool:
    if item.key.endswith(".stress_in") and not result.is_repaired:
        return True
    if not item.is_default:
        return False
    materials = {outline.material for outline in result.member_sheet.cross_section}
    if item.key.startswith(_OF_THE_BOND) or (item.key.startswith("member.adhesive.") and "adhesive" not in materials):
        return result.bond is None or not result.bond.assessed
    if item.key.startswith("member.aluminium."):
        return "aluminium" not in materials
    is_zero_of_note = item.key.endswith(("expansion_per_c", "dead_stress_mpa", "scatter_log10"))
    return (item.value in _IDLE_VALUES and not is_zero_of_note) or item.key.rpartition(".")[2] in _IDLE_NAMES


def described(result: Result, items: Sequence[InputValue], within: str) -> list[tuple[str, str | None]]:
    """Names and values of the inputs that matter. A distribution is one of them."""
    drawn = [item.key.removesuffix(".distribution") for item in items if item.key.endswith(".distribution")]
    pairs: list[tuple[str, str | None]] = []
    for key, own in groupby(items, lambda item: next((k for k in drawn if item.key.startswith(f"{k}.")), item.key)):
        first, *rest = own
        if key in drawn or not _is_idle(result, first):
            words = [_value(first), *(f"{name_in_words(each.key, key).lower()} {_value(each)}" for each in rest)]
            pairs.append((name_in_words(key, within), ", ".join(words) + " *" * first.is_default))
    return pairs


def grouped(result: Result) -> Iterator[Block]:
    def group(item: InputValue) -> str:
        return max((start for start in _GROUPS if item.key.startswith(f"{start}.")), key=len, default="")

    if result.inputs:
        yield "A value marked * is a default: check that it suits this structure. The appendix lists every input."
    for start, heading in _GROUPS.items():
        if pairs := described(result, [item for item in result.inputs if group(item) == start], start):
            yield Facts(pairs, heading)


def by_key(result: Result) -> Iterator[Block]:
    rows = []
    for item in result.inputs:
        value = wording.shortened(wording.input_value(item.value), _MOST_VALUE_CHARACTERS)
        rows.append((item.key, value + " *" * item.is_default))
    if rows:
        yield "As in scenario.toml. A value marked * is a default, and some of those play no part in this run."
        yield Facts(rows, style="keys")
