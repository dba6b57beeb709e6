"""The command line in a made-up language, in which any English that is not translated shows."""

import errno
import os
import subprocess
import sys

import pytest

from scenarios.examples import example_titles
from tests.command_line import IN_MARKED_LANGUAGE
from tests.facts import marked_language, unmarked_english

# What the user types
COMMANDS = ["thermofatigue run", "thermofatigue new tokyo", "--set"]


def test_what_the_commands_print_is_translated(command, scenario_file, tmp_path):
    scenario_file(member_temperature=None)
    for arguments in (
        ("new",),
        ("new", "inventory"),
        ("sheet", "small.toml"),
        ("check", "small.toml"),
        ("check", "small.toml", "--set", "monte_carlo.lives=100000"),
        ("run", "small.toml"),
        ("report", "out/small"),
    ):
        with marked_language():
            finished = command(*arguments)
        assert finished.status == 0
        assert finished.out
        names = list(example_titles()) if arguments == ("new",) else []
        assert unmarked_english(finished.out + finished.err, COMMANDS + names) == [], arguments


@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "lost.toml"),
        ("run", "small.toml", "--set", "1"),
        ("run", "small.toml", "--set", "member.stiffness_ratio=-1"),
        ("run", "small.toml", "--set", "climate.file=lost.csv"),
        ("run", "small.toml", "--workers", 0),
        ("run", "small.toml", "--out", "small.toml"),
        ("new", "tokyo", "small.toml"),
        ("sheet", "small.toml", "members.doc"),
        ("report", "no_results"),
        ("app", "lost.toml"),
    ],
)
def test_errors_are_translated_and_keep_their_ids(command, scenario_file, tmp_path, arguments):
    scenario_file()
    english = command(*arguments)
    with marked_language():
        marked = command(*arguments)
    assert marked.refusal_ids == english.refusal_ids
    # A key, and the operating system's own words
    untranslated = [tmp_path, "climate:", os.strerror(errno.ENOENT)]
    assert unmarked_english(marked.refusal, untranslated) == []


def test_the_help_is_translated():
    def help_words(*program):
        finished = subprocess.run([sys.executable, *program, "run", "--help"], capture_output=True, encoding="utf-8")
        assert finished.returncode == 0, finished.stderr
        return set(unmarked_english(finished.stdout))

    of_the_help = {"write", "Folder", "Cores", "Change", "browser"}
    assert of_the_help <= help_words("-m", "scenarios")
    assert not of_the_help & help_words(*IN_MARKED_LANGUAGE)
