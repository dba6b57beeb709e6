"""The examples of release 0.2, which never change. Tests of released numbers start from these."""

from pathlib import Path

import scenarios

FOLDER = Path(__file__).parent / "scenarios" / "released_examples"


def released_text(name):
    return (FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def load_released(name, values=None):
    return scenarios.load(FOLDER / f"{name}.toml", values)
