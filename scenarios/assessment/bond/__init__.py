"""The bond of a scenario's member, under the scenario's loads and weather."""
