"""Messages: how they are filled in, stored and translated, and that those in the source can be collected."""

import ast
import copy
import math
import pickle
import runpy
from collections import defaultdict
from pathlib import Path
from string import Formatter

import numpy as np
import pytest

from reports.language import say
from scenarios.errors import ScenarioError, at_key, located
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.facts.stored import KeepsFacts, Text
from simulate.inputs import InputError
from tests.facts import marked_language, unmarked_english

ROOT = Path(__file__).parents[1]
PLACE = Message("test.place", "the plate's end")
SAMPLE = Message(
    "test.sample",
    "{place:capital} lasts {years:.1f} years, or {limit}, under {loads:and}.",
    place=PLACE,
    years=np.float64(39.17),
    limit=math.inf,
    loads=["A", "B", PLACE],
)


class Stored(KeepsFacts):
    warnings: list[Text]
    by_heading: dict[Text, Text]


def test_a_message_is_its_english():
    assert SAMPLE == "The plate's end lasts 39.2 years, or inf, under A, B and the plate's end."
    days = [Message.counted("test.days", "{count} day", "{count} days", count=count) for count in (1, 2)]
    assert days == ["1 day", "2 days"]


def test_a_translation_reaches_the_messages_among_the_values_but_not_the_users_text():
    with marked_language():
        assert unmarked_english(say(SAMPLE)) == ["inf"]
        assert unmarked_english(say(Message("test.file", "Cannot read {name}", name="my file"))) == ["file"]
    assert say(SAMPLE) == SAMPLE


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda message: pickle.loads(pickle.dumps(message))])
def test_a_copy_keeps_the_facts(copied):
    assert (copied(SAMPLE).id, copied(SAMPLE).values["place"].id) == ("test.sample", "test.place")
    error = copied(InputError(PLACE, key="member"))
    assert (str(error), error.key, error.id) == ("member: the plate's end", "member", "test.place")


def test_stored_english_comes_back_with_its_facts():
    text = Stored(warnings=[SAMPLE, "the user's own"], by_heading={PLACE: SAMPLE}).model_dump_json()
    loaded = Stored.model_validate_json(text)
    assert loaded.warnings == [SAMPLE, "the user's own"]
    assert loaded.warnings[0].values == SAMPLE.values
    assert [heading.id for heading in loaded.by_heading] == ["test.place"]
    assert loaded.model_dump_json() == text


def test_a_stored_template_cannot_reach_into_its_values():
    with pytest.raises(KeyError):
        Message.of("test.stored", "{place.__class__}", None, {"place": PLACE})


def test_a_refusal_keeps_its_id_and_key_under_further_places():
    with pytest.raises(ScenarioError) as raised, located("bridge.toml"), at_key("loads.0"):
        raise InputError(PLACE, key="per_day")
    assert str(raised.value) == "bridge.toml: loads.0: per_day: the plate's end"
    assert (raised.value.id, raised.value.key) == ("test.place", "loads.0.per_day")


def test_findings_hold_each_message_once():
    findings = Findings()
    findings.warn(SAMPLE, SAMPLE)
    findings.extend(Findings(warnings=[SAMPLE], assumptions=[PLACE]).about("a.csv"))
    assert findings.warnings == [SAMPLE, f"a.csv: {SAMPLE}"]
    assert findings.assumptions == [f"a.csv: {PLACE}"]


def test_each_message_in_the_source_has_a_literal_id_of_its_own_and_names_exactly_its_values():
    templates_by_id = defaultdict(set)
    faults = []
    for path, call in runpy.run_path(str(ROOT / "docs" / "translations.py"))["message_calls"]():
        where = f"{path}:{call.lineno}"
        if len(call.args) < 2 or not all(isinstance(argument, ast.Constant) for argument in call.args):
            faults.append(f"{where}: the id and the template must be literals")
            continue
        id, *templates = (argument.value for argument in call.args)
        templates_by_id[id].add(tuple(templates))
        named = {name for template in templates for _, name, _, _ in Formatter().parse(template) if name is not None}
        given = {keyword.arg for keyword in call.keywords}
        if named - given or given - named - {"count"}:
            faults.append(f"{where}: the template names {sorted(named)}, but the values are {given}")
    faults += [f"{id} has several templates" for id, templates in templates_by_id.items() if len(templates) > 1]
    assert faults == []
