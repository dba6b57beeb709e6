"""The [project] table, which only the note reads."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from simulate.inputs import InputModel


def _whole_number_as_text(value: Any) -> Any:
    """Return a whole number as its digits. Decimals are left to be refused, since 1.10 would become 1.1."""
    return str(value) if type(value) is int else value


_Text = Annotated[str, BeforeValidator(_whole_number_as_text)]


class Project(InputModel):
    """What identifies the note, and who signs it."""

    number: _Text | None = Field(None, max_length=50, description="Printed on every page of the note")
    revision: _Text | None = Field(None, max_length=20, description="Printed on every page of the note")
    prepared_by: _Text | None = Field(None, max_length=80, description="The name beside the first signature")
    checked_by: _Text | None = Field(None, max_length=80, description="The name beside the second signature")
    approved_by: _Text | None = Field(None, max_length=80, description="The name beside the third signature")
