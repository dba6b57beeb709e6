"""What the examples do not reach is translated too: errors, rare figures and the printed page's footer."""

import gettext

import pytest

import reports
from reports.figures.study import comparisons
from reports.language import say, speaking
from reports.templates.words import page_number
from tests.facts import marked_language, unmarked_english


def test_errors_have_no_english(build, tmp_path):
    (tmp_path / "results.json").write_bytes(b"{")
    (tmp_path / "results.nc").write_bytes(b"")
    for attempt in (
        lambda: reports.load(tmp_path),
        lambda: reports.check_folder(tmp_path),
        lambda: reports.check_folder(tmp_path / "results.nc"),
        lambda: reports.write(build.checks_only(), tmp_path, figures="?"),
        lambda: reports.save_climate_figure(build.full().climate, tmp_path / "a.jpg"),
        lambda: build.checks_only().study_dataset(),
        lambda: build.checks_only().member_result("A"),
    ):
        with pytest.raises(reports.ReportError) as raised:
            attempt()
        with marked_language():
            assert unmarked_english(say(raised.value.message), [tmp_path]) == []


@pytest.mark.parametrize(
    "axes", [{"a": [0.1, 3.0], "b": ["X", "Y"]}, {"a": ["G", "E"], "b": ["X", "Y"]}, {"a": ["G", "E"]}]
)
def test_each_kind_of_comparison_is_drawn_in_the_readers_language(build, axes):
    with marked_language():
        drawing = comparisons(build.sweep(axes))[0]
        texts = [say(drawing.title), say(drawing.caption), *(label.text for label in drawing.labels)]
    assert len(texts) > 5
    assert unmarked_english(" ".join(texts)) == []


def test_a_translation_may_reorder_the_footer_and_cannot_break_its_style_sheet():
    class Reordered(gettext.NullTranslations):
        def pgettext(self, context, message):
            return '{pages}"<{page}'

    with speaking(Reordered()):
        assert page_number() == r'"" counter(pages) "\000022\00003c" counter(page) ""'
