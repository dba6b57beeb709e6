"""Weather in, member temperature out. Knows nothing of stress."""
