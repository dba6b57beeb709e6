"""The places on a member at which the steel's life is assessed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """One place. A location away from mid-span has two, one on each side."""

    # The key in `Member.locations`
    location: str
    # Whether CFRP hides the steel from an inspection
    is_covered: bool
    # Whether it lies in the second half of the span
    is_far: bool = False
    # Whether its life is reported even where another place governs, and `detail.location` may name it
    is_listed: bool = True
