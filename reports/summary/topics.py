"""A line of the first screen: a topic, and the sentences on it."""

from collections.abc import Iterable

Topic = tuple[str, str]
# With None or an empty text where there is nothing to say
PossibleTopic = tuple[str, str | None]


def with_text(topics: Iterable[PossibleTopic]) -> list[Topic]:
    """The topics on which there is something to say."""
    return [(topic, text) for topic, text in topics if text]
