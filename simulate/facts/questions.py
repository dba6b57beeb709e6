"""A question: an input that the user left out, and whose default may be the favourable answer.

The figures stay as written. The verdict is made a second time, with each question at its cautious answer.
"""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from simulate.facts.messages import Message

# Dotted keys of a scenario, and the values to give them
Answer = Mapping[str, object]
# In the scenario of a result: the list of the keys whose defaults are filled in, but are no answer to their question
UNANSWERED = "unanswered"


@dataclass(frozen=True)
class Question:
    """Declare one beside its input, and pass it to `Findings.ask` where the input is left out."""

    id: str
    # One plain sentence, with the input that settles it
    text: Message
    # What the figures as written take for granted, as a short phrase such as "new steel"
    assumed: Message | None
    # The dotted keys that settle it. Any one of them is enough, unless the text says otherwise.
    keys: tuple[str, ...]
    # The worst of these is the cautious answer. With none, the question stays open until the user answers it.
    cautious: tuple[Answer, ...] = ()

    def in_table(self, table: str) -> "Question":
        """The same question, where its keys lie in a table such as "loads.0"."""
        keys = tuple(f"{table}.{key}" for key in self.keys)
        cautious = tuple({f"{table}.{key}": value for key, value in answer.items()} for answer in self.cautious)
        return replace(self, keys=keys, cautious=cautious)

    def joined(self, other: "Question") -> "Question":
        """One question for two inputs of the same kind, such as those of two loads."""
        keys = tuple(dict.fromkeys(self.keys + other.keys))
        if keys == self.keys:
            return self
        return replace(self, keys=keys, cautious=combinations([self, other]) if self.cautious else ())


def combinations(questions: list[Question]) -> tuple[Answer, ...]:
    """Every way to give each of these questions one of its cautious answers. Those that have none are passed over."""
    choices = [question.cautious for question in questions if question.cautious]
    combined = []
    for answers in product(*choices):
        combined.append({key: value for answer in answers for key, value in answer.items()})
    return tuple(combined)


def without_keys(tables: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """A copy of a scenario's tables without these dotted keys. A key that is not there is passed over."""
    remaining = copy.deepcopy(tables)
    for key in keys:
        *path, name = key.split(".")
        table: Any = remaining
        for part in path:
            entries = {str(index): entry for index, entry in enumerate(table)} if isinstance(table, list) else table
            table = entries.get(part) if isinstance(entries, dict) else None
        if isinstance(table, dict):
            table.pop(name, None)
    return remaining
