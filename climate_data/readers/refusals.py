"""The refusals and remedies that several readers share."""

from collections.abc import Sequence

from climate_data.errors import ClimateError
from simulate.facts.messages import Message, Value, id_of

WHAT_TO_DOWNLOAD = Message(
    "weather.what-to-download",
    "Download daily maximum and minimum temperatures (at JMA: 日別値, 最高気温 and 最低気温), or hourly temperatures.",
)
DAILY_MEANS = Message("weather.daily-means", "only daily means")
MONTHLY_VALUES = Message("weather.monthly-values", "monthly values")
MONTHLY_OR_YEARLY_VALUES = Message("weather.monthly-or-yearly-values", "monthly or yearly values")


class NoTemperatureError(ClimateError):
    """The file holds other quantities, as a member of an archive may."""


def too_coarse(file: str, held: Message) -> ClimateError:
    """Return the refusal of a file whose values give no daily range. `held` names those values."""
    return ClimateError(
        Message(
            "weather.too-coarse",
            "{file} holds {held}, which give no daily range. {remedy}",
            file=file,
            held=held,
            remedy=WHAT_TO_DOWNLOAD,
        )
    )


def first_few(names: Sequence[str], most: int) -> Message:
    """Return a list of at most `most` names, which ends in dots if there are more."""
    if len(names) > most:
        return Message("weather.first-names", "{names} ...", names=list(names[:most]))
    return Message("weather.all-names", "{names}", names=list(names))


def with_replaced(message: Message, old: Message, new: Message) -> Message:
    """Return a message in which `new` stands wherever `old` was among the values, at any depth."""

    def replaced(value: Value) -> Value:
        if isinstance(value, Message):
            return with_replaced(value, old, new)
        if isinstance(value, tuple):
            return tuple(replaced(item) for item in value)
        return value

    if not id_of(message):  # plain text, which has no values
        return message
    if message.id == old.id and message.values == old.values:
        return new
    values = {name: replaced(value) for name, value in message.values.items()}
    return Message.of(message.id, message.template, message.plural, values)


def with_cause(error: ClimateError, cause: Message) -> ClimateError:
    """Return an error of the same class and at the same places, with another cause."""
    changed = type(error)(cause)
    for place in reversed(error.places):
        changed = type(error).within(place, changed)
    return changed
