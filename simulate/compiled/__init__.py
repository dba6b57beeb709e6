"""Compiles the kernels, and keeps their machine code between runs."""
