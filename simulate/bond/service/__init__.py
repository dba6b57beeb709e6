"""The bond under years of traffic and weather: its checks, peaks and damage."""
