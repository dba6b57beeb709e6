"""The girder's design figures and checks."""

from simulate.members.girder.checks.assessment import assess_girder

__all__ = ["assess_girder"]
