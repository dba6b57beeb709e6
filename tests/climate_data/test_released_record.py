from pathlib import Path

from climate_data.records.summary import credit_for
from climate_data.stored_series import unpacked
from tests.facts import ids


def test_a_made_up_record_that_version_0_2_stored_in_a_scenario_keeps_its_days_and_its_credit():
    text = Path(__file__).with_name("record_stored_by_version_0_2.txt").read_text(encoding="ascii")
    record = unpacked(text.strip())
    assert (len(record.daily), record.sources[0].format) == (365, "JMA daily")
    assert ids(credit_for(record)) == ["record.credit", "publisher.jma"]
