"""The `thermofatigue` command."""
