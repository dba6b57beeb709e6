"""Whole lives under weather and traffic, and the reliability that follows from them."""
