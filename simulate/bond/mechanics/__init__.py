"""Stress, energy and strength of a glue line in one state."""
