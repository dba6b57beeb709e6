"""A plate with a through crack, bare or repaired with carbon-fibre sheets, after Thay and others."""

from simulate.members.cracked_plate.member import CrackedPlateMember

__all__ = ["CrackedPlateMember"]
