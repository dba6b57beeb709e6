"""A plate with a central through crack, repaired with carbon-fibre sheets, after Thay and others."""

from simulate.members.cracked_plate.member import CrackedPlateMember

__all__ = ["CrackedPlateMember"]
