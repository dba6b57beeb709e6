"""Typed results of the calculation. An infinite or undefined figure is None."""
