"""Reads any table, whatever it holds: weather, loads or an inventory."""
