"""What a part of the calculation wants the reader of the note to know."""

from dataclasses import dataclass, field, replace

from simulate.facts.messages import Message
from simulate.facts.questions import Question


@dataclass
class Findings:
    """Warnings, assumptions, references and questions, each in the order found and each once."""

    warnings: list[Message] = field(default_factory=list)
    assumptions: list[Message] = field(default_factory=list)
    references: list[Message] = field(default_factory=list)
    # Short phrases for what is not assessed
    omissions: list[Message] = field(default_factory=list)
    # By their ids
    questions: dict[str, Question] = field(default_factory=dict)

    def warn(self, *warnings: Message) -> None:
        """Record a reason to doubt a result, or to act."""
        _add_new(self.warnings, warnings)

    def assume(self, *assumptions: Message) -> None:
        """Record something that was taken as true on the user's behalf."""
        _add_new(self.assumptions, assumptions)

    def cite(self, *references: Message) -> None:
        """Record a paper or standard that was used."""
        _add_new(self.references, references)

    def omit(self, *omissions: Message) -> None:
        """Record something that the verdict does not cover, such as "buckling"."""
        _add_new(self.omissions, omissions)

    def ask(self, *questions: Question) -> None:
        """Record an input that was left out, and whose default may be in the user's favour."""
        for question in questions:
            asked = self.questions.get(question.id)
            self.questions[question.id] = question if asked is None else asked.joined(question)

    def extend(self, other: "Findings") -> None:
        """Add all that another part of the calculation found."""
        self.warn(*other.warnings)
        self.assume(*other.assumptions)
        self.cite(*other.references)
        self.omit(*other.omissions)
        self.ask(*other.questions.values())

    def about(self, subject: str) -> "Findings":
        """A copy whose warnings and assumptions start with the name of a file or a load."""
        warnings = [about(subject, warning) for warning in self.warnings]
        assumptions = [about(subject, assumption) for assumption in self.assumptions]
        return Findings(warnings, assumptions, list(self.references), list(self.omissions), dict(self.questions))

    def in_table(self, table: str) -> "Findings":
        """The same findings, where the keys of their questions lie in a table such as "loads.0"."""
        return replace(self, questions={id: question.in_table(table) for id, question in self.questions.items()})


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
