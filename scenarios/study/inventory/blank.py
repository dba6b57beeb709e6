"""A sheet to fill in, made from a scenario."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from reports.key_words import unit_words
from reports.workbook import csv_file, workbook
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import unit_of
from scenarios.format.scenario import Scenario, as_written
from scenarios.format.study_tables import NOT_SWEPT, SITE
from scenarios.study.inventory.keys import choices_of, kinds_of, meanings, nearest_key
from scenarios.study.inventory.sheet import NAME
from scenarios.study.inventory.tables import single_values
from simulate.facts.messages import Message

# Settings of the whole study, which seldom differ between members
_NOT_OFFERED = (*NOT_SWEPT, "monte_carlo", "uncertainty")


def blank_sheet(scenario: Scenario, keys: Sequence[str], *, as_csv: bool, say: Callable[[str], str]) -> bytes:
    """Return a CSV file or a workbook headed by `keys`, or else by those that the scenario gives.

    Its one row is the scenario itself. A workbook has a second sheet that lists every key. `say` words a message.
    """
    for key in keys:
        if not kinds_of(key):
            raise ScenarioError(_unknown_key(key))
    tables = {name: table for name, table in as_written(scenario).items() if name not in _NOT_OFFERED}
    given = single_values(tables)
    given.pop("climate.series", None)
    row: dict[str, Any] = {NAME: say(Message("inventory.first-member", "Member 1"))}
    for key in keys or given:
        # A path in the scenario would not lead to the same file from the sheet's folder.
        row[key] = None if _is_path(key, given.get(key)) else given.get(key)
    members = pd.DataFrame([row], dtype=object)
    if as_csv:
        return csv_file(members)
    return workbook({"members": members, "keys": _guide(say)})


def _unknown_key(key: str) -> Message:
    """Return the cause for refusing a heading that was asked for, with the nearest key if there is one."""
    if nearest := nearest_key(key):
        return Message(
            "inventory.not-a-key-nearest",
            '"{key}" is not a key that a row can have; did you mean "{nearest}"?',
            key=key,
            nearest=nearest,
        )
    return Message(
        "inventory.not-a-key", '"{key}" is not a key that a row can have; write it like member.stiffness_ratio', key=key
    )


def _is_path(key: str, value: Any) -> bool:
    """Return whether a key's value names a file. A site is a file if it has an extension."""
    return key.endswith(".file") or (key == SITE and "." in str(value))


def _guide(say: Callable[[str], str]) -> pd.DataFrame:
    """Return a table of every key that may head a column, with its unit, its meaning and its choices."""
    headings = [
        Message("inventory.guide-key", "A heading may be"),
        Message("inventory.guide-unit", "Unit"),
        Message("inventory.guide-meaning", "Meaning"),
        Message("inventory.guide-choices", "Choices"),
    ]
    rows = []
    for key, meaning in meanings().items():
        is_whole_table = "." not in key
        if not is_whole_table:
            choices = map(str, dict.fromkeys(choices_of(key)))
            rows.append([key, say(unit_words(unit_of(key))), say(meaning), ", ".join(choices)])
    return pd.DataFrame(rows, columns=[say(heading) for heading in headings])
