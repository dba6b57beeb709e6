"""Every input of a scenario has its words in the one table."""

from typing import Literal, get_args, get_origin

import pytest

from reports import key_words
from reports.key_words.values import UNIT_SIGNS
from reports.language import say
from scenarios import Scenario
from scenarios.format.dotted_keys import unit_of
from scenarios.format.models import models_in
from simulate.facts.messages import Message
from tests.facts import marked_language, unmarked_english


def input_fields():
    """The name and annotation of each key of each table."""
    models = [Scenario]
    for model in models:
        for name, field in model.model_fields.items():
            yield name, field.annotation
            models += [inner for inner in dict.fromkeys(models_in(field.annotation)) if inner not in models]


def choices_in(annotation):
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for argument in get_args(annotation) for choice in choices_in(argument)]


def test_every_key_has_words():
    names = {name for name, _ in input_fields()}
    assert len(names) > 200
    assert {name for name in names if not isinstance(key_words.words_for(name), Message)} == set()


def test_every_choice_has_words_or_is_the_sign_of_a_unit():
    choices = {(name, choice) for name, annotation in input_fields() for choice in choices_in(annotation)}
    assert ("type", "axial") in choices
    unworded = {choice for name, choice in choices if not isinstance(key_words.choice_words(name, choice), Message)}
    assert unworded <= set(UNIT_SIGNS)


def test_every_unit_that_is_a_word_is_translated():
    with marked_language():
        units = [say(key_words.unit_words(unit_of(name))) for name, _ in input_fields()]
    assert unmarked_english(" ".join(units)) == []


@pytest.mark.parametrize(
    ("name", "english"),
    [
        (key_words.label("member.cfrp.thickness_mm"), "Thickness"),
        (key_words.name_in_table("member.layers.1.thickness_mm", "member"), "Layer 2, thickness"),
        (key_words.name_in_table("inspections.0.year", "inspections"), "No. 1, year"),
        (key_words.name_in_sentence("member.cfrp.thickness_mm"), "CFRP thickness"),
        (key_words.name_in_sentence("loads.0.stress_range_mpa.mean"), "mean of the stress range of load 1"),
        (key_words.name_in_sentence("loads.0.per_day", ["A1"]), "number of A1"),
        (key_words.choice_label("member.type", "axial"), "Tie"),
    ],
)
def test_names_are_made_of_whole_messages(name, english):
    assert name == english
    with marked_language():
        assert unmarked_english(say(name)) == []
