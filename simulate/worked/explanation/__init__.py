"""The steps of the worked calculation, with their symbols, formulas and labels."""
