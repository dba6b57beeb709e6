"""The inputs: grouped and in an engineer's words, and by their keys in the appendix."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from climate_data.sites.stations import station_named
from reports import wording
from reports.figures.details import detail_drawing
from reports.key_words import choice_words, name_in_table, path_words
from reports.key_words.variants import HEADINGS, PAIRS
from reports.note.blocks import Block, Facts, Figures
from reports.result import Result
from reports.run_data import InputValue
from simulate.facts.messages import Message

_MOST_VALUE_CHARACTERS = 300
# Defaults that change nothing, or only how the answer is reached
_IDLE_VALUES = (0, "none", "bare")
_IDLE_NAMES = ("scale", "seed", "engine", "counter", "count")
# Keys whose default of zero is still worth a look
_ZEROS_OF_NOTE = ("expansion_per_c", "dead_stress_mpa", "scatter_log10")
_OF_THE_BOND = ("bond.", "member.cfrp.step", "member.adhesive.fatigue_threshold")


def _value(item: InputValue) -> str:
    """An input's value with its unit, or the words for its choice."""
    value = item.value
    if isinstance(value, bool):
        return wording.yes_or_no(value)
    if item.key == "climate.site" and (station := station_named(str(value))):
        return station.display_name
    if isinstance(value, str):
        return choice_words(item.key, value)
    text = wording.input_value(value)
    if isinstance(value, list):
        text = text[1:-1].replace("[", "(").replace("]", ")")
    elif isinstance(value, int | float) and value >= 1000 and item.unit and "e" not in text:
        text = f"{value:,.12g}"
    if len(text) > _MOST_VALUE_CHARACTERS:
        start = wording.shortened(text, _MOST_VALUE_CHARACTERS)
        return Message("note.value-cut-short", "{start} (in full in scenario.toml)", start=start)
    if item.key in PAIRS:
        return text
    return wording.with_unit(text, item.unit)


def _marked(value: str, item: InputValue) -> str:
    """The value, with an asterisk if the input is a default."""
    if not item.is_default:
        return value
    return Message("note.default-value", "{value} *", value=value)


def _is_idle(result: Result, item: InputValue) -> bool:
    """Whether an input plays no part in this run, so that only the appendix lists it."""
    if item.key.endswith(".stress_in") and not result.is_repaired:
        return True
    has_site = any(other.key == "climate.site" for other in result.inputs)
    if item.key == "member_temperature.assumed_latitude_deg" and has_site:
        return True
    if not item.is_default:
        return False
    if item.key == "member.cfrp.step_mm":
        has_square_ends = any(other.key == "member.cfrp.steps" and other.value == 1 for other in result.inputs)
        if has_square_ends:
            return True
    materials = {outline.material for outline in result.member_sheet.cross_section}
    is_undrawn_adhesive = item.key.startswith("member.adhesive.") and "adhesive" not in materials
    if item.key.startswith(_OF_THE_BOND) or is_undrawn_adhesive:
        return result.bond is None or not result.bond.assessed
    if item.key.startswith("member.aluminium."):
        return "aluminium" not in materials
    if item.key.rpartition(".")[2] in _IDLE_NAMES:
        return True
    return item.value in _IDLE_VALUES and not item.key.endswith(_ZEROS_OF_NOTE)


def described(result: Result, items: Sequence[InputValue], within: str) -> list[tuple[str, str]]:
    """The names and values of the inputs that matter, named without the start `within` of their keys.

    A distribution and its parameters are one input.
    """
    distributions = [item.key.removesuffix(".distribution") for item in items if item.key.endswith(".distribution")]

    def whole_input(item: InputValue) -> str:
        return next((key for key in distributions if item.key.startswith(f"{key}.")), item.key)

    pairs = []
    for key, parts in groupby(items, whole_input):
        first, *parameters = parts
        if key not in distributions and _is_idle(result, first):
            continue
        values = [_value(first)]
        for parameter in parameters:
            name = path_words(parameter.key, key)
            values.append(Message("words.name-and-value", "{name} {value}", name=name, value=_value(parameter)))
        pairs.append((name_in_table(key, within), _marked(wording.with_commas(values), first)))
    return pairs


def _group_of(item: InputValue) -> str:
    """The longest start of an input's key that has a heading. It is empty for loads, which have their own section."""
    starts = [start for start in HEADINGS if item.key.startswith(f"{start}.")]
    return max(starts, key=len, default="")


def grouped(result: Result) -> Iterator[Block]:
    """The inputs that matter, under a heading for each table."""
    if result.inputs:
        yield Message(
            "note.defaults-marked",
            "A value marked * is a default: check that it suits this structure. The appendix lists every input.",
        )
    for start, heading in HEADINGS.items():
        items = [item for item in result.inputs if _group_of(item) == start]
        if pairs := described(result, items, start):
            yield Facts(pairs, heading)
        for item in items:
            if item.key == "detail.kind":
                yield Figures(detail_drawing(str(item.value)))


def by_key(result: Result) -> Iterator[Block]:
    """Every input, as the scenario file spells it."""
    rows = []
    for item in result.inputs:
        value = wording.shortened(wording.input_value(item.value), _MOST_VALUE_CHARACTERS)
        rows.append((item.key, _marked(value, item)))
    if rows:
        yield Message(
            "note.appendix-explained",
            "As in scenario.toml. A value marked * is a default, and some of those play no part in this run.",
        )
        yield Facts(rows, style="keys")
