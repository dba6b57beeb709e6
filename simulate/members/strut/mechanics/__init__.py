"""The strut's calculation: its cross-section, the strut curve, and its strength with and without plates."""
