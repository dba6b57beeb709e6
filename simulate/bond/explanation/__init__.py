"""The bond's worked steps and drawings."""
