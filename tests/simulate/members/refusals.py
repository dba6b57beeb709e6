"""Reads the causes of a member's refusal from pydantic's error."""

from tests.facts import ids


def causes(error):
    """The ids of the member's own refusals, and the dotted keys of the values that are out of bounds."""
    own_refusals = [fault["ctx"]["error"].message for fault in error.errors() if fault["type"] == "value_error"]
    keys = [".".join(map(str, fault["loc"])) for fault in error.errors() if fault["type"] != "value_error"]
    return ids(own_refusals) + keys
