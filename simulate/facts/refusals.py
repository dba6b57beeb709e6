"""What the errors of all four packages have in common: a cause with a stable id, and where it lies."""

from itertools import dropwhile, takewhile
from typing import Self

from simulate.facts.findings import about
from simulate.facts.messages import Message, id_of


class Key(str):
    """A place that is a dotted key of the scenario, and not a file or a row."""


class Refusal(ValueError):
    """Bad input. Its text is one English line: the places, the cause and the remedy.

    `cause` is a message that includes the remedy. `place` is the file or row at fault, and `key` the dotted key.
    """

    def __init__(self, cause: Message, *, key: str = "", place: str = "") -> None:
        self.cause = cause
        # From the outermost, such as a file, to the innermost
        self.places: tuple[str, ...] = tuple(name for name in (place, Key(key)) if name)
        super().__init__(self.message)

    @property
    def id(self) -> str:
        """The stable id of the cause."""
        return id_of(self.cause)

    @property
    def key(self) -> str:
        """The dotted key at fault, or an empty text if there is none."""
        from_first_key = dropwhile(lambda place: not isinstance(place, Key), self.places)
        return ".".join(takewhile(lambda place: isinstance(place, Key), from_first_key))

    @property
    def message(self) -> Message:
        """The places and the cause, as one message."""
        message = self.cause
        for place in reversed(self.places):
            message = about(place, message)
        return message

    @classmethod
    def within(cls, place: str, inner: "Refusal") -> Self:
        """The same refusal as one of this class, with a further place in front. A key is given as a `Key`."""
        outer = cls(inner.cause)
        outer.places = (place, *inner.places)
        outer.args = (outer.message,)
        return outer
