"""The titles of the examples as messages, for the lists from which the user chooses one."""

from scenarios.examples import example_titles
from simulate.facts.messages import Message


def listed_titles() -> dict[str, Message]:
    """Return the title of each example, by its name. The English is that of the example's file."""
    return {name: Message.of(f"example.{name}", title, None, {}) for name, title in example_titles().items()}
