"""A steel or composite girder with CFRP under its tension flange, after Schnerch and others."""

from simulate.members.girder.member import GirderMember

__all__ = ["GirderMember"]
