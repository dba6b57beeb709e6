"""Steel as it stands, whose loads give the stress at its detail."""

from simulate.members.plain.member import PlainMember

__all__ = ["PlainMember"]
