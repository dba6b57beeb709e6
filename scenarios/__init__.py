"""Scenario files, the runner, studies and the command line."""
