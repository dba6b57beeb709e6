"""Distributions of inputs, and ways to draw from them."""
