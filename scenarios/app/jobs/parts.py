"""What a job is made of. static/job.js decides which parts apply, and static/steps.js draws them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from simulate.facts.messages import Message


@dataclass(frozen=True)
class Ask:
    """The field of one dotted key. It is left out if the chosen type of member or load has no such key."""

    key: str
    # A "needed" field holds back the verdict until it is filled in. A "rare" one is folded away.
    need: Literal["needed", "optional", "rare"] = "needed"
    # These two take the place of the form's own words.
    hint: Message | None = None
    label: Message | None = None
    # Of a list of tables: the keys that show. The others are folded away.
    shown: Sequence[str] = ()


@dataclass(frozen=True)
class Picture:
    """One of the drawings of reports/figures/labelled.py."""

    name: str


@dataclass(frozen=True)
class Option:
    """One way to go on. In `sets`, None leaves a key out, and a table or a list is made only if it is missing."""

    label: Message
    sets: Mapping[str, object] = field(default_factory=dict)
    parts: Sequence["Part"] = ()


@dataclass(frozen=True)
class Choice:
    """A choice between sets of keys, which starts at the first. The id of its label names it within the job."""

    label: Message
    options: Sequence[Option]


@dataclass(frozen=True)
class When:
    """Parts that apply only while a dotted key has a value."""

    key: str
    value: object
    parts: Sequence["Part"]


# A plain string is the key of a needed field.
Part = str | Ask | Picture | Choice | When


@dataclass(frozen=True)
class Step:
    title: Message
    parts: Sequence[Part]
    about: Message | None = None
    # Whether its keys are columns of an inventory's sheet, and so have no fields
    gives_columns: bool = False


@dataclass(frozen=True)
class Job:
    name: str
    title: Message
    about: Message
    steps: Sequence[Step]
    # The dotted keys that it starts with. They are types and methods, and never a member's or a load's numbers.
    sets: Mapping[str, object]


def optional(key: str, hint: Message | None = None) -> Ask:
    return Ask(key, "optional", hint)


def rare(key: str, hint: Message | None = None) -> Ask:
    return Ask(key, "rare", hint)
