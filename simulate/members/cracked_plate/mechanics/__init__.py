"""The cracked plate's calculation: stress intensity, load sharing, the worst cycles, and the ends of the sheets."""
