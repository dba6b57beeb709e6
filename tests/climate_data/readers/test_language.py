"""The readers' findings and errors can be worded whole in another language."""

import pytest

from climate_data import ClimateError, read_temperature
from climate_data.stored_series import packed, unpacked
from reports.language import say
from tests.facts import ids, marked_language, unmarked_english

# Keys and flags, which are typed alike in every language
TYPED = ["max-column", "min-column", "day-first", "month-first", "sheet", "start"]


def messages_of(record):
    return [*record.warnings, *record.assumptions, *record.dropped, *(source.format for source in record.sources)]


@pytest.fixture
def record(save, hours):
    hours.iloc[30] = 50
    rows = [f"{time}Z,{value},300,2" for time, value in hours.items()]
    return read_temperature(save(["日時,気温,日射,風速", *rows], "tokyo.csv"), unit="C")


def test_a_records_findings(record):
    assert {"weather.spike", "weather.sun-not-used", "weather.offset-from-warmest-hour"} <= set(
        ids(messages_of(record))
    )
    with marked_language():
        assert unmarked_english(" ".join(map(say, messages_of(record)))) == []


def test_a_record_keeps_its_facts_inside_a_scenario(record):
    assert ids(messages_of(unpacked(packed(record)))) == ids(messages_of(record))


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        (["日付,a,b", "2020-01-01,9,1", "2020-01-02,8,2"], {}),
        (["日付,最高,最低", "01/02/2020,9,1", "02/02/2020,8,2"], {}),
        (["日付,最高,最低", "2020-01,9,1", "2020-02,8,2"], {}),
        (["日付,最高,最低", "2020-01-01,9,1", "2020-02-30,8,2"], {}),
        (["日付,最高,最低", "2020-01-01,9,1", "2020-01-01,8,2"], {}),
        (["日付,最高,最低", "2020-01-01,9,1", "2020-01-02,8,2"], {"sheet": "a"}),
        (["日付,最高,最低", "2020-01-01,9,1", "2020-01-02,8,2"], {"start": "2020-13-01"}),
        (["日付,最高,最低", "2020-01-01,70,61", "2020-01-02,80,62"], {"unit": "C"}),
    ],
)
def test_errors(save, lines, options):
    with pytest.raises(ClimateError) as raised:
        read_temperature(save(lines), **options)
    with marked_language():
        assert unmarked_english(say(raised.value.message), TYPED) == []
