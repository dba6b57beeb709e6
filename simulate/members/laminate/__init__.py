"""A steel plate with a stack of CFRP, aluminium or other plates, after Ishikawa and others."""

from simulate.members.laminate.member import LaminateMember

__all__ = ["LaminateMember"]
