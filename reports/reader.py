"""The language in which one result is put before its reader."""

from collections.abc import Iterator
from contextlib import contextmanager

from reports.language import ENGLISH, in_language, is_english, translating_also
from reports.run_data import RunData
from simulate.facts.messages import Message

ONLY_IN_ENGLISH = Message(
    "results.only-in-english",
    "These results are from an earlier release, which stored them in English only. "
    "To have them in another language, run the scenario again.",
)


def stays_in_english(result: RunData, language: str | None) -> bool:
    """Whether another language is asked for, which the result cannot be worded in. None is the spoken one."""
    with in_language(language):
        return not is_english() and not result.has_facts


@contextmanager
def wording_for(result: RunData, language: str | None) -> Iterator[None]:
    """Word everything inside in a language, or wholly in English if the result has no other. None is the spoken one."""
    if stays_in_english(result, language):
        language = ENGLISH
    with in_language(language), translating_also(result.example_texts):
        yield
