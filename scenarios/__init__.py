"""Scenario files, the runner, studies and the command line."""

from importlib import import_module
from typing import TYPE_CHECKING

from scenarios.errors import ScenarioError

if TYPE_CHECKING:
    from scenarios.loading import load, load_example
    from scenarios.model import Scenario
    from scenarios.runner import run

__all__ = ["Scenario", "ScenarioError", "load", "load_example", "run"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # On first use, so that --help does not wait for numba and pandas
        modules = {"Scenario": "model", "load": "loading", "load_example": "loading", "run": "runner"}
        if name not in modules:
            raise AttributeError(f"module 'scenarios' has no attribute {name!r}")
        return getattr(import_module(f"scenarios.{modules[name]}"), name)
