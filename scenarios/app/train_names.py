"""The mixes and trains of EN 1991-2, Annex D, as a list on the page offers them."""

from reports.language import phrase
from simulate.facts.messages import Message
from simulate.traffic.rail.rolling_stock import EN_MIXES, en_trains

_MIXES = {
    "EN1991:standard": Message("page.mix-standard", "Standard mix"),
    "EN1991:heavy": Message("page.mix-heavy", "Heavy mix, of freight"),
    "EN1991:light": Message("page.mix-light", "Light mix, mostly suburban"),
}
_TYPES_OF_KIND = (
    (Message("page.train-passenger", "passenger train"), (1, 2)),
    (Message("page.train-high-speed", "high-speed train"), (3, 4)),
    (Message("page.train-freight", "freight train"), (5, 6, 7, 8, 11, 12)),
    (Message("page.train-suburban", "suburban train"), (9,)),
    (Message("page.train-underground", "underground train"), (10,)),
)
_KIND_BY_TYPE = {number: kind for kind, numbers in _TYPES_OF_KIND for number in numbers}


def train_choices() -> list[tuple[str, str]]:
    """Return each name that a load of trains takes, and its label in the reader's language."""
    choices = []
    for name, per_day_by_type in EN_MIXES.items():
        per_day = sum(per_day_by_type.values())
        choices.append((name, phrase("page.mix", "{mix} ({per_day} trains a day)", mix=_MIXES[name], per_day=per_day)))
    for number in en_trains():
        label = phrase("page.train", "Type {number}: {kind}", number=number, kind=_KIND_BY_TYPE[number])
        choices.append((f"EN1991:{number}", label))
    return choices
