"""Commented scenarios that run with no downloads."""

import tomllib
from difflib import get_close_matches
from importlib import resources
from pathlib import Path

from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

DEFAULT = "tokyo"
# An example of a member type also answers to the type's name.
_EXAMPLE_OF_TYPE = {"axial": DEFAULT, "cracked-plate": "crack"}


def example_titles() -> dict[str, str]:
    """Return each example's title by its name. A title is a message, whose id is "example." and that name."""
    titles: dict[str, str] = {}
    for name, text in _texts_by_name().items():
        titles[name] = Message.of(f"example.{name}", tomllib.loads(text)["title"], None, {})
    return titles


def example_text(name: str) -> str:
    """Return the TOML of an example. Raises ScenarioError if there is none of that name."""
    texts = _texts_by_name()
    name = _EXAMPLE_OF_TYPE.get(name, name)
    if name not in texts:
        raise ScenarioError(_unknown_example(name, list(texts)))
    return texts[name]


def example_sheet(name: str) -> Path | None:
    """Return the path of the inventory that an example reads, or None if it reads none."""
    tables = tomllib.loads(example_text(name))
    file_name = tables.get("sweep", {}).get("file")
    return Path(__file__).with_name(file_name) if file_name else None


def _texts_by_name() -> dict[str, str]:
    """Return the TOML of every example, in the order of their names."""
    files = [file for file in resources.files(__name__).iterdir() if file.name.endswith(".toml")]
    texts = {file.name.removesuffix(".toml"): file.read_text(encoding="utf-8") for file in files}
    return dict(sorted(texts.items()))


def _unknown_example(name: str, known_names: list[str]) -> Message:
    """Return the cause for an unknown name. `simulate.inputs.suggestion` would make the help wait for numpy."""
    nearest = get_close_matches(name.casefold(), known_names, n=1)
    if nearest:
        return Message(
            "scenario.misspelt-example",
            'there is no example "{name}"; did you mean "{nearest}"?',
            name=name,
            nearest=nearest[0],
        )
    return Message(
        "scenario.unknown-example", 'there is no example "{name}"; use one of {names}', name=name, names=known_names
    )


def example_messages() -> list[Message]:
    """Return, for a translator, all the examples' texts."""
    return list(example_titles().values())
