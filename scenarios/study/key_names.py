"""The name and unit under which a study's results keep a varied key."""

from reports.key_words import name_in_sentence
from reports.study_data import KeyName
from scenarios.format.dotted_keys import unit_of
from scenarios.format.scenario import Scenario


def key_name(key: str, scenario: Scenario) -> KeyName:
    """Return a dotted key's name within a sentence, and its unit. A load goes by the scenario's name for it."""
    load_names = [load.name for load in scenario.loads]
    return KeyName(words=name_in_sentence(key, load_names), unit=unit_of(key))
