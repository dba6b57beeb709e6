"""What every input of the calculation has in common."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

from simulate.facts.messages import Message
from simulate.facts.refusals import Refusal

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

DAYS_PER_YEAR = 365
HOURS_PER_YEAR = 24 * DAYS_PER_YEAR


class InputError(Refusal):
    """Input that cannot be used. The message is one line that gives the cause and the remedy."""


class InputModel(BaseModel):
    """A table of a scenario: immutable, finite, and without unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    # Keys whose default is a value, but whose absence the verdict speaks of. A stored scenario leaves them out.
    QUESTIONED_KEYS: ClassVar[tuple[str, ...]] = ()


def suggestion(name: str, known: Iterable[str]) -> Message:
    """The remedy for an unknown name: the nearest known one, or else all of them."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1)
    if nearest:
        return Message("remedy.did-you-mean", 'did you mean "{name}"?', name=by_folded[nearest[0]])
    return Message("remedy.use-one-of", "use one of {names}", names=list(by_folded.values()))
