"""Refuses keys and tables that are nested more deeply than any scenario needs, before recursion fails on them."""

from typing import Any

from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

# The deepest real input lies about ten levels down.
MOST_LEVELS = 32
_SHOWN_CHARACTERS = 30


def too_deep() -> ScenarioError:
    """Return the refusal of tables or lists that are nested too deeply."""
    return ScenarioError(
        Message(
            "scenario.nested-too-deeply",
            "its tables are nested too deeply to be a scenario; use keys of at most {most} parts",
            most=MOST_LEVELS,
        )
    )


def refuse_deep_key(key: str) -> None:
    """Raise ScenarioError if a dotted key has too many parts. The message shows only its start."""
    parts = key.count(".") + 1
    if parts <= MOST_LEVELS:
        return
    raise ScenarioError(
        Message(
            "scenario.key-too-deep",
            'the key that starts with "{start}" has {parts:,} parts; write it like member.stiffness_ratio',
            start=key[:_SHOWN_CHARACTERS],
            parts=parts,
        )
    )


def refuse_deep_tables(tables: Any) -> None:
    """Raise ScenarioError if tables and lists are nested too deeply. It goes level by level, without recursion."""
    level = [tables]
    for _ in range(MOST_LEVELS):
        entries: list[Any] = []
        for container in level:
            if isinstance(container, dict):
                entries.extend(container.values())
            elif isinstance(container, list):
                entries.extend(container)
        level = [entry for entry in entries if isinstance(entry, (dict, list))]
        if not level:
            return
    raise too_deep()
