"""Member types, each reduced to a linear response at the fatigue detail and its own design checks."""
