"""Long tests that `make test` skips, so that CI stays quick. `make test-all` runs them too.

Each repeats, with a further example, seed or mishap, what a test that always runs does.
"""

import pytest

# By the name of the test: the cases that always run
ONLY_THESE_CASES = {
    "test_the_short_form_has_at_most_four_pages_and_every_page_names_the_project": {"design", "jra-girder"},
    "test_an_example_has_no_english_and_the_same_verdict_fresh_or_stored": {
        "tokyo",
        "jra-girder",
        "crack",
        "inventory",
        "ends",
        "paper-overload",
    },
    "test_each_example_is_translated_and_keeps_its_verdict": {"tokyo", "jra-girder", "inventory"},
    "test_a_cluster_gives_identical_numbers_without_the_files_and_with_a_worker_killed": set(),
    "test_a_girders_design_is_ok_by_hand_and_within_its_room": set(),
}
# By the name of the test: the cases that are skipped
NOT_THESE_CASES = {
    "test_each_example_gives_a_sound_report": {
        "design-girder",
        "inventory",
        "sites",
        "solve",
        "uncertainty",
        "warming",
    },
    "test_worse_inputs_never_give_a_better_verdict": {"crack-1", "crack-2"},
    "test_changed_and_broken_examples": {"uncertainty"},
}


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="also run the long tests of tests/thorough.py")


def is_long(test_name, case):
    if test_name in ONLY_THESE_CASES:
        return case not in ONLY_THESE_CASES[test_name]
    return case in NOT_THESE_CASES.get(test_name, ())


def pytest_collection_modifyitems(config, items):
    if config.getoption("--thorough"):
        return
    for item in items:
        test_name, _, case = item.name.removesuffix("]").partition("[")
        if is_long(test_name, case):
            item.add_marker(pytest.mark.skip(reason="a long test, which `make test-all` runs"))
