"""What a part of the calculation wants the reader of the note to know."""

from dataclasses import dataclass, field

from simulate.facts.messages import Message


@dataclass
class Findings:
    """Warnings, assumptions and references, each in the order found and each once."""

    warnings: list[Message] = field(default_factory=list)
    assumptions: list[Message] = field(default_factory=list)
    references: list[Message] = field(default_factory=list)

    def warn(self, *warnings: Message) -> None:
        """Record a reason to doubt a result, or to act."""
        _add_new(self.warnings, warnings)

    def assume(self, *assumptions: Message) -> None:
        """Record something that was taken as true on the user's behalf."""
        _add_new(self.assumptions, assumptions)

    def cite(self, *references: Message) -> None:
        """Record a paper or standard that was used."""
        _add_new(self.references, references)

    def extend(self, other: "Findings") -> None:
        """Add all that another part of the calculation found."""
        self.warn(*other.warnings)
        self.assume(*other.assumptions)
        self.cite(*other.references)

    def about(self, subject: str) -> "Findings":
        """A copy whose warnings and assumptions start with the name of a file or a load."""
        warnings = [about(subject, warning) for warning in self.warnings]
        assumptions = [about(subject, assumption) for assumption in self.assumptions]
        return Findings(warnings, assumptions, list(self.references))


def about(subject: str, remark: str) -> Message:
    """A remark with the name of its file, row, key or load in front."""
    return Message("about", "{subject}: {remark}", subject=subject, remark=remark)


def sentences(*remarks: Message) -> Message:
    """Whole sentences that follow each other, as one message."""
    return Message("sentences", "{remarks:sentences}", remarks=remarks)


def _add_new(messages: list[Message], added: tuple[Message, ...]) -> None:
    for message in added:
        if message not in messages:
            messages.append(message)
