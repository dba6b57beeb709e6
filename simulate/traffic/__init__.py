"""Loads: pulses, spectra, measured histories and trucks on influence lines."""
