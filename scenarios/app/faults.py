"""Checks the tables from the page, and gives each fault the key that it belongs beside."""

import os
import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from reports.language import counted_phrase, say
from scenarios.app.files import SCENARIO_NAME, GivenFiles
from scenarios.app.words import for_the_form
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import Tables
from scenarios.format.scenario import Scenario
from scenarios.format.study_tables import is_inventory
from scenarios.format.validation import faults
from simulate.facts.findings import about
from simulate.facts.messages import Message
from simulate.facts.refusals import Key, Refusal

_MOST_FAULTS = 50
_QUOTED_NUMBER_WITH_A_COMMA = re.compile(r'"[-\d.]*,[\d.,]*"')


class Refused(Exception):
    """The tables from the page have one fault or more."""

    def __init__(self, refusals: list[ScenarioError]) -> None:
        self.refusals = refusals


def _cause_on_a_form(refusal: Refusal) -> Message:
    """Return the cause of a refusal, with a remedy that suits a form where the usual one is for a file."""
    if refusal.id in ("value.missing", "value.missing-described"):
        return Message("page.fill-in", "fill this in")
    if refusal.id in ("value.not-a-number", "value.not-whole"):
        given = str(refusal.cause.values["given"])
        if _QUOTED_NUMBER_WITH_A_COMMA.fullmatch(given):
            return Message("page.no-commas", "is {given}; give a number, without commas", given=given)
    return refusal.cause


def _fault(refusal: Refusal, folder: Path) -> dict[str, str]:
    """Return the `key` of the field that a refusal belongs beside, the `id` of its cause, and its `text`.

    The scenario's file and its `folder` are temporary and mean nothing to the user, so they are left out.
    """
    places = [place for place in refusal.places if place not in (SCENARIO_NAME, str(folder / SCENARIO_NAME))]
    key_parts = []
    while places and isinstance(places[0], Key):
        key_parts.append(places.pop(0))
    # Under a further place, such as a row of a sheet, the fault is not in the field itself.
    message = refusal.cause if places else _cause_on_a_form(refusal)
    for place in reversed(places):
        message = about(place, message)
    text = say(message)
    for hidden in (f"{folder}{os.sep}", f"{folder.as_posix()}/"):
        text = text.replace(hidden, "")
    return {"key": ".".join(key_parts), "id": refusal.id, "text": for_the_form(text)}


def answer_of_faults(refusals: Sequence[Refusal], folder: Path) -> dict[str, Any]:
    """Return what the page shows in place of a verdict. `folder` holds the scenario's files."""
    answer = counted_phrase(
        "page.fault-count",
        "{count} thing to put right before there is a verdict",
        "{count} things to put right before there is a verdict",
        count=len(refusals),
    )
    return {"faults": [_fault(refusal, folder) for refusal in refusals], "answer": answer}


def _all_refusals(tables: Tables, first: ScenarioError) -> list[ScenarioError]:
    """Return every fault of form in the tables, or only `first` if that is of another kind."""
    # An inventory's own tables may be incomplete, which is no fault.
    if is_inventory(tables.get("sweep")):
        return [first]
    try:
        Scenario.model_validate(tables)
    except ValidationError as failure:
        refusals = list(islice(faults(Scenario, failure), _MOST_FAULTS))
        # A list whose only entry is bad is also called too short, so only the innermost faults are kept.
        keys = [refusal.key for refusal in refusals]
        return [refusal for refusal in refusals if not any(key.startswith(f"{refusal.key}.") for key in keys)]
    return [first]


def checked(tables: Tables, files: GivenFiles) -> Scenario:
    """Return the scenario, which reads only given files. Raise `Refused` with every fault that can be seen at once."""
    refusals = []
    try:
        refusals += files.refusals_of_missing(tables)
        scenario = Scenario.from_tables(tables, SCENARIO_NAME, files.folder)
    except ScenarioError as error:
        refusals += _all_refusals(tables, error)
    if refusals:
        raise Refused(refusals)
    return scenario
